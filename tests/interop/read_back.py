"""Checks that Biopython and gemmi read what sequoia writes, with the same letters and coordinates."""

import argparse
import re
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gemmi
import numpy as np
from Bio import AlignIO, BiopythonWarning, SeqIO
from Bio.PDB.MMCIFParser import MMCIFParser
from Bio.PDB.PDBParser import PDBParser
from driver import evaluate, finish, literal

DATA = Path(__file__).resolve().parents[2] / "scripts" / "data"
# Biopython's name for the format of each extension.
FORMATS = {
    "fa": "fasta",
    "pir": "pir",
    "aln": "clustal",
    "sto": "stockholm",
    "msf": "msf",
    "phy": "phylip-relaxed",
}
ROWS = {
    "a_name_longer_than_thirty_characters_1": "--MKVLaagUOBZJX-W" * 9,
    "a_name_longer_than_thirty_characters_2": "ACMK--a-gDEFGHIKW" * 9,
    "sp|P00001|SHORT/1-99": "-CMRVL---DEYGH---" * 9,
}
AWKWARD = """\
CRYST1   10.000   20.000   30.000  90.00  90.00  90.00 P 21 21 21
HETATM    1  CA  MSE A  -1      -3.800   2.000   3.000  1.00 10.00           C
HETATM    2 SE   MSE A  -1      -3.800   5.000   3.000  1.00 10.00          SE
ATOM      3  CA AALA A  27A      0.000   2.000   3.000  0.60 10.00           C
ANISOU    3  CA AALA A  27A    1000   2000   3000    100    200    300       C
ATOM      4  CA BALA A  27A      0.100   2.000   3.000  0.40 10.00           C
TER
ATOM      5  O5'  DA B   1       9.000   6.000   7.000  1.00 30.00           O
HETATM    6 CA    CA A 101       5.000   6.000   7.000  1.00 30.00          CA2+
HETATM    7  O   HOH   201       7.000   6.000   7.000  1.00 40.00           O
"""

Checks = Iterator[tuple[str, bool]]
# A model's atoms: the position of each chain, number, insertion code, residue, name and location.
Model = dict[tuple[str, int, str, str, str, str], Any]


def by_gemmi(path: Path) -> list[Model]:
    return [
        {
            (
                site.chain.name.strip(),
                site.residue.seqid.num or 0,
                site.residue.seqid.icode.strip(),
                site.residue.name,
                site.atom.name,
                site.atom.altloc.strip("\0"),
            ): np.array(site.atom.pos.tolist())
            for site in model.all()
        }
        for model in gemmi.read_structure(str(path))
    ]


def by_biopython(path: Path) -> list[Model]:
    parser = MMCIFParser() if path.suffix == ".cif" else PDBParser(PERMISSIVE=False)
    return [
        {
            (
                residue.get_parent().id.strip(),
                residue.id[1],
                residue.id[2].strip(),
                residue.resname.strip(),
                atom.name,
                atom.altloc.strip(),
            ): atom.coord
            for chain in model
            for residue in chain.get_unpacked_list()
            for atom in residue.get_unpacked_list()
        }
        for model in parser.get_structure("x", str(path))
    ]


def same(found: list[Model], expected: list[Model]) -> bool:
    return len(found) == len(expected) and all(
        a.keys() == b.keys() and all(np.allclose(a[key], b[key], rtol=0, atol=6e-4) for key in a)
        for a, b in zip(found, expected, strict=True)
    )


def check_sequences(binary: Path, work: Path) -> Checks:
    source = work / "source.txt"
    source.write_text("".join(f">{name} some words\n{text}\n" for name, text in ROWS.items()))
    for extension, name in FORMATS.items():
        path = work / f"rows.{extension}"
        evaluate(binary, f"write(sequences({literal(source)}), {literal(path)});", "0")
        reader = SeqIO.parse if name in ("fasta", "pir") else AlignIO.read
        found = [(row.id, str(row.seq).replace(".", "-")) for row in reader(path, name)]
        yield f"Biopython reads {path.name}", found == list(ROWS.items())
    # Case marks insertions in A2M, and Biopython's NEXUS has no U, O or J.
    plain = {name: re.sub("[UOJ]", "X", text.upper()) for name, text in ROWS.items()}
    source.write_text("".join(f">{name}\n{text}\n" for name, text in plain.items()))
    for extension, name in ("a2m", "fasta"), ("nex", "nexus"):
        path = work / f"rows.{extension}"
        evaluate(binary, f"write(sequences({literal(source)}), {literal(path)});", "0")
        found = [(row.id, str(row.seq)) for row in AlignIO.read(path, name)]
        yield f"Biopython reads {path.name}", found == list(plain.items())


def check_written(binary: Path, work: Path, setup: str, expected: list[Model], what: str) -> Checks:
    """Writes the script's variable `out` in both formats."""
    for path in work / "out.pdb", work / "out.cif":
        evaluate(binary, f"{setup} write(out, {literal(path)});", "0")
        for reader in by_gemmi, by_biopython:
            yield f"{what} as {path.suffix} {reader.__name__}", same(reader(path), expected)


def check_structures(binary: Path, work: Path, paths: list[Path]) -> Checks:
    for path in paths:
        setup = f"let out = structure({literal(path)});"
        yield from check_written(binary, work, setup, by_gemmi(path)[:1], path.name)


def check_overlay(binary: Path, work: Path) -> Checks:
    fixed, mobile = DATA / "trypsin.pdb", DATA / "elastase.pdb"
    setup = (
        f'read("struct1", {literal(fixed)}); read("struct2", {literal(mobile)});'
        "let motion = auto_overlay().transform; let out = overlay;"
    )
    rotation, shift = map(
        np.array, evaluate(binary, setup, "[motion.rotation, motion.translation]")
    )
    moved = {key: rotation @ position + shift for key, position in by_gemmi(mobile)[0].items()}
    yield from check_written(binary, work, setup, [by_gemmi(fixed)[0], moved], "an overlay")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("structures", type=Path, nargs="*", help="more files to write again")
    args = parser.parse_args()
    binary = args.binary.resolve()
    # It warns of every chain whose ligands follow another chain, as they do in the wwPDB's files.
    warnings.simplefilter("ignore", BiopythonWarning)
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        (work / "awkward.pdb").write_text(AWKWARD)
        paths = [work / "awkward.pdb", *sorted(DATA.rglob("*.pdb")), *args.structures]
        checks = [
            *check_sequences(binary, work),
            *check_structures(binary, work, paths),
            *check_overlay(binary, work),
        ]
    return finish(len(checks), [f"differs: {what}" for what, agrees in checks if not agrees])


if __name__ == "__main__":
    sys.exit(main())

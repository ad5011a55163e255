"""Checks that HMMER and DSSP accept what sequoia writes, and that biotite's BinaryCIF is read."""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import gemmi
from Bio.PDB.MMCIFParser import MMCIFParser
from biotite.structure.io import pdb, pdbx
from driver import evaluate, finish, literal

DATA = Path(__file__).resolve().parents[2] / "scripts" / "data"
PROTEASES = [DATA / f"{name}.pdb" for name in ("trypsin", "elastase", "protease_sgt")]
OVERLAY = f"let out = overlay_all([{', '.join(map(literal, PROTEASES))}]).overlay;"

Checks = Iterator[tuple[str, bool]]


def output(*command: str | Path) -> str:
    """What a program prints; nothing if it fails."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout if done.returncode == 0 else ""


def write(binary: Path, setup: str, path: Path) -> Path:
    """Writes the script's variable `out`."""
    evaluate(binary, f"{setup} write(out, {literal(path)});", "0")
    return path


def check_hmmer(binary: Path, work: Path) -> Checks:
    (work / "hits.a3m").write_text(">query\nMKVLAEGHWCDE\n>hit\nMKVLAEyfGHW-DE\n")
    (work / "more.fa").write_text(">more\nMKVLAEYFGHWCDE\n")
    merged = (
        f'read("seq1", {literal(work / "hits.a3m")}); read("seq2", {literal(work / "more.fa")});'
        "align(); let out = align;"
    )
    for what, setup in ("three structures", OVERLAY), ("A3M with FASTA", merged):
        for extension in "a2m", "sto", "afa", "aln":
            path = write(binary, setup, work / f"rows.{extension}")
            named = ["--informat", "a2m"] if extension == "a2m" else []
            built = output("hmmbuild", "--amino", *named, model := work / "rows.hmm", path)
            yield f"hmmbuild, {what} as {extension}", bool(built) and "NSEQ  3" in model.read_text()


def by_dssp(path: Path) -> list[str]:
    """The number, chain, letter and secondary structure of each residue."""
    table = output("mkdssp", "--output-format", "dssp", path).partition("  #  RESIDUE")[2]
    return [line[5:17] for line in table.splitlines()[1:] if line[13] != "!"]


def without_loop(work: Path) -> Path:
    """Trypsin with its whole sequence as SEQRES, but no atoms for five residues."""
    structure = gemmi.read_structure(str(PROTEASES[0]))
    structure.setup_entities()
    chain = structure[0][0]
    structure.entities[0].full_sequence = [residue.name for residue in chain.get_polymer()]
    del chain[50:55]
    structure.write_pdb(str(work / "loop.pdb"))
    return work / "loop.pdb"


def check_dssp(binary: Path, work: Path) -> Checks:
    loop = without_loop(work)
    for what, setup in [
        ("a structure", f"let out = structure({literal(PROTEASES[0])});"),
        ("a missing loop", f"let out = structure({literal(loop)});"),
    ]:
        count = evaluate(binary, setup, "out[0].residues.len")
        found = [by_dssp(write(binary, setup, work / f"out.{kind}")) for kind in ("pdb", "cif")]
        yield f"DSSP finds the residues of {what}", len(found[0]) == count
        yield f"DSSP reads {what} alike in both formats", found[0] == found[1]
    # DSSP takes the models of a PDB file for one molecule, so an overlay needs mmCIF.
    first = by_dssp(write(binary, OVERLAY, work / "overlay.cif"))
    count = evaluate(binary, OVERLAY, "out[0].residues.len")
    yield "DSSP finds the first member of an overlay", len(first) == count
    for kind in "pdb", "cif":
        path = write(binary, f"let out = structure({literal(loop)});", work / f"out.{kind}")
        whole = [gemmi.read_structure(str(one)).entities[0].full_sequence for one in (loop, path)]
        yield f"gemmi finds the whole sequence in {path.name}", whole[0] == whole[1] != []


def check_segments(binary: Path, work: Path) -> Checks:
    """A homodimer as CHARMM has it: one chain, two segments, and the same numbers in each."""
    atoms = re.findall(r"^ATOM.{62}", PROTEASES[0].read_text(), re.MULTILINE)
    (work / "dimer.pdb").write_text(
        "".join(
            f"{atom[:30]}{float(atom[30:38]) + shift:8.3f}{atom[38:]}      {segment}\n"
            for segment, shift in (("PROA", 0), ("PROB", 60))
            for atom in atoms
        )
    )
    setup = f"let out = structure({literal(work / 'dimer.pdb')});"
    count, path = evaluate(binary, setup, "out.residues.len"), write(binary, setup, work / "d.cif")
    yield "gemmi keeps both segments", sum(map(len, gemmi.read_structure(str(path))[0])) == count
    residues = MMCIFParser().get_structure("x", str(path)).get_residues()
    yield "Biopython keeps both segments", len(list(residues)) == count


def check_binary_cif(binary: Path, work: Path) -> Checks:
    def residues(path: Path) -> object:
        fields = "[r.chain, r.number, r.insertion, r.name, r.position.map(|x| round(x * 1000.0))]"
        return evaluate(binary, "", f"structure({literal(path)}).residues.map(|r| {fields})")

    for source in PROTEASES:
        plain = pdbx.BinaryCIFFile()
        pdbx.set_structure(plain, pdb.PDBFile.read(source).get_structure())
        for what, file in ("plain", plain), ("compressed", pdbx.compress(plain)):
            file.write(work / "x.bcif")
            yield f"{source.stem} as {what} BinaryCIF", residues(work / "x.bcif") == residues(source)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    binary = parser.parse_args().binary.resolve()
    with tempfile.TemporaryDirectory() as folder:
        kinds = check_hmmer, check_dssp, check_segments, check_binary_cif
        checks = [check for kind in kinds for check in kind(binary, Path(folder))]
    return finish(len(checks), [f"fails: {what}" for what, holds in checks if not holds])


if __name__ == "__main__":
    sys.exit(main())

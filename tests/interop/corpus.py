"""Checks that each file of a corpus gives what its expected.tsv says.

The corpus has the folders structures/ and sequences/, each with such a table, and matrices/.
"""

import argparse
import csv
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from Bio.Align import substitution_matrices
from driver import evaluate, finish, literal, rows

# What is being checked, what was found, and what was expected.
Checks = Iterator[tuple[str, object, object]]


def table(folder: Path) -> list[dict[str, str]]:
    with (folder / "expected.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def structure(binary: Path, path: Path, selection: str) -> dict[str, Any]:
    setup = f"let s = structure({literal(path)}, {literal(selection)});"
    residues = "s.residues.map(|r| [r.number, r.insertion, r.name, r.chain, r.position])"
    fields = f"members: s.len, letters: s.sequence, chains: s.chains, residues: {residues}"
    return dict(evaluate(binary, setup, f"#{{ {fields} }}"))


def check_structures(binary: Path, folder: Path) -> Checks:
    by_file: dict[str, list[dict[str, str]]] = {}
    for row in table(folder):
        by_file.setdefault(row["file"], []).append(row)
    for name, chains in by_file.items():
        path, first = folder / name, chains[0]
        default = structure(binary, path, "")
        if first["residues"] == "0":
            # The table lists only proteins. A file with none gives its first nucleic chain.
            types = {residue[2].removeprefix("D") for residue in default["residues"]}
            yield f"{name} as nucleotides", bool(types) and types <= set("ACGTU"), True
            continue
        yield f"{name} by default", default["letters"], first["sequence"]
        yield f"{name} as sequences", rows(binary, path)[0][1], first["sequence"]
        names = [chain or "_" for chain in default["chains"]]
        yield f"{name} chains", names, [row["chain"] for row in chains]
        models = structure(binary, path, "model=all")["members"]
        yield f"{name} models", models, int(first["models"])
        for row in chains:
            read = structure(binary, path, row["chain"])
            found = read["letters"], len(read["residues"]), read["residues"][0][0]
            expected = row["sequence"], int(row["residues"]), int(row["first_number"])
            yield f"{name} chain {row['chain']}", found, expected
        twin = path.with_suffix(".cif")
        if path.suffix == ".pdb" and twin.exists():
            yield f"{name} and its twin", structure(binary, twin, "*"), structure(binary, path, "*")


def check_sequences(binary: Path, folder: Path) -> Checks:
    for row in table(folder):
        read = rows(binary, folder / row["file"])
        name, text = read[0]
        found = len(read), name, text.replace("-", "").upper()
        expected = int(row["rows"]), row["first_name"], row["first_sequence_ungapped_uppercase"]
        yield row["file"], found, expected
        widths = {len(text) for _, text in read}
        if row["columns"] != "ragged":
            yield f"{row['file']} columns", widths, {int(row["columns"])}
        elif row["format"] == "a3m":
            yield f"{row['file']} widths", len(widths), 1


def check_matrices(binary: Path, folder: Path) -> Checks:
    for path in sorted(folder.iterdir()):
        reference = substitution_matrices.read(path)
        letters = [letter for letter in reference.alphabet if letter.isalpha()]
        setup = (
            f'read("matrix", {literal(path)}); let all = [];'
            f"let letters = [{', '.join(map(literal, letters))}];"
            "for a in letters { for b in letters { all.push(matrix.score(a, b)); } }"
        )
        expected = [float(reference[a, b]) for a in letters for b in letters]
        yield path.name, evaluate(binary, setup, "all"), expected


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("corpus", type=Path)
    args = parser.parse_args()
    binary = args.binary.resolve()
    checks = [
        *check_structures(binary, args.corpus / "structures"),
        *check_sequences(binary, args.corpus / "sequences"),
        *check_matrices(binary, args.corpus / "matrices"),
    ]
    faults = [
        f"{what}: found {found!s:.300}, expected {expected!s:.300}"
        for what, found, expected in checks
        if found != expected
    ]
    return finish(len(checks), faults)


if __name__ == "__main__":
    sys.exit(main())

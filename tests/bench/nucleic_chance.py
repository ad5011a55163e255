"""Fits the chance level of RNA: the TM-score that one in twenty pairs of unrelated pieces passes.

    nucleic_chance.py target/release/sequoia BENCHMARK

BENCHMARK is a folder with nucleic.tsv, which lists pairs of related chains, and their structures.
Chains count as unrelated if no path of such pairs joins them.
"""

import csv
import gzip
import random
import subprocess
import sys
import tempfile
from itertools import groupby
from pathlib import Path

import numpy as np

LENGTHS = (8, 12, 16, 20, 25, 30, 35, 40, 50, 60, 80, 100, 150)
RATIOS = (1, 2, 4)
PAIRS = 150


def families(folder: Path) -> dict[str, frozenset[str]]:
    family: dict[str, frozenset[str]] = {}
    with (folder / "nucleic.tsv").open() as table:
        for case in csv.DictReader(table, delimiter="\t"):
            first, second = (family.get(case[side], frozenset([case[side]])) for side in ("first", "second"))
            family |= dict.fromkeys(first | second, first | second)
    return family


def nucleotides(path: Path) -> list[str]:
    """The lines of each residue."""
    lines = gzip.decompress(path.read_bytes()).decode().splitlines(keepends=True)
    atoms = (line for line in lines if line.startswith("ATOM"))
    return ["".join(own) for _, own in groupby(atoms, key=lambda line: line[21:27])]


def main() -> None:
    sequoia, folder = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    family = families(folder)
    chains = {name: nucleotides(folder / "structures" / f"{name}.pdb.gz") for name in sorted(family)}
    draws = random.Random(1)

    def piece(length: int, unlike: frozenset[str], file: Path) -> frozenset[str]:
        name = draws.choice([n for n, own in chains.items() if len(own) >= length and n not in unlike])
        start = draws.randrange(len(chains[name]) - length + 1)
        file.write_text("".join(chains[name][start:start + length]))
        return family[name]

    terms, levels = [], []
    with tempfile.TemporaryDirectory() as work:
        for length in LENGTHS:
            for ratio in RATIOS:
                for k in range(PAIRS):
                    piece(length, piece(length * ratio, frozenset(), Path(work, f"a{k}.pdb")),
                          Path(work, f"b{k}.pdb"))
                code = (f"for k in 0..{PAIRS} {{ let fit = auto_overlay(structure(`a${{k}}.pdb`), "
                        "structure(`b${k}.pdb`)); print(fit.tm_score); }")
                done = subprocess.run([sequoia, "-e", code], cwd=work, check=True, capture_output=True, text=True)
                terms.append([1, 1 / length, 1 - 1 / ratio])
                levels.append(np.quantile([float(word) for word in done.stdout.split()], 0.95))
    floor, per_residue, per_spare = np.linalg.lstsq(np.array(terms), np.array(levels))[0]
    print(f"{floor:.3f} + {per_residue:.2f} / shorter + {per_spare:.3f} (1 - shorter / longer)")


if __name__ == "__main__":
    main()

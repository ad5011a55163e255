#!/usr/bin/env python3
"""Search with domains inside long chains, which the search benchmark lacks. Needs numpy and Biopython.

    search_chains.py target/release/sequoia BENCHMARK

BENCHMARK is a folder with SCOPe domains (domains.npz, domains.tsv). They are joined at random, three
to a chain and touching. For each pairing of domains and chains this prints the share of the pairs
with a common family or superfamily that are found at an E-value of 1, and the hits at that E-value
for each query that share no fold, which should be near 1.
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from Bio.Data.IUPACData import protein_letters_1to3
from numpy.typing import NDArray

NAMES = {letter: name.upper() for letter, name in protein_letters_1to3.items()}
Points = NDArray[np.float64]


def joined(traces: list[Points]) -> Points:
    """Each domain slides along x towards the last, until they touch."""
    placed = [traces[0] - traces[0].mean(axis=0)]
    for trace in traces[1:]:
        trace = trace - trace.mean(axis=0)
        offsets = placed[-1][:, None] - trace[None]
        room = 5.0**2 - (offsets[..., 1:] ** 2).sum(axis=-1)
        placed.append(trace + [(offsets[..., 0] + np.sqrt(room.clip(0)))[room >= min(0, room.max())].max(), 0, 0])
    return np.concatenate(placed)


def write(path: Path, letters: str, points: Points) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"ATOM  {k:5d}  CA  {NAMES.get(letter, 'UNK')} A{k:4d}    {x:8.3f}{y:8.3f}{z:8.3f}\n"
                            for k, (letter, (x, y, z)) in enumerate(zip(letters, points.tolist()), 1)))


def main() -> None:
    sequoia, benchmark = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    with (benchmark / "domains.tsv").open() as table:
        labels = [tuple(row["scop"].split(".")) for row in csv.DictReader(table, delimiter="\t")]
    stored = np.load(benchmark / "domains.npz")
    letters = [text.decode() for text in stored["letters"]]
    traces = np.split(stored["steps"].cumsum(0) / 100, np.cumsum([len(text) for text in letters]))
    order = np.random.default_rng(1).permutation(len(labels)).tolist()
    # No query's domain is among the targets.
    halves = {"queries": order[:120], "targets": order[120:]}
    sets = {(role, kind): [domains[k:k + size] for k in range(0, len(domains), size)]
            for role, domains in halves.items() for kind, size in (("domains", 1), ("chains", 3))}
    with tempfile.TemporaryDirectory() as work:
        for (role, kind), entries in sets.items():
            for number, entry in enumerate(entries):
                write(Path(work, f"{role}-{kind}", f"{number}.pdb"),
                      "".join(letters[k] for k in entry), joined([traces[k] for k in entry]))
        print("queries\ttargets\tfamily\tsuperfamily\tfalse")
        for searched in ("domains", "chains"):
            subprocess.run([sequoia, "index", "a.index", f"targets-{searched}"], cwd=work, check=True, capture_output=True)
            for asked in ("domains", "chains"):
                command = [str(sequoia), "search", "--top=300", "--evalue=1", "--blast", f"queries-{asked}", "a.index"]
                lines = subprocess.run(command, cwd=work, check=True, capture_output=True, text=True).stdout.splitlines()
                hits = {tuple(int(cell) for cell in line.split("\t")[:2]) for line in lines}
                related = {}
                for depth in (4, 3, 2):
                    queries, targets = ([{labels[k][:depth] for k in entry} for entry in sets[key]]
                                        for key in (("queries", asked), ("targets", searched)))
                    related[depth] = {(i, j) for i, a in enumerate(queries) for j, b in enumerate(targets) if a & b}
                shares = [len(hits & pairs) / len(pairs) for pairs in (related[4], related[3] - related[4])]
                print(f"{asked}\t{searched}\t{shares[0]:.2f}\t{shares[1]:.2f}\t{len(hits - related[2]) / len(queries):.1f}")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Time ALIGN ALL on ever larger simulated families, on one thread.

    family_growth.py target/release/sequoia [SIZE ...]

Each family descends from one protein of 300 residues along a random tree, with substitutions,
insertions and deletions. Accuracy is the share of true residue pairs found, over 1,000 pairs of
rows. It fails if a family takes over 12 ms of CPU time a sequence (2 minutes for 10,000) or over 2
GB, or if accuracy is under 0.9.
"""

import argparse
import itertools
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

LETTERS = "AAARRNNDDCQQEEEGGGHIILLLLKKMFFPPSSSTTWYVVV"
LENGTH = 300
MOST_SECONDS_EACH = 0.012
MOST_MEGABYTES = 2000
LEAST_ACCURACY = 0.9

# Each residue carries a number that it shares with its homologues.
Protein = list[tuple[int, str]]


def simulate(size: int, rng: random.Random) -> list[Protein]:
    numbers = itertools.count()

    def fresh(length: int) -> Protein:
        return [(next(numbers), rng.choice(LETTERS)) for _ in range(length)]

    def child(parent: Protein) -> Protein:
        protein = list(parent)
        for place in rng.sample(range(len(protein)), 12):
            protein[place] = (protein[place][0], rng.choice(LETTERS))
        if rng.random() < 0.3:
            place, length = rng.randrange(len(protein)), 1 + int(rng.expovariate(0.4))
            if len(protein) > LENGTH:
                del protein[place : place + length]
            else:
                protein[place:place] = fresh(length)
        return protein

    family = [fresh(LENGTH)]
    while len(family) < size:
        parent = family.pop(rng.randrange(len(family)))
        family += [child(parent), child(parent)]
    rng.shuffle(family)
    return family


def accuracy(family: list[Protein], rows: list[str]) -> float:
    def columns(index: int) -> dict[int, int]:
        places = (place for place, letter in enumerate(rows[index]) if letter != "-")
        return {number: place for (number, _), place in zip(family[index], places, strict=True)}

    right = total = 0
    for first, second in itertools.pairwise(map(columns, range(min(len(family), 1001)))):
        shared = first.keys() & second.keys()
        right += sum(first[number] == second[number] for number in shared)
        total += len(shared)
    return right / total


def passes(binary: Path, size: int, work: Path) -> bool:
    family = simulate(size, random.Random(size))
    texts = ("".join(letter for _, letter in protein) for protein in family)
    (work / "in.fa").write_text("".join(f">s{n}\n{text}\n" for n, text in enumerate(texts)))
    script = 'write(align_all(sequences("in.fa")), "out.fa");'
    with subprocess.Popen(
        [binary.resolve(), "-q", "--threads", "1", "-e", script], cwd=work
    ) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"sequoia failed on {size} sequences")
    rows = ["".join(record.split()[1:]) for record in (work / "out.fa").read_text().split(">")[1:]]
    seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    found = accuracy(family, rows)
    print(f"{size:9}{seconds:9.1f}{megabytes:7.0f}{len(rows[0]):9}{found:10.3f}", flush=True)
    return (
        seconds <= MOST_SECONDS_EACH * size
        and megabytes <= MOST_MEGABYTES
        and found >= LEAST_ACCURACY
    )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("sequoia", type=Path)
    parser.add_argument("sizes", type=int, nargs="*", default=[1000, 3000, 10000])
    args = parser.parse_args()
    print("sequences  seconds     MB  columns  accuracy")
    with tempfile.TemporaryDirectory() as folder:
        passed = [passes(args.sequoia, size, Path(folder)) for size in args.sizes]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())

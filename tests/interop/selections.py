"""Checks that selections choose as many atoms as they do in PyMOL.

Usage: python3 tests/interop/selections.py BINARY FILE_OR_FOLDER...
"""

import json
import random
import sys
from pathlib import Path

from driver import Refused, evaluate, finish, in_pymol, literal, structure_files

TERMS = [
    "all", "chain A", "chain A+B", "resi 10-20+57", "resi 60", "resi 60A", "resi 100-", "resi -30",
    "resn ALA+gly", "resn HOH", "name CA", "name N+C+O", "name C*", "name *G1", "segi PROA",
    "b > 30", "b < 20.5", "q < 1", "q = 1", "alt A", "solvent",
]  # fmt: skip
# These rest on a judgement of what is a polymer, or on guessing elements from names.
CLASSES = [
    "polymer", "polymer.protein", "polymer.nucleic", "backbone", "sidechain", "organic",
    "inorganic", "hetatm", "elem C", "elem N+S", "hydrogens",
]  # fmt: skip
# PyMOL leaves caps out of their chains, and makes a carbon of CHARMM's chloride.
DISPUTED = "resn ACE+NH2+CLA"

PROBE = """
result = []
for path, selections in {jobs!r}:
    cmd.delete("all")
    cmd.load(path, "whole")
    cmd.create("first", "whole", 1, 1)
    cmd.delete("whole")
    result.append([cmd.count_atoms(selection) for selection in selections])
"""


def expression(draw: random.Random, depth: int) -> str:
    """Mostly without brackets, so that the precedence is tested. PyMOL misreads some runs of
    operators after `around` and `byres`, and finds atoms near a bare `not` that is empty."""
    if depth == 0:
        return draw.choice(TERMS)
    first, second = (expression(draw, draw.randrange(depth)) for _ in range(2))
    distance = draw.choice([2.5, 4, 6])
    return draw.choice([
        f"{first} and {second}", f"{first} or {second}", f"all and not {first}", f"(byres {first})",
        f"({first}) and not ({second})", f"{first} within {distance} of {second}",
        f"({draw.choice(TERMS)} around {distance})",
    ])  # fmt: skip


def main() -> int:
    binary, draw = Path(sys.argv[1]), random.Random(1)
    jobs = []
    for path in structure_files(sys.argv[2:]):
        classes = [f"{term} and not {DISPUTED}" for term in CLASSES]
        jobs.append((str(path), TERMS + classes + [expression(draw, 3) for _ in range(25)]))
    checked, faults = 0, []
    for (name, selections), expected in zip(jobs, in_pymol(PROBE.format(jobs=jobs)), strict=True):
        setup = f"let s = structure({literal(name)});"
        try:
            counts = evaluate(binary, setup, f"{json.dumps(selections)}.map(|t| s.atoms(t).len)")
        except Refused as error:
            faults.append(f"{name}: {error}")
            continue
        checked += len(counts)
        for selection, ours, theirs in zip(selections, counts, expected, strict=True):
            if ours != theirs:
                faults.append(f"{name}: {selection}: {ours} atoms, and {theirs} in PyMOL")
    return finish(checked, faults)


if __name__ == "__main__":
    sys.exit(main())

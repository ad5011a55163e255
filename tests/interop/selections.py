"""Checks that selections choose as many atoms as they do in PyMOL.

Usage: python3 tests/interop/selections.py BINARY FILE_OR_FOLDER...
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from driver import Refused, evaluate, finish, literal, structure_files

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
import json
from pymol import cmd
counts = []
for path, selections in json.load(open({job!r})):
    cmd.delete("all")
    cmd.load(path, "whole")
    cmd.create("first", "whole", 1, 1)
    cmd.delete("whole")
    counts.append([cmd.count_atoms(selection) for selection in selections])
print("COUNTS", json.dumps(counts))
"""


def expression(draw: random.Random, depth: int) -> str:
    """Mostly without brackets, so that the precedence is tested."""
    if depth == 0:
        return draw.choice(TERMS)
    first, second = (expression(draw, draw.randrange(depth)) for _ in range(2))
    distance = draw.choice([2.5, 4, 6])
    return draw.choice([
        f"{first} and {second}", f"{first} or {second}", f"not {first}", f"byres {first}",
        f"({first}) and not ({second})", f"{first} within {distance} of {second}",
        f"{first} around {distance}",
    ])  # fmt: skip


def pymol_counts(jobs: list[tuple[str, list[str]]]) -> list[list[int]]:
    with tempfile.TemporaryDirectory() as folder:
        job, probe = Path(folder, "job.json"), Path(folder, "probe.py")
        job.write_text(json.dumps(jobs))
        probe.write_text(PROBE.format(job=str(job)))
        # Debian's launcher takes the first python3 on PATH, which may not have PyMOL.
        command = ["/usr/bin/python3", "-m", "pymol", "-cqk", str(probe)]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    counts: list[list[int]] = json.loads(output.split("COUNTS")[1].splitlines()[0])
    return counts


def main() -> int:
    binary, draw = Path(sys.argv[1]), random.Random(1)
    jobs = []
    for path in structure_files(sys.argv[2:]):
        classes = [f"{term} and not {DISPUTED}" for term in CLASSES]
        jobs.append((str(path), TERMS + classes + [expression(draw, 3) for _ in range(25)]))
    checked, faults = 0, []
    for (name, selections), expected in zip(jobs, pymol_counts(jobs), strict=True):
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

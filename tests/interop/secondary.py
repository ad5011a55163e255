"""Checks secondary structure against mkdssp, from whole backbones and from C-alphas alone.

Usage: python3 tests/interop/secondary.py BINARY FILE_OR_FOLDER...
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import gemmi
from driver import evaluate, finish, literal, structure_files

# The least share of residues that must agree.
FLOORS = {"eight states": 0.97, "three states": 0.99, "three states from C-alphas": 0.85}
THREE_STATES = str.maketrans("GIBTSP", "HHE---")
# mkdssp takes a file for PDB only if it starts like this.
HEADER = "HEADER    CHECK\nCRYST1    1.000    1.000    1.000  90.00  90.00  90.00 P 1           1\n"

Letters = dict[tuple[str, str], str]


def read(path: Path) -> Any:
    """Old PDB files keep a line number where the charge now stands."""
    if ".cif" in path.suffixes:
        return gemmi.read_structure(str(path))
    return gemmi.read_pdb(str(path), max_line_length=72)


def backbone_lines(path: Path) -> list[str]:
    """The first model's amino acids as plain records, which mkdssp reads whatever their source."""
    structure = read(path)
    structure.remove_alternative_conformations()
    lines: list[str] = []
    for label, chain in zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", structure[0], strict=False):
        whole = [it for it in chain if all(it.find_atom(name, "*") for name in ("N", "CA", "C", "O"))]
        for number, residue in enumerate(whole, 1):
            kind = "PRO" if residue.name == "PRO" else "GLY"
            for name in ("N", "CA", "C", "O"):
                x, y, z = residue.find_atom(name, "*").pos.tolist()
                place = f"{label}{number:4}    {x:8.3f}{y:8.3f}{z:8.3f}"
                tail = f"  1.00  0.00           {name[0]}"
                lines.append(f"ATOM  {len(lines) + 1:5}  {name:3} {kind} {place}{tail}\n")
    return lines


def from_mkdssp(path: Path) -> Letters:
    command = ["mkdssp", "--output-format", "dssp", str(path)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    lines = output.split("  #  RESIDUE")[1].splitlines()[1:]
    return {(it[11], it[5:10].strip()): it[16].replace(" ", "-") for it in lines if it[13] != "!"}


def from_sequoia(binary: Path, path: Path) -> Letters:
    setup = f'let s = structure({literal(path)}, "*");'
    value = "[s.residues.map(|r| [r.chain, `${r.number}`]), s.secondary_structure]"
    places, letters = evaluate(binary, setup, value)
    return {(chain, number): it for (chain, number), it in zip(places, letters, strict=True)}


def main() -> int:
    binary = Path(sys.argv[1])
    residues, agreed = 0, dict.fromkeys(FLOORS, 0)
    with tempfile.TemporaryDirectory() as folder:
        whole, trace = Path(folder, "whole.pdb"), Path(folder, "trace.pdb")
        for path in structure_files(sys.argv[2:]):
            if not (lines := backbone_lines(path)):
                continue
            whole.write_text(HEADER + "".join(lines))
            trace.write_text("".join(lines[1::4]))
            ours, estimated = from_sequoia(binary, whole), from_sequoia(binary, trace)
            for place, letter in from_mkdssp(whole).items():
                own, state = ours.get(place, "-"), letter.translate(THREE_STATES)
                residues += 1
                agreed["eight states"] += own == letter
                agreed["three states"] += own.translate(THREE_STATES) == state
                agreed["three states from C-alphas"] += estimated.get(place, "-") == state
    faults = []
    for what, count in agreed.items():
        print(f"{what}: {count} of {residues} residues agree ({count / residues:.2%})")
        if count < FLOORS[what] * residues:
            faults.append(f"{what}: fewer than {FLOORS[what]:.0%} agree")
    return finish(len(FLOORS), faults)


if __name__ == "__main__":
    sys.exit(main())

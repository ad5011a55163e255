"""Times the reading of large PDB and mmCIF files, against gemmi.

The files are copies of one protein on a grid, written by gemmi. Each figure is the best of several
runs. Sequoia's is a whole run that also finds the residues of every chain, less a run of an empty
script; gemmi's is its read_structure call. The status is 1 if sequoia takes more processor time.
"""

import argparse
import json
import resource
import string
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import gemmi
import numpy as np

PROTEIN = Path(__file__).resolve().parents[2] / "scripts" / "data" / "trypsin.pdb"
CHAINS = string.ascii_uppercase + string.ascii_lowercase + string.digits


def build(atoms: int) -> gemmi.Structure:
    """At least this many atoms, in as many chains as a PDB file has names for."""
    source = gemmi.read_structure(str(PROTEIN))[0][0]
    copies = -(-atoms // source.count_atom_sites())
    per_chain = -(-copies // len(CHAINS))
    model = gemmi.Model(1)
    for copy in range(copies):
        if copy % per_chain == 0:
            chain = model.add_chain(CHAINS[copy // per_chain])
        shift = gemmi.Position(*(60.0 * (copy // 9**axis % 9) for axis in range(3)))
        for residue in source:
            added = chain.add_residue(residue)
            added.seqid = gemmi.SeqId(len(chain), " ")
            added.subchain = ""
            for atom in added:
                atom.pos += shift
    structure = gemmi.Structure()
    structure.add_model(model)
    structure.setup_entities()
    structure.assign_label_seq_id(force=True)
    return structure


def processor_time() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the clock and of processor time. Freeing the result is not counted."""
    start = time.perf_counter(), processor_time()
    _kept = work()
    return time.perf_counter() - start[0], processor_time() - start[1]


def read_with_sequoia(binary: Path, path: Path, residues: int) -> None:
    script = f'print(structure({json.dumps(str(path))}, "*").sequence.len);'
    done = subprocess.run([binary, "-q", "-e", script], capture_output=True, check=True)
    if int(done.stdout) != residues:
        sys.exit(f"{path.name}: sequoia found {int(done.stdout)} residues of {residues}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--atoms", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    print("atoms\tformat\tMB\tsequoia s\tgemmi s\tsequoia CPU s\tgemmi CPU s")
    slower = False
    with tempfile.TemporaryDirectory() as folder:
        for atoms in args.atoms:
            structure = build(atoms)
            residues = sum(len(chain) for chain in structure[0])
            paths = Path(folder) / "large.pdb", Path(folder) / "large.cif"
            structure.write_pdb(str(paths[0]))
            structure.make_mmcif_document().write_file(str(paths[1]))
            for path in paths:
                readers = (
                    partial(read_with_sequoia, args.binary.resolve(), path, residues),
                    partial(gemmi.read_structure, str(path)),
                    partial(subprocess.run, [args.binary.resolve(), "-e", ""], check=True),
                )
                runs = [[timed(reader) for reader in readers] for _ in range(args.runs)]
                ours, theirs, start = np.min(runs, axis=0)
                best = np.column_stack([ours - start, theirs]).ravel()
                size = f"{path.stat().st_size / 1e6:.0f}"
                figures = (f"{seconds:.3f}" for seconds in best)
                print(structure[0].count_atom_sites(), path.suffix[1:], size, *figures, sep="\t")
                slower |= best[2] > best[3]
    return int(slower)


if __name__ == "__main__":
    sys.exit(main())

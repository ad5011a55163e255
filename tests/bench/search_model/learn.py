#!/usr/bin/env python3
"""Learn the weights of SEARCH from labelled domains. Needs numpy, scipy and cargo.

    learn.py target/release/sequoia BENCHMARK WORK [--hold-out 0]

BENCHMARK is a folder with SCOPe domains (domains.npz, domains.tsv) and search.py, which unpacks them.
The weights are left in WORK, as residues.txt, segments.txt and ranking.txt, to be copied to
src/search/learnt. Indexes hold what the first two make, so new ones need a new version of the format.

To cross-validate, --hold-out keeps a third of the folds from all learning, and reports on them.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import alphabets
import numpy as np
import ranking
from domains import FAMILY, PARTS, SUPERFAMILY, Domains

PROJECT = Path(__file__).resolve().parents[3]


def write_table(name: str, work: Path) -> None:
    """Runs a step of src/search/learning.rs."""
    command = ["cargo", "test", "--release", "--no-default-features", "--lib", "--", "--ignored", f"write_{name}"]
    subprocess.run(command, cwd=PROJECT, env=os.environ | {"SEQUOIA_LEARNING": str(work)}, check=True)


def write_inputs(domains: Domains, benchmark: Path, work: Path) -> None:
    """The domains, and as queries every second one whose superfamily has another family."""
    stored = np.load(benchmark / "domains.npz")
    traces = np.split(stored["steps"].cumsum(0) / 100, domains.starts[1:-1])
    lines = [" ".join([letters.decode(), *map(str, trace.ravel().tolist())])
             for letters, trace in zip(stored["letters"], traces)]
    (work / "traces.txt").write_text("\n".join(lines))
    sizes = {depth: np.bincount(group)[group] for depth, group in domains.groups.items()}
    np.savetxt(work / "queries.txt", np.flatnonzero(sizes[SUPERFAMILY] > sizes[FAMILY])[::2], "%d")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("sequoia", "benchmark", "work"):
        parser.add_argument(name, type=lambda word: Path(word).resolve())
    parser.add_argument("--hold-out", type=int, choices=range(PARTS), default=-1)
    parser.add_argument("--steps", type=int, default=22000, help="of training the residues' vectors")
    args = parser.parse_args()
    domains = Domains(args.benchmark)
    known = domains.part != args.hold_out

    unpack = [sys.executable, "-B", args.benchmark / "search.py", args.sequoia, "--unpack", args.work / "set"]
    subprocess.run(unpack, check=True)
    write_inputs(domains, args.benchmark, args.work)
    domains.overlay(args.sequoia, args.work)
    write_table("descriptors", args.work)
    alphabets.learn(domains, args.work, known, args.steps)
    write_table("features", args.work)
    ranking.learn(domains, args.work, known)


if __name__ == "__main__":
    main()

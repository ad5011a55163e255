#!/usr/bin/env python3
"""Race `overlay_all` against MUSTANG on sets of structures, on one thread.

    multiple.py target/release/sequoia scripts/data/zinc_fingers 'globins/*.pdb.gz'

A set is a folder or a quoted pattern of PDB files, one chain each. Both alignments are scored here,
by the mean over all pairs of the TM-score by the shorter chain. Times are CPU time, start-up and
reading included. It fails unless sequoia scores at least as well at 20 times the speed.
Needs numpy and Debian's mustang.
"""

import argparse
import glob
import gzip
import itertools
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

REQUIRED_SPEEDUP = 20
Points = NDArray[np.float64]


def unpack(pattern: str, work: Path) -> list[Path]:
    """Plain copies of a set's files, since MUSTANG reads no gzip."""
    found = glob.glob(f"{pattern}/*.pdb*" if Path(pattern).is_dir() else pattern)
    copies = []
    for number, path in enumerate(map(Path, sorted(found))):
        data = path.read_bytes()
        copies.append(work / f"s{number}.pdb")
        copies[-1].write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
    return copies


def trace(path: Path) -> Points:
    places: dict[str, list[float]] = {}
    for line in path.read_text().split("\nENDMDL")[0].splitlines():
        if line.startswith("ATOM") and line[12:16] == " CA ":
            places.setdefault(line[21:27], [float(line[k : k + 8]) for k in (30, 38, 46)])
    return np.array(list(places.values()))


def tm_score(fixed: Points, mobile: Points, length: int) -> float:
    """The best of many climbs by reweighted least squares, each from the fit of one stretch."""
    count = len(fixed)
    if count < 3:
        return 0.0
    d0 = max(0.5, 1.24 * np.cbrt(length - 15) - 1.8)
    best = 0.0
    for parts in (1, 2, 4, 8):
        size = max(3, count // parts)
        for first in range(0, count - size + 1, max(1, size // 2)):
            weights = np.zeros(count)
            weights[first : first + size] = 1
            for _ in range(15):
                here = fixed - np.average(fixed, axis=0, weights=weights)
                there = mobile - np.average(mobile, axis=0, weights=weights)
                left, _, right = np.linalg.svd((there.T * weights) @ here)
                rotation = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
                terms = d0**2 / (d0**2 + np.square(there @ rotation - here).sum(axis=1))
                best, weights = max(best, terms.sum() / length), terms**2
    return float(best)


def mean_tm_score(fasta: Path, traces: list[Points]) -> float:
    rows = ["".join(record.splitlines()[1:]) for record in fasta.read_text().split(">")[1:]]
    filled = np.array([[letter != "-" for letter in row] for row in rows])
    if filled.sum(axis=1).tolist() != [len(points) for points in traces]:
        raise SystemExit(f"the rows of {fasta.name} are not the C-alpha atoms of these files")
    residue = filled.cumsum(axis=1) - 1
    scores = []
    for a, b in itertools.combinations(range(len(rows)), 2):
        both = filled[a] & filled[b]
        shorter = min(len(traces[a]), len(traces[b]))
        scores.append(tm_score(traces[a][residue[a, both]], traces[b][residue[b, both]], shorter))
    return statistics.mean(scores)


def cpu_seconds(command: list[str], work: Path) -> float:
    """The median of as many runs as fit into a second or so."""
    times: list[float] = []
    while sum(times) < 1 and len(times) < 21:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, cwd=work, check=True, stdout=subprocess.DEVNULL)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return statistics.median(times)


def race(sequoia: Path, pattern: str, work: Path) -> bool:
    files = unpack(pattern, work)
    if len(files) < 2:
        raise SystemExit(f"{pattern} holds no two PDB files")
    names, traces = [file.name for file in files], [trace(file) for file in files]
    (work / "many.rhai").write_text('overlay_all(ARGS); write(align, "ours.fa");\n')
    ours = cpu_seconds([str(sequoia), "-q", "--threads", "1", "many.rhai", *names], work)
    theirs = cpu_seconds(["mustang", "-i", *names, "-o", "rival", "-F", "fasta", "-s", "OFF"], work)
    our_score = mean_tm_score(work / "ours.fa", traces)
    their_score = mean_tm_score(work / "rival.afasta", traces)
    print(
        f"{len(files):10} {our_score:8.4f} {their_score:8.4f} {ours:9.4f} {theirs:9.3f}"
        f" {theirs / ours:9.1f}  {pattern}",
        flush=True,
    )
    return our_score >= their_score and theirs >= REQUIRED_SPEEDUP * ours


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sequoia", type=Path)
    parser.add_argument("sets", nargs="+")
    args = parser.parse_args()
    print("structures TM-score  MUSTANG   seconds   MUSTANG  speed-up  set")
    passed = True
    for pattern in args.sets:
        with tempfile.TemporaryDirectory() as folder:
            passed &= race(args.sequoia.resolve(), pattern, Path(folder))
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Show how often ALIGN FAMILY's columns are right, in each band of confidence.

    family_confidence.py target/release/sequoia BENCHMARK_FOLDER

The folder holds expert.tsv, homstrad.tsv, references/ and structures/. A column is right if the
reference has a column of just the same residues. It fails unless, in each task, 95% of the columns
with a confidence of 0.95 or more are.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from confidence import BANDS, Judged, Rows, read_cases, read_fasta

PROMISED = 0.95


def columns(rows: Rows) -> dict[int, frozenset[tuple[str, int]]]:
    """The residues in each column, by the row's name and their place in it."""
    held = defaultdict(set)
    for name, row in rows.items():
        for residue, column in enumerate(k for k, letter in enumerate(row) if letter != "-"):
            held[column].add((name, residue))
    return {column: frozenset(residues) for column, residues in held.items()}


def judged_columns(binary: Path, data: Path, task: str, work: Path) -> Iterator[Judged]:
    """In the task `mixed`, the second half of each family of three or more has no structure."""
    for case in read_cases(data / ("expert.tsv" if task == "expert" else "homstrad.tsv")):
        reference = read_fasta(data / "references" / f"{case['case']}.fa")
        if task == "mixed" and len(reference) < 3:
            continue
        files = []
        for place, (name, row) in enumerate(reference.items()):
            if task == "mixed" and 2 * place >= len(reference):
                files.append(work / f"{name}.fa")
                files[-1].write_text(f">{name}\n{row.replace('-', '')}*\n")
            else:
                files.append(data / "structures" / f"{name}.pdb.gz")
        script = f"align_family({json.dumps([str(file) for file in files])});"
        script += 'write(align, "out.fa"); print(to_json(align.confidence));'
        output = subprocess.check_output([binary, "-q", "-e", script], cwd=work, text=True)
        confidence, wanted = json.loads(output), set(columns(reference).values())
        for column, residues in columns(read_fasta(work / "out.fa")).items():
            yield confidence[column], residues in wanted


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sequoia", type=Path)
    parser.add_argument("data", type=Path)
    args = parser.parse_args()
    is_kept = True
    for task in ("expert", "homstrad", "mixed"):
        with tempfile.TemporaryDirectory() as work:
            found = list(judged_columns(args.sequoia.resolve(), args.data.resolve(), task, Path(work)))
        for low, high in BANDS:
            scores = [right for sure, right in found if low <= sure < high or sure == high == 1]
            print(f"{task:10}{low:.2f}-{high:.2f}{len(scores):8}{statistics.mean(scores):8.3f}")
            is_kept &= low < PROMISED or statistics.mean(scores) >= PROMISED
    return 0 if is_kept else 1


if __name__ == "__main__":
    sys.exit(main())

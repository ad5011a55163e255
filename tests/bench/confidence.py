#!/usr/bin/env python3
"""Show that the columns which MERGE and ALIGN ALL are sure of are right more often.

    confidence.py target/release/sequoia BENCHMARK_FOLDER

The folder holds merge.tsv, family.tsv and families/. Only residues in the reference's core are
judged, and a pair is right if the result and the reference both align it. For MERGE a column scores
the share of right pairs among those that it makes across the two inputs. ALIGN ALL's confidence
covers gaps too, so there a column also answers for its residues' true partners that lie elsewhere.
It fails unless the mean score rises from each band of confidence to the next.
"""

import argparse
import csv
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

BANDS = [(0.0, 0.5), (0.5, 0.8), (0.8, 0.95), (0.95, 1.0)]
Rows = dict[str, str]
Judged = tuple[float, float]


def read_fasta(path: Path) -> Rows:
    records = (record.split("\n", 1) for record in ("\n" + path.read_text()).split("\n>")[1:])
    return {title.split()[0]: "".join(body.split()).replace(".", "-") for title, body in records}


def read_cases(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def run(binary: Path, command: str, inputs: list[Rows]) -> tuple[Rows, list[float]]:
    """The rows and confidence that a command gives for SEQ1 and perhaps SEQ2."""
    with tempfile.TemporaryDirectory() as folder:
        script = ""
        for number, rows in enumerate(inputs, 1):
            text = "".join(f">{name}\n{row}\n" for name, row in rows.items())
            Path(folder, f"{number}.fa").write_text(text)
            script += f"read seq{number} {number}.fa\n"
        script += f"{command}\nwrite align out.fa\nprint(to_json(align.confidence));"
        output = subprocess.check_output(
            [binary.resolve(), "-q", "-e", script], cwd=folder, text=True
        )
        return read_fasta(Path(folder, "out.fa")), json.loads(output.splitlines()[-1])


def without_empty_columns(rows: Rows) -> Rows:
    """Also in upper case, so that nothing of the reference reaches the program."""
    kept = [column for column in zip(*rows.values()) if set(column) != {"-"}]
    return {name: "".join(row).upper() for name, row in zip(rows, zip(*kept))}


def core_columns(reference: Rows, result: Rows, width: int) -> list[Counter[int]]:
    """For each column of the result, the reference columns that its core residues come from."""
    origins: list[Counter[int]] = [Counter() for _ in range(width)]
    for name, row in reference.items():
        places = (place for place, letter in enumerate(result[name]) if letter != "-")
        residues = ((origin, letter) for origin, letter in enumerate(row) if letter != "-")
        for place, (origin, letter) in zip(places, residues, strict=True):
            if letter.isupper():
                origins[place][origin] += 1
    return origins


def merge_columns(binary: Path, data: Path) -> Iterator[Judged]:
    for case in read_cases(data / "merge.tsv"):
        family = list(read_fasta(data / "families" / f"{case['family']}.ref.fa").values())
        sides = [
            {f"s{n}": family[int(n)] for n in case[key].split(",")} for key in ("rows1", "rows2")
        ]
        result, confidence = run(binary, "merge", [without_empty_columns(side) for side in sides])
        firsts, seconds = (core_columns(side, result, len(confidence)) for side in sides)
        for sure, first, second in zip(confidence, firsts, seconds):
            if first and second:
                right = sum(count * second[origin] for origin, count in first.items())
                yield sure, right / (first.total() * second.total())


def family_columns(binary: Path, data: Path) -> Iterator[Judged]:
    for case in read_cases(data / "family.tsv"):
        stem = data / "families" / case["case"]
        result, confidence = run(binary, "align all", [read_fasta(stem.with_suffix(".fa"))])
        columns = core_columns(read_fasta(stem.with_suffix(".ref.fa")), result, len(confidence))
        sizes = sum(columns, Counter[int]())
        for sure, origins in zip(confidence, columns):
            right = sum(n * (n - 1) for n in origins.values())
            judged = sum(n * (origins.total() + sizes[c] - n - 1) for c, n in origins.items())
            if judged:
                yield sure, right / judged


def rises(command: str, columns: list[Judged]) -> bool:
    """Prints the bands, and says whether each is right more often than the one before."""
    print(f"{command:10} confidence  columns  pairs right  wholly right")
    means = []
    for low, high in BANDS:
        scores = [score for sure, score in columns if low <= sure < high or sure == high == 1]
        if scores:
            means.append(statistics.mean(scores))
            whole = scores.count(1) / len(scores)
            print(f"{low:16.2f}-{high:.2f}{len(scores):9}{means[-1]:13.3f}{whole:14.3f}")
    return len(means) > 1 and all(a < b for a, b in itertools.pairwise(means))


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("sequoia", type=Path)
    parser.add_argument("data", type=Path)
    args = parser.parse_args()
    tasks = {"MERGE": merge_columns, "ALIGN ALL": family_columns}
    passed = [rises(name, list(task(args.sequoia, args.data))) for name, task in tasks.items()]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())

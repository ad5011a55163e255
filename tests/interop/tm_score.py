#!/usr/bin/env python3
"""Check the TM-scores that sequoia reports against `TMalign -I` on the same alignments.

    tm_score.py target/release/sequoia scripts/data
    tm_score.py target/release/sequoia STRUCTURES --pairs pairs.tsv

Each pair is scored by both lengths under three alignments: OVERLAY AUTO's, ALIGN's (often poor),
and OVERLAY AUTO's of a short piece of each chain. Needs Debian's tm-align.
"""

import argparse
import csv
import gzip
import itertools
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TOLERANCE = 0.005
MOST_PAIRS = 200
Scores = tuple[float, ...]


def alpha_carbons(path: Path) -> list[str]:
    """The first chain's C-alpha records, so that both programs see the same residues."""
    data = path.read_bytes()
    text = (gzip.decompress(data) if path.suffix == ".gz" else data).decode("latin-1")
    records: dict[str, str] = {}
    for line in re.split(r"^(?:TER|ENDMDL)", text, flags=re.MULTILINE)[0].splitlines():
        if line.startswith("ATOM") and line[12:16] == " CA ":
            records.setdefault(line[21:27], f"{line[:16]} {line[17:]}\n")
    return list(records.values())


def find_pairs(folder: Path, table: Path | None) -> list[tuple[Path, Path]]:
    files = {path.name.split(".")[0]: path for path in sorted(folder.rglob("*.pdb*"))}
    if table is None:
        return list(itertools.islice(itertools.combinations(files.values(), 2), MOST_PAIRS))
    with table.open() as lines:
        rows = csv.DictReader(lines, delimiter="\t")
        return [(files[row["first"]], files[row["second"]]) for row in rows]


def write_cases(pairs: list[tuple[Path, Path]], work: Path) -> dict[str, list[str]]:
    """Writes NAME.1.pdb and NAME.2.pdb for each case, and returns the names of each kind."""
    cases: dict[str, list[str]] = {"auto": [], "sequence": [], "short": []}
    for number, pair in enumerate(pairs):
        for kind, names in cases.items():
            names.append(f"{kind}{number}")
            for side, path in enumerate(pair, start=1):
                end = 6 + number % 40 + 3 * side if kind == "short" else None
                (work / f"{names[-1]}.{side}.pdb").write_text("".join(alpha_carbons(path)[:end]))
    return cases


def our_scores(sequoia: Path, cases: dict[str, list[str]], work: Path) -> dict[str, Scores]:
    lines = []
    for kind, names in cases.items():
        for name in names:
            command = "align()" if kind == "sequence" else "auto_overlay()"
            lines.append(
                f'{{ read("struct1", "{name}.1.pdb"); read("struct2", "{name}.2.pdb"); {command};'
                f' let found = fit(); write(found.alignment, "{name}.fa");'
                f" print(`{name} ${{found.tm1}} ${{found.tm2}}`); }}"
            )
    (work / "score.rhai").write_text("\n".join(lines))
    output = subprocess.check_output([sequoia, "-q", "score.rhai"], cwd=work, text=True)
    return {name: (float(a), float(b)) for name, a, b in map(str.split, output.splitlines())}


def their_scores(name: str, work: Path) -> Scores:
    # TM-align wants each row on one line, in capitals.
    records = (work / f"{name}.fa").read_text().split(">")[1:]
    rows = ("".join(record.splitlines()[1:]).upper() for record in records)
    (work / "given.fa").write_text("".join(f">row\n{row}\n" for row in rows))
    command = ["TMalign", f"{name}.1.pdb", f"{name}.2.pdb", "-I", "given.fa"]
    output = subprocess.check_output(command, cwd=work, text=True)
    return tuple(float(score) for score in re.findall(r"TM-score= *([\d.]+) \(if", output))


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sequoia", type=Path)
    parser.add_argument("folder", type=Path, help="PDB files, perhaps gzipped, at any depth")
    parser.add_argument("--pairs", type=Path, help="a TSV with the columns first and second")
    args = parser.parse_args()
    pairs = find_pairs(args.folder, args.pairs)
    if not pairs:
        parser.error(f"{args.folder} holds no two PDB files")

    failed = False
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        cases = write_cases(pairs, work)
        ours = our_scores(args.sequoia.resolve(), cases, work)
        print("alignment  scores   lowest  highest  beyond 0.005   (ours less TM-align's)")
        for kind, names in cases.items():
            differences = [
                own - other
                for name in names
                for own, other in zip(ours[name], their_scores(name, work), strict=True)
            ]
            beyond = sum(abs(difference) > TOLERANCE for difference in differences)
            lowest, highest = min(differences), max(differences)
            print(f"{kind:9} {len(differences):7} {lowest:+8.4f} {highest:+8.4f} {beyond:13}")
            # For a poor alignment of long chains TM-align now and then misses the best
            # superposition. A score that we missed is never excused.
            excused = len(differences) // 100 if kind == "sequence" else 0
            failed |= lowest < -TOLERANCE or beyond > excused
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())

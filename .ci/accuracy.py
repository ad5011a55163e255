"""Fails if the accuracy on a benchmark falls below what the project promises.

    accuracy.py target/release/sequoia BENCHMARK

BENCHMARK is a folder with the cases, the peers' results (peers.tsv) and their scorer (score.py).
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

STEPPING = "align;" + ";".join(f"set dcutoff {d};overlay;overlay" for d in (10, 8, 6, 4))
US_ALIGN = ("US-align", "US-align -mm 1")
FURTHEST_BELOW_US_ALIGN = 0.03


def score(sequoia: str, folder: Path, *words: str) -> tuple[dict[str, float], list[str]]:
    """The scorer's result, and the lines that it printed before."""
    command = [sys.executable, "-B", str(folder / "score.py"), words[0], sequoia, *words[1:]]
    *lines, last = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    print(words[0], last)
    return json.loads(last), lines


def worst_shortfall(folder: Path, task: str, lines: list[str]) -> float:
    """How far the TM-score of any one pair falls below US-align's."""
    ours = {cells[0]: float(cells[1]) for line in lines if len(cells := line.split("\t")) > 1}
    with (folder / "peers.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t")
                if row["task"] == task and row["tool"].split(",")[0] in US_ALIGN]
    return max(float(row["figures"].split()[0]) - ours[row["case"]] for row in rows)


def search(sequoia: str, folder: Path) -> dict[str, float]:
    command = [sys.executable, "-B", str(folder / "search.py"), sequoia, "--threads", "2"]
    last = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()[-1]
    print("search", last)
    return dict(json.loads(last))


def main() -> None:
    sequoia, folder = sys.argv[1], Path(sys.argv[2])
    classic, _ = score(sequoia, folder, "classic")
    stepped, _ = score(sequoia, folder, "overlay", "--command", STEPPING)
    auto, pairs = score(sequoia, folder, "overlay", "--cases")
    merge, _ = score(sequoia, folder, "merge")
    family, _ = score(sequoia, folder, "family", "--threads", "2")
    expert, _ = score(sequoia, folder, "expert")
    homstrad, _ = score(sequoia, folder, "homstrad", "--threads", "2")
    mixed, _ = score(sequoia, folder, "mixed", "--threads", "2")
    hinge, _ = score(sequoia, folder, "hinge")
    permuted, _ = score(sequoia, folder, "permuted")
    complexes, assemblies = score(sequoia, folder, "complex", "--cases")
    nucleic, chains = score(sequoia, folder, "nucleic", "--cases")
    hits = search(sequoia, folder)
    shortfall = worst_shortfall(folder, "overlay", pairs)
    print(f"the worst pair is {shortfall:.4f} below US-align")
    promises = {
        "ALIGN equals the original": classic["agree"] == classic["cases"],
        "stepping DCUTOFF: TM-score": stepped["tm"] >= 0.57,
        "OVERLAY AUTO: TM-score": auto["tm"] >= 0.6915,
        "OVERLAY AUTO: LDDT": auto["lddt"] >= 0.592,
        "OVERLAY AUTO: breaks": auto["breaks"] <= 11.8,
        "OVERLAY AUTO: the worst pair": shortfall <= FURTHEST_BELOW_US_ALIGN,
        "OVERLAY FLEXIBLE: TM-score": hinge["tm"] >= 0.927,
        "OVERLAY FLEXIBLE: recall": hinge["recall"] >= 0.985,
        "OVERLAY FLEXIBLE: bodies and segments": hinge["bodies"] <= 2.45 and hinge["segments"] <= 3.5,
        "OVERLAY PERMUTED: TM-score": permuted["tm"] >= 0.682,
        "no hinge or permutation fails": hinge["failed"] + permuted["failed"] == 0,
        "OVERLAY COMPLEX: TM-score": complexes["tm"] >= 0.843,
        "OVERLAY COMPLEX: the worst pair": worst_shortfall(folder, "complex", assemblies) <= FURTHEST_BELOW_US_ALIGN,
        "RNA: TM-score": nucleic["tm"] >= 0.6695,
        "RNA: the worst pair": worst_shortfall(folder, "nucleic", chains) <= FURTHEST_BELOW_US_ALIGN,
        "SEARCH: relatives": hits["family"] >= 0.90 and hits["superfamily"] >= 0.65 and hits["fold"] >= 0.27,
        "SEARCH: E-values": 0.5 <= hits["false"] <= 2,
        "MERGE: pairs": merge["pairs"] >= 0.825,
        "ALIGN ALL: sum of pairs": family["sp"] > 0.880,
        "ALIGN ALL: total columns": family["tc"] > 0.629,
        "ALIGN FAMILY: expert pairs": expert["recall"] >= 0.885 and expert["precision"] >= 0.78,
        "ALIGN FAMILY: HOMSTRAD": homstrad["recall"] >= 0.928 and homstrad["precision"] >= 0.928,
        "ALIGN FAMILY: half as sequences": mixed["recall"] >= 0.885,
        "no family fails": expert["failed"] + homstrad["failed"] + mixed["failed"] == 0,
        "no case fails": auto["failed"] + merge["failed"] + family["failed"] == 0,
    }
    if broken := [promise for promise, kept in promises.items() if not kept]:
        sys.exit("accuracy fell short: " + "; ".join(broken))


if __name__ == "__main__":
    main()

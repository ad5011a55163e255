"""Fits what a further rigid body gains by chance: the share of the way from the chance level to 1
that one in twenty hinged fits of unrelated domains passes.

    flexible_chance.py target/release/sequoia BENCHMARK

BENCHMARK is a folder with overlay.tsv and its structures. Domains count as unrelated if their rigid
fit is no better than chance.
"""

import csv
import json
import random
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

PAIRS = 2000
SCRIPT = r"""for line in read_text("-").trim().split("\n") {
    let both = parse_json(line).files.map(|file| structure(file));
    if auto_overlay(both[0], both[1]).is_chance {
        let fit = overlay_flexible(both[0], both[1]);
        print(tsv_line([fit.length1, fit.length2, fit.bodies.len, fit.tm_score]));
    }
}"""


def main() -> None:
    sequoia, folder = sys.argv[1], Path(sys.argv[2])
    with (folder / "overlay.tsv").open() as table:
        names = {case[side] for case in csv.DictReader(table, delimiter="\t") for side in ("first", "second")}
    files = [str(folder / "structures" / f"{name}.pdb.gz") for name in sorted(names)]
    draws = random.Random(1)
    pairs = "\n".join(json.dumps({"files": draws.sample(files, 2)}) for _ in range(PAIRS))
    done = subprocess.run([sequoia, "-qq", "-e", SCRIPT], input=pairs, check=True, capture_output=True, text=True)
    left: dict[int, list[float]] = defaultdict(list)
    for line in done.stdout.splitlines():
        first, second, bodies, score = map(float, line.split())
        shorter, longer = sorted([first, second])
        level = 0.36 + 2.7 / shorter + 0.16 * (1 - shorter / longer)
        left[int(bodies)].append((1 - score) / (1 - level))
    for count in sorted(left.keys() - {1}):
        by_each = np.quantile(left[count], 0.05) ** (1 / (min(count, 4) - 1))
        print(f"{count} bodies, {len(left[count])} fits: each further one leaves {by_each:.2f}")


if __name__ == "__main__":
    main()

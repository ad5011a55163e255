"""Checks trees in Biopython, fits against PyMOL and TMscore, and RMSF against NumPy.

Usage: python3 tests/interop/ensembles.py BINARY
"""

import gzip
import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from Bio import Phylo
from driver import evaluate, finish, in_pymol, literal

DATA = Path(__file__).resolve().parents[2] / "scripts/data"
ENSEMBLE = DATA / "sdf1/ensemble.pdb.gz"
NAMES = ["plain", "a b", "x:1,(y);", "it's", "[note]", "1e5", "back\\slash", "é/26-114", "<&>\""]

Check = tuple[str, bool]


def average_linkage(distances: dict[frozenset[str], float]) -> dict[frozenset[str], float]:
    """The height at which each pair of names joins."""
    groups = [[name] for name in NAMES]
    heights: dict[frozenset[str], float] = {}

    def pairs(two: tuple[list[str], list[str]]) -> list[frozenset[str]]:
        return [frozenset(pair) for pair in itertools.product(*two)]

    def mean(two: tuple[list[str], list[str]]) -> float:
        return float(np.mean([distances[pair] for pair in pairs(two)]))

    while len(groups) > 1:
        nearest = min(itertools.combinations(groups, 2), key=mean)
        heights |= dict.fromkeys(pairs(nearest), mean(nearest))
        groups = [group for group in groups if group not in nearest] + [nearest[0] + nearest[1]]
    return heights


def trees(binary: Path, folder: Path) -> Iterator[Check]:
    draw = random.Random(1)
    distances = {frozenset(pair): draw.random() for pair in itertools.combinations(NAMES, 2)}
    rows = [
        f"#{{ first: {literal(a)}, second: {literal(b)}, tm_score: {1 - distances[frozenset((a, b))]} }}"
        for a, b in itertools.combinations(NAMES, 2)
    ]
    newick, heatmap, plot = (folder / name for name in ("tree.nwk", "heatmap.svg", "plot.svg"))
    setup = f"""let rows = [{", ".join(rows)}]; write(tree(rows), {literal(newick)});
        heatmap(rows, "tm_score", {literal(heatmap)}); plot(rows, "second", "tm_score", {literal(plot)});"""
    order = evaluate(binary, setup, "tree(rows).order")
    tree = Phylo.read(newick, "newick")  # type: ignore[attr-defined, unused-ignore]
    leaves = {leaf.name: leaf for leaf in tree.get_terminals()}
    yield "Biopython reads the names in order", list(leaves) == order and set(order) == set(NAMES)
    heights = average_linkage(distances).items()
    errors = [abs(tree.distance(*(leaves[it] for it in pair)) - height) for pair, height in heights]
    yield "the tree is that of average linkage", max(errors) < 1e-5
    for figure in (heatmap, plot):
        texts = {element.text for element in ElementTree.parse(figure).iter()}
        yield f"{figure.name} holds the names as text", {*NAMES[1:], "tm_score"} <= texts


def fits(binary: Path, folder: Path) -> Iterator[Check]:
    models = gzip.decompress(ENSEMBLE.read_bytes()).decode().split("ENDMDL")
    fixed, mobile = folder / "fixed.pdb", folder / "mobile.pdb"
    for path, model in ((fixed, models[0]), (mobile, models[2])):
        path.write_text("".join(re.findall("^ATOM.*\n", model, re.MULTILINE)))
    setup = f"""let a = structure({literal(fixed)}); let b = structure({literal(mobile)});
        let fit = superpose(a, b, #{{ reject: 2.0 }});
        let core = superpose(a, b, #{{ on: "resi 10-60" }});"""
    figures = '[fit.rmsd, fit.equivalences, core.rmsd_of("resi 1-8"), fit.gdt_ts, fit.gdt_ha]'
    *ours, total_score, high_accuracy = evaluate(binary, setup, figures)
    theirs = in_pymol(f"""
cmd.load({json.dumps(str(fixed))}, "one")
cmd.load({json.dumps(str(mobile))}, "two")
result = list(cmd.align("two and name CA", "one and name CA")[:2])
cmd.fit("two and resi 10-60", "one and resi 10-60")
result.append(cmd.rms_cur("two and resi 1-8", "one and resi 1-8"))
""")
    yield f"fits: {ours}, and {theirs} in PyMOL", bool(np.allclose(ours, theirs, atol=1e-3))
    output = subprocess.run(["TMscore", mobile, fixed], capture_output=True, text=True, check=True)
    for name, score in (("TS", total_score), ("HA", high_accuracy)):
        other = float(output.stdout.split(f"GDT-{name}-score=")[1].split()[0])
        yield f"GDT_{name}: {score}, and {other} by TMscore", -0.005 < score - other < 0.03


def fluctuations(binary: Path) -> Iterator[Check]:
    setup = f"""let many = overlay_many([structure({literal(ENSEMBLE)}, "model=all")]); let all = [];
        for member in many.overlay {{ all.push(member.residues.map(|r| r.position)); }}"""
    figures = "[all, many.rmsf, many.medoid, many.pairs.map(|pair| pair.rmsd_all)]"
    positions, rmsf, medoid, pairs = map(np.array, evaluate(binary, setup, figures))
    expected = np.sqrt(((positions - positions.mean(axis=0)) ** 2).sum(axis=2).mean(axis=0))
    rmsds = np.sqrt(((positions[:, None] - positions[None]) ** 2).sum(axis=3).mean(axis=2))
    yield "RMSF", bool(np.allclose(rmsf, expected))
    yield "medoid", bool(medoid == rmsds.sum(axis=1).argmin())
    yield "pairs", bool(np.allclose(pairs, rmsds[np.triu_indices(len(rmsds), 1)]))


def main() -> int:
    binary = Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        checks = [*trees(binary, Path(folder)), *fits(binary, Path(folder)), *fluctuations(binary)]
    return finish(len(checks), [name for name, passed in checks if not passed])


if __name__ == "__main__":
    sys.exit(main())

"""Learns to rank comparisons by their features, and how often other folds reach each score.

The ranking is linear and starts from a simple one. Networks did better on the folds that they had
seen, and worse on others.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from domains import FAMILY, FOLD, SUPERFAMILY, Domains, Integers
from numpy.typing import NDArray
from training import Loss, Network, Reals, write_tables

# As in src/search/evidence.rs: the first weights before learning, and how many of those are not learnt.
FEATURES, FIRST_WEIGHTS, GIVEN = 27, (0, -1, 0.01, 4, -1, -1), 3
# The hits from other folds, for each query, at which the tail is measured.
TAIL_COUNTS = (100, 30, 10, 3, 1, 0.3, 0.1)
STEPS, QUERIES_PER_STEP, RIVALS = 1200, 8, 50


@dataclass
class Comparisons:
    """A row for each pair that the search superposes, query by query."""

    query: Integers
    target: Integers
    features: Reals

    @staticmethod
    def read(path: Path) -> "Comparisons":
        rows = np.fromfile(path, np.float32).reshape(-1, 2 + FEATURES)
        rows = rows[rows[:, 0] != rows[:, 1]]
        return Comparisons(rows[:, 0].astype(int), rows[:, 1].astype(int), rows[:, 2:])

    def of(self, chosen: NDArray[np.bool_]) -> "Comparisons":
        return Comparisons(self.query[chosen], self.target[chosen], self.features[chosen])

    def by_query(self) -> list[Integers]:
        return np.split(np.arange(len(self.query)), np.flatnonzero(np.diff(self.query)) + 1)


def relatives(domains: Domains, query: Integers, depth: int) -> Integers:
    """How many domains share just this level with each query."""
    sizes = {level: np.bincount(group)[group][query] for level, group in domains.groups.items()}
    return np.asarray(sizes[depth] - sizes.get(depth + 1, 1))


def train(domains: Domains, pairs: Comparisons) -> Reals:
    """Weights under which each relative outscores all of its query's hits from other folds."""
    weights = np.zeros(FEATURES, np.float32)
    weights[:len(FIRST_WEIGHTS)] = FIRST_WEIGHTS
    start, kinship = pairs.features @ weights, domains.kinship(pairs.query, pairs.target)
    # A query with hundreds of relatives must not drown one with two, nor a large fold a small one.
    worth = np.zeros(len(kinship))
    for depth in (FOLD, SUPERFAMILY, FAMILY):
        worth[kinship == depth] = 1 / (relatives(domains, pairs.query, depth)[kinship == depth] + 2)
    lists = [rows[np.argsort(-start[rows])] for rows in pairs.by_query()]
    lists = [np.concatenate([rows[kinship[rows] > 0], rows[kinship[rows] == 0][:RIVALS]]) for rows in lists]
    folds = domains.groups[FOLD]
    shares = (np.bincount(folds)[folds[[pairs.query[rows[0]] for rows in lists]]] + 10) ** -0.5
    drawn = iter(np.random.default_rng(1).choice(len(lists), (STEPS, QUERIES_PER_STEP), p=shares / shares.sum()))

    def batch() -> tuple[Reals, Loss]:
        chosen = [lists[k] for k in next(drawn)]
        rows, owner = np.concatenate(chosen), np.repeat(np.arange(len(chosen)), [len(it) for it in chosen])

        def loss(outputs: Reals) -> tuple[float, Reals]:
            odds = np.exp(np.minimum(start[rows] + outputs[:, 0], 200, dtype=np.float64))
            rival = odds * (kinship[rows] == 0)
            rivals = np.bincount(owner, rival)[owner] + 1e-30
            missed = worth[rows] * rivals / (rivals + odds)
            gradient = np.bincount(owner, missed)[owner] * rival / rivals - missed
            return float(worth[rows] @ np.log1p(rivals / odds)), gradient[:, None].astype(np.float32)

        return pairs.features[rows, GIVEN:], loss

    network = Network(pairs.features[np.concatenate(lists), GIVEN:], [1])
    network.layers[0][:] = 0
    network.train(batch, STEPS, rate=1e-2, decay=0.3)
    # Half of the change does as well on these folds as all of it, and better on others.
    weights[GIVEN:] += 0.5 * network.tables()[0][:-1, 0]
    weights[0] = length_weight(pairs.of(kinship == 0), weights)
    return weights


def length_weight(unrelated: Comparisons, weights: Reals) -> float:
    """The query's own length changes no order. Its weight gives short and long queries equal E-values."""
    lengths, odds = unrelated.features[:, 0], unrelated.features @ weights
    groups = np.digitize(lengths, np.log([60, 90, 130, 190]))
    best = 3 * len(np.unique(unrelated.query))

    def unevenness(weight: float) -> float:
        counts = np.bincount(groups[np.argpartition(odds + weight * lengths, -best)[-best:]], minlength=5)
        return float(np.log((counts + 1) / np.bincount(groups)).std())

    return float(min(np.arange(-6, 0, 0.1).tolist(), key=unevenness))


def tail(domains: Domains, pairs: Comparisons, weights: Reals) -> Reals:
    """Rows of log-odds and bits, as measured and then as extrapolated."""
    unrelated = np.sort((pairs.features @ weights)[domains.kinship(pairs.query, pairs.target) == 0])[::-1]
    queries = len(np.unique(pairs.query))
    rows = [(unrelated[round(count * queries)], np.log2(len(domains.names) / count)) for count in TAIL_COUNTS]
    # The measured slope is kept for a while. Far out, a nat of odds must be a nat of rarity.
    odds, bits = np.transpose(rows[2:])
    for slope in (np.polyfit(odds, bits, 1)[0], 1 / np.log(2)):
        rows.append((rows[-1][0] + 6, rows[-1][1] + 6 * slope))
    return np.array(rows, np.float32)


def judge(domains: Domains, pairs: Comparisons, weights: Reals, table: Reals) -> dict[str, float]:
    """The share of relatives above the first hit from another fold, and such hits up to each E-value."""
    kinship, everyone = domains.kinship(pairs.query, pairs.target), np.arange(len(domains.names))
    odds, first_false = pairs.features @ weights, np.full(len(everyone), -np.inf)
    np.maximum.at(first_false, pairs.query[kinship == 0], odds[kinship == 0])
    asked, figures = np.isin(everyone, pairs.query), {}
    for level, depth in (("family", FAMILY), ("superfamily", SUPERFAMILY), ("fold", FOLD)):
        found = np.bincount(pairs.query[(kinship == depth) & (odds > first_false[pairs.query])], minlength=len(everyone))
        there = relatives(domains, everyone, depth) * asked
        figures[level] = np.mean(found[there > 0] / there[there > 0])
    for evalue in (0.01, 0.1, 1, 10):
        least = np.interp(np.log2(len(everyone) / evalue), table[:, 1], table[:, 0])
        figures[f"false at {evalue}"] = np.sum(odds[kinship == 0] >= least) / asked.sum()
    return {name: round(float(figure), 3) for name, figure in figures.items()}


def learn(domains: Domains, work: Path, known: NDArray[np.bool_]) -> None:
    """Fits to the known domains' queries, and judges on them and on the others."""
    pairs = Comparisons.read(work / "features.bin")
    weights = train(domains, pairs.of(known[pairs.query] & known[pairs.target]))
    seen, unseen = pairs.of(known[pairs.query]), pairs.of(~known[pairs.query])
    table = tail(domains, seen, weights)
    write_tables(work / "ranking.txt", [weights[None], table])
    for name, group in (("folds learnt from", seen), ("folds held out", unseen)):
        if len(group.query):
            print(name, judge(domains, group, weights, table))

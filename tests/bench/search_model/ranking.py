"""Learns to rank comparisons by their features, and how often other folds reach each score."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from domains import FAMILY, FOLD, SUPERFAMILY, Domains, Integers
from numpy.typing import NDArray
from training import Loss, Network, Reals, write_tables

# As in src/search/evidence.rs and significance.rs.
FEATURES, MOST_LENGTHS, MOST_LEARNT, OUTPUTS = 32, 6, 15, 16
# The hits from other folds, for each query, at which the tail is measured.
TAIL_COUNTS = (100, 30, 10, 3, 1, 0.3, 0.1)
BATCH = 512


@dataclass
class Comparisons:
    """A row for each pair that the search superposes."""

    query: Integers
    target: Integers
    features: Reals
    baseline: Reals

    @staticmethod
    def from_rows(rows: Reals) -> "Comparisons":
        rows = rows[rows[:, 0] != rows[:, 1]]
        return Comparisons(rows[:, 0].astype(int), rows[:, 1].astype(int), rows[:, 2:-1], rows[:, -1])

    def of(self, chosen: NDArray[np.bool_]) -> "Comparisons":
        return Comparisons(self.query[chosen], self.target[chosen], self.features[chosen], self.baseline[chosen])


def relatives(domains: Domains, query: Integers, depth: int) -> Integers:
    """How many domains share just this level with each query."""
    sizes = {level: np.bincount(group)[group][query] for level, group in domains.groups.items()}
    return np.asarray(sizes[depth] - sizes.get(depth + 1, 1))


def log_odds(network: Network, pairs: Comparisons) -> Reals:
    return np.asarray(pairs.baseline + MOST_LEARNT * np.tanh(network.apply(pairs.features)[:, 0] / MOST_LEARNT))


def train(domains: Domains, pairs: Comparisons, steps: int = 6000, width: int = 32, decay: float = 0.1) -> Network:
    random, kinship = np.random.default_rng(1), domains.kinship(pairs.query, pairs.target)
    # A query with hundreds of relatives must not drown one with two.
    weights = np.ones(len(kinship))
    for depth in (FOLD, SUPERFAMILY, FAMILY):
        weights[kinship == depth] = 8 / (relatives(domains, pairs.query, depth)[kinship == depth] + 5.0)
    drawn = iter(random.choice(len(weights), (steps, BATCH), p=weights / weights.sum()))
    network = Network(pairs.features[::10], [width, OUTPUTS])

    def batch() -> tuple[Reals, Loss]:
        rows = next(drawn)
        features, related = pairs.features[rows], kinship[rows] > 0
        # The benchmark has only domains. A few are made out to lie in longer chains, which offer
        # other folds that many more places to match.
        grown = features[:, :2] + random.uniform(0.3, 2, (BATCH, 2)) * (random.random((BATCH, 2)) < 0.06)
        grown = np.maximum(np.minimum(grown, features[:, 2:4] + np.log(MOST_LENGTHS)), features[:, :2])
        weight = np.where(related, 1, np.exp((grown - features[:, :2]).sum(axis=1)))
        features[:, :2] = grown

        def loss(outputs: Reals) -> tuple[float, Reals]:
            bounded = np.tanh(outputs[:, 0] / MOST_LEARNT)
            odds = np.clip(pairs.baseline[rows] + MOST_LEARNT * bounded, -30, 30)
            gradient = np.zeros_like(outputs)
            gradient[:, 0] = weight * (1 / (1 + np.exp(-odds)) - related) * (1 - bounded**2) / BATCH
            return float(np.mean(weight * np.logaddexp(0, np.where(related, -odds, odds)))), gradient

        return features, loss

    network.train(batch, steps, rate=1e-2, decay=decay)
    return network


def tail(domains: Domains, pairs: Comparisons, odds: Reals) -> Reals:
    """Rows of log-odds and bits. Beyond the last that can be measured, a nat of odds is a nat of rarity."""
    unrelated = np.sort(odds[domains.kinship(pairs.query, pairs.target) == 0])[::-1]
    queries = len(np.unique(pairs.query))
    rows = [(unrelated[round(count * queries)], np.log2(len(domains.names) / count)) for count in TAIL_COUNTS]
    return np.array([*rows, (rows[-1][0] + 1, rows[-1][1] + 1 / np.log(2))], np.float32)


def judge(domains: Domains, pairs: Comparisons, odds: Reals, table: Reals) -> dict[str, float]:
    """The share of relatives above the first hit from another fold, and such hits up to each E-value."""
    kinship, everyone = domains.kinship(pairs.query, pairs.target), np.arange(len(domains.names))
    first_false = np.full(len(everyone), -np.inf)
    np.maximum.at(first_false, pairs.query[kinship == 0], odds[kinship == 0])
    asked, figures = np.isin(everyone, pairs.query), {}
    for level, depth in (("family", FAMILY), ("superfamily", SUPERFAMILY), ("fold", FOLD)):
        found = np.bincount(pairs.query[(kinship == depth) & (odds > first_false[pairs.query])], minlength=len(everyone))
        there = relatives(domains, everyone, depth) * asked
        figures[level] = np.mean(found[there > 0] / there[there > 0])
    for evalue in (0.1, 1, 10):
        least = np.interp(np.log2(len(everyone) / evalue), table[:, 1], table[:, 0])
        figures[f"false at {evalue}"] = np.sum(odds[kinship == 0] >= least) / asked.sum()
    return {name: round(float(figure), 3) for name, figure in figures.items()}


def learn(domains: Domains, pairs: Comparisons, known: NDArray[np.bool_], out: Path) -> None:
    """Fits to the known domains' queries, and judges on them and on the others."""
    network = train(domains, pairs.of(known[pairs.query] & known[pairs.target]))
    seen, unseen = pairs.of(known[pairs.query]), pairs.of(~known[pairs.query])
    table = tail(domains, seen, log_odds(network, seen))
    layers = network.tables()
    layers[-1][:, 1:] = 0
    write_tables(out / "ranking.txt", [*layers, table])
    for name, group in (("folds learnt from", seen), ("folds held out", unseen)):
        if len(group.query):
            print(name, judge(domains, group, log_odds(network, group), table))

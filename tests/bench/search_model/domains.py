"""The labelled domains, their split by fold, and the residue pairs that relatives share."""

import csv
import subprocess
import zlib
from collections import defaultdict
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
FAMILY, SUPERFAMILY, FOLD = 4, 3, 2
PARTS = 3


class Domains:
    """In the order of domains.tsv. Residues are numbered through all of them."""

    def __init__(self, benchmark: Path) -> None:
        with (benchmark / "domains.tsv").open() as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.names = [row["domain"] for row in rows]
        self.labels = [tuple(row["scop"].split(".")) for row in rows]
        self.lengths = np.array([len(letters) for letters in np.load(benchmark / "domains.npz")["letters"]])
        self.starts = np.concatenate([[0], self.lengths.cumsum()])
        self.part = np.array([zlib.crc32(".".join(label[:FOLD]).encode()) % PARTS for label in self.labels])
        self.groups = {depth: np.unique([".".join(label[:depth]) for label in self.labels], return_inverse=True)[1]
                       for depth in (FOLD, SUPERFAMILY, FAMILY)}

    def kinship(self, first: Integers, second: Integers) -> Integers:
        """The deepest level that each pair shares, or 0."""
        return np.array(np.max([depth * (group[first] == group[second]) for depth, group in self.groups.items()], axis=0))

    def sample_relatives(self) -> list[tuple[int, int]]:
        """A few partners for each domain at each level, so that large folds do not drown the rest."""
        random, everyone = np.random.default_rng(1), np.arange(len(self.names))
        pairs: set[tuple[int, int]] = set()
        for domain in range(len(self.names)):
            kinship = self.kinship(np.full_like(everyone, domain), everyone)
            for depth, count in ((FAMILY, 2), (SUPERFAMILY, 4), (FOLD, 2)):
                partners = random.permutation(everyone[(kinship == depth) & (everyone != domain)])[:count]
                pairs.update((min(domain, int(other)), max(domain, int(other))) for other in partners)
        return sorted(pairs)

    def overlay(self, sequoia: Path, work: Path) -> None:
        """Writes overlays.tsv, unless it is there."""
        if (work / "overlays.tsv").exists():
            return
        lines = [f"{self.names[a]}\t{self.names[b]}\n" for a, b in self.sample_relatives()]
        (work / "pairs.tsv").write_text("first\tsecond\n" + "".join(lines))
        command = [sequoia, Path(__file__).with_name("overlays.rhai"), work / "set", work / "pairs.tsv"]
        (work / "overlays.tsv").write_bytes(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)

    def equivalences(self, work: Path, known: NDArray[np.bool_]) -> tuple[Integers, NDArray[np.float64]]:
        """The equivalent residues of the known domains, and how often to draw each pair."""
        least_tm_score = 0.4
        number = {name: index for index, name in enumerate(self.names)}
        by_fold = defaultdict(list)
        for line in (work / "overlays.tsv").read_text().splitlines():
            first, second, tm_score, *texts = line.split("\t")
            if float(tm_score) < least_tm_score or not known[number[first]]:
                continue
            rows = [np.frombuffer(text.lstrip("'").encode(), np.uint8) for text in texts]
            both = np.all([(row >= ord("A")) & (row <= ord("Z")) for row in rows], axis=0)
            places = [self.starts[number[name]] + np.cumsum(row >= ord("A"))[both] - 1
                      for name, row in zip((first, second), rows)]
            by_fold[self.labels[number[first]][:FOLD]].append(np.stack(places, axis=1))
        folds = [np.concatenate(pairs) for pairs in by_fold.values()]
        shares = np.concatenate([np.full(len(pairs), (len(pairs) + 2000.0) ** -0.5) for pairs in folds])
        return np.concatenate(folds), shares / shares.sum()

"""Learns the vectors of residues, and the letters of segments that the scan reads."""

from pathlib import Path

import numpy as np
from domains import Domains, Integers
from numpy.typing import NDArray
from scipy.cluster.vq import kmeans2
from training import Loss, Network, Reals, contrast, write_tables

# As in src/search/encoder.rs.
VECTOR, SEGMENT, ALPHABETS, LETTERS = 16, 3, 8, 16
AMINO_ACIDS, BATCH = 20, 256


def train_on_pairs(inputs: Reals, pairs: Integers, widths: list[int], noise: float) -> Network:
    network, batches = Network(inputs[::20], widths), iter(pairs.reshape(-1, BATCH, 2))
    random = np.random.default_rng(2)
    shakes = (noise * network.spread * random.normal(size=(64 * BATCH, inputs.shape[1]))).astype(np.float32)

    def batch() -> tuple[Reals, Loss]:
        return inputs[next(batches).T.ravel()] + shakes[random.integers(62 * BATCH):][:2 * BATCH], contrast

    network.train(batch, len(pairs) // BATCH, rate=4e-3, decay=0.05)
    return network


def on_principal_axes(network: Network, inputs: Reals) -> None:
    """Centres the outputs and turns them to their axes, the widest first. No score changes."""
    last, outputs = network.layers[-1], network.apply(inputs[::10])[:, :-1]
    mean = outputs.mean(axis=0)
    last[-1, :-1] -= mean
    last[:, -1] += last[:, :-1] @ mean
    last[-1, -1] += mean @ mean / 2
    last[:, :-1] = last[:, :-1] @ np.linalg.eigh(np.cov(outputs.T))[1][:, ::-1]
    print("spread of the outputs", network.apply(inputs[::10]).std(axis=0).round(2))


def segment_inputs(domains: Domains, hidden: Reals) -> Reals:
    """For a segment centred on each residue: the means over it and over the segments either side."""
    def moved(values: Reals, offset: int) -> Reals:
        first, end = (np.repeat(edge, domains.lengths) for edge in (domains.starts[:-1], domains.starts[1:]))
        return np.asarray(values[np.clip(np.arange(len(values)) + offset, first, end - 1)])

    means = np.asarray((moved(hidden, -1) + hidden + moved(hidden, 1)) / SEGMENT, np.float32)
    return np.hstack([moved(means, -SEGMENT), means, moved(means, SEGMENT)])


def learn(domains: Domains, work: Path, known: NDArray[np.bool_], steps: int) -> None:
    random = np.random.default_rng(1)
    descriptors = np.fromfile(work / "descriptors.bin", np.float32).reshape(domains.starts[-1], -1)
    pairs, shares = domains.equivalences(work, known)

    def draw(batches: int) -> Integers:
        return np.asarray(random.permutation(np.repeat(pairs, random.multinomial(batches * BATCH, shares), axis=0)))

    # Some files name no amino acids, so a few domains are learnt without theirs.
    unnamed = descriptors.copy()
    unnamed[np.repeat(random.random(len(domains.names)) < 0.03, domains.lengths), -AMINO_ACIDS:] = 0
    residues = train_on_pairs(unnamed, draw(steps), [128, 64, VECTOR], noise=0.15)
    on_principal_axes(residues, descriptors)
    write_tables(work / "residues.txt", residues.tables())

    # Two chains are cut into segments in step only a third of the time.
    inputs, drawn = segment_inputs(domains, residues.apply(descriptors, -2)), draw(steps // 2)
    drawn[:, 1] = np.clip(drawn[:, 1] + random.integers(-1, 2, len(drawn)), 0, len(inputs) - 1)
    segments = train_on_pairs(inputs, drawn, [96, VECTOR], noise=0.15)
    on_principal_axes(segments, inputs)
    # An alphabet covers two axes, a wide one and a narrow one. The added number stays the last.
    order = [axis for k in range(ALPHABETS - 1) for axis in (k, VECTOR - 2 - k)] + [ALPHABETS - 1, VECTOR - 1]
    segments.layers[-1] = segments.layers[-1][:, order]
    planes = np.split(segments.apply(inputs[::25]), ALPHABETS, axis=1)
    letters = [kmeans2(plane, LETTERS, iter=25, minit="++", seed=1)[0].T for plane in planes]
    write_tables(work / "segments.txt", [*segments.tables(), np.vstack(letters)])

"""Dense networks trained by Adam, and the losses that they are trained on."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float32]
# From a batch's outputs to its loss, and that loss's gradient.
Loss = Callable[[Reals], tuple[float, Reals]]


class Network:
    """Each layer has a row for each input and a last one of biases. All but the last are rectified."""

    def __init__(self, sample: Reals, widths: list[int]) -> None:
        random = np.random.default_rng(1)
        self.mean, self.spread = sample.mean(axis=0), sample.std(axis=0) + np.float32(0.05)
        sizes = [sample.shape[1], *widths]
        self.layers = [(random.normal(size=(a + 1, b)) / a**0.5).astype(np.float32) for a, b in pairwise(sizes)]
        self.layers[-1] *= 0.3

    def activations(self, inputs: Reals) -> list[Reals]:
        values = [(inputs - self.mean) / self.spread]
        for layer in self.layers:
            output = values[-1] @ layer[:-1]
            output += layer[-1]
            values.append(output if layer is self.layers[-1] else np.maximum(output, 0, out=output))
        return values

    def apply(self, inputs: Reals, depth: int = -1) -> Reals:
        return np.concatenate([self.activations(inputs[k:k + 4096])[depth] for k in range(0, len(inputs), 4096)])

    def train(self, batch: Callable[[], tuple[Reals, Loss]], steps: int, rate: float, decay: float) -> None:
        means, squares = ([np.zeros_like(layer) for layer in self.layers] for _ in range(2))
        losses = []
        for step in range(1, steps + 1):
            inputs, loss = batch()
            values = self.activations(inputs)
            value, gradient = loss(values[-1])
            losses.append(value)
            pace = rate * min(step / 100, 1.01 - step / steps)
            for k, layer in reversed(list(enumerate(self.layers))):
                slope = np.vstack([values[k].T @ gradient, gradient.sum(axis=0)])
                if k:
                    gradient = (gradient @ layer[:-1].T) * (values[k] > 0)
                means[k] += 0.1 * (slope - means[k])
                squares[k] += max(0.01, 1 / step) * (slope * slope - squares[k])
                layer -= pace * (means[k] / (np.sqrt(squares[k]) + 1e-8) + decay * layer)
            if step % (steps // 4) == 0:
                print(f"step {step}: loss {np.mean(losses[-steps // 4:]):.4f}", flush=True)

    def tables(self) -> list[Reals]:
        """The layers, with the standardising of the inputs folded into the first."""
        weights = self.layers[0][:-1] / self.spread[:, None]
        return [np.vstack([weights, self.layers[0][-1] - self.mean @ weights]), *(x.copy() for x in self.layers[1:])]


def contrast(outputs: Reals) -> tuple[float, Reals]:
    """Tells each row of the first half's partner in the second half from all the others there.

    Two outputs score their dot product, except that their last numbers are added. The best score is
    then the log-odds of being partners (noise-contrastive estimation; Gutmann and Hyvarinen, 2010).
    """
    first, second = np.split(outputs, 2)
    count = len(first)
    left, right = first.copy(), second.copy()
    left[:, -1], right[:, -1] = 1, 1
    logits = left @ second.T
    logits += first[:, -1:] - np.float32(np.log(count))
    own = np.diagonal(logits).copy()
    errors = np.exp(np.minimum(logits, 30, out=logits), out=logits)
    errors /= errors + 1
    errors[np.diag_indices(count)] -= 1
    return float(np.logaddexp(0, -own).mean()), np.vstack([errors @ right, errors.T @ left]) / count


def write_tables(path: Path, tables: list[Reals]) -> None:
    texts = ["\n".join(" ".join(f"{x:.4g}" for x in row) for row in table.tolist()) for table in tables]
    path.write_text("# Written by tests/bench/search_model/learn.py.\n" + "\n\n".join(texts) + "\n")

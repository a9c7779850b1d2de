"""Fitting a perceptron to its examples, by AdaGrad."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count, cycle

import numpy as np

from april_stream.annotate.perceptron.network import (
    Answer,
    Columns,
    Layers,
    Perceptron,
    Row,
    odds_of,
)

_DAMPING = 0.01
# A small treebank gets more epochs.
_FEWEST_BATCHES = 200

_NOTHING = -1, 0


@dataclass(frozen=True)
class Hyperparameters:
    """The defaults were chosen for traces on MASC's development trees, where scores are flat."""

    width: int = 48
    """Each known feature takes this many bytes of the model's file."""
    hidden_width: int = 64
    epochs: int = 14
    batch_rows: int = 128
    rate: float = 0.05
    dropout: float = 0.35
    least_count: int = 4
    """A value that is seen in fewer choices is unknown."""


_DEFAULTS = Hyperparameters()


class Examples:
    """Choices and their answers. The features are numbered as they come, to save memory."""

    def __init__(self, columns: int) -> None:
        numbers = count(1)
        self._columns: list[dict[str, int]] = [
            defaultdict(numbers.__next__) for _ in range(columns)
        ]
        self._features = array("i")
        self._sizes: list[int] = []
        self._answers: list[Answer] = []

    def add(self, rows: list[Row], answer: Answer | None) -> None:
        """One choice, with a row for each option. The answer None stands for nothing."""
        self._features.extend(
            map(dict.__getitem__, cycle(self._columns), chain.from_iterable(rows))
        )
        self._sizes.append(len(rows))
        self._answers.append(answer or _NOTHING)

    def fit(self, outcomes: int, hyper: Hyperparameters = _DEFAULTS) -> Perceptron:
        sizes, answers = np.array(self._sizes, int), np.array(self._answers, int)
        columns, features = self._common_features(sizes, hyper.least_count)
        random = np.random.default_rng(0)
        learner = _Learner(1 + sum(map(len, columns)), outcomes, hyper, random)
        starts = _starts(sizes)
        for batch, rate in _batches(sizes, hyper, random):
            own = sizes[batch]
            rows = np.arange(own.sum()) + np.repeat(starts[batch] - _starts(own), own)
            learner.learn(features[rows], own, answers[batch], rate)
        return Perceptron(columns, learner.layers)

    def _common_features(self, sizes: np.ndarray, least: int) -> tuple[Columns, np.ndarray]:
        """The columns without their rare values, and the rows as these number them."""
        features = np.array(self._features, np.int32).reshape(sizes.sum(), len(self._columns))
        # A feature counts once for each choice, however many of its options have it.
        owners = np.repeat(np.arange(len(sizes), dtype=np.int64), sizes)
        total = 1 + sum(map(len, self._columns))
        counts = np.zeros(total, int)
        for column in features.T:
            counts += np.bincount(np.unique(owners * total + column) % total, minlength=total)
        renumbered, numbers, columns = np.zeros(total, np.int32), count(1), []
        for seen in self._columns:
            kept = {value: next(numbers) for value, n in seen.items() if counts[n] >= least}
            renumbered[[seen[value] for value in kept]] = list(kept.values())
            columns.append(kept)
        return columns, renumbered[features]


def _starts(sizes: np.ndarray) -> np.ndarray:
    return np.cumsum(sizes) - sizes


def _batches(
    sizes: np.ndarray, hyper: Hyperparameters, random: np.random.Generator
) -> Iterator[tuple[np.ndarray, float]]:
    """The numbers of some choices, and a rate that falls after the first third of the epochs."""
    batches = min(len(sizes), sizes.sum() // hyper.batch_rows + 1)
    epochs = max(hyper.epochs, _FEWEST_BATCHES // batches) if batches else 0
    for epoch in range(epochs):
        for batch in np.array_split(random.permutation(len(sizes)), batches):
            yield batch, hyper.rate * min(1, 1.5 * (1 - epoch / epochs))


class _Learner:
    def __init__(
        self, features: int, outcomes: int, hyper: Hyperparameters, random: np.random.Generator
    ) -> None:
        def drawn(scale: float, *shape: int) -> np.ndarray:
            return scale * random.standard_normal(shape, np.float32)

        self.layers = Layers(
            drawn(0.02, features, hyper.width),
            drawn(hyper.width**-0.5, hyper.width, hyper.hidden_width),
            np.zeros(hyper.hidden_width, np.float32),
            drawn(hyper.hidden_width**-0.5, hyper.hidden_width, outcomes),
            # Most options come to nothing.
            np.full(outcomes, -3, np.float32),
        )
        # An unknown value says nothing, just as one that was dropped out.
        self.layers.embeddings[0] = 0
        self._squares = [np.full_like(table, _DAMPING) for table in self.layers]
        self._dropout, self._random = hyper.dropout, random

    def learn(
        self, features: np.ndarray, sizes: np.ndarray, answers: np.ndarray, rate: float
    ) -> None:
        """One step, on the rows of some choices."""
        kept = (self._random.random(features.shape, np.float32) > self._dropout) & (features > 0)
        touched, ranks = np.unique(features, return_inverse=True)
        present = np.zeros((len(features), len(touched)), np.float32)
        np.put_along_axis(present, ranks.reshape(features.shape), kept / (1 - self._dropout), 1)
        batch = self.layers._replace(embeddings=self.layers.embeddings[touched])
        gradients = gradients_of(batch, present, sizes, answers)
        for table, squares, gradient in zip(self.layers, self._squares, gradients, strict=True):
            part = touched if table is self.layers.embeddings else slice(None)
            squares[part] = total = squares[part] + gradient**2
            table[part] -= rate * gradient / np.sqrt(total)


def gradients_of(
    layers: Layers, present: np.ndarray, sizes: np.ndarray, answers: np.ndarray
) -> Layers:
    """The gradient of the choices' cross-entropy. `present` is [rows, features]."""
    first, second, logits = layers.forward(present @ layers.embeddings)
    starts, chosen = _starts(sizes), answers[:, 0] >= 0
    # The floor keeps out subnormal numbers, which are slow.
    odds = odds_of(np.maximum(logits, -30))
    errors = odds / np.repeat(1 + np.add.reduceat(odds.sum(1), starts), sizes)[:, None]
    errors[(starts + answers[:, 0])[chosen], answers[chosen, 1]] -= 1
    at_second = (errors @ layers.output.T) * (second > 0)
    at_first = (at_second @ layers.hidden.T) * (first > 0)
    return Layers(
        present.T @ at_first,
        first.T @ at_second,
        at_second.sum(0),
        second.T @ errors,
        errors.sum(0),
    )

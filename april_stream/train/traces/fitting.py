"""Fitting a step's network to its examples, by AdaGrad."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count, cycle

import numpy as np

from april_stream.annotate.traces.features import Row
from april_stream.annotate.traces.network import Columns, Network, Weights, odds_of

# All chosen on MASC's development trees, where the scores are flat for some way round them.
_WIDTH, _HIDDEN_WIDTH = 48, 64
_EPOCHS = 14
_BATCH_ROWS = 128
_RATE = 0.05
_DAMPING = 0.01
_DROPOUT = 0.35
_LEAST_COUNT = 4
# A small treebank gets more epochs.
_FEWEST_BATCHES = 200

_NOTHING = -1, 0


class Examples:
    """Choices and their answers. The features are numbered as they come, to save memory."""

    def __init__(self, columns: int) -> None:
        numbers = count(1)
        self._columns: list[dict[str, int]] = [
            defaultdict(numbers.__next__) for _ in range(columns)
        ]
        self._features = array("i")
        self._sizes: list[int] = []
        self._answers: list[tuple[int, int]] = []

    def add(self, rows: list[Row], answer: tuple[int, int] | None) -> None:
        """The answer is an option and its outcome, or None for nothing."""
        self._features.extend(
            map(dict.__getitem__, cycle(self._columns), chain.from_iterable(rows))
        )
        self._sizes.append(len(rows))
        self._answers.append(answer or _NOTHING)

    def fit(self, outcomes: int) -> Network:
        sizes, answers = np.array(self._sizes, int), np.array(self._answers, int)
        columns, features = self._common_features(sizes)
        random = np.random.default_rng(0)
        learner = _Learner(1 + sum(map(len, columns)), outcomes, random)
        starts = _starts(sizes)
        for batch, rate in _batches(sizes, random):
            own = sizes[batch]
            rows = np.arange(own.sum()) + np.repeat(starts[batch] - _starts(own), own)
            learner.learn(features[rows], own, answers[batch], rate)
        return Network(columns, learner.weights)

    def _common_features(self, sizes: np.ndarray) -> tuple[Columns, np.ndarray]:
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
            kept = {value: next(numbers) for value, n in seen.items() if counts[n] >= _LEAST_COUNT}
            renumbered[[seen[value] for value in kept]] = list(kept.values())
            columns.append(kept)
        return columns, renumbered[features]


def _starts(sizes: np.ndarray) -> np.ndarray:
    return np.cumsum(sizes) - sizes


def _batches(sizes: np.ndarray, random: np.random.Generator) -> Iterator[tuple[np.ndarray, float]]:
    """The numbers of some choices, and a rate that falls after the first third of the epochs."""
    batches = min(len(sizes), sizes.sum() // _BATCH_ROWS + 1)
    epochs = max(_EPOCHS, _FEWEST_BATCHES // batches) if batches else 0
    for epoch in range(epochs):
        for batch in np.array_split(random.permutation(len(sizes)), batches):
            yield batch, _RATE * min(1, 1.5 * (1 - epoch / epochs))


class _Learner:
    def __init__(self, features: int, outcomes: int, random: np.random.Generator) -> None:
        def drawn(scale: float, *shape: int) -> np.ndarray:
            return scale * random.standard_normal(shape, np.float32)

        self.weights = Weights(
            drawn(0.02, features, _WIDTH),
            drawn(_WIDTH**-0.5, _WIDTH, _HIDDEN_WIDTH),
            np.zeros(_HIDDEN_WIDTH, np.float32),
            drawn(_HIDDEN_WIDTH**-0.5, _HIDDEN_WIDTH, outcomes),
            # Most options come to nothing.
            np.full(outcomes, -3, np.float32),
        )
        # An unknown value says nothing, just as one that was dropped out.
        self.weights.embeddings[0] = 0
        self._squares = [np.full_like(table, _DAMPING) for table in self.weights]
        self._random = random

    def learn(
        self, features: np.ndarray, sizes: np.ndarray, answers: np.ndarray, rate: float
    ) -> None:
        """One step, on the rows of some choices."""
        kept = (self._random.random(features.shape, np.float32) > _DROPOUT) & (features > 0)
        touched, ranks = np.unique(features, return_inverse=True)
        present = np.zeros((len(features), len(touched)), np.float32)
        np.put_along_axis(present, ranks.reshape(features.shape), kept / (1 - _DROPOUT), 1)
        batch = self.weights._replace(embeddings=self.weights.embeddings[touched])
        gradients = gradients_of(batch, present, sizes, answers)
        for table, squares, gradient in zip(self.weights, self._squares, gradients, strict=True):
            part = touched if table is self.weights.embeddings else slice(None)
            squares[part] = total = squares[part] + gradient**2
            table[part] -= rate * gradient / np.sqrt(total)


def gradients_of(
    weights: Weights, present: np.ndarray, sizes: np.ndarray, answers: np.ndarray
) -> Weights:
    """The gradient of the choices' cross-entropy. `present` is [rows, features]."""
    first, second, logits = weights.layers(present @ weights.embeddings)
    starts, chosen = _starts(sizes), answers[:, 0] >= 0
    # The floor keeps out subnormal numbers, which are slow.
    odds = odds_of(np.maximum(logits, -30))
    errors = odds / np.repeat(1 + np.add.reduceat(odds.sum(1), starts), sizes)[:, None]
    errors[(starts + answers[:, 0])[chosen], answers[chosen, 1]] -= 1
    at_second = (errors @ weights.output.T) * (second > 0)
    at_first = (at_second @ weights.hidden.T) * (first > 0)
    return Weights(
        present.T @ at_first,
        first.T @ at_second,
        at_second.sum(0),
        second.T @ errors,
        errors.sum(0),
    )

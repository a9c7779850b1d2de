"""Running a perceptron.

A choice has one or more options, each described by a row of features. The features are embedded and
summed, and two rectified layers give a logit for each outcome of the option. A choice is a softmax
over all its options' outcomes, with a logit of 0 for nothing.
"""

from collections.abc import Sequence
from itertools import accumulate, chain, cycle, repeat
from typing import NamedTuple

import numpy as np

Row = tuple[str, ...]
"""A value, such as a label or a word, for each column."""
Columns = list[dict[str, int]]
"""For each column, the numbers of its known values. All other values are number 0."""
Answer = tuple[int, int]
"""The number of an option, and of its outcome."""


class Layers(NamedTuple):
    embeddings: np.ndarray
    """[features, width]"""
    hidden: np.ndarray
    """[width, hidden width]"""
    hidden_bias: np.ndarray
    output: np.ndarray
    """[hidden width, outcomes]"""
    output_bias: np.ndarray

    def forward(self, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From the summed embeddings of some rows: both layers' activations, and the logits."""
        first = np.maximum(sums, 0)
        second = np.maximum(first @ self.hidden + self.hidden_bias, 0)
        return first, second, second @ self.output + self.output_bias


def odds_of(logits: np.ndarray) -> np.ndarray:
    """Against choosing nothing. The cap keeps sums of them finite."""
    return np.exp(np.minimum(logits, 60))


class Perceptron(NamedTuple):
    columns: Columns
    layers: Layers

    def logits(self, rows: Sequence[Row]) -> np.ndarray:
        """[rows, outcomes]"""
        shape = len(rows), len(self.columns)
        numbers = map(dict.get, cycle(self.columns), chain.from_iterable(rows), repeat(0))
        features = np.fromiter(numbers, np.intp, shape[0] * shape[1]).reshape(shape)
        return self.layers.forward(self.layers.embeddings.take(features.T, 0).sum(0))[-1]

    def probabilities(self, rows: Sequence[Row]) -> np.ndarray:
        """[rows, outcomes], where each row is a choice of its own. The rest goes to nothing."""
        odds = odds_of(self.logits(rows))
        return odds / (1 + odds.sum(1, keepdims=True))

    def choose(self, choices: Sequence[list[Row]], least_odds: float) -> list[Answer | None]:
        """The best answer to each choice, or None if all together have no more than these odds."""
        if not choices:
            return []
        logits = self.logits(list(chain.from_iterable(choices)))
        odds, outcomes = odds_of(logits).sum(1).tolist(), logits.argmax(1).tolist()
        chosen: list[Answer | None] = []
        for rows, start in zip(choices, accumulate(map(len, choices), initial=0), strict=False):
            own = odds[start : start + len(rows)]
            best = own.index(max(own))
            chosen.append((best, outcomes[start + best]) if sum(own) > least_odds else None)
        return chosen

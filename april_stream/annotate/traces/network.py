"""The network that makes a step's choices.

A row's features are embedded and summed, and two rectified layers give a logit for each outcome of
the option. A choice is a softmax over all its options' outcomes, with a logit of 0 for nothing.
"""

from collections.abc import Sequence
from itertools import accumulate, chain, cycle, repeat
from typing import NamedTuple

import numpy as np

from april_stream.annotate.traces.features import Row

Columns = list[dict[str, int]]
"""For each column, the numbers of its known values. All other values are number 0."""

# A little under even, which gave the best F1 on MASC's development trees.
_LEAST_ODDS = 0.8


class Weights(NamedTuple):
    embeddings: np.ndarray
    """[features, width]"""
    hidden: np.ndarray
    """[width, hidden width]"""
    hidden_bias: np.ndarray
    output: np.ndarray
    """[hidden width, outcomes]"""
    output_bias: np.ndarray

    def layers(self, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From the summed embeddings of some rows: both layers' activations, and the logits."""
        first = np.maximum(sums, 0)
        second = np.maximum(first @ self.hidden + self.hidden_bias, 0)
        return first, second, second @ self.output + self.output_bias


def _numbered(rows: Sequence[Row], columns: Columns) -> np.ndarray:
    """[rows, columns]"""
    numbers = map(dict.get, cycle(columns), chain.from_iterable(rows), repeat(0))
    return np.fromiter(numbers, np.intp, len(rows) * len(columns)).reshape(len(rows), -1)


def odds_of(logits: np.ndarray) -> np.ndarray:
    """Against choosing nothing. The cap keeps sums of them finite."""
    return np.exp(np.minimum(logits, 60))


class Network(NamedTuple):
    columns: Columns
    weights: Weights

    def choose(self, choices: Sequence[list[Row]]) -> list[tuple[int, int] | None]:
        """The best option of each choice with its best outcome, or None for nothing."""
        if not choices:
            return []
        features = _numbered(list(chain.from_iterable(choices)), self.columns)
        logits = self.weights.layers(self.weights.embeddings.take(features.T, 0).sum(0))[-1]
        odds, outcomes = odds_of(logits).sum(1).tolist(), logits.argmax(1).tolist()
        chosen: list[tuple[int, int] | None] = []
        for rows, start in zip(choices, accumulate(map(len, choices), initial=0), strict=False):
            own = odds[start : start + len(rows)]
            best = own.index(max(own))
            chosen.append((best, outcomes[start + best]) if sum(own) > _LEAST_ODDS else None)
        return chosen

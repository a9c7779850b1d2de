"""Fitting the weights of the orthographic clues, by logistic regression."""

from collections.abc import Collection, Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

from april_stream.grammar.features import Layout
from april_stream.grammar.orthography import CLUES, Clues, Orthography
from april_stream.train import styles
from april_stream.treebank import Document

_STYLINGS = 2
_LEAST_SEEN = 5
_EPOCHS = 4
_BATCH = 2048
_RATE = 0.3
_DAMPING = 1.0
_NEGLIGIBLE = 0.05


def fit_orthography(documents: Sequence[Document], silent: Collection[str]) -> Orthography:
    random = Random(0)
    numbers: dict[str, int] = {}
    cases: list[int] = []
    truths: list[bool] = []
    stylist = styles.Stylist(documents, silent, isolate=False)
    for _ in range(_STYLINGS):
        for passage in stylist.passages(random):
            layout, clues = Layout(), Clues(bare=False)
            for number, sentence in enumerate(passage):
                for place, word in enumerate(sentence.words):
                    found = clues.before(word.form, layout.gap_before(word))
                    if number or place:
                        cases += [numbers.setdefault(clue, len(numbers)) for clue in found]
                        truths.append(place == 0)
    weights = _regress(np.array(cases, np.int64).reshape(-1, CLUES), np.array(truths), len(numbers))
    fitted = zip(numbers, weights.round(2).tolist(), strict=True)
    return {clue: weight for clue, weight in sorted(fitted) if abs(weight) > _NEGLIGIBLE}


def _regress(cases: NDArray[np.int64], truths: NDArray[np.bool_], size: int) -> NDArray[np.float64]:
    """AdaGrad. The damping keeps the weights of rare clues small."""
    common = np.bincount(cases.ravel(), minlength=size) >= _LEAST_SEEN
    weights, squares = np.zeros(size), np.full(size, _DAMPING)
    shuffler = np.random.default_rng(0)
    for _ in range(_EPOCHS):
        for rows in np.array_split(shuffler.permutation(len(cases)), len(cases) // _BATCH + 50):
            errors = 1 / (1 + np.exp(-weights[cases[rows]].sum(1))) - truths[rows]
            clues, places = np.unique(cases[rows].ravel(), return_inverse=True)
            slopes = np.bincount(places, errors.repeat(CLUES)) * common[clues]
            squares[clues] += slopes**2
            weights[clues] -= _RATE * slopes / np.sqrt(squares[clues])
    return weights

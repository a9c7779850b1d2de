"""The evidence for brackets, including those that reach back into earlier blocks."""

import numpy as np

from april_stream.anneal.tables import NO_SPANS, REACH, SPAN_LABELS, Spans
from april_stream.grammar.model import Floats, Reading, Witness

# Log-probabilities below which a span is dropped: by the rough score, and by the corrected one.
_SIFTED = -5.5
_LISTED = -5.5
_SPANS_A_WORD = 8
_NEVER = 1e-7


class SpanFinder:
    """Finds the likely brackets of one passage.

    A witness scores a span on condition that no sentence starts inside it. Multiplying by the
    chance of that keeps a stray span from overruling a boundary.
    """

    def __init__(self, model: Witness, bias: float) -> None:
        self._model, self._bias = model, bias
        self._openers: Floats | None = None
        self._joins = np.zeros(0, np.float32)
        """For each remembered word, the log-probability that no sentence starts with it."""

    def spans(self, reading: Reading, starts: Floats) -> Spans:
        """Those that end in the block. `starts` are its words' log-odds of starting a sentence."""
        earlier = () if self._openers is None else (self._openers,)
        openers = np.concatenate([*earlier, reading.openers])
        joins = np.concatenate([self._joins, -np.logaddexp(0, np.minimum(starts, 30))])
        joined, places = np.cumsum(joins), np.arange(len(joins))
        new = slice(len(self._joins), None)
        distances = places[new, None] - places
        unbroken = joined[new, None] - joined
        rough = self._model.sift(openers, reading.closers, distances)
        hopes = np.minimum(rough, 0) + unbroken
        hopes[(distances < 0) | (distances >= REACH)] = -np.inf
        lasts, firsts = np.nonzero(hopes > _cut_off(hopes, _SPANS_A_WORD * len(starts)))
        alive = max(int(np.argmax(unbroken[-1] > _SIFTED)), len(joins) - REACH)
        self._openers, self._joins = openers[alive:], joins[alive:]
        if not len(lasts):
            return NO_SPANS
        lengths = distances[lasts, firsts]
        correction, *labels = self._model.label(openers[firsts], reading.closers[lasts], lengths)
        logs = unbroken[lasts, firsts] - np.logaddexp(0, -rough[lasts, firsts] - correction)
        # The window lists only so many spans for a word, so its likeliest must come first.
        kept = np.lexsort((-logs, lasts))
        kept = kept[logs[kept] > _LISTED]
        return self._listed(lasts[kept], lengths[kept], logs[kept], *(x[kept] for x in labels))

    def _listed(
        self,
        lasts: np.ndarray,
        lengths: np.ndarray,
        logs: Floats,
        chains: Floats,
        *functions: Floats,
    ) -> Spans:
        labels, shares = _best_labels(chains)
        present = np.exp(logs)[:, None]
        chances = present * shares
        values: Floats = np.log(chances / (1 + _NEVER - present) + _NEVER, dtype=np.float32)
        values += self._bias
        roles = functions[0].argmax(1) if functions else np.full(len(lasts), -1)
        lasts, lengths, roles = np.array([lasts, lengths + 1, roles], np.int32)
        return Spans(lasts, lengths, roles, labels, values, chances)


def _cut_off(hopes: Floats, most: int) -> float:
    """Keeps the work for a word bounded, however unsure the witness is."""
    if np.count_nonzero(hopes > _SIFTED) <= most:
        return _SIFTED
    return float(np.partition(hopes, -most - 1, axis=None)[-most - 1])


def _best_labels(logits: Floats) -> tuple[np.ndarray, Floats]:
    """Each span's best labels, and their shares followed by a share for any other label."""
    weights = np.exp(logits - logits.max(1, keepdims=True))
    total, rows = weights.sum(1, keepdims=True), np.arange(len(logits))
    labels = np.empty((len(logits), SPAN_LABELS), np.int32)
    shares = np.empty((len(logits), SPAN_LABELS + 1), np.float32)
    for place in range(SPAN_LABELS):
        labels[:, place] = best = weights.argmax(1)
        shares[:, place] = weights[rows, best]
        weights[rows, best] = 0
    shares[:, -1] = shares[:, -2] / 4
    return labels, shares / total

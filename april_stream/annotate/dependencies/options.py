"""The sisters that each daughter of a phrase might attach to, and a row to describe each pair.

A model's weights belong to these columns, so a change here needs a new `storage.VERSION`.
"""

from bisect import bisect_left
from collections.abc import Container
from typing import NamedTuple

from april_stream.annotate.dependencies.nodes import PUNCTUATION, Node
from april_stream.annotate.perceptron.network import Row

COLUMNS = 41
_NEVER_HEADS = PUNCTUATION | {"CC", "POS"}
_GUIDES = frozenset(("IN", "VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "RB"))
_SEPARATORS = frozenset((",", ":", "CC", "CONJP", "HYPH", "-LRB-", "-RRB-", "."))
# In a long list a daughter sees only the first few sisters and the nearest, so time is linear.
_FIRST_SISTERS, _NEAR_SISTERS = 3, 5
_MOST_BETWEEN = 12
_DISTANCES = {n: str(n) for n in range(-4, 5)}


Production = tuple[str, ...]
"""A phrase's label, its first word if that tells much, and its daughters' labels."""


class Options(NamedTuple):
    """Those of one phrase. A daughter is named by its place."""

    size: int
    """The number of daughters."""
    heads: list[int]
    """The daughters that may be heads."""
    pairs: list[tuple[int, int]]
    """A daughter, and a sister that it may attach to."""
    rows: list[Row]
    """One for each pair. The first column is the pair's kind, such as `NP DT>NN`."""


def production_of(phrase: Node) -> Production:
    first = phrase.daughters[0]
    return phrase.label, first.leaf.word if first.label in _GUIDES else "", *phrase.labels


def options_in(phrase: Node, words: list[Node], barred: Container[str]) -> Options:
    """`words` ends with `NOTHING`, which also serves before the first. Some kinds are barred."""
    label, daughters = phrase.label, phrase.daughters
    labels = [*phrase.labels, "", ""]
    heads = [n for n, own in enumerate(phrase.labels) if own not in _NEVER_HEADS] or [0]
    context = (
        label, phrase.outline, *phrase.above,
        words[phrase.first - 1].leaf.word, words[phrase.last].label,
    )  # fmt: skip
    described = [
        (
            *d.leaf, *d.clause, d.label, d.outline, labels[n - 1], labels[n + 1], labels[n + 2],
            words[d.first].leaf.word, words[d.last - 1].label,
            words[d.first - 1].leaf.word, words[d.last].leaf.word,
        )
        for n, d in enumerate(daughters)
    ]  # fmt: skip
    pairs, rows = [], []
    for place, own in enumerate(described):
        for sister in heads if len(heads) <= 2 * _NEAR_SISTERS else _near(heads, place):
            if sister == place:
                continue
            side = "<" if sister < place else ">"
            kind = f"{label} {labels[place]}{side}{labels[sister]}"
            if kind not in barred:
                way = _between(labels, place, sister, side)
                pairs.append((place, sister))
                rows.append((kind, *way, *context, *own, *described[sister]))
    return Options(len(daughters), heads, pairs, rows)


def _near(heads: list[int], place: int) -> list[int]:
    middle = bisect_left(heads, place)
    start = max(_FIRST_SISTERS, middle - _NEAR_SISTERS)
    return heads[:_FIRST_SISTERS] + heads[start : middle + _NEAR_SISTERS]


def _between(labels: list[str], place: int, sister: int, side: str) -> Row:
    """The distance, the separators on the way, and whether the like of either is on the way."""
    if abs(sister - place) == 1:
        return side, side, side
    start = min(place, sister) + 1
    inside = labels[start : min(max(place, sister), start + _MOST_BETWEEN)]
    return (
        _DISTANCES.get(sister - place, side + side),
        side + " ".join(sorted(_SEPARATORS.intersection(inside))),
        f"{side}{labels[sister] in inside} {labels[place] in inside}",
    )

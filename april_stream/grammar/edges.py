"""What the words at a span's two edges say about its being a bracket, and about its label.

A clue joins something seen at the opening edge, something at the closing edge, and the length.
Clues are hashed into tables of weights, so the recipes here are part of the grammar file format.
"""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.uint32]

GRAIN = 8
"""Weights are whole numbers of 1/GRAIN nats."""
BRACKET_BITS, LABEL_BITS = 18, 12

# What can be seen at an edge: tags, guide symbols or words, just inside it and just outside.
_NONE, _IN, _OUT, _SYMBOL_IN, _SYMBOL_OUT, _TAGS, _SYMBOLS, _FOUR, _WORD_IN, _WORD_OUT = range(10)
# How finely lengths are told apart: not at all, one word from more, roughly and closely.
_ANY, _ALONE, _ROUGH, _CLOSE = range(4)
_STEPS = ((), (1,), (1, 2, 5), (1, 2, 3, 4, 6, 9, 14, 22, 36))
_LENGTHS = np.array([np.searchsorted(s, np.arange(40), "right") for s in _STEPS], np.uint32)

_ONE_EDGE = ((_SYMBOLS, _ROUGH), (_FOUR, _ALONE), (_WORD_IN, _ALONE), (_WORD_OUT, _ALONE))
BRACKET_CLUES = (
    *((view, _NONE, length) for view, length in _ONE_EDGE),
    *((_NONE, view, length) for view, length in _ONE_EDGE),
    (_TAGS, _TAGS, _ALONE),
    (_IN, _IN, _CLOSE),
    (_TAGS, _OUT, _ROUGH),
    (_OUT, _TAGS, _ROUGH),
    (_SYMBOL_IN, _SYMBOL_OUT, _ROUGH),
    (_SYMBOL_OUT, _SYMBOL_OUT, _ROUGH),
)
LABEL_CLUES = (
    (_SYMBOL_IN, _NONE, _ALONE),
    (_SYMBOL_OUT, _NONE, _ANY),
    (_TAGS, _NONE, _ALONE),
    (_IN, _IN, _ANY),
    (_IN, _NONE, _CLOSE),
    (_NONE, _SYMBOL_IN, _ALONE),
    (_NONE, _OUT, _ALONE),
)


class Neighbours(NamedTuple):
    """A counted grammar's weights for what stands side by side."""

    tag_pairs: NDArray[np.int16]
    """[symbols + 1, symbols + 1]: log P(second | first) / P(second), for words' symbols. The last
    is the edge of a passage."""
    brackets: NDArray[np.int16]  # [2 ** BRACKET_BITS]
    labels: NDArray[np.int16]  # [2 ** LABEL_BITS, labels]


def edges_of(
    forms: Sequence[str], tags: np.ndarray, symbols: np.ndarray, starts: np.ndarray
) -> tuple[Keys, Keys]:
    """[words, views]: what is seen of each word as the first of a span, and as the last.

    Nothing is seen across a likely sentence boundary, which `starts` marks before a word.
    """
    words = [zlib.crc32(form.lower().encode(errors="replace")) for form in forms]
    columns = np.array([tags, symbols, words], np.uint32) + 1
    ends = np.append(starts[1:], True)
    return _views(columns, ~starts), _views(columns[:, ::-1], ~ends[::-1])[::-1]


def _views(columns: Keys, joined: np.ndarray) -> Keys:
    padded = np.pad(columns, ((0, 0), (2, 1)))
    far, (out, symbol_out, word_out) = padded[0, :-3] * joined, padded[:, 1:-2] * joined
    (tag, symbol, word), second = columns, padded[0, 3:]
    tags = _mixed(out, tag)
    pairs = _mixed(symbol_out, symbol), _mixed(_mixed(far, second), tags)
    words = _mixed(word, out), _mixed(word_out, tag)
    return np.stack([0 * tag, tag, out, symbol, symbol_out, tags, *pairs, *words], -1)


def clues_of(
    openers: Keys,
    closers: Keys,
    distances: np.ndarray,
    recipes: Sequence[tuple[int, ...]],
    bits: int,
) -> Keys:
    """[..., recipes]: each span's rows in a table of 2 ** bits. The arguments are broadcast."""
    opening, closing, length = np.array(recipes).T
    salt = np.arange(len(recipes), dtype=np.uint32)
    lengths = (_LENGTHS[length].T + 16 * salt)[distances.clip(0, _LENGTHS.shape[1] - 1)]
    ends = _mixed(openers[..., opening], salt), _mixed(salt, closers[..., closing])
    return _mixed(ends[0] + ends[1], lengths) >> np.uint32(32 - bits)


def _mixed(one: Keys, other: Keys) -> Keys:
    """The constants are odd, with their bits well spread. Overflow is meant."""
    blend = one * np.uint32(0x9E3779B1) + other * np.uint32(0x85EBCA77)
    return (blend ^ (blend >> np.uint32(15))) * np.uint32(0xC2B2AE3D)

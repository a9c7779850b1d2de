"""A sentence's tokens as people would write them."""

from collections.abc import Sequence
from typing import NamedTuple

from april_stream.words import Word

FILLED_PAUSES = frozenset(["uh", "uhh", "um", "umm", "uhm", "er", "erm", "ehm"])


class Spelling(NamedTuple):
    """How one token is written."""

    text: str
    """Its own letters, in any case."""
    mark: str = ""
    """The punctuation that is added after it."""
    omitted: bool = False


def written_text(words: Sequence[Word], spellings: Sequence[Spelling]) -> str:
    """On one line."""
    parts = [
        (word.gap and " ") + spelling.text + spelling.mark
        for word, spelling in zip(words, spellings, strict=True)
        if not spelling.omitted
    ]
    return "".join(parts).lstrip(" ")

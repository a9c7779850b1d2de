"""The tables of talk: a row for each word, with the punctuation mark that follows it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

COLUMNS = ("recording", "start", "end", "word", "punctuation")


@dataclass
class Spoken:
    recording: str
    start: str
    end: str
    word: str
    punctuation: str = ""
    disfluent: str = ""
    """R in what a speaker goes on to repair, and F for a filled pause."""
    theirs: str = ""
    """A recogniser's own writing of the word and its mark."""


def table_of(words: Iterable[Spoken], columns: Sequence[str] = COLUMNS) -> bytes:
    rows = [columns, *([getattr(word, column) for column in columns] for word in words)]
    return "".join("\t".join(row) + "\n" for row in rows).encode()


def to_hundredths(words: Iterable[Spoken]) -> None:
    for word in words:
        word.start, word.end = f"{float(word.start):.2f}", f"{float(word.end):.2f}"

"""What a cloud service can say, whatever its JSON looks like."""

from typing import NamedTuple

from april_stream.read.json_records import Record
from april_stream.read.speech.voices import Said


class Whole(NamedTuple):
    """The transcript of a recording, with all its channels."""

    words: list[Said]


class Partial(NamedTuple):
    """A stream's guess at the utterance so far, which replaces the last guess."""

    words: list[Said]
    channel: str | None = None
    settled: int = 0
    """How many of the first words the service says that it will not change."""


class Final(NamedTuple):
    """A stream's last word on what it has been guessing at."""

    words: list[Said]
    channel: str | None = None
    ends_segment: bool = True


class EndOfUtterance(NamedTuple):
    channel: str | None = None


Message = Whole | Partial | Final | EndOfUtterance


def best_of(record: Record) -> Record:
    """The first of a result's alternatives, or an empty record."""
    alternatives = record.records("alternatives", "Alternatives", "nBest", "NBest")
    return next(iter(alternatives), Record({}, record.place))


def as_segment(words: list[Said]) -> list[Said]:
    return [*words[:-1], *(word._replace(ends_segment=True) for word in words[-1:])]


def count_settled(words: list[Record], key: str) -> int:
    return next((count for count, word in enumerate(words) if not word.flag(key)), len(words))


def check_success(response: Record, failure: str | None) -> None:
    if failure:
        raise response.fault(f"the recognition failed: {failure[:200]}")

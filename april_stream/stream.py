"""One text on its way through the parser."""

import copy
from collections.abc import Iterable, Iterator

from april_stream.annealer import Annealer
from april_stream.assembler import Assembler
from april_stream.passages import stretches
from april_stream.read.reader import Reader
from april_stream.tree import Sentence
from april_stream.words import BREAK, Item


class Stream:
    """Made by `Parser.stream`. It does no I/O, and belongs to one thread at a time."""

    def __init__(self, reader: Reader, annealer: Annealer, assembler: Assembler) -> None:
        self._reader, self._annealer, self._assembler = reader, annealer, assembler
        self._finished = False

    def feed(self, text: str) -> list[Sentence]:
        """Takes more text, cut anywhere. Returns the sentences that froze, which is often none."""
        return list(self._feed(text))

    def peek(self) -> list[Sentence]:
        """What `finish` would return now. It changes nothing."""
        return copy.deepcopy(self).finish()

    def finish(self) -> list[Sentence]:
        """Ends the text, and returns the rest of its sentences."""
        return list(self._finish())

    def _parse(self, pieces: Iterable[str]) -> Iterator[Sentence]:
        for piece in pieces:
            yield from self._feed(piece)
        yield from self._finish()

    def _feed(self, text: str) -> Iterator[Sentence]:
        if not isinstance(text, str):
            raise TypeError(f"expected text, found {type(text).__name__}; decode it first")
        if self._finished:
            raise ValueError("this stream is finished; ask the parser for a new one")
        return self._take(self._reader.feed(text))

    def _finish(self) -> Iterator[Sentence]:
        if not self._finished:
            self._finished = True
            yield from self._take(self._reader.finish())
            yield from self._take([BREAK])

    def _take(self, items: Iterable[Item]) -> Iterator[Sentence]:
        for stretch in stretches(items):
            style = self._reader.style
            frozen = self._annealer.read(stretch.words, style, closed=stretch.end is not None)
            yield from self._assembler.sentences(stretch, frozen, style)

"""One text on its way through the parser."""

import copy
import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

from april_stream.annealer import Annealer
from april_stream.assembler import Assembler
from april_stream.errors import InputError
from april_stream.passages import stretches
from april_stream.read.reader import Reader, Source
from april_stream.read.spoken import Transcript
from april_stream.seams import SeamedReader
from april_stream.tree import Sentence
from april_stream.words import BREAK, Item, Timing


class Stream:
    """Made by `Parser.stream`. It does no I/O, and belongs to one thread at a time.

    It takes either text, by `feed`, or a recogniser's words, by `feed_word`.
    """

    def __init__(
        self, reader: Reader, annealer: Annealer, assembler: Assembler, source: Source
    ) -> None:
        self._reader, self._annealer, self._assembler = reader, annealer, assembler
        self._source = source
        self._transcript: Transcript | None = None
        self._fed_text = self._finished = False
        self._end = 0
        """The offset just past the last word taken."""

    def feed(self, text: str) -> list[Sentence]:
        """Takes more text, cut anywhere. Returns the sentences that froze, which is often none."""
        return list(self._feed(text))

    def feed_word(
        self,
        text: str,
        start: float | None = None,
        end: float | None = None,
        confidence: float | None = None,
    ) -> list[Sentence]:
        """Takes a word that a recogniser has settled on. Returns the sentences that froze.

        Times are in seconds. A marker such as `<sil>` is dropped.
        """
        self._check(text)
        if self._fed_text:
            raise ValueError("this stream has been fed text; use a new one for feed_word")
        timing = Timing(
            _finite("start", start), _finite("end", end), _finite("confidence", confidence)
        )
        return list(self._take(self._spoken().hear(text, timing)))

    def end_segment(self) -> None:
        """Says that the recogniser ended an utterance after the last `feed_word`.

        That is evidence of a sentence boundary; `flush` makes one.
        """
        if self._transcript:
            self._transcript.end_segment()

    def peek(self, provisional: str | Iterable[str] = "") -> list[Sentence]:
        """What `finish` would return now. It changes nothing.

        `provisional` words, which a recogniser may yet take back, follow in this guess only.
        """
        if self._finished:
            return []
        text = provisional if isinstance(provisional, str) else " ".join(provisional)
        return list(copy.deepcopy(self)._guess(text))

    def flush(self) -> list[Sentence]:
        """Ends a sentence here and empties the window, as when the speaker stops.

        The stream stays open. A word or record that has been fed only in part waits for its end.
        """
        if self._finished:
            return []
        held = self._reader.release() if isinstance(self._reader, SeamedReader) else []
        return list(self._take([*held, BREAK]))

    def finish(self) -> list[Sentence]:
        """Ends the text, and returns the rest of its sentences."""
        return list(self._finish())

    def _parse(self, pieces: Iterable[str]) -> Iterator[Sentence]:
        for piece in pieces:
            yield from self._feed(piece)
        yield from self._finish()

    def _feed(self, text: str) -> Iterator[Sentence]:
        self._check(text)
        if text and self._transcript:
            raise ValueError("this stream has been fed words; use a new one for feed")
        self._fed_text |= bool(text)
        return self._take(self._reader.feed(text))

    def _finish(self) -> Iterator[Sentence]:
        if not self._finished:
            self._finished = True
            if not self._transcript:
                yield from self._take(self._reader.finish())
            yield from self._take([BREAK])

    def _guess(self, provisional: str) -> Iterator[Sentence]:
        if self._fed_text:
            # A record that is cut short now is no fault, as the rest may yet come.
            with suppress(InputError):
                yield from self._take(self._reader.finish())
        if provisional:
            yield from self._take(self._spoken().hear(provisional))
        yield from self._take([BREAK])

    def _take(self, items: Iterable[Item]) -> Iterator[Sentence]:
        for stretch in stretches(items):
            style = self._reader.style
            self._end = stretch.words[-1].end if stretch.words else self._end
            frozen = self._annealer.read(stretch.words, style, closed=stretch.end is not None)
            yield from self._assembler.sentences(stretch, frozen, style)

    def _spoken(self) -> Transcript:
        if self._transcript is None:
            self._transcript = Transcript(self._source, self._reader.style, self._end)
        return self._transcript

    def _check(self, text: object) -> None:
        if not isinstance(text, str):
            raise TypeError(f"expected text, found {type(text).__name__}; decode it first")
        if self._finished:
            raise ValueError("this stream is finished; ask the parser for a new one")


def _finite(name: str, number: float | None) -> float | None:
    if number is not None and not math.isfinite(number):
        raise ValueError(f"{name} is {number}; give a finite number or None")
    return None if number is None else float(number)

"""Any format that can be told from how it begins, and otherwise running prose."""

from collections.abc import Iterable, Iterator

from april_stream.read import not_prose
from april_stream.read.detect import format_of, recognise
from april_stream.read.formats import open_reader
from april_stream.read.reader import Reader, Source
from april_stream.words import Item, Style

__all__ = ["AutoReader", "recognise"]

_SHORT_HEAD = 8192


class AutoReader:
    def __init__(self, source: Source) -> None:
        self._source, self._head = source, ""
        self._reader: Reader | None = None
        self._next_try = 0
        self._sample: str | None = None
        """How an input that is being read as prose begins, until that has been judged."""

    @property
    def style(self) -> Style:
        return self._reader.style if self._reader else Style.PROSE

    def feed(self, text: str, ended: bool = False) -> Iterable[Item]:
        if self._reader is None:
            self._head += text
            if (form := self._form(ended)) is None:
                return ()
            self._reader, text, self._head = open_reader(form, self._source), self._head, ""
            self._sample = "" if form == "text" else None
        if self._sample is not None:
            self._check(self._sample + text[: not_prose.SAMPLE], ended)
        return self._reader.feed(text) if text else ()

    def finish(self) -> Iterator[Item]:
        yield from self.feed("", ended=True)
        assert self._reader
        yield from self._reader.finish()

    def _form(self, ended: bool) -> str | None:
        head = self._head
        if len(head) < self._next_try and not ended:
            return None
        # A long head is scanned from its start each time, so it is tried less often.
        self._next_try = len(head) * 5 // 4 if len(head) > _SHORT_HEAD else 0
        return format_of(self._source.name, head, ended)

    def _check(self, sample: str, ended: bool) -> None:
        whole = len(sample) < not_prose.SAMPLE
        self._sample = sample if whole and not ended else None
        if self._sample is None and (advice := not_prose.advice(sample[: not_prose.SAMPLE], whole)):
            self._source.warn(f"{self._source.name}: read as prose, but this seems to be {advice}")

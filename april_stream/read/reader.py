"""What every input format provides, and what it is given."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from april_stream.plugins import module_in
from april_stream.settings import Settings
from april_stream.words import Item, Style

if TYPE_CHECKING:
    from april_stream.grammar.grammar import Grammar

FORMATS = "april_stream.read.formats"


@dataclass(frozen=True)
class Source:
    """One input, and how it is to be read."""

    name: str
    settings: Settings
    grammar: "Grammar"
    warn: Callable[[str], None]

    def __deepcopy__(self, memo: object) -> "Source":
        # A copy is made only to look ahead, and the original will give the warnings in due course.
        return Source(self.name, self.settings, self.grammar, lambda message: None)


class Reader(Protocol):
    """Text in, words and breaks out. The items do not depend on how the text is cut into pieces.

    A reader does no I/O and can be deep-copied. For a broken input it raises `InputError`, after
    yielding all that came before the fault.
    """

    @property
    def style(self) -> Style:
        """Settled by the time that the first item comes."""

    def feed(self, text: str) -> Iterable[Item]: ...

    def finish(self) -> Iterable[Item]: ...


def open_reader(form: str, source: Source) -> Reader:
    reader: Reader = module_in(FORMATS, form).reader(source)
    return reader

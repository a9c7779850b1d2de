"""What every output format provides."""

from abc import ABC, abstractmethod

from april_stream.plugins import module_in
from april_stream.tree import Sentence

FORMATS = "april_stream.write.formats"


class Writer(ABC):
    """Renders one output, piece by piece. It does no I/O of its own."""

    suffix = ".txt"

    @abstractmethod
    def sentence(self, sentence: Sentence) -> str:
        """The text for the next sentence. An output with no sentences is empty."""

    def closing(self) -> str:
        return ""


def open_writer(form: str) -> Writer:
    writer: Writer = module_in(FORMATS, form).writer()
    return writer

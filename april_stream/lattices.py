"""Parsing word lattices with priority functions of your own. See docs/lattices.md."""

from collections.abc import Callable, Iterable, Iterator

from april_stream.chart.priorities import Context, Priorities
from april_stream.parser import Parser
from april_stream.read.lattice_words import LatticeReader
from april_stream.stream import Stream
from april_stream.tree import Sentence

__all__ = ["Context", "parse_lattices"]


def parse_lattices(
    parser: Parser,
    text: str | Iterable[str],
    *,
    syntactic: Callable[[Context], float] | None = None,
    lexical: Callable[[str, Context], float] | None = None,
    consumer: Callable[[str, Context], float] | None = None,
    doc: str = "-",
) -> Iterator[Sentence]:
    """Like `parser.parse(text, input="slf")`, with functions that guide the choice of words.

    Each returns a number from 0 to 1 that multiplies a step's priority, and 0 forbids the step.
    `syntactic` judges looking for a phrase, or ending one. `lexical` judges a word as the next
    daughter of a phrase. `consumer` judges a word anywhere inside the phrase that another wants.
    """
    engine = parser._engine
    source = engine.source(doc)
    reader = LatticeReader(source, Priorities(syntactic, lexical, consumer))
    pieces = [text] if isinstance(text, str | bytes) else text
    return Stream(reader, engine.annealer(), engine.assembler(doc), source)._parse(pieces)

"""A grammar: all that is needed to value a tree."""

from dataclasses import dataclass

from april_stream.anneal.tables import Networks
from april_stream.grammar.functions import Functions
from april_stream.grammar.inventory import Inventory
from april_stream.grammar.lexicon import Lexicon
from april_stream.grammar.model import Model
from april_stream.grammar.orthography import Orthography
from april_stream.grammar.scheme import Scheme


@dataclass(frozen=True)
class Provenance:
    corpus: str = ""
    """What the grammar was trained on, with any credit that is due."""
    sentences: int = 0
    words: int = 0
    recipe: str = ""
    """How its neural network, if it has one, was trained."""


@dataclass(frozen=True, eq=False)
class Grammar:
    """Read-only, so that any number of streams can share it."""

    provenance: Provenance
    scheme: Scheme
    inventory: Inventory
    lexicon: Lexicon
    orthography: Orthography
    functions: Functions
    networks: Networks
    model: Model | None = None

    def tags_for(self, given: str) -> list[int]:
        """The numbers of the tags that a tag in the input may stand for."""
        numbers = self.inventory.tag_numbers
        names = self.scheme.foreign_tags.get(given, ())
        names = (given,) if given in numbers else names or (self.scheme.renamed.get(given, ""),)
        return [numbers[name] for name in names if name in numbers]

    def __deepcopy__(self, memo: object) -> "Grammar":
        return self

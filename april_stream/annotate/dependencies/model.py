"""A dependency model, and what it makes of a tree."""

from typing import NamedTuple

from april_stream.annotate.dependencies.attachment import Attacher
from april_stream.annotate.dependencies.lemmas import Lemmatizer, lemma_of
from april_stream.annotate.dependencies.morphology import Tagger
from april_stream.annotate.dependencies.nodes import nodes_of
from april_stream.tree import Dependency
from april_stream.treebank import Analysis
from april_stream.words import Word


class DependencyModel(NamedTuple):
    """Read-only, so that any number of streams can share it."""

    attacher: Attacher
    tagger: Tagger
    lemmatizer: Lemmatizer

    def convert(self, analysis: Analysis) -> list[Dependency]:
        """The tree has at least one word, and no empty elements."""
        words, phrases = nodes_of(analysis)
        arcs = self.attacher.arcs(words, phrases)
        columns = analysis.words, analysis.tags, self.tagger.tags(words, arcs), *arcs
        return [
            Dependency(
                lemma_of(self.lemmatizer, _cased(word), tag, morphology),
                *morphology,
                None if head < 0 else head,
                relation,
            )
            for word, tag, morphology, head, relation in zip(*columns, strict=True)
        ]


def _cased(word: Word) -> str:
    """The grammar sees speech in lower case, but a lemma should keep the recogniser's capitals."""
    return word.text if word.text.lower() == word.form else word.form

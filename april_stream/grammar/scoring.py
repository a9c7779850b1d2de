"""From the words of a passage to the scores that the window reads."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from april_stream.anneal.tables import NO_SPANS, Scores, Spans
from april_stream.grammar.blocks import Blocking, BlockReader
from april_stream.grammar.features import Layout
from april_stream.grammar.grammar import Grammar
from april_stream.grammar.lexicon import may_be_capitalised
from april_stream.grammar.model import Floats, Model
from april_stream.grammar.orthography import Clues
from april_stream.grammar.spans import SpanFinder
from april_stream.words import CERTAIN, Style, Word

Evidence = tuple[Sequence[Word], Floats, Floats, Spans]
"""Some words, the log-probabilities of their tags, their log-odds of starting a sentence, and the
likely brackets that end with them."""


@dataclass(frozen=True)
class Blend:
    """How the evidence is fitted to the transition networks, which charge for all that they see."""

    prior: float
    """The share of a symbol's log-probability that is taken back out of its tag's value."""
    start_scale: float
    start_bias: float
    bracket_bias: float


class CountedEvidence:
    """The lexicon and the orthography."""

    def __init__(self, grammar: Grammar, style: Style) -> None:
        self._grammar, self._style = grammar, style
        self._clues, self._previous = Clues(bare=style == Style.SPEECH), ""

    def read(self, words: Sequence[Word], gaps: Sequence[int], closed: bool) -> Iterator[Evidence]:
        entry, weight = self._grammar.lexicon.entry, self._grammar.orthography.get
        beliefs, starts = [], []
        for word, gap in zip(words, gaps, strict=True):
            beliefs.append(entry(word.form, may_be_capitalised(self._previous, gap)))
            starts.append(sum(map(weight, self._clues.before(word.form, gap), repeat(0.0))))
            self._previous = word.form
        if words:
            yield words, np.array(beliefs), _with_hints(starts, words, self._style), NO_SPANS


class LearnedEvidence:
    """The neural network, which has learnt the lexicon and the orthography for itself."""

    def __init__(self, model: Model, style: Style, blend: Blend, blocking: Blocking) -> None:
        self._style = style
        self._blocks = BlockReader(model, blocking, style == Style.SENTENCES)
        self._finder = SpanFinder(model, blend.bracket_bias)
        self._waiting: deque[Word] = deque()

    def read(self, words: Sequence[Word], gaps: Sequence[int], closed: bool) -> Iterator[Evidence]:
        self._waiting += words
        for reading in self._blocks.read([word.form for word in words], gaps, closed):
            ready = [self._waiting.popleft() for _ in range(len(reading.starts))]
            starts = _with_hints(reading.starts, ready, self._style)
            beliefs = reading.tags - reading.tags.max(1, keepdims=True)
            yield ready, beliefs, starts, self._finder.spans(reading, starts)


def _with_hints(starts: Sequence[float] | Floats, words: Sequence[Word], style: Style) -> Floats:
    if style == Style.SENTENCES:
        return np.full(len(words), -CERTAIN, np.float32)
    return np.add(starts, [word.boundary for word in words], dtype=np.float32)


class Scorer:
    """Scores one passage."""

    def __init__(self, grammar: Grammar, style: Style, blend: Blend, blocking: Blocking) -> None:
        self._grammar, self._blend, self._layout = grammar, blend, Layout(style)
        self._evidence = (
            LearnedEvidence(grammar.model, style, blend, blocking)
            if grammar.model
            else CountedEvidence(grammar, style)
        )

    def read(self, words: Sequence[Word], closed: bool) -> Iterator[Scores]:
        """The scores of as many words as are ready. `closed` says that the passage ends here."""
        lexicon, blend = self._grammar.lexicon, self._blend
        gaps = list(map(self._layout.gap_before, words))
        for ready, beliefs, starts, spans in self._evidence.read(words, gaps, closed):
            symbols = lexicon.symbols([word.form for word in ready])
            for row, word in enumerate(ready):
                if word.tag and (allowed := self._grammar.tags_for(word.tag)):
                    kept = beliefs[row, allowed]
                    beliefs[row] = -CERTAIN
                    beliefs[row, allowed] = kept - kept.max()
            values = beliefs - blend.prior * lexicon.symbol_priors[symbols]
            starts = blend.start_scale * starts + blend.start_bias
            yield Scores(beliefs, values, symbols, starts, spans)

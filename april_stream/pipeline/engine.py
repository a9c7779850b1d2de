"""A grammar with its settings and tuning, from which the parts of a stream are made."""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from april_stream.annotate.steps import Step, load_steps
from april_stream.grammar.grammar import Grammar
from april_stream.grammar.storage import load_grammar
from april_stream.grammar.tuning import Tuning
from april_stream.pipeline.assembler import Assembler
from april_stream.pipeline.chunking import ChunkingReader
from april_stream.pipeline.driver import WindowDriver
from april_stream.pipeline.effort import tuning_for
from april_stream.pipeline.pipeline import Pipeline
from april_stream.pipeline.presets import PresetDriver, preset_of
from april_stream.read.formats import open_reader
from april_stream.read.reader import Reader, Source
from april_stream.settings import Settings
from april_stream.tree import Sentence


@dataclass(frozen=True)
class Engine:
    grammar: Grammar
    settings: Settings
    tuning: Tuning
    warn: Callable[[str], None] = logging.getLogger("april_stream").warning
    steps: tuple[Step, ...] = ()

    @classmethod
    def of(cls, settings: Settings, grammar: Grammar | None = None) -> "Engine":
        grammar = grammar or load_grammar(settings.grammar)
        tuning = tuning_for(grammar, settings)
        return cls(grammar, settings, tuning, steps=load_steps(grammar, settings))

    def annotate(self, sentence: Sentence) -> Sentence:
        for step in self.steps:
            sentence = step.apply(sentence)
        return sentence

    def source(self, name: str) -> Source:
        return Source(name, self.settings, self.grammar, self.warn, self._lattice_reader)

    def _lattice_reader(self, source: Source) -> Reader:
        from april_stream.lattices.reader import LatticeReader

        return LatticeReader(source, self.grammar)

    def reader(self, form: str, name: str) -> Reader:
        reader = open_reader(form, self.source(name))
        if self.settings.live:
            return reader
        return ChunkingReader(reader, self._boundary_finder, self.assembler(name).start_probability)

    def driver(self) -> WindowDriver:
        seed, alternatives = self.settings.seed, self.settings.alternatives
        if preset := preset_of(self.settings):
            return PresetDriver(self.grammar, self.tuning, seed, preset, alternatives)
        return WindowDriver(self.grammar, self.tuning, seed, alternatives)

    def _boundary_finder(self) -> WindowDriver:
        return WindowDriver(self.grammar, self.tuning, self.settings.seed)

    def assembler(self, name: str) -> Assembler:
        return Assembler(self.grammar, self.tuning.blend, self.settings, name, self.annotate)

    def pipeline(self, form: str, name: str) -> Pipeline:
        return self._pipeline(self.reader(form, name), name)

    def parse(self, reader: Reader, name: str, pieces: Iterable[str]) -> Iterator[Sentence]:
        """With a reader of the caller's own."""
        return self._pipeline(reader, name).parse(pieces)

    def _pipeline(self, reader: Reader, name: str) -> Pipeline:
        return Pipeline(reader, self.driver(), self.assembler(name), self.source(name))

    def __deepcopy__(self, memo: object) -> "Engine":
        return self

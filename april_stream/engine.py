"""A grammar with its settings and tuning, from which the parts of a stream are made."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

from april_stream.annealer import Annealer
from april_stream.assembler import Assembler
from april_stream.grammar.grammar import Grammar
from april_stream.grammar.storage import load_grammar
from april_stream.presets import PresetAnnealer, preset_of
from april_stream.read.reader import Reader, Source, open_reader
from april_stream.seams import SeamedReader
from april_stream.settings import Settings
from april_stream.stream import Stream
from april_stream.tuning import Tuning, tuning_for


@dataclass(frozen=True)
class Engine:
    grammar: Grammar
    settings: Settings
    tuning: Tuning
    warn: Callable[[str], None] = logging.getLogger("april_stream").warning

    @classmethod
    def of(cls, settings: Settings, grammar: Grammar | None = None) -> "Engine":
        grammar = grammar or load_grammar(settings.grammar)
        return cls(grammar, settings, tuning_for(grammar, settings))

    def source(self, name: str) -> Source:
        return Source(name, self.settings, self.grammar, self.warn)

    def reader(self, form: str, name: str) -> Reader:
        reader = open_reader(form, self.source(name))
        if self.settings.live:
            return reader
        return SeamedReader(reader, self._window_annealer, self.assembler(name).start_chance)

    def annealer(self) -> Annealer:
        if preset := preset_of(self.settings):
            return PresetAnnealer(self.grammar, self.tuning, self.settings.seed, preset)
        return self._window_annealer()

    def _window_annealer(self) -> Annealer:
        return Annealer(self.grammar, self.tuning, self.settings.seed)

    def assembler(self, name: str) -> Assembler:
        return Assembler(self.grammar, self.tuning.blend, self.settings.functions, name)

    def stream(self, form: str, name: str) -> Stream:
        return Stream(
            self.reader(form, name), self.annealer(), self.assembler(name), self.source(name)
        )

    def __deepcopy__(self, memo: object) -> "Engine":
        return self

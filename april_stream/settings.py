"""Every setting that a user can change. config.yaml explains each."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from april_stream.errors import SettingsError

Effort = Literal["fast", "normal", "thorough"]
PresetName = Literal["window", "1988", "1986", "1986-dynamic"]

MOST_ALTERNATIVES = 100

_RANGES = {
    "seed": (0, 2**63),
    "alternatives": (0, MOST_ALTERNATIVES),
    "moves_per_word": (0, 10**7),
    "temperature": (0, 100),
    "network_weight": (0, 4),
    "pause_seconds": (0, math.inf),
    "pause_weight": (0, 100),
    "segment_weight": (0, 100),
    "idle_seconds": (0.01, 86_400),
    "lattice_steps": (1, 10**9),
    "stable_partials": (1, 1000),
    "chunk_words": (1, 10_000),
    "line_length": (1, 1000),
    "cue_lines": (1, 10),
    "cue_seconds": (1, 3600),
}


@dataclass(frozen=True)
class Settings:
    grammar: str = "english"
    effort: Effort = "normal"
    seed: int = 0
    functions: bool = False
    traces: bool = False
    alternatives: int = 0

    field: str | None = None
    abbreviations: tuple[str, ...] = ()
    line_ends_sentence: bool = False
    blank_line_ends_sentence: bool = False
    trust_lob_marks: bool = False

    live: bool = False
    pause_seconds: float | None = None
    pause_weight: float | None = None
    segment_weight: float | None = None
    idle_seconds: float | None = None
    lattice_rules: str | None = None
    lattice_steps: int = 200_000

    preset: PresetName = "window"
    moves_per_word: int | None = None
    temperature: float | None = None
    network_weight: float | None = None

    dependencies: bool = False
    punctuate: bool = False
    clean: bool = False
    skip_boilerplate: bool = False
    stable_partials: int | None = None
    chunk_words: int = 12
    line_length: int = 42
    cue_lines: int = 2
    cue_seconds: float = 7.0

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                raise SettingsError(f"{name}: {value} is not from {least} to {most}")
        if self.traces:
            object.__setattr__(self, "functions", True)
        if self.clean:
            object.__setattr__(self, "punctuate", True)

    def annealing(self) -> dict[str, Any]:
        """The parts of a schedule that the user has set."""
        own = {"moves_per_word": self.moves_per_word, "temperature": self.temperature}
        return {name: value for name, value in own.items() if value is not None}

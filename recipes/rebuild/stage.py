"""What a stage is: one command, which makes one file from corpora and earlier stages' files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Corpus:
    """A file or folder in the folder of corpora."""

    path: str


@dataclass(frozen=True)
class Made:
    """The file that another stage makes."""

    name: str


@dataclass(frozen=True)
class Scratch:
    """A place in the output folder whose contents save time and do not change the result."""

    name: str


@dataclass(frozen=True)
class Scaled:
    """A setting that is smaller in miniature."""

    full: str
    miniature: str


@dataclass(frozen=True)
class Encoder:
    """A model on the Hugging Face hub. In miniature, a tiny one with random weights stands in."""

    name: str


Argument = str | Corpus | Made | Scratch | Scaled | Encoder


@dataclass(frozen=True)
class Stage:
    name: str
    """The name of the file that it makes."""
    hours: float
    """On one core that has bfloat16 arithmetic."""
    command: Sequence[Argument]
    """What follows `python -m`. The file to make is added, after `-o`."""

    @property
    def needs(self) -> list[str]:
        return [argument.name for argument in self.command if isinstance(argument, Made)]


@dataclass(frozen=True)
class Places:
    corpora: Path
    output: Path
    given: dict[str, Path]
    """Files that stand for the results of stages, which are then not run."""

    def result(self, name: str) -> Path:
        return self.given.get(name, self.output / name)

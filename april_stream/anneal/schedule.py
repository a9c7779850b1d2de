"""How hard and how hot the window works, and the look-up tables that it draws from."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from april_stream.anneal.tables import CAPACITY, UNIT

DRAWS = 1024
"""The length of each table that a random number indexes."""


class Mix(NamedTuple):
    """The relative frequency of each kind of move."""

    merge: float
    hive: float
    reattach: float
    relabel: float
    retag: float
    split: float
    join: float
    adjoin: float
    """Reattach to a link of the arch, under a new node."""
    propose: float
    """Hive a span that the evidence suggests, whatever crosses it."""
    arch: float = 0
    """The one move of the 1986 paper: adjoin, or reattach and relabel the new mother."""
    divide: float = 0
    """Hive the sisters on both sides of a point at once."""

    def kinds(self) -> NDArray[np.int32]:
        """The kind of move for each draw."""
        return np.searchsorted(np.cumsum(self) / sum(self), _quantiles()).astype(np.int32)


@dataclass(frozen=True)
class Mending:
    """How a sentence is annealed again round each of its ill-formed nodes."""

    moves_per_run: int
    moves_per_nat: int
    """A fault that stays gets further runs, until it has had this many for each nat of its cost."""
    temperature: float
    """At the start of a run, in nats. It falls steadily to nothing."""


@dataclass(frozen=True)
class Schedule:
    moves_per_word: int
    mix: Mix
    temperature: float
    """The mean threshold for a move at a word of `start_age`, in nats."""
    cooling_age: float
    """The age, in words, over which the temperature falls by a factor of e."""
    mean_age: float
    """The mean age of the words that moves fall on, beyond `start_age`."""
    freeze_age: int
    trust: int = 0
    """The percentage of moves that take their labels from the evidence, and not by a draw."""
    plain: bool = False
    """Whether a move leaves the labels round it alone, as the papers' moves do."""
    eager: bool = False
    """Whether the spans that the evidence favours are proposed as their last word arrives."""
    start_age: int = 0
    """No move falls on a younger word. The phrases round such a word are still open, and moves
    would fit the tree to an ending that is not there."""
    patience: float | None = None
    """A word has settled once this share of `moves_per_word` has fallen on it with no gain beside
    it. It gets no more until there is one. With None, no word settles."""
    patience_for_doubt: float = 0.0
    """A further share for each error that the evidence expects at the word."""
    mending: Mending | None = None

    @cached_property
    def kinds(self) -> NDArray[np.int32]:
        return self.mix.kinds()

    @cached_property
    def ages(self) -> NDArray[np.int32]:
        """In rising order, so that a range of ages is a range of draws."""
        ages = self.start_age - self.mean_age * np.log1p(-_quantiles())
        return np.minimum(ages, CAPACITY - 1).astype(np.int32)

    @cached_property
    def draws_below(self) -> NDArray[np.int32]:
        """For each age, how many draws give a lower one."""
        return np.searchsorted(self.ages, np.arange(2 * CAPACITY + 1)).astype(np.int32)

    @cached_property
    def temperatures(self) -> NDArray[np.int32]:
        ages = np.maximum(np.arange(CAPACITY) - self.start_age, 0)
        heat = self.temperature * np.exp(-ages / self.cooling_age)
        return np.rint(UNIT * heat).astype(np.int32)

    @cached_property
    def thresholds(self) -> NDArray[np.int32]:
        return exponential_draws()


@dataclass(frozen=True)
class Weighting:
    """How a tree's value is put together. All but `networks` and `form` are in nats."""

    networks: float
    bracket: float
    """The value of a bracket that the evidence does not list."""
    long_bracket: float
    """The same for one that is beyond the evidence's reach."""
    tag_margin: float
    """A tag is a candidate if its log-probability is within this of the best."""
    slack: float
    """A move that loses this much more evidence than the threshold allows is refused without
    consulting the networks."""
    doubt: float = -1.0
    """A move that trusts the evidence dissolves the nodes it changes if they are worth less."""
    form: float = 0.0
    """What the costs in the form networks are multiplied by."""


def exponential_draws() -> NDArray[np.int32]:
    """With a mean of one UNIT."""
    return np.rint(-UNIT * np.log1p(-_quantiles())).astype(np.int32)


def _quantiles() -> NDArray[np.float64]:
    return (np.arange(DRAWS) + 0.5) / DRAWS

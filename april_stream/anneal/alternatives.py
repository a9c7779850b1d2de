"""Other good trees for a sentence that has frozen.

The sentence is copied to a tree of its own, so the window's run is not disturbed. Moves are made on
the copy, and each is undone at once; the best trees that they reach are kept. Then the same is done
from each kept tree in turn, best first. A walk at a warm temperature would find fewer: in a long
sentence it strays in several places at once, and seldom visits a tree that differs in only one.
"""

import cython

from april_stream.anneal import schedule as schedules
from april_stream.anneal import tables
from april_stream.anneal.candidates import Candidates
from april_stream.anneal.moves import Moves
from april_stream.anneal.schedule import Mix, Schedule, Weighting
from april_stream.anneal.tables import Alternative, Frozen
from april_stream.anneal.tree import WindowTree

DRAWS = schedules.DRAWS
MOVES_PER_WORD = 60
# Trees kept beyond those asked for, since a poor one may lie on the way to a good one.
SPARE = 4
WORST = 30 * tables.UNIT
MOST_TRUST = 60
MIX = Mix(merge=2, hive=2, reattach=2, relabel=1, retag=1, split=0, join=0, adjoin=2, propose=6)


@cython.cclass
class Explorer:
    def __init__(
        self,
        networks: tables.TransitionNetworks,
        form: tables.FormNetworks | None,
        candidates: Candidates,
        weights: Weighting,
        schedule: Schedule,
        count: int,
    ) -> None:
        self.tree = WindowTree(networks, candidates, weights, form)
        trust = min(schedule.trust, MOST_TRUST)
        self.moves = Moves(self.tree, candidates, networks, weights, trust, False)
        self.kinds, self.count = MIX.kinds(), count
        self.kept: dict[tuple[tables.Node, ...], tuple[int, list[int]]] = {}
        """The value and tags for each set of brackets. Other tags alone make no other tree."""
        self.origin = self.floor = 0

    def alternatives(self, frozen: Frozen, origin: int, rng_state: int) -> tuple[Alternative, ...]:
        """The sentence's words, from position `origin`, must still be among the candidates."""
        self.origin, self.moves.rng_state = origin, rng_state
        self.tree.plant([frozen], origin)
        main, value = tuple(frozen.brackets), self.tree.value
        self.kept, self.floor = {main: (value, frozen.tags)}, value - WORST
        explored: set[tuple[tables.Node, ...]] = set()
        # Most good trees are one move from the frozen one, so it is explored again at the end.
        for _ in range(self.count + SPARE):
            for brackets in self.ranked():
                if brackets not in explored:
                    explored.add(brackets)
                    self.explore(self.kept[brackets][1], list(brackets))
                    break
        self.explore(frozen.tags, frozen.brackets)
        others = []
        for brackets in self.ranked():
            if brackets != main:
                worth, tags = self.kept[brackets]
                others.append(Alternative(tags, list(brackets), (worth - value) / tables.UNIT))
        return tuple(others[: self.count])

    def ranked(self) -> list[tuple[tables.Node, ...]]:
        return sorted(self.kept, key=self.kept.__getitem__, reverse=True)

    def explore(self, tags: list[int], brackets: list[tables.Node]) -> None:
        """Keeps the good trees that are one move from this one."""
        tree, moves = self.tree, self.moves
        start = [Frozen(tags, brackets, False, 0.0)]
        tree.plant(start, self.origin)
        for _ in range(MOVES_PER_WORD):
            for word in range(self.origin, tree.last[tree.root]):
                accepted = moves.accepted
                moves.attempt(self.kinds[moves.below(DRAWS)], word, tree.value - self.floor)
                if moves.accepted != accepted:
                    self.keep()
                    tree.plant(start, self.origin)

    def keep(self) -> None:
        tree = self.tree
        frozen = tree.describe(tree.daughters[tree.root, 0])
        brackets = tuple(frozen.brackets)
        if brackets not in self.kept or self.kept[brackets][0] < tree.value:
            self.kept[brackets] = tree.value, frozen.tags
        if len(self.kept) > self.count + SPARE:
            self.floor = self.kept.pop(self.ranked()[len(self.kept) - 1])[0] + 1

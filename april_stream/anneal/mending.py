"""Annealing a sentence once more, as it freezes, wherever it is ill-formed.

The window does not charge for form itself: the phrases round its newest words are unfinished, and
so steep a charge would trap it. Instead a sentence with a fault is copied to a tree that does
charge, and is reheated round its worst node, again and again. Each run keeps the best tree that it
reaches. A well-formed sentence, as most are, gets no moves at all.
"""

import cython
import numpy as np

from april_stream.anneal import schedule as schedules
from april_stream.anneal import tables
from april_stream.anneal.candidates import Candidates
from april_stream.anneal.moves import Moves
from april_stream.anneal.schedule import Mending, Mix, Weighting
from april_stream.anneal.tables import Frozen
from april_stream.anneal.tree import WindowTree

DRAWS = schedules.DRAWS
UNIT = tables.UNIT
MASK = tables.CAPACITY - 1
NO_NODE = -1
MIX = Mix(
    merge=2,
    hive=3,
    reattach=2,
    relabel=1,
    retag=1,
    split=1,
    join=0.2,
    adjoin=2,
    propose=4,
    divide=2,
)
# Low, since it was by trusting the evidence that the window came to the fault.
TRUST = 30
# A smaller fault is not worth a run, and a larger one earns no more runs than this one does.
SLIGHT, GRAVE = tables.UNIT // 2, 8 * tables.UNIT
# However bad a sentence is, it gets no more runs than these and one for every second word.
SPARE_RUNS = 4


@cython.cclass
class Mender:
    def __init__(
        self,
        networks: tables.TransitionNetworks,
        form: tables.FormNetworks,
        candidates: Candidates,
        weights: Weighting,
        mending: Mending,
    ) -> None:
        self.tree = WindowTree(networks, candidates, weights, form)
        self.moves = Moves(self.tree, candidates, networks, weights, TRUST, False)
        self.kinds, self.thresholds = MIX.kinds(), schedules.exponential_draws()
        self.moves_per_run, self.moves_per_nat = mending.moves_per_run, mending.moves_per_nat
        self.temperature, self.slack = round(mending.temperature * UNIT), self.moves.slack
        # The words that the moves of a run fall on. Each daughter brings fewer than four.
        self.focus = np.zeros(4 * tables.CAPACITY, np.int32)
        self.focused = 0
        # For each word, the moves that have been made for the faults that are blamed on it.
        self.spent = np.zeros(tables.CAPACITY, np.int32)

    def is_needed(self, owner: WindowTree, node: int) -> bool:
        """Whether a node of the window's tree, or any below it, has a fault."""
        if owner.is_leaf(node):
            return False
        for place in range(owner.count[node]):
            if self.is_needed(owner, owner.daughters[node, place]):
                return True
        return self.tree.fault_of(owner, node) > SLIGHT

    def mended(self, frozen: Frozen, origin: int, rng_state: int) -> list[Frozen]:
        """One sentence or more. The words, from `origin`, must still be among the candidates."""
        tree, best = self.tree, [frozen]
        self.moves.rng_state = rng_state
        tree.plant(best, origin)
        for word in range(origin, tree.last[tree.root]):
            self.spent[word & MASK] = 0
        for _ in range(SPARE_RUNS + len(frozen.tags) // 2):
            node = self.worst(tree.root)
            if node == NO_NODE:
                break
            self.spent[tree.blamed[node] & MASK] += self.moves_per_run
            self.focus_on(node)
            best = self.anneal(best)
        return best

    def worst(self, node: int) -> int:
        """The node with the gravest fault, from this one down, of those that are owed moves."""
        tree = self.tree
        found = node if self.is_owed_moves(node) else NO_NODE
        for place in range(tree.count[node]):
            other = self.worst(tree.daughters[node, place])
            if other != NO_NODE and (found == NO_NODE or tree.fault[other] > tree.fault[found]):
                found = other
        return found

    def is_owed_moves(self, node: int) -> bool:
        fault = min(self.tree.fault[node], GRAVE)
        spent = self.spent[self.tree.blamed[node] & MASK]
        return fault > SLIGHT and spent < self.moves_per_nat * fault // UNIT

    def focus_on(self, node: int) -> None:
        """Aims at the edges of the node's daughters, and a third of the time at the blamed one."""
        tree = self.tree
        self.focused = 0
        self.add_edge(tree.last[node])
        for place in range(tree.count[node]):
            self.add_edge(tree.first[tree.daughters[node, place]])
        for _ in range((tree.count[node] + 1) // 2):
            self.add_edge(tree.blamed[node])
        # A move may now lose as much more evidence as it could save in the charge.
        self.moves.slack = self.slack + tree.fault[node]

    def add_edge(self, position: int) -> None:
        tree = self.tree
        for word in range(position - 1, position + 1):
            if tree.first[tree.root] <= word < tree.last[tree.root]:
                self.focus[self.focused] = word
                self.focused += 1

    def anneal(self, best: list[Frozen]) -> list[Frozen]:
        """One run from the tree as it stands, which is `best`. It ends at the best that it saw."""
        tree, moves = self.tree, self.moves
        best_value = tree.value
        for left in range(self.moves_per_run, 0, -1):
            temperature = self.temperature * left // self.moves_per_run
            threshold = temperature * self.thresholds[moves.below(DRAWS)] >> 8
            word = self.focus[moves.below(self.focused)]
            moves.attempt(self.kinds[moves.below(DRAWS)], word, threshold)
            if tree.value > best_value:
                best_value, best = tree.value, tree.sentences()
        if tree.value < best_value:
            tree.plant(best, tree.first[tree.root])
        return best

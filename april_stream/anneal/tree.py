"""The window's tree, and the drafting and valuing of changes to it.

A move never edits a node. It pushes existing nodes on a stack, encloses runs of them in drafts, and
drops the nodes that the drafts replace. `settle` then values the drafts and either links them in or
returns them to the pool, so a refused move has nothing to undo.
"""

import cython
import numpy as np

from april_stream.anneal import tables
from april_stream.anneal.candidates import Candidates
from april_stream.anneal.schedule import Weighting

CAPACITY = tables.CAPACITY
MASK = tables.CAPACITY - 1
DEPTHS = tables.DEPTHS
AT_END = tables.AT_END
NO_NODE = -1
ANY_LOSS = 1 << 40  # a threshold that no loss reaches
# The most that a move is taken to gain from the nodes above its mother.
UPWARD_HOPE = 2 * tables.UNIT


@cython.cclass
class WindowTree:
    def __init__(
        self,
        networks: tables.TransitionNetworks,
        candidates: Candidates,
        weights: Weighting,
        form: tables.FormNetworks | None = None,
    ) -> None:
        """Ill-formed nodes are charged for only if `form` is given."""
        self.candidates = candidates
        self.arc_values, self.arc_targets = networks.arc_values, networks.arc_targets
        self.exit_values, self.exit_symbols = networks.exit_values, networks.exit_symbols
        self.mother_values, self.depth_values = networks.mother_values, networks.depth_values
        self.punctuation = networks.punctuation
        self.text = len(networks.mother_values)
        self.sentence = self.text - 1
        self.weight = round(weights.networks * tables.UNIT)
        self.form_weight = 0
        if form is not None:
            self.form_columns, self.form_costs, self.form_targets, self.form_exits = form
            self.form_weight = round(weights.form * tables.UNIT)
        # A word brings at most a leaf, a phrase over it alone, a branching node and a sentence,
        # and no move drafts more nodes than the tree holds.
        pool = 8 * CAPACITY + 8
        # A leaf's label is the complement of its rank among the word's candidates.
        self.label, self.first, self.last, self.mother, self.count = np.zeros((5, pool), np.int32)
        # `evidence` and `fit` make up a node's value. The rest is what its mother sees.
        self.evidence, self.fit, self.symbol, self.state, self.depth = np.zeros((5, pool), np.int32)
        # The charge for form, which is part of `fit`, and the position where most of it is due.
        self.fault, self.blamed = np.zeros((2, pool), np.int32)
        self.free, self.stack, self.dropped = np.zeros((3, pool), np.int32)
        self.leaves = np.zeros(CAPACITY, np.int32)
        # How many moves have fallen on each word since a gain changed a node with an edge there.
        self.idle = np.zeros(CAPACITY, np.int32)
        # The odd width spreads the rows over the sets of the processor's cache.
        self.daughters = np.zeros((pool, CAPACITY + 32), np.int16)
        for node in range(pool):
            self.free[node] = pool - 1 - node
        self.unused = pool
        self.root = self.draft(self.text, 0, 0)
        self.mother[self.root] = NO_NODE
        self.settled = self.valued = self.unused
        self.height = self.drops = self.gain = self.fit_dropped = 0
        self.value = self.last_gain = 0

    def arrays(self) -> list[np.ndarray]:
        """Views of the arrays that hold the tree between moves, for copying."""
        shape = [self.label, self.first, self.last, self.mother, self.count, self.daughters]
        worth = [self.evidence, self.fit, self.symbol, self.state, self.depth]
        return list(map(np.asarray, [*shape, *worth, self.free, self.leaves, self.idle]))

    def clear(self, origin: int) -> None:
        """Starts an empty tree again from this position."""
        while self.count[self.root]:
            self.remove_first_sentence()
        self.first[self.root] = self.last[self.root] = origin

    def leaf(self, word: int) -> int:
        return self.leaves[word & MASK]

    def is_leaf(self, node: int) -> bool:
        return self.label[node] < 0

    def is_punctuation(self, node: int) -> bool:
        return self.punctuation[self.symbol[node]] != 0

    def place(self, node: int) -> int:
        """Which of its mother's daughters the node is."""
        mother = self.mother[node]
        place = self.count[mother] - 1
        while self.daughters[mother, place] != node:
            place -= 1
        return place

    def push(self, node: int) -> None:
        self.stack[self.height] = node
        self.height += 1

    def push_daughters(self, node: int, start: int, stop: int) -> None:
        for place in range(start, stop):
            self.push(self.daughters[node, place])

    def pop(self) -> int:
        self.height -= 1
        return self.stack[self.height]

    def drop(self, node: int) -> None:
        self.dropped[self.drops] = node
        self.drops += 1
        self.gain -= self.evidence[node] + self.fit[node]
        self.fit_dropped += self.fit[node]

    def draft(self, label: int, first: int, last: int) -> int:
        self.unused -= 1
        node = self.free[self.unused]
        self.label[node], self.first[node], self.last[node] = label, first, last
        self.count[node] = self.evidence[node] = self.fit[node] = self.fault[node] = 0
        return node

    def draft_leaf(self, word: int, rank: int) -> None:
        """Pushes a new leaf with one of the word's candidate tags."""
        node = self.draft(~rank, word, word + 1)
        self.symbol[node] = self.candidates.symbols[word & MASK, rank]
        self.state[node] = self.depth[node] = 0
        self.evidence[node] = self.candidates.tag_values[word & MASK, rank]
        self.gain += self.evidence[node]
        self.push(node)

    def enclose(self, mark: int, label: int) -> None:
        """Makes the nodes on the stack from `mark` up the daughters of a draft.

        They are left as they are if there is no label, or if they are a single phrase, since the
        same words cannot have two nodes. A sentence may have a single phrase.
        """
        count = self.height - mark
        if count == 0 or label < 0:
            return
        if count == 1 and label < self.sentence and not self.is_leaf(self.stack[mark]):
            return
        first, last = self.first[self.stack[mark]], self.last[self.stack[self.height - 1]]
        node = self.draft(label, first, last)
        self.count[node] = count
        for place in range(count):
            self.daughters[node, place] = self.stack[mark + place]
        if label < self.sentence:
            self.evidence[node] = self.candidates.bracket_value(first, last, label)
        elif label == self.sentence:
            self.evidence[node] = self.candidates.starts[first & MASK]
        self.gain += self.evidence[node]
        self.height = mark
        self.push(node)

    def substitute(self, old: int, label: int) -> None:
        """Drafts the mother of `old`, under `label`, with the top of the stack in its place."""
        new, mother, mark = self.pop(), self.mother[old], self.height
        for place in range(self.count[mother]):
            daughter = self.daughters[mother, place]
            self.push(new if daughter == old else daughter)
        self.drop(mother)
        self.enclose(mark, label)

    def evidence_gain(self) -> int:
        """What the drafts gain before the transition networks have been consulted."""
        return self.gain + self.fit_dropped

    def settle(self, old: int, threshold: int) -> bool:
        """Puts the node on the stack in place of `old`, unless that loses more than `threshold`."""
        while True:
            new = self.stack[0]
            self.value_drafts()
            if self.label[old] >= self.sentence or self.alike(old, new):
                break
            mother = self.mother[old]
            if self.gain - self.fit[mother] + UPWARD_HOPE + threshold < 0:
                self.abandon()
                return False
            self.substitute(old, self.label[mother])
            old = mother
        self.last_gain = self.gain
        if self.gain + threshold < 0:
            self.abandon()
            return False
        self.commit(old, new)
        return True

    def alike(self, old: int, new: int) -> bool:
        """Whether a mother's value is the same with either node."""
        return (
            self.symbol[old] == self.symbol[new]
            and self.state[old] == self.state[new]
            and self.depth[old] == self.depth[new]
        )

    def value_drafts(self) -> None:
        # Drafts leave the pool daughters first, which is the order that valuing needs.
        while self.valued > self.unused:
            self.valued -= 1
            node = self.free[self.valued]
            if 0 <= self.label[node] <= self.sentence:
                if self.form_weight:
                    self.fault[node] = self.fault_of(self, node)
                self.fit[node] = self.walk_network(node) - self.fault[node]
                self.gain += self.fit[node]

    def walk_network(self, node: int) -> int:
        """The value of the node's daughters as a path through its label's network."""
        label = state = self.label[node]
        total = depth = 0
        for place in range(self.count[node]):
            daughter = self.daughters[node, place]
            symbol = self.symbol[daughter]
            total += self.arc_values[state, symbol]
            total += self.depth_values[depth, self.punctuation[symbol]]
            state = self.arc_targets[state, symbol]
            depth = self.depth[daughter]
            total += self.mother_values[label, self.state[daughter]]
        total += self.exit_values[state] + self.depth_values[depth, AT_END]
        self.state[node], self.symbol[node] = state, self.exit_symbols[state]
        self.depth[node] = min(depth + 1, DEPTHS - 1)
        return cython.cast(cython.int, (total * self.weight) >> 8)

    def fault_of(self, owner: "WindowTree", node: int) -> int:
        """The charge for the form of a node, in this tree or another. It also sets `blamed`."""
        state = owner.label[node]
        total = most = 0
        for place in range(owner.count[node]):
            daughter = owner.daughters[node, place]
            column = self.form_columns[owner.symbol[daughter]]
            cost = self.form_costs[state, column]
            if cost > most:
                most, owner.blamed[node] = cost, owner.first[daughter]
            total += cost
            state = self.form_targets[state, column]
        if self.form_exits[state] > most:
            owner.blamed[node] = owner.last[node]
        return cython.cast(cython.int, ((total + self.form_exits[state]) * self.form_weight) >> 8)

    def commit(self, old: int, new: int) -> None:
        mother = self.mother[old]
        if mother == NO_NODE:
            self.root = new
        else:
            self.daughters[mother, self.place(old)] = new
        for index in range(self.unused, self.settled):
            node = self.free[index]
            if self.is_leaf(node):
                self.leaves[self.first[node] & MASK] = node
            for place in range(self.count[node]):
                self.mother[self.daughters[node, place]] = node
        self.mother[new] = mother
        for index in range(self.drops):
            node = self.free[self.unused + index] = self.dropped[index]
            if self.gain > 0:
                self.idle[self.first[node] & MASK] = self.idle[(self.last[node] - 1) & MASK] = 0
        self.settled = self.unused + self.drops
        self.value += self.gain
        self.abandon()

    def abandon(self) -> None:
        """Forgets the drafts, and is ready for the next move."""
        self.unused = self.valued = self.settled
        self.height = self.drops = self.gain = self.fit_dropped = 0

    def remove_first_sentence(self) -> None:
        root = self.root
        self.first[root] = self.last[self.daughters[root, 0]]
        self.forget(self.daughters[root, 0])
        self.count[root] -= 1
        for place in range(self.count[root]):
            self.daughters[root, place] = self.daughters[root, place + 1]
        self.abandon()

    def forget(self, node: int) -> None:
        for place in range(self.count[node]):
            self.forget(self.daughters[node, place])
        self.value -= self.evidence[node] + self.fit[node]
        self.free[self.settled] = node
        self.settled += 1

    def sentences(self) -> list[tables.Frozen]:
        sentences = []
        for place in range(self.count[self.root]):
            sentences.append(self.describe(self.daughters[self.root, place]))
        return sentences

    def describe(self, sentence: int) -> tables.Frozen:
        tags: list[int] = []
        brackets: list[tables.Node] = []
        self.collect(sentence, self.first[sentence], tags, brackets)
        return tables.Frozen(tags, brackets, False, self.evidence[sentence] / tables.UNIT)

    def collect(self, node: int, origin: int, tags: list[int], brackets: list[tables.Node]) -> None:
        for place in range(self.count[node]):
            self.collect(self.daughters[node, place], origin, tags, brackets)
        if self.is_leaf(node):
            tags.append(self.candidates.tags[self.first[node] & MASK, ~self.label[node]])
        elif self.label[node] < self.sentence:
            first, last = self.first[node], self.last[node]
            brackets.append(self.candidates.describe(first, last, self.label[node], origin))

    def plant(self, sentences: list[tables.Frozen], origin: int) -> None:
        """Makes these sentences, as `describe` gave them, the whole tree."""
        self.clear(origin)
        for sentence in sentences:
            self.draft_sentence(sentence.tags, sentence.brackets, origin)
            origin = self.last[self.stack[self.height - 1]]
        self.drop(self.root)
        self.enclose(0, self.text)
        self.settle(self.root, ANY_LOSS)

    def draft_sentence(self, tags: list[int], brackets: list[tables.Node], origin: int) -> None:
        index, start = 0, self.height
        for word in range(len(tags)):
            self.draft_leaf(origin + word, self.candidates.tag_rank(origin + word, tags[word]))
            while index < len(brackets):
                first, last, label, _, _ = brackets[index]
                if last > word + 1:
                    break
                mark = self.height - 1
                while self.first[self.stack[mark]] > origin + first:
                    mark -= 1
                self.enclose(mark, label)
                index += 1
        self.enclose(start, self.sentence)

"""The moves. Each one draws a change near a given word, drafts it and has the tree settle it.

Reattach, adjoin, propose, split and join are one operation: take the words from `first` to `last`
out of the tree, and put them back as one node, the `graft`, under a `host`. The nodes in the way
shrink or stretch, and a policy says what becomes of their labels.
"""

import cython

from april_stream.anneal import tables
from april_stream.anneal.candidates import Candidates
from april_stream.anneal.schedule import Weighting
from april_stream.anneal.tree import WindowTree

MASK = tables.CAPACITY - 1
NO_LABEL = tables.NO_LABEL
NO_NODE = -1
BIAS_SLOTS = tables.BIAS_SLOTS
LABELS = tables.SPAN_LABELS
REACH = tables.REACH
MOST_SPANS = tables.MOST_SPANS
MULTIPLIER = 6364136223846793005  # Knuth's, for a linear congruential generator of 64 bits

# In the order of the fields of `Mix`.
MERGE, HIVE, REATTACH, RELABEL, RETAG, SPLIT, JOIN, ADJOIN, PROPOSE, ARCH = range(10)
KEEP, DISSOLVE, REDRAW, CONSULT = tables.KEEP, tables.DISSOLVE, tables.REDRAW, tables.CONSULT
REDRAW_HOST = tables.REDRAW_HOST
MOST_REDRAWS = 20
SPLIT_REACH = 48
# A span worth this much is proposed on arrival, at this threshold: the networks charge for an
# unfinished sentence in ways that its later words will undo.
FAVOURED = -tables.UNIT // 3
EAGERNESS = 3 * tables.UNIT // 2


@cython.cclass
class Moves:
    def __init__(
        self,
        tree: WindowTree,
        candidates: Candidates,
        networks: tables.TransitionNetworks,
        weights: Weighting,
        trust: int,
        plain: bool,
    ) -> None:
        self.tree, self.candidates, self.bias = tree, candidates, networks.bias
        self.tags = len(networks.bias) - len(networks.mother_values)
        self.slack = round(weights.slack * tables.UNIT)
        self.doubt = round(weights.doubt * tables.UNIT)
        self.trust, self.plain, self.guided, self.forcing = trust, plain, False, False
        self.rng_state = self.threshold = self.weighed = self.accepted = self.changes = 0
        self.first = self.last = self.host = self.graft = self.outer = self.inner = 0

    def below(self, limit: int) -> int:
        """A random whole number from 0 up to, but not including, `limit`."""
        self.rng_state = self.rng_state * MULTIPLIER + 1
        return cython.cast(cython.int, ((self.rng_state >> 32) * limit) >> 32)

    def bernoulli(self, percent: int) -> bool:
        return self.below(100) < percent

    def attempt(self, kind: int, word: int, threshold: int) -> None:
        self.threshold = threshold
        self.guided = self.bernoulli(self.trust)
        if kind == MERGE:
            self.merge(word)
        elif kind == HIVE:
            self.hive(word)
        elif kind == REATTACH:
            self.reattach(word, False)
        elif kind == RELABEL:
            self.relabel(self.node_at(word, False), NO_LABEL)
        elif kind == RETAG:
            self.retag(word)
        elif kind == SPLIT:
            self.split(word)
        elif kind == JOIN:
            self.join(word)
        elif kind == ADJOIN:
            self.adjoin(word)
        elif kind == PROPOSE:
            self.propose(word)
        elif kind == ARCH:
            self.arch(word)
        else:
            self.divide(word)

    def settle(self, old: int) -> None:
        if not self.forcing and self.hopeless(self.tree.evidence_gain()):
            self.tree.abandon()
        else:
            self.weighed += 1
            if self.tree.settle(old, self.threshold):
                self.accepted += 1
                self.changes += self.tree.last_gain != 0

    def hopeless(self, change: int) -> bool:
        """Whether a move that changes the evidence by this much can be refused out of hand."""
        lost = change + self.slack + self.threshold < 0
        self.weighed += lost
        return lost

    # Choosing nodes and labels

    def node_at(self, word: int, leaves: bool) -> int:
        """A random node that begins or ends with the word, or else the lowest that holds it."""
        tree = self.tree
        node = tree.leaf(word)
        if not leaves:
            node = tree.mother[node]
        above, choices = tree.mother[node], 1
        while tree.label[above] < tree.sentence and (
            tree.first[above] == word or tree.last[above] == word + 1
        ):
            above = tree.mother[above]
            choices += 1
        for _ in range(self.below(choices)):
            node = tree.mother[node]
        return node

    def cover(self, first: int, last: int) -> int:
        """The lowest node, other than a leaf, that holds all these words."""
        tree = self.tree
        node = tree.mother[tree.leaf(first)]
        while tree.last[node] < last:
            node = tree.mother[node]
        return node

    def sentence_of(self, word: int) -> int:
        tree = self.tree
        place = tree.count[tree.root] - 1
        while tree.first[tree.daughters[tree.root, place]] > word:
            place -= 1
        return tree.daughters[tree.root, place]

    def kind_of(self, node: int) -> int:
        label = self.tree.label[node]
        if label >= 0:
            return self.tags + label
        return self.candidates.tags[self.tree.first[node] & MASK, ~label]

    def draw_label(self, mark: int) -> int:
        """A label for the nodes on the stack from `mark` up, biased by the first and the last."""
        tree = self.tree
        # A few blind draws keep every tree within reach.
        slot = self.below(BIAS_SLOTS + 1)
        if slot == BIAS_SLOTS:
            return self.below(tree.sentence)
        first, last = self.kind_of(tree.stack[mark]), self.bias.shape[0]
        if tree.height - mark > 1:
            last = self.kind_of(tree.stack[tree.height - 1])
        return self.bias[first, last, slot]

    def choose(self, label: int, mark: int, policy: int) -> int:
        """The label for what is left, on the stack from `mark` up, of a node that had `label`."""
        tree = self.tree
        if label >= tree.sentence or tree.height == mark:
            return label
        if policy == CONSULT:
            first, last = tree.first[tree.stack[mark]], tree.last[tree.stack[tree.height - 1]]
            if last - first <= REACH:
                return self.candidates.best_label(first, last, self.doubt)
        if policy == DISSOLVE:
            return NO_LABEL
        if policy == REDRAW or tree.height == mark + 1:
            return self.draw_label(mark)
        return label

    def any_policy(self) -> int:
        if self.plain:
            return KEEP
        draw = self.below(100)
        if self.guided:
            return CONSULT
        return KEEP if draw < 70 else DISSOLVE if draw < 80 else REDRAW

    # Moves within one mother

    def merge(self, word: int) -> None:
        """Replaces a node by its daughters."""
        tree = self.tree
        node = self.node_at(word, False)
        if tree.label[node] >= tree.sentence or self.hopeless(-tree.evidence[node]):
            return
        mother, place = tree.mother[node], tree.place(node)
        tree.push_daughters(mother, 0, place)
        tree.push_daughters(node, 0, tree.count[node])
        tree.push_daughters(mother, place + 1, tree.count[mother])
        tree.drop(node)
        tree.drop(mother)
        label = tree.label[mother]
        if label < tree.sentence and not (self.guided or self.plain) and self.bernoulli(35):
            label = tree.label[node] if self.bernoulli(50) else self.draw_label(0)
        tree.enclose(0, label)
        self.settle(mother)

    def hive(self, word: int) -> None:
        """Puts a run of sisters under a new node."""
        tree = self.tree
        node = self.node_at(word, True)
        mother, start = tree.mother[node], tree.place(node)
        if tree.label[mother] > tree.sentence:
            return
        stop = start + 1
        alone = not tree.is_leaf(node)
        if start > 0 and (stop == tree.count[mother] or self.bernoulli(50)):
            start = self.below(start + 1 - alone)
        elif stop < tree.count[mother]:
            stop = tree.count[mother] - self.below(tree.count[mother] - start - alone)
        elif alone:
            return
        if stop - start == tree.count[mother] and tree.label[mother] < tree.sentence:
            self.relabel(mother, NO_LABEL)
            return
        tree.push_daughters(mother, 0, stop)
        label = self.draw_label(start)
        first, last = tree.first[tree.stack[start]], tree.last[tree.stack[stop - 1]]
        if label < 0 or self.hopeless(self.candidates.bracket_value(first, last, label)):
            tree.abandon()
            return
        tree.enclose(start, label)
        tree.push_daughters(mother, stop, tree.count[mother])
        tree.drop(mother)
        policy = REDRAW if not (self.guided or self.plain) and self.bernoulli(25) else KEEP
        tree.enclose(0, self.choose(tree.label[mother], 0, policy))
        self.settle(mother)

    def divide(self, word: int) -> None:
        """Hives the sisters on each side of a node's edge at once, where either alone would lose.

        It makes `(NP want of money)` into `(NP (NP want) (PP of money))`, and two clauses of one.
        """
        tree = self.tree
        node = self.node_at(word, True)
        mother = tree.mother[node]
        cut = tree.place(node) + (tree.first[node] != word)
        if tree.label[mother] > tree.sentence or not 0 < cut < tree.count[mother]:
            return
        start = self.below(cut) if self.bernoulli(25) else 0
        stop = tree.count[mother]
        if self.bernoulli(25):
            stop -= self.below(stop - cut)
        tree.push_daughters(mother, 0, start)
        self.wrap(mother, start, cut)
        self.wrap(mother, cut, stop)
        tree.push_daughters(mother, stop, tree.count[mother])
        if tree.unused == tree.settled:
            tree.abandon()
            return
        tree.drop(mother)
        policy = REDRAW if self.bernoulli(25) else KEEP
        tree.enclose(0, self.choose(tree.label[mother], 0, policy))
        self.settle(mother)

    def wrap(self, mother: int, start: int, stop: int) -> None:
        """Pushes a run of daughters under a new node, which leaves out punctuation at its ends."""
        tree, end = self.tree, stop
        while start < stop and tree.is_punctuation(tree.daughters[mother, start]):
            tree.push(tree.daughters[mother, start])
            start += 1
        while start < stop and tree.is_punctuation(tree.daughters[mother, stop - 1]):
            stop -= 1
        mark = tree.height
        tree.push_daughters(mother, start, stop)
        label = self.choose(NO_LABEL, mark, CONSULT)
        tree.enclose(mark, self.choose(NO_LABEL, mark, REDRAW) if label < 0 else label)
        tree.push_daughters(mother, stop, end)

    def relabel(self, node: int, label: int) -> None:
        """Gives a phrase the label, or one drawn to suit its daughters if none is given."""
        tree = self.tree
        if tree.label[node] >= tree.sentence:
            return
        tree.push_daughters(node, 0, tree.count[node])
        if label < 0:
            label = self.draw_label(0)
        if label < 0 or label == tree.label[node]:
            tree.abandon()
            return
        value = self.candidates.bracket_value(tree.first[node], tree.last[node], label)
        if self.hopeless(value - tree.evidence[node]):
            tree.abandon()
            return
        tree.drop(node)
        tree.enclose(0, label)
        self.settle(node)

    def retag(self, word: int) -> None:
        """Gives a word another of its candidate tags, and sometimes a phrase to go with it."""
        tree = self.tree
        others = self.candidates.tag_count[word & MASK] - 1
        if others == 0:
            return
        node = tree.leaf(word)
        rank = min(self.below(others), self.below(others))
        rank += rank >= ~tree.label[node]
        tree.drop(node)
        tree.draft_leaf(word, rank)
        mother = tree.mother[node]
        if self.guided or self.bernoulli(50):
            self.settle(node)
        elif tree.count[mother] > 1 and self.bernoulli(30):
            tree.enclose(0, self.draw_label(0))
            self.settle(node)
        else:
            new, place = tree.pop(), tree.place(node)
            tree.push_daughters(mother, 0, tree.count[mother])
            tree.stack[place] = new
            tree.drop(mother)
            label = self.choose(tree.label[mother], 0, REDRAW)
            tree.enclose(0, tree.label[mother] if label < 0 else label)
            self.settle(mother)

    # Moves that carry words from one mother to another

    def arch_node(self, first: int, last: int, leftwards: bool) -> int:
        """A random node on one side of the arch over these words, the keystone included.

        The arch runs from the word before them up to the lowest node that also holds the word after
        them, and down again. It stops short of the root.
        """
        tree = self.tree
        base = first - 1 if leftwards else last
        if not tree.first[tree.root] <= base < tree.last[tree.root]:
            return NO_NODE
        node = above = tree.mother[tree.leaf(base)]
        choices = 1
        while tree.label[above] < tree.sentence and (
            tree.first[above] >= first or tree.last[above] <= last
        ):
            above = tree.mother[above]
            choices += 1
        for _ in range(self.below(choices)):
            node = tree.mother[node]
        return node

    def reattach(self, word: int, relabel: bool) -> None:
        """Gives a node another mother on the arch over it."""
        tree = self.tree
        node = self.node_at(word, True)
        self.first, self.last = tree.first[node], tree.last[node]
        host = self.arch_node(self.first, self.last, self.bernoulli(60))
        mother = tree.mother[node]
        if host < 0 or host == mother:
            if relabel and host == mother:
                self.relabel(host, NO_LABEL)
            return
        if tree.count[mother] == 1 and tree.label[mother] < tree.sentence:
            tree.drop(mother)
        self.graft = node
        self.outer = REDRAW_HOST if relabel else self.any_policy()
        self.transplant(host)

    def arch(self, word: int) -> None:
        """Moves a node to a link or a node of the arch over it.

        The paper's every attempt is a real change, and its test for freezing counts on that.
        """
        weighed = self.weighed
        for _ in range(MOST_REDRAWS):
            if self.bernoulli(50):
                self.adjoin(word)
            else:
                self.reattach(word, True)
            if self.weighed != weighed:
                return

    def adjoin(self, word: int) -> None:
        """Makes a node the sister of one that it borders, under a new mother."""
        tree = self.tree
        node = self.node_at(word, True)
        first, last = tree.first[node], tree.last[node]
        leftwards = self.bernoulli(60)
        base = first - 1 if leftwards else last
        if not tree.first[tree.root] <= base < tree.last[tree.root]:
            return
        sister = self.node_at(base, True)
        if (tree.last[sister] != first) if leftwards else (tree.first[sister] != last):
            sister = tree.leaf(base)
        first, last = min(first, tree.first[sister]), max(last, tree.last[sister])
        if self.hopeless(self.candidates.best_value(first, last)):
            return
        host = tree.mother[sister if self.bernoulli(70) else node]
        self.outer = self.inner = self.any_policy()
        self.bracket(first, last, NO_LABEL, host)

    def propose(self, word: int) -> None:
        """Brackets a span that the evidence lists as ending near the word."""
        tree, candidates = self.tree, self.candidates
        oldest, end = tree.first[tree.root], tree.last[tree.root]
        start = candidates.ticket_from[max(word - 2, oldest) & MASK]
        stop = candidates.ticket_to[min(word + 2, end - 1) & MASK]
        if start == stop:
            return
        draw = start + self.below((stop - start) & candidates.ticket_mask)
        ticket = candidates.tickets[draw & candidates.ticket_mask]
        slot, rank = ticket // MOST_SPANS, ticket % MOST_SPANS
        last = oldest + ((slot - oldest) & MASK) + 1
        first = last - candidates.span_lengths[slot, rank]
        place = 0 if self.bernoulli(80) else self.below(LABELS)
        if first < oldest or self.hopeless(candidates.span_values[slot, rank, place]):
            return
        self.outer = self.inner = self.any_policy()
        self.bracket(first, last, candidates.span_labels[slot, rank, place], NO_NODE)

    def split(self, word: int) -> None:
        """Starts a new sentence at the word, or at a likelier one before it."""
        tree = self.tree
        sentence = self.sentence_of(word)
        if self.guided:
            # Join reaches an old boundary from any word after it, so this must reach as far.
            earliest = max(word - self.below(SPLIT_REACH), tree.first[sentence] + 1)
            word = self.candidates.likeliest_start(earliest, word)
        if tree.first[sentence] < word and not self.hopeless(self.candidates.starts[word & MASK]):
            self.outer, self.inner = self.any_policy(), self.any_policy()
            self.bracket(word, tree.last[sentence], tree.sentence, tree.root)

    def join(self, word: int) -> None:
        """Joins the word's sentence to the one before, as one phrase or side by side."""
        tree = self.tree
        second = self.sentence_of(word)
        place = tree.place(second)
        if place == 0 or self.hopeless(-tree.evidence[second]):
            return
        tree.push_daughters(tree.root, 0, place - 1)
        label = NO_LABEL
        for side in range(2):
            sentence = tree.daughters[tree.root, place - 1 + side]
            top = tree.daughters[sentence, 0]
            tree.drop(sentence)
            if tree.count[sentence] == 1 and not tree.is_leaf(top) and self.bernoulli(50):
                label = tree.label[top]
                tree.drop(top)
                sentence = top
            tree.push_daughters(sentence, 0, tree.count[sentence])
        policy = self.any_policy()
        policy = REDRAW if policy == KEEP and label < 0 else policy
        tree.enclose(place - 1, self.choose(label, place - 1, policy))
        tree.enclose(place - 1, tree.sentence)
        tree.push_daughters(tree.root, place + 1, tree.count[tree.root])
        tree.drop(tree.root)
        tree.enclose(0, tree.text)
        self.settle(tree.root)

    def bracket(self, first: int, last: int, label: int, host: int) -> None:
        """Makes a node of these words. A label or a host that is not given is chosen to suit."""
        tree = self.tree
        cover = self.cover(first, last)
        exists = tree.first[cover] == first and tree.last[cover] == last
        if label == tree.sentence:
            cover = tree.root
        elif exists and tree.label[cover] < tree.sentence:
            if label != tree.label[cover]:
                self.relabel(cover, label)
            return
        if host == NO_NODE:
            host = cover
            if tree.label[cover] == tree.text or self.bernoulli(40):
                host = self.arch_node(first, last, self.bernoulli(60))
        inside = host != NO_NODE and first <= tree.first[host] and tree.last[host] <= last
        if host == NO_NODE or inside:
            host = cover
        if tree.label[host] == tree.text and label != tree.sentence:
            host = self.sentence_of(first)
        self.first, self.last = first, last
        self.gather(cover)
        if label < 0:
            label = self.choose(label, 0, CONSULT if self.inner == CONSULT else REDRAW)
        tree.enclose(0, label)
        if tree.height > 1:
            tree.abandon()
            return
        self.graft = tree.pop()
        self.transplant(host)

    def gather(self, node: int) -> None:
        """Pushes the parts of the node that lie from `first` to `last`."""
        tree = self.tree
        for place in range(tree.count[node]):
            daughter = tree.daughters[node, place]
            if tree.last[daughter] <= self.first or tree.first[daughter] >= self.last:
                continue
            if tree.label[daughter] == tree.sentence:
                self.gather(daughter)
            elif self.first <= tree.first[daughter] and tree.last[daughter] <= self.last:
                tree.push(daughter)
            else:
                mark = tree.height
                self.gather(daughter)
                tree.enclose(mark, self.choose(tree.label[daughter], mark, self.inner))

    def transplant(self, host: int) -> None:
        """Drafts the tree with `graft` under `host`, and settles it."""
        tree = self.tree
        self.host = keystone = host
        while tree.first[keystone] > self.first or tree.last[keystone] < self.last:
            keystone = tree.mother[keystone]
        self.rebuild(keystone)
        label = tree.label[keystone]
        if tree.height > 1 and (
            (self.outer == REDRAW and self.bernoulli(30))
            or (self.outer == REDRAW_HOST and keystone == host)
        ):
            label = self.choose(label, 0, REDRAW)
        tree.enclose(0, label)
        self.settle(keystone)

    def rebuild(self, node: int) -> None:
        """Drops the node and pushes its daughters as they are to be after the transplant."""
        tree = self.tree
        tree.drop(node)
        due = node == self.host
        for place in range(tree.count[node]):
            daughter = tree.daughters[node, place]
            first, last = tree.first[daughter], tree.last[daughter]
            if due and first >= self.first:
                tree.push(self.graft)
                due = False
            holds_host = (
                node != self.host
                and first <= tree.first[self.host]
                and tree.last[self.host] <= last
            )
            if not holds_host and (last <= self.first or first >= self.last):
                tree.push(daughter)
            elif (
                holds_host
                or first < self.first
                or last > self.last
                or tree.label[daughter] == tree.sentence
            ):
                mark = tree.height
                self.rebuild(daughter)
                policy = self.outer
                if policy == REDRAW_HOST and daughter == self.host:
                    policy = REDRAW
                tree.enclose(mark, self.choose(tree.label[daughter], mark, policy))
        if due:
            tree.push(self.graft)

    def arrive(self, word: int) -> None:
        """Adds a word with its likeliest tag, as a sentence if a boundary is likely before it."""
        tree = self.tree
        tree.draft_leaf(word, 0)
        self.graft, self.first, self.last = tree.stack[0], word, word + 1
        self.host = tree.root
        if tree.count[tree.root] == 0 or self.candidates.starts[word & MASK] > 0:
            tree.enclose(0, tree.sentence)
            self.graft = tree.stack[0]
        else:
            self.host = self.sentence_of(word - 1)
            top = tree.daughters[self.host, 0]
            if not self.trust and tree.count[self.host] == 1 and not tree.is_leaf(top):
                self.host = top
        tree.pop()
        self.outer = KEEP
        self.rebuild(tree.root)
        tree.enclose(0, tree.text)
        tree.settle(tree.root, 1 << 30)
        tree.idle[word & MASK] = 0

    def propose_favoured(self, word: int) -> None:
        """Proposes each likely span that ends with the word. It is part of the word's arrival."""
        candidates, slot = self.candidates, word & MASK
        weighed, accepted = self.weighed, self.accepted
        self.threshold, self.outer, self.inner = EAGERNESS, CONSULT, CONSULT
        for rank in range(candidates.span_count[slot]):
            first = word + 1 - candidates.span_lengths[slot, rank]
            favoured = candidates.span_values[slot, rank, 0] >= FAVOURED
            if favoured and first >= self.tree.first[self.tree.root]:
                label = candidates.span_labels[slot, rank, 0]
                self.bracket(first, word + 1, label, self.cover(first, word + 1))
        self.weighed, self.accepted = weighed, accepted

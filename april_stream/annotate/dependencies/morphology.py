"""Each word's universal tag and features, from its Penn tag and its place among the dependencies.

A model's weights belong to these columns, so a change here needs a new `storage.VERSION`.
"""

from collections.abc import Iterable
from typing import NamedTuple

from april_stream.annotate.dependencies.attachment import Arcs
from april_stream.annotate.dependencies.nodes import NOTHING, Node
from april_stream.annotate.perceptron.network import Perceptron, Row

COLUMNS = 25
_SUBJECTS = frozenset(("nsubj", "nsubj:pass", "nsubj:outer", "csubj", "csubj:pass"))
_AUXILIARIES = frozenset(("aux", "aux:pass", "cop"))
_RELATIVES = frozenset(("WDT", "WP"))


class Morphology(NamedTuple):
    upos: str
    feats: str


class Tagger(NamedTuple):
    settled: dict[tuple[str, str], int]
    """The outcomes of the common words and tags that have only one. This saves time."""
    outcomes: tuple[Morphology, ...]
    perceptron: Perceptron

    def tags(self, words: list[Node], arcs: Arcs) -> list[Morphology]:
        numbers = [self.settled.get(word.leaf[:2], -1) for word in words]
        places = [place for place, number in enumerate(numbers) if number < 0]
        chosen = self.perceptron.logits(rows_of(words, arcs, places)).argmax(1).tolist()
        for place, number in zip(places, chosen, strict=True):
            numbers[place] = number
        return [self.outcomes[number] for number in numbers]


def rows_of(words: list[Node], arcs: Arcs, places: Iterable[int]) -> list[Row]:
    # Each list has a blank at the end, which also serves before the first word and above the root.
    leaves = [*[word.leaf for word in words], NOTHING.leaf]
    heads, relations = [*arcs.heads, -1], [*arcs.relations, ""]
    subjects, auxiliaries, firsts, nexts = _dependents(arcs)
    coordinated = {heads[place] for place, own in enumerate(relations) if own == "conj"}
    # In a headline, a capital says little.
    capitals = 4 * sum([leaf.shape[:1] == "X" for leaf in leaves[1:]]) // len(words)
    rows: list[Row] = []
    for place in places:
        leaf, head, relation = leaves[place], heads[place], relations[place]
        predicate = head if relation in _AUXILIARIES else place
        subject, auxiliary = subjects[predicate], auxiliaries[predicate]
        if subject < 0 and relations[predicate] == "conj":
            subject = subjects[heads[predicate]]
            auxiliary = auxiliaries[heads[predicate]] if auxiliary < 0 else auxiliary
        # The verb agrees with the antecedent of a relative pronoun.
        if leaves[subject].tag in _RELATIVES and relations[predicate] == "acl:relcl":
            subject = heads[predicate]
        before, after, above = leaves[place - 1], leaves[place + 1], leaves[head]
        rows.append((
            *leaf, leaf.word[-2:], words[place].above[0], relation,
            before.word, before.tag, before.shape, after.word, after.tag, after.shape,
            above.word, above.tag, above.shape, f"{leaf.shape} {capitals}",
            relations[head], relations[heads[head]],
            leaves[subject].word, "CC" if subject in coordinated else leaves[subject].tag,
            leaves[auxiliary].word, leaves[firsts[place]].word,
            relations[firsts[place]], relations[nexts[place]],
        ))  # fmt: skip
    return rows


def _dependents(arcs: Arcs) -> tuple[list[int], list[int], list[int], list[int]]:
    """Each word's subject, last auxiliary, first dependent, and first dependent after it, or -1."""
    subjects, auxiliaries, firsts, nexts = ([-1] * (len(arcs.heads) + 1) for _ in range(4))
    for place, (head, relation) in enumerate(zip(arcs.heads, arcs.relations, strict=True)):
        if relation in _SUBJECTS:
            subjects[head] = place
        elif relation in _AUXILIARIES:
            auxiliaries[head] = place
        if relation != "punct" and head >= 0:
            if firsts[head] < 0:
                firsts[head] = place
            if place > head and nexts[head] < 0:
                nexts[head] = place
    return subjects, auxiliaries, firsts, nexts

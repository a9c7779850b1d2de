"""Teaching the attacher, on the parser's own trees, which may not agree with the dependencies."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import groupby

from april_stream.annotate.dependencies.attachment import UNSPECIFIED, UP, Attacher, Outcome
from april_stream.annotate.dependencies.nodes import NOTHING, Node, nodes_of
from april_stream.annotate.dependencies.options import COLUMNS, options_in
from april_stream.annotate.perceptron.network import Row
from april_stream.train.dependencies.treebank import Example
from april_stream.train.perceptron import Examples, Hyperparameters
from april_stream.tree import Dependency

Link = tuple[int, Outcome]
"""The place of a sister or of an option, and the outcome."""

_LEAST_MOVES = 40
# A kind of pair is barred if it was seen this often, and was right in less than this share.
_LEAST_SIGHTINGS = 50
_LEAST_SHARE = 0.01


def learn_attacher(trees: Sequence[Example], hyper: Hyperparameters) -> Attacher:
    barred, outcomes = _survey(trees)
    numbers = {outcome: number for number, outcome in enumerate(outcomes)}
    examples = Examples(COLUMNS)
    for rows, link in _choices(trees, barred):
        if link is None:
            examples.add(rows, None)
        else:
            option, outcome = link
            examples.add(rows, (option, numbers.get(outcome, numbers[Outcome(outcome.relation)])))
    return Attacher(barred, outcomes, examples.fit(len(outcomes), hyper))


def _survey(trees: Sequence[Example]) -> tuple[frozenset[str], tuple[Outcome, ...]]:
    """The kinds of pair to bar, and the outcomes that are worth having."""
    seen: Counter[str] = Counter()
    right: Counter[str] = Counter()
    uses: Counter[Outcome] = Counter()
    for rows, link in _choices(trees, ()):
        seen.update([row[0] for row in rows])
        if link:
            right[rows[link[0]][0]] += 1
            uses[link[1]] += 1
    common = (kind for kind, count in seen.items() if count >= _LEAST_SIGHTINGS)
    barred = frozenset(kind for kind in common if right[kind] < _LEAST_SHARE * seen[kind])
    plain = {Outcome(outcome.relation) for outcome in [UNSPECIFIED, *uses]}
    return barred, tuple(sorted(plain | {o for o, count in uses.items() if count >= _LEAST_MOVES}))


def _choices(
    trees: Sequence[Example], barred: Container[str]
) -> Iterator[tuple[list[Row], Link | None]]:
    """For each daughter that can be right, its rows and its answer, which is None for a head."""
    for analysis, gold in trees:
        words, phrases = nodes_of(analysis)
        padded = [*words, NOTHING]
        for phrase, links in _links(words, phrases, [word.dependency for word in gold]):
            _, pairs, rows = options_in(phrase, padded, barred)
            for place, group in groupby(zip(pairs, rows, strict=True), lambda each: each[0][0]):
                own = {sister: row for (_, sister), row in group}
                if place not in links:
                    continue
                if (link := links[place]) is None:
                    yield list(own.values()), None
                elif link[0] in own:
                    yield list(own.values()), (list(own).index(link[0]), link[1])


def _links(
    words: list[Node], phrases: list[Node], gold: list[Dependency]
) -> Iterator[tuple[Node, dict[int, Link | None]]]:
    """For each phrase that branches, what the dependencies say of its daughters, by place."""
    # A phrase's head word is the highest of its words, and is punctuation only if they all are.
    ranks = [(own.deprel == "punct", _depth(word, gold)) for word, own in enumerate(gold)]
    head_words = {word: word.first for word in words}
    for phrase in phrases:
        own = [head_words[daughter] for daughter in phrase.daughters]
        head_words[phrase] = min(own, key=ranks.__getitem__)
        if len(own) > 1:
            head = own.index(head_words[phrase])
            found = ((n, _link(phrase, own, n, head, gold)) for n in range(len(own)) if n != head)
            yield phrase, {head: None, **{place: link for place, link in found if link}}


def _link(
    phrase: Node, head_words: list[int], place: int, head: int, gold: list[Dependency]
) -> Link | None:
    """None if the tree has put the daughter too far from its head."""
    *_, target, relation = gold[head_words[place]]
    if target is None:
        return None
    holders = (n for n, d in enumerate(phrase.daughters) if d.first <= target < d.last)
    sister = next(holders, head)
    if sister == place:
        return None
    reached = head_words[sister]
    if gold[reached].head == target:
        return sister, Outcome(relation, UP)
    if gold[target].head == reached:
        return sister, Outcome(relation, gold[target].deprel)
    return (sister, Outcome(relation)) if phrase.first <= target < phrase.last else None


def _depth(word: int, gold: list[Dependency]) -> int:
    depth = 0
    # The bound keeps a treebank's cycle from hanging the training.
    while (head := gold[word].head) is not None and depth < len(gold):
        word, depth = head, depth + 1
    return depth

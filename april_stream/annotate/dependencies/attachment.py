"""Heads and relations: in each phrase one daughter is the head, and the rest attach to sisters."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from april_stream.annotate.dependencies.nodes import NOTHING, Node
from april_stream.annotate.dependencies.options import Options, options_in
from april_stream.annotate.perceptron.network import Perceptron, odds_of

UP = "^"
_LONGEST_MOVE = 40


class Outcome(NamedTuple):
    relation: str
    move: str = ""
    """Where the head is, if it is not the sister's head word: `UP` for that word's own head, or
    the relation of one of its dependents. In "let [me go]", both words depend on "let"."""


UNSPECIFIED = Outcome("dep")


class Arcs(NamedTuple):
    """For each word, its head's index, which is -1 for the root, and its relation."""

    heads: list[int]
    relations: list[str]


class Attacher(NamedTuple):
    barred: frozenset[str]
    """Kinds of pair that were common and hardly ever right. Passing them over saves time."""
    outcomes: tuple[Outcome, ...]
    perceptron: Perceptron

    def arcs(self, words: list[Node], phrases: list[Node]) -> Arcs:
        """Always one tree. The phrases come daughters first."""
        padded = [*words, NOTHING]
        options = {p: options_in(p, padded, self.barred) for p in phrases if len(p.daughters) > 1}
        logits = self.perceptron.logits([row for own in options.values() for row in own.rows])
        outcomes = map(self.outcomes.__getitem__, logits.argmax(1).tolist())
        scores = zip(odds_of(logits).sum(1).tolist(), outcomes, strict=True)
        heads, relations, moves = [-1] * len(words), ["root"] * len(words), []
        head_words = {word: word.first for word in words}
        for phrase in phrases:
            if phrase not in options:
                head_words[phrase] = head_words[phrase.daughters[0]]
                continue
            own = [head_words[daughter] for daughter in phrase.daughters]
            head, links = _spanning_tree(len(own), options[phrase], scores)
            head_words[phrase] = own[head]
            for place, (sister, (relation, move)) in links.items():
                heads[own[place]], relations[own[place]] = own[sister], relation
                if move:
                    moves.append((own[place], move))
        arcs = Arcs(heads, relations)
        for word, move in moves:
            heads[word] = _moved_head(arcs, word, move)
        return arcs


def _spanning_tree(
    size: int, options: Options, scores: Iterator[tuple[float, Outcome]]
) -> tuple[int, dict[int, tuple[int, Outcome]]]:
    """The head daughter, and each other's sister and outcome. It uses up a score for each pair.

    The head is the daughter least likely to attach. Then the likeliest pairs that close no cycle
    are taken.
    """
    scored = list(zip(options.pairs, islice(scores, len(options.pairs)), strict=True))
    totals = [1.0] * size
    for (place, _), (odds, _) in scored:
        totals[place] += odds
    head = min(options.heads, key=totals.__getitem__)
    ranked = [(odds / totals[pair[0]], pair, outcome) for pair, (odds, outcome) in scored]
    ranked.sort(reverse=True)
    links: dict[int, tuple[int, Outcome]] = {}
    tops = list(range(size))
    for _, (place, sister), outcome in ranked:
        if place != head and place not in links and (top := _top(tops, sister)) != place:
            tops[place], links[place] = top, (sister, outcome)
    if len(links) < size - 1:
        links = {place: (head, UNSPECIFIED) for place in range(size) if place != head} | links
    return head, links


def _top(tops: list[int], place: int) -> int:
    """The daughter that this one hangs from so far, by union-find."""
    while tops[place] != place:
        tops[place] = tops[tops[place]]
        place = tops[place]
    return place


def _moved_head(arcs: Arcs, word: int, move: str) -> int:
    """A word goes only to its head's head or to another of its dependents, so no cycle forms."""
    heads, relations = arcs
    head = heads[word]
    if move == UP:
        return head if heads[head] < 0 else heads[head]
    near = range(max(0, word - _LONGEST_MOVE), min(len(heads), word + _LONGEST_MOVE))
    found = [n for n in near if heads[n] == head and relations[n] == move and n != word]
    return min(found, key=lambda other: abs(other - word), default=head)

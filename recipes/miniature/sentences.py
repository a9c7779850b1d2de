"""Sentences from a toy grammar, with their trees in each treebank's format."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple


class Tag(NamedTuple):
    universal: str
    susanne: str
    words: str


_TAGS = {
    "DT": Tag("DET", "AT", "the a every"),
    "JJ": Tag("ADJ", "JJ", "old quiet green small"),
    "NN": Tag("NOUN", "NN1c", "ferry keeper lamp harbour letter gate"),
    "NNP": Tag("PROPN", "NP1f", "Ada Oslo Texas"),
    "PRP": Tag("PRON", "PPH1", "it you"),
    "VBD": Tag("VERB", "VVDv", "watched painted followed opened"),
    "VB": Tag("VERB", "VV0v", "watch paint follow open"),
    "MD": Tag("AUX", "VMo", "will can"),
    "IN": Tag("ADP", "II", "near behind with"),
    "WDT": Tag("PRON", "CST", "that"),
    "UH": Tag("INTJ", "UH", "well um"),
    ",": Tag("PUNCT", "YC", ","),
    ".": Tag("PUNCT", "YF", "."),
}
_SUSANNE_LABELS = {"NP": "Ns", "PP": "P", "SBAR": "Fr", "S": "S", "SQ": "S"}
_HEAD, _EMPTY = "", "-NONE-"


class Node(NamedTuple):
    label: str
    relation: str
    """To the sister that is the head of their mother."""
    daughters: tuple["Node", ...] = ()
    word: str = ""

    def leaves(self) -> list["Node"]:
        if self.word:
            return [] if self.label == _EMPTY else [self]
        return [leaf for daughter in self.daughters for leaf in daughter.leaves()]


class Author:
    def __init__(self, seed: int = 0) -> None:
        self._random = Random(seed)

    def sentences(self, count: int) -> list[Node]:
        return [_capitalised(self._sentence()) for _ in range(count)]

    def _sentence(self) -> Node:
        subject = self._noun_phrase("NP-SBJ", "nsubj")
        if self._chance(0.15):
            modal, mark = self._leaf("MD", "aux"), Node(".", "punct", word="?")
            return Node("SQ", _HEAD, (modal, subject, self._verb_phrase("VB"), mark))
        parts = [subject, self._verb_phrase("VBD"), self._leaf(".", "punct")]
        if self._chance(0.2):
            parts[:0] = Node("INTJ", "discourse", (self._leaf("UH"),)), self._leaf(",", "punct")
        return Node("S", _HEAD, tuple(parts))

    def _verb_phrase(self, tag: str) -> Node:
        parts = [self._leaf(tag), self._noun_phrase("NP", "obj")]
        if self._chance(0.4):
            place = self._leaf("IN", "case"), self._noun_phrase("NP", _HEAD)
            parts.append(Node("PP-LOC", "obl", place))
        return Node("VP", _HEAD, tuple(parts))

    def _noun_phrase(self, label: str, relation: str) -> Node:
        if self._chance(0.3):
            return Node(label, relation, (self._leaf(self._random.choice(["PRP", "NNP"])),))
        parts = [self._leaf("DT", "det"), self._leaf("NN")]
        if self._chance(0.3):
            parts.insert(1, self._leaf("JJ", "amod"))
        if self._chance(0.15):
            parts = [Node("NP", _HEAD, tuple(parts)), self._relative_clause()]
        return Node(label, relation, tuple(parts))

    def _relative_clause(self) -> Node:
        gap = Node("NP-SBJ", "nsubj", (Node(_EMPTY, _HEAD, word="*T*-1"),))
        clause = Node("S", _HEAD, (gap, self._verb_phrase("VBD")))
        return Node("SBAR", "acl:relcl", (Node("WHNP-1", "nsubj", (self._leaf("WDT"),)), clause))

    def _leaf(self, tag: str, relation: str = _HEAD) -> Node:
        return Node(tag, relation, word=self._random.choice(_TAGS[tag].words.split()))

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability


def _capitalised(node: Node) -> Node:
    if node.word:
        return node._replace(word=node.word.capitalize())
    return node._replace(daughters=(_capitalised(node.daughters[0]), *node.daughters[1:]))


def marked_words(sentences: list[Node]) -> list[tuple[str, str]]:
    """Each word, with the mark that follows it."""
    words: list[tuple[str, str]] = []
    for leaf in (leaf for sentence in sentences for leaf in sentence.leaves()):
        is_mark = leaf.relation == "punct"
        words.append((words.pop()[0], leaf.word) if is_mark else (leaf.word, ""))
    return words


def text(sentences: list[Node]) -> str:
    """Two sentences to a paragraph."""
    pairs = (marked_words(sentences[first : first + 2]) for first in range(0, len(sentences), 2))
    return "\n\n".join(" ".join(map("".join, words)) for words in pairs) + "\n"


def penn(sentences: list[Node]) -> str:
    def bracketed(node: Node) -> str:
        return f"({node.label} {node.word or ' '.join(map(bracketed, node.daughters))})"

    return "".join(f"( {bracketed(sentence)})\n" for sentence in sentences)


def susanne(name: str, sentences: list[Node]) -> str:
    def fields(node: Node) -> list[list[str]]:
        if node.word:
            return [[_TAGS[leaf.label].susanne, leaf.word, "-", "."] for leaf in node.leaves()]
        rows = [row for daughter in node.daughters for row in fields(daughter)]
        if rows and (label := _SUSANNE_LABELS.get(node.label.partition("-")[0])):
            rows[0][-1] = f"[{label}{rows[0][-1]}"
            rows[-1][-1] += f"{label}]"
        return rows

    rows = [row for sentence in sentences for row in fields(sentence)]
    return "".join(
        "\t".join([f"{name}:{number:04}.03", "-", *row]) + "\n" for number, row in enumerate(rows)
    )


def conllu(name: str, sentences: list[Node]) -> str:
    lines = [f"# newdoc id = {name}"]
    for number, sentence in enumerate(sentences, 1):
        leaves = sentence.leaves()
        places = {id(leaf): place for place, leaf in enumerate(leaves, 1)}
        arcs = {id(leaf): (places[id(head)], relation) for leaf, head, relation in _arcs(sentence)}
        lines += [f"# sent_id = {name}-{number}", f"# text = {' '.join(w.word for w in leaves)}"]
        for place, leaf in enumerate(leaves, 1):
            head, relation = arcs.get(id(leaf), (0, "root"))
            cells = place, leaf.word, leaf.word.lower(), _TAGS[leaf.label].universal, leaf.label
            lines.append("\t".join(map(str, [*cells, "_", head, relation, "_", "_"])))
        lines.append("")
    return "\n".join(lines) + "\n"


def _arcs(node: Node) -> Iterator[tuple[Node, Node, str]]:
    for daughter in node.daughters:
        if daughter.relation != _HEAD and daughter.leaves():
            yield _head_word(daughter), _head_word(node), daughter.relation
        yield from _arcs(daughter)


def _head_word(node: Node) -> Node:
    while not node.word:
        node = next(daughter for daughter in node.daughters if daughter.relation == _HEAD)
    return node

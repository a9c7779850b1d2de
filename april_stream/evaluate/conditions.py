"""The forms in which a treebank's text can be given to the parser."""

from typing import NamedTuple

from april_stream.grammar.scheme import Scheme
from april_stream.train.styles import spoken
from april_stream.treebank import Analysis, Document, words_of

CONDITIONS = {"raw": "text", "speech": "words", "tokens": "tokens", "tagged": "tagged"}
"""Each condition's input format."""


class Trial(NamedTuple):
    text: str
    gold: list[Analysis]


def trial_of(document: Document, condition: str, scheme: Scheme) -> Trial:
    gold = document.sentences
    if condition == "speech":
        gold = spoken(gold, scheme.silent)
    if condition in ("raw", "speech"):
        return Trial("".join(word.gap + word.text for word in words_of(gold)), gold)
    pattern = "{0.text}/{1}" if condition == "tagged" else "{0.text}"
    lines = (" ".join(map(pattern.format, s.words, s.tags)) for s in gold)
    return Trial("".join(f"{line}\n" for line in lines), gold)

"""benepar's attributes of spans and tokens, so that a program written for it runs on these trees.

A constituent there is a range of tokens: one word, or all the phrases that cover the range.
"""

from collections.abc import Callable, Iterator
from functools import partial

from spacy.tokens import Span, Token

from april_stream.spacy.trees import trees_over
from april_stream.tree import Tree

_ESCAPES = str.maketrans({"{": "-LCB-", "}": "-RCB-", "[": "-LSB-", "]": "-RSB-"})


def register() -> None:
    """Takes no name that benepar, or anything else, has already set."""
    for name, getter in _GETTERS.items():
        if not Span.has_extension(name):
            Span.set_extension(name, getter=getter)
    for name in "labels", "parse_string", "parent":
        if not Token.has_extension(name):
            Token.set_extension(name, getter=partial(_of_token, _GETTERS[name]))


def _of_token(getter: Callable[[Span], object], token: Token) -> object:
    return getter(token.doc[token.i : token.i + 1])


def _chain(span: Span) -> list[Tree]:
    """Outermost first. benepar has no root, so that is left out unless it is all there is.

    White space has none, and is no error, since programs ask it of every token or sentence.
    """
    trees = trees_over(span)
    if not trees and span.text.strip():
        raise ValueError(f"{span.text[:60]!r} is not a constituent of a parsed sentence")
    return trees[1:] if len(trees) > 1 and trees[0].parent is None else trees


def _labels(span: Span) -> tuple[str, ...]:
    chain = _chain(span)
    is_word = chain and len(chain[0].tokens) == 1
    return tuple(tree.label for tree in (chain[:-1] if is_word else chain))


def _parse_string(span: Span) -> str:
    chain = _chain(span)
    return str(chain[0]).translate(_ESCAPES) if chain else ""


def _children(span: Span) -> Iterator[Span]:
    chain = _chain(span)
    daughters = chain[-1].children if chain and len(chain[-1].tokens) > 1 else ()
    # An empty element has no tokens, so it can have no span.
    return (span.doc.char_span(each.start, each.end) for each in daughters if each.text)


def _constituents(span: Span) -> Iterator[Span]:
    phrases = [phrase for top in _chain(span)[:1] for phrase in top.walk() if phrase.tokens]
    extents = {(phrase.start, phrase.end) for phrase in phrases}
    extents |= {(token.start, token.end) for top in phrases[:1] for token in top.tokens}
    mothers_first = sorted(extents, key=lambda extent: (extent[0], -extent[1]))
    return (span.doc.char_span(*extent) for extent in mothers_first)


def _parent(span: Span) -> Span | None:
    chain = _chain(span)
    mother = chain[0].parent if chain else None
    if mother is None or len(mother.tokens) == len(chain[0].tokens):
        return None
    return span.doc.char_span(mother.start, mother.end)


_GETTERS: dict[str, Callable[[Span], object]] = {
    "labels": _labels,
    "parse_string": _parse_string,
    "constituents": _constituents,
    "children": _children,
    "parent": _parent,
}

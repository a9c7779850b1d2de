"""Reading a pattern in the language of Tregex (Levy and Andrew 2006).

pattern     = node {"|" node}
node        = target [conditions]
target      = "(" pattern ")" | description
conditions  = conjunction {"|" conjunction}
conjunction = condition {["&"] condition}
condition   = ("!" | "?") condition | "[" conditions "]" | "(" conditions ")" | relation target
description = ["!"] ["@"] (label {"|" label} {"#1%variable"} | "=name" | "~name") ["=name"]

The "|" between labels has no space on either side. With one, it begins another pattern.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

import regex

from april_stream.search.expressions import MOST_COPIED, copied, expression_of, source_of
from april_stream.search.labels import Description, PatternError
from april_stream.search.matching import (
    AllOf,
    AnyOf,
    Captured,
    Chain,
    Condition,
    Named,
    Not,
    Pattern,
    Perhaps,
    Reference,
    Related,
)
from april_stream.search.relations import RELATIONS, Relation, numbered

DEEPEST = 50
"""How far brackets, `!` and `?` may nest."""

_ANY_NODE, _THE_ROOT = -1, 1
_SPACE = re.compile(r"\s*")
_RELATION = "|".join(map(re.escape, sorted(RELATIONS, key=len, reverse=True)))
_STARTS_CONDITION = r"[\s!(]*+(?:[<>$%.,:\[?]|==)"
_NAME = r"[^\s()/|@!#%&=?\[\]<>~.,$:{};]+"
# Tregex takes the end of PRP$ for a relation. Where no node follows, it can only be the tag's.
_LITERAL = rf"{_NAME}(?:\$(?=\s*(?:\Z|[)\]|&;}}<>])|\s+{_STARTS_CONDITION}))?"
_EXPRESSION = r"/((?:\\.|[^\\/])*+)/"
# A number is the place of a daughter if it touches the relation, or if a node follows it.
_PLACE = rf"(?=-?[0-9])|\s+(?=-?[0-9]+(?!\s*{_STARTS_CONDITION})(?:\s*[!(@/~]|\s+(?:=|{_NAME})))"
_A_NODE = "a label, a /regular expression/, __ or ("


class _Node(NamedTuple):
    description: Description | Reference | int
    conditions: list[Condition]


@lru_cache(maxsize=64)
def compiled(text: str) -> Pattern:
    return _Reader(text).whole()


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._place = text, 0
        self._open: list[str] = []
        """What encloses the place, outermost first: `!`, `?`, `[` for conditions, `(` for nodes."""
        self._copied = 0
        self._names: list[str] = []
        self._descriptions: list[Description] = []

    def whole(self) -> Pattern:
        description, conditions = self._pattern()
        self._expect(r"\Z", "a relation such as <, or the end of the pattern")
        assert not isinstance(description, Reference), "nothing is named before the first node"
        return Pattern(description, AllOf(conditions), self._names, self._descriptions)

    def _pattern(self) -> _Node:
        nodes = [self._node()]
        while self._take(r"\|\|?"):
            nodes.append(self._node())
        if len(nodes) == 1:
            return nodes[0]
        return _Node(_ANY_NODE, [AnyOf([Related(RELATIONS["=="], *node) for node in nodes])])

    def _node(self) -> _Node:
        node = self._target()
        if self._take(rf"(?={_STARTS_CONDITION}|[!(])"):
            node.conditions.append(self._conditions())
        return node

    def _target(self) -> _Node:
        if not self._take(r"\("):
            return self._described()
        with self._nested("("):
            node = self._pattern()
        self._expect(r"\)", "a relation or )")
        return node

    def _conditions(self) -> Condition:
        choices = [self._conjunction()]
        while self._take(rf"\|(?=\s*{_STARTS_CONDITION})"):
            choices.append(self._conjunction())
        return AnyOf(choices) if choices[1:] else choices[0]

    def _conjunction(self) -> Condition:
        parts = [self._condition()]
        while self._take(rf"&|(?={_STARTS_CONDITION}|[!(])"):
            parts.append(self._condition())
        return AllOf(parts) if parts[1:] else parts[0]

    def _condition(self) -> Condition:
        if not (opener := self._take(r"[!?\[(]")):
            return self._related()
        with self._nested(opener[0].replace("(", "[")):
            if opener[0] in "!?":
                return (Not if opener[0] == "!" else Perhaps)([self._condition()])
            condition, closer = self._conditions(), "]" if opener[0] == "[" else ")"
        self._expect(re.escape(closer), f"a relation or {closer}")
        return condition

    def _related(self) -> Condition:
        if self._take(r"<\.\.\."):
            return self._all_daughters()
        return Related(self._relation(), *self._target())

    def _relation(self) -> Relation | Chain:
        if chain := self._take(r"([<>.,])\+"):
            return Chain(chain[1], self._links())
        if counted := self._take(rf"(<<<|<|>)(-?)(?:{_PLACE})(-?[0-9]{{1,9}})"):
            place = -abs(int(counted[3])) if counted[2] else int(counted[3])
            if not place:
                raise self._error("a number from 1 up, or from -1 down", counted.start(3))
            return numbered(counted[1], place)
        return RELATIONS[self._expect(_RELATION, "a relation such as <")[0]]

    def _links(self) -> Description:
        """The nodes that a chain passes through. A regular expression needs no brackets."""
        if bare := self._take(r"(!?)\s*(?=/)"):
            return Description([self._label()], basic=False, negated=bool(bare[1]))
        opener = self._expect(r"[(\[]", "( and the label of the chain's nodes")[0]
        closer = "]" if opener == "[" else ")"
        negated, basic = self._prefixes()
        links = Description(self._choices(basic, spaced=True), basic, negated)
        self._expect(re.escape(closer), f"{closer} after the label of the chain's nodes")
        return links

    def _all_daughters(self) -> Condition:
        self._expect("{", "{")
        parts: list[Condition] = []
        with self._nested("("):
            while self._take(";" if parts else "(?!})"):
                parts.append(Related(numbered("<", len(parts) + 1), *self._pattern()))
        self._expect("}", "a relation, ; or }")
        return AllOf([*parts, Not([Related(numbered("<", len(parts) + 1), _ANY_NODE, [])])])

    def _described(self) -> _Node:
        negated, basic = self._prefixes()
        if mark := self._take("[=~]"):
            name = self._expect(_NAME, "a name")
            if name[0] not in self._names:
                raise self._error("a name that an earlier node was given", name.start())
            return _Node(Reference(name[0], mark[0] == "~", basic, negated), self._name())
        if not negated and self._take(r"_ROOT_(?![\w-])"):
            return _Node(_THE_ROOT, self._name())
        # No other pattern can begin inside a group of conditions, so there a space does no harm.
        brackets = [opener for opener in self._open if opener in "(["]
        choices = self._choices(basic, spaced=brackets[-1:] == ["["])
        description = Description(choices, basic, negated)
        self._descriptions.append(description)
        captures: list[Condition] = []
        while capture := self._take(rf"#([0-9]{{1,9}})%({_NAME})"):
            group = int(capture[1])
            if negated or any(isinstance(c, str) or c.groups < group for c in choices):
                raise self._error("a group of the regular expression before it", capture.start(1))
            captures.append(Captured(capture[2], description, group))
        return _Node(description, captures + self._name())

    def _prefixes(self) -> tuple[bool, bool]:
        return bool(self._take("!")), bool(self._take("@"))

    def _choices(self, basic: bool, spaced: bool) -> list[str | regex.Pattern[str]]:
        bar = r"\|\s*" if spaced else r"(?<!\s)\|"
        # `@NP|@VP` can only be meant for `@NP|VP`.
        again = "@?" if basic else ""
        choices = [self._label()]
        while self._take(rf"{bar}{again}(?=/|{_NAME})"):
            choices.append(self._label())
        return choices

    def _label(self) -> str | regex.Pattern[str]:
        if not self._take("(?=/)"):
            literal = self._expect(_LITERAL, _A_NODE)[0]
            return regex.compile("") if literal == "__" else literal
        if not (expression := self._take(_EXPRESSION)):
            raise self._error("a / to close the regular expression", len(self._text))
        source = source_of(expression[1])
        self._copied += copied(source)
        if self._copied > MOST_COPIED:
            wanted = f"repeats that come to no more than {MOST_COPIED:,} characters, written out"
            raise self._error(wanted, expression.start())
        try:
            return expression_of(source)
        except (regex.error, RecursionError, OverflowError, ValueError, KeyError) as error:
            cause = getattr(error, "msg", "too complex")
            raise self._error(f"a regular expression ({cause})", expression.start()) from None

    def _name(self) -> list[Condition]:
        if not self._take("=(?!=)"):
            return []
        name = self._expect(_NAME, "a name")
        if "!" in self._open and name[0] not in self._names:
            raise self._error("no new name under !, where no node is found", name.start())
        if name[0] not in self._names:
            self._names.append(name[0])
        return [Named(name[0])]

    @contextmanager
    def _nested(self, opener: str) -> Iterator[None]:
        if len(self._open) == DEEPEST:
            raise self._error(f"no more than {DEEPEST} levels of nesting", self._place - 1)
        self._open.append(opener)
        yield
        self._open.pop()

    def _take(self, token: str) -> re.Match[str] | None:
        space = _SPACE.match(self._text, self._place)
        assert space
        match = re.compile(token, re.DOTALL).match(self._text, space.end())
        self._place = (match or space).end()
        return match

    def _expect(self, token: str, wanted: str) -> re.Match[str]:
        if match := self._take(token):
            return match
        raise self._error(wanted, self._place)

    def _error(self, wanted: str, place: int) -> PatternError:
        rest = self._text[place:].split()
        found = repr(rest[0][:20]) if rest else "the end"
        return PatternError(f"pattern, column {place + 1}: expected {wanted}; found {found}")

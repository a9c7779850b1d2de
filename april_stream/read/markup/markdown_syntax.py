"""CommonMark with GitHub's tables, footnotes and task lists, by markdown-it."""

import re
from collections import ChainMap
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

DEEPEST = 100

Links = dict[str, Any]
"""The link targets that have been defined, by name."""

_FOOTNOTE = re.compile(r"\[\^[^\s\]]{1,100}\]")
# Displayed mathematics, the fence of a container, and a line for a site's template engine.
_EXTENSION = re.compile(
    r"(?m)(?:\$\$(?:[^$\n]|\n(?!\n))++\$\$|:::.*|\{%.*%\}|\{\{[<%].*[>%]\}\})[ \t]*$"
)
_OPEN_MATHEMATICS = re.compile(r"\$\$(?:[^$\n]|\n(?!\n))*+\Z")
# Some of markdown-it's inline rules take time in proportion to the square of their text.
_STRETCH = re.compile(r".{1,8000}(?:\s|\Z)|.{8000}", re.DOTALL)
_INSIDE_BRACKETS = r"[^\[\]\\`]++|\\.|`[^`]{1,200}+`|`"
_LABEL = rf"\[(?:{_INSIDE_BRACKETS}|\[(?:{_INSIDE_BRACKETS}|\[[^\[\]]*+\])*+\])*+\]"
_BRACKETS = re.compile(rf"!?{_LABEL}(?:{_LABEL}|(?!\[))", re.DOTALL)
_UNMATCHED = re.compile(r"!?\[(?:\[*(?=\[{3}))?")
_NAMED_LINK = re.compile(rf"(?<![\w\]])(?=({_LABEL})\[([^\[\]\n]{{0,100}})\])", re.DOTALL)
_LETTER = re.compile(r"[^\W\d]")
# In text that markdown-it has left as it is, what more text could yet make into mark-up.
_OPENER = re.compile(
    r"""[`{] | \*[^\s*] | (?<![^\W_])_+[^\s_] | ~~[^\s~] | <[A-Za-z/!?] | \]\( | \[[^\]]*+\Z
      | \[[^\]]*+\[""",
    re.VERBOSE,
)


def blocks(text: str, links: Links, ended: bool) -> list[Token]:
    """Their inline mark-up is left for `inlines`. Definitions are added to `links`."""
    return _markdown().parse(text, {"references": links, "ended": ended})


def inlines(text: str, links: Links) -> list[Token]:
    """Link targets are often defined at the end, so `[text][name]` is taken on trust."""
    found: list[Token] = []
    for stretch in _STRETCH.findall(text):
        trusted: Links = {
            " ".join((name or label[1:-1]).upper().split()): {"href": "", "title": ""}
            for label, name in (_NAMED_LINK.findall(stretch) if "][" in stretch else ())
            if _LETTER.search(label)
        }
        env = {"references": ChainMap(trusted, links)}
        found += _markdown().inline.parse(stretch, _markdown(), env, [])
    return found


def is_left_open(tokens: list[Token]) -> bool:
    """Whether some mark among these inlines may be waiting for its partner."""
    texts = [token.content if token.type == "text" else "." for token in tokens]
    return bool(_OPENER.search("".join(texts)))


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"maxNesting": DEEPEST, "inline_definitions": True})
    # Without text_join, an entity or an escape stays a token of its own, with its spelling.
    markdown.enable(["table", "strikethrough"]).disable(["inline", "text_join"])
    markdown.block.ruler.before("reference", "footnote", _skip_footnote)
    markdown.block.ruler.before("reference", "extension", _skip_extension, {"alt": ["paragraph"]})
    markdown.inline.ruler.before("link", "footnote", _skip_footnote_mark)
    markdown.inline.ruler.before("link", "bracket", _keep_unmatched_bracket)
    return markdown


def _skip_footnote(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    mark = _FOOTNOTE.match(state.src, state.bMarks[first] + state.tShift[first])
    if not mark or not state.src.startswith(":", mark.end()):
        return False
    _skip(state, first, next((line for line in range(first + 1, end) if state.isEmpty(line)), end))
    return True


def _skip_extension(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    place = state.bMarks[first] + state.tShift[first]
    found = _EXTENSION.match(state.src, place)
    if not found and not state.env["ended"]:
        found = _OPEN_MATHEMATICS.match(state.src, place)
    if found and not silent:
        _skip(state, first, min(first + 1 + found[0].count("\n"), end))
    return bool(found)


def _skip(state: StateBlock, first: int, end: int) -> None:
    state.line = end
    state.push("skipped", "", 0).map = [first, end]


def _skip_footnote_mark(state: StateInline, silent: bool) -> bool:
    if mark := _FOOTNOTE.match(state.src, state.pos, state.posMax):
        if not silent:
            state.push("footnote_mark", "", 0).content = mark[0]
        state.pos = mark.end()
    return bool(mark)


def _keep_unmatched_bracket(state: StateInline, silent: bool) -> bool:
    """The rule for links would search on from each of these, and from each that it then met."""
    bracket = _UNMATCHED.match(state.src, state.pos, state.posMax)
    if not bracket or _BRACKETS.match(state.src, state.pos, state.posMax):
        return False
    if not silent:
        state.pending += bracket[0]
    state.pos = bracket.end()
    return True

"""The regular expressions in a pattern, which are written as for Java."""

import re

import regex

MOST_COPIED = 20_000
"""How many characters the repeats in one pattern may add to it, once they are written out."""

_QUOTED = re.compile(r"\\Q(.*?)(?:\\E|\Z)|\\.")
_VERBOSE = re.compile(r"\(\?[a-zA-Z0-9]*x")
_PART = r"""
    (?P<ignored> \(\?\#[^)]*+\)? | \s COMMENT ) | \\[pPN]\{[^{}()]*+\} | \\.
  | (?P<set> \[ \^?+ \]?+ (?: \\.?+ | [^\[\]] | (?&set) )*+ \]?+ )
  | \{ (?P<least> [0-9\s]++ ) (?: ,[0-9\s]*+ )? \}
  | .
"""


def source_of(written: str) -> str:
    r"""Java quotes with \Q and \E, which `regex` lacks."""
    return _QUOTED.sub(lambda m: m[0] if m[1] is None else regex.escape(m[1]), written)


def expression_of(source: str) -> regex.Pattern[str]:
    # Version 1 has Java's nested sets, such as [a-z&&[^aeiou]].
    return regex.compile(source, regex.VERSION1)


def copied(source: str) -> int:
    """About how many characters the repeats add, counted no further than the limit.

    `regex` makes a copy of what is repeated for each time that it must occur. So repeats inside
    repeats multiply, and twenty characters can ask for gigabytes.

    >>> copied("a{3}b*"), copied("(ab){10}"), copied("(a+)+")
    (3, 40, 6)
    """
    parts = _PART.replace("COMMENT", r"| \#[^\n]*+" if _VERBOSE.search(source) else "")
    added = size = 0
    last = 1
    group_starts = []
    for part in regex.finditer(parts, source, regex.VERBOSE | regex.DOTALL):
        if digits := "1" if part[0] == "+" else "".join((part["least"] or "").split()):
            copies = last * int(digits.lstrip("0")[:10] or 0)
            added, size = added + copies, size + copies
        size += len(part[0])
        if part[0] == "(":
            group_starts.append(size - 1)
        elif part[0] == ")" and group_starts:
            last = size - group_starts.pop()
        elif not part["ignored"]:
            last = len(part[0])
        if added > MOST_COPIED:
            break
    return added

"""What a pattern says of a node's label: `NP`, `/^VB/`, `!@NP|VP`, `__`."""

import re
from collections.abc import Sequence

import regex

from april_stream.errors import SettingsError

_CACHED_LABELS = 1 << 16
_SECONDS_FOR_A_LABEL = 2.0
_CATEGORY = re.compile(r"(?:-[^-]*-|.?)[^-=|#^~_:]*")


class PatternError(SettingsError, ValueError):
    """A pattern cannot be read, or asks for too much work."""


def category_of(label: str) -> str:
    """What `@` sees of a label: all that comes before the first mark of an annotation.

    >>> category_of("NP-SBJ=2"), category_of("-NONE-"), category_of(":")
    ('NP', '-NONE-', ':')
    """
    match = _CATEGORY.match(label)
    assert match
    return match[0]


class Description(dict[str, str]):
    """Maps each label met so far to "1" if it fits and "0" if not.

    Those digits, joined, spell in binary the set of a tree's nodes that fit, and no Python code
    need run for each node.
    """

    def __init__(
        self, choices: Sequence[str | regex.Pattern[str]], basic: bool, negated: bool
    ) -> None:
        self.literals = {choice for choice in choices if isinstance(choice, str)}
        self.expressions = [choice for choice in choices if not isinstance(choice, str)]
        self._basic, self._negated = basic, negated

    def fitting(self, labels: list[str]) -> int:
        return int("".join(map(self.__getitem__, reversed(labels))), 2)

    def group(self, label: str, number: int) -> str | None:
        """What a group of the regular expression captures in a label that fits."""
        match = self._search(category_of(label) if self._basic else label)
        return match[number] if match else None

    def __missing__(self, label: str) -> str:
        if len(self) >= _CACHED_LABELS:
            self.clear()
        seen = category_of(label) if self._basic else label
        fits = seen in self.literals or self._search(seen) is not None
        digit = self[label] = "1" if fits != self._negated else "0"
        return digit

    def _search(self, label: str) -> regex.Match[str] | None:
        for expression in self.expressions:
            try:
                if match := expression.search(label, timeout=_SECONDS_FOR_A_LABEL):
                    return match
            except TimeoutError:
                cause = f"/{expression.pattern}/ takes too long over {label[:40]!r}"
                raise PatternError(f"pattern: {cause}") from None
        return None

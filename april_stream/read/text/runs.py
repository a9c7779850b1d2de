"""Cutting a stream of text into runs of visible characters, in bounded memory."""

import re
from collections.abc import Iterator

import regex

SPACE = r"\s\u200b\u2060-\u2064\ufeff"
"""White space and its zero-width kin, for use inside a character class."""
LONGEST_RUN = 2000
LONGEST_GAP = 10_000

_RUN = re.compile(f"([{SPACE}]{{0,{LONGEST_GAP}}})([^{SPACE}]{{0,{LONGEST_RUN}}})")


_REACH = 300


class TooSoonError(Exception):
    """How a run is read depends on text that has not come yet."""


def ahead(pattern: regex.Pattern, text: str, place: int, ended: bool) -> regex.Match[str] | None:
    """A match in the text from this place on, with places counted from there.

    The pattern must never give back what it has taken. The input's end looks like a paragraph's.
    """
    rest = text[place : place + _REACH]
    is_whole = ended or len(rest) == _REACH
    found = pattern.match(rest + "\n\n." if is_whole else rest, partial=not is_whole)
    if found and found.partial:
        raise TooSoonError
    return found


class Runs:
    def __init__(self) -> None:
        self.held = ""
        """The text that has been fed and not yet taken."""
        self.offset = 0
        """Where `held` begins in the input."""

    def scan(self, text: str, ended: bool) -> Iterator[re.Match[str]]:
        """Matches in `held` of a gap and the whole run after it.

        The run is empty where it is yet to come, or where the gap is too long to keep. A match is
        taken when the next is asked for, so a caller that needs more text can `keep` it instead.
        """
        self.held += text
        for match in _RUN.finditer(self.held):
            if match.end() == len(self.held) and not (ended and match[2]):
                self.keep(match)
                return
            yield match

    def keep(self, match: re.Match[str]) -> None:
        """Ends a scan, keeping this match and all after it for the next."""
        self.held = self.held[match.start() :]
        self.offset += match.start()

    @property
    def gap(self) -> str:
        """The white space at the head of what is held."""
        return next(_RUN.finditer(self.held))[1]

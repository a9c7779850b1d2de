"""The name and time that head a turn in a plain-text transcript, as in `Ann Lee  0:03`."""

import re
from typing import NamedTuple

from april_stream.read.signatures import CLOCK, PROPER_NAME, SPELT_TIME
from april_stream.read.speech.transcript import seconds

_TIME = rf"(?P<start>{CLOCK})(?:\s*(?:[-–]|-->)\s*(?P<end>{CLOCK}))?"
_BRACKETED = rf"[\[(]{_TIME}[\])]"
_ANY_NAME = r"(?P<name>[^\s:\[(](?:[^:\t]{0,58}?[^\s:,;?!])?)"
_NAME = rf"(?P<name>{PROPER_NAME})"
_REST = r"(?:\s+(?P<text>.*))?"


class Head(NamedTuple):
    start: float
    end: float | None
    name: str | None
    text: str
    """What follows on the same line."""
    is_doubtful: bool
    """Whether a line of speech could look the same: `Tuesday 10:30`, or `10:30 is late`."""


_SURE = [
    rf"(?:{SPELT_TIME})?{_TIME}",
    rf"{_TIME}{SPELT_TIME}(?P<text>.*)",
    rf"{_BRACKETED}:?(?:\s*[-–](?=\s))?{_REST}",
    rf"\[(?P<name>[^\[\]]{{1,60}})\]\s+{_TIME}{_REST}",
    rf"{_ANY_NAME}(?:\s\s+|\t|:\s+|\s[-–|•]\s){_TIME}",
    rf"{_ANY_NAME}:?\s*{_BRACKETED}:",
    rf"{_NAME}:?\s*{_BRACKETED}:?{_REST}",
    rf"{_NAME}(?::?\s\s+|:?\t){_TIME}(?:\s\s+|\t)(?P<text>.*)",
]
_DOUBTFUL = [
    rf"{_NAME}\s(?:{_TIME}|(?P<spelt>{SPELT_TIME}))",
    rf"{_NAME}:\s(?=[0-9]{{2}}:){_TIME}\s(?P<text>.*)",
    rf"{_TIME}(?:\s*[-–|](?=\s))?\s+(?P<text>.*)",
]
_LAYOUTS = [(re.compile(each), each in _DOUBTFUL) for each in _SURE + _DOUBTFUL]
_UNITS = {"h": 3600, "m": 60, "s": 1}


def head_of(line: str) -> Head | None:
    """
    >>> head_of("Ann Lee (01:02): We left.")[:4]
    (62.0, None, 'Ann Lee', 'We left.')
    """
    for layout, is_doubtful in _LAYOUTS:
        if found := layout.fullmatch(line):
            parts = found.groupdict()
            start = seconds(parts["start"]) if parts["start"] else spelt_seconds(parts["spelt"])
            end = seconds(parts["end"]) if parts["end"] else None
            return Head(start or 0.0, end, parts.get("name"), parts.get("text") or "", is_doubtful)
    return None


def spelt_seconds(text: str) -> float | None:
    """Pages give each time again in words for screen readers, and a copy has both.

    >>> spelt_seconds("1 minute, 5 seconds"), spelt_seconds("5 cents")
    (65, None)
    """
    if not re.fullmatch(SPELT_TIME, text):
        return None
    return sum(int(count) * _UNITS[unit] for count, unit in re.findall(r"([0-9]+) (.)", text))

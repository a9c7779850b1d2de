"""Cutting a stream of JSON into objects, each given with its line as soon as it closes.

Only brackets and strings are followed here. `json` checks and decodes each object.
"""

import json
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from april_stream.errors import InputError
from april_stream.read.reader import Source

_OUTSIDE = re.compile(r"[^\s\ufeff\x1a,]")
_STRUCTURE = re.compile(r'["{}\[\]]')
_IN_STRING = re.compile(r'["\\\n]')
_LINE_END = re.compile("\n")
_LAST_KEY = re.compile(r'"(\w+)"\s*:\s*\[$')
_SURROGATE = re.compile("[\ud800-\udfff]")
_LONGEST_RECORD = 1 << 24
_MOST_NAMED = 20
_LONGEST_ASIDE = 100_000
# Round JSON that was copied from somewhere: a comment, or a line of a code fence.
_ASIDE = re.compile(r"(?:```|//|#)[^\r\n]*+[\r\n]|/\*.*?\*/", re.DOTALL)


@dataclass(frozen=True)
class Record:
    """A JSON object, whose fields are checked as they are asked for. Null counts as absent."""

    fields: dict[str, Any]
    place: str
    text_as_written: str = ""
    offset: int = 0
    """Where `text_as_written` begins in the input."""
    is_listed: bool = False
    """Whether it is one of a list that another object holds."""

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def has(self, *keys: str) -> bool:
        return any(self.fields.get(key) is not None for key in keys)

    def text(self, *keys: str) -> str:
        """The first of these fields that is present. One must be."""
        text = self._first(keys, str, "a string")
        if text is None:
            raise self.fault(f'"{keys[0]}" is missing')
        return _SURROGATE.sub("\ufffd", text)

    def number(self, *keys: str) -> float | None:
        """Some wrappers write their numbers as strings."""
        written = self._first(keys, (float, str), "a number")
        try:
            number = None if written is None else float(written)
        except ValueError:
            raise self.fault(f'"{next(filter(self.has, keys))}" is not a number') from None
        return number if number is not None and math.isfinite(number) else None

    def milliseconds(self, key: str) -> float | None:
        """A time that is given in them, in seconds."""
        return None if (time := self.number(key)) is None else time / 1000

    def label(self, *keys: str) -> str | None:
        """A name that may be written as a number, or be missing."""
        if isinstance(name := self._first(keys, (str, float), "a string"), float):
            return f"{name:.15g}"
        return self.text(*keys) if name else None

    def flag(self, *keys: str) -> bool:
        return bool(self._first(keys, bool, "true or false"))

    def record(self, key: str) -> "Record":
        return Record(self._first([key], dict, "an object") or {}, self.place)

    def records(self, *keys: str) -> list["Record"]:
        entries = self._first(keys, list, "a list") or []
        if not all(isinstance(entry, dict) for entry in entries):
            raise self.fault(f'"{next(filter(self.has, keys))}" is not a list of objects')
        return [Record(entry, self.place) for entry in entries]

    def _first(self, keys: Collection[str], kind: type | tuple[type, ...], called: str) -> Any:
        for key in filter(self.has, keys):
            if not isinstance(self.fields[key], kind):
                raise self.fault(f'"{key}" is not {called}')
            return self.fields[key]
        return None


@dataclass
class _Open:
    """A value whose end has not yet come."""

    line: int
    depth: int
    offset: int
    is_object: bool
    text: str = ""
    tail: list[str] = field(default_factory=list)
    size: int = 0

    def add(self, text: str) -> None:
        self.tail.append(text)
        self.size += len(text)

    def whole(self) -> str:
        self.text, self.tail = self.text + "".join(self.tail), []
        return self.text


class JsonRecords:
    """Reads objects that follow one another, or that are the elements of a list.

    The objects in a list under one of `list_keys` are given singly. The object that holds the list
    comes after them, with an empty object in the place of each.

    A fault in a record of one line is told to `fail`, and reading goes on at the next line.
    """

    def __init__(
        self, source: Source, list_keys: Collection[str] = (), longest: int = _LONGEST_RECORD
    ) -> None:
        self._source, self._name = source, source.name
        self._list_keys, self._longest = list_keys, longest
        self.broken = 0
        """How many lines have been passed over."""
        self._is_lines = self._skipping = False
        """Whether a record has taken one line, and whether the rest of this line is to be lost."""
        self._offset, self._aside = 0, ""
        self._line, self._depth = 1, 0
        self._last_line, self._at_line_start = 1, True
        """That of the last character that is not white space."""
        self._in_string = self._escaped = False
        self._list_depth: int | None = None
        self._open: list[_Open] = []

    def feed(self, text: str, ended: bool) -> Iterator[Record]:
        text, self._aside, place = self._aside + text, "", 0
        while place < len(text):
            match = self._next_mark().search(text, place + (self._escaped and text[place] != "\n"))
            self._escaped = False
            self._keep(text[place : match.start() if match else None])
            if not match:
                break
            place = match.end()
            if self._skipping:
                self._skipping = False
                self._keep(match[0])
            elif self._open or match[0] not in "`/#":
                yield from self._act_or_skip(match[0])
            elif aside := _ASIDE.match(
                text + "\n" if ended else text, place - 1, place + _LONGEST_ASIDE
            ):
                self._keep(aside[0])
                place = aside.end()
            elif not ended and len(text) < place + _LONGEST_ASIDE:
                self._aside = text[place - 1 :]
                break
            else:
                yield from self._act_or_skip(match[0])
        if ended and self._open:
            self._end_record()

    def _next_mark(self) -> re.Pattern[str]:
        if self._skipping:
            return _LINE_END
        if self._in_string:
            return _IN_STRING
        return _STRUCTURE if self._open else _OUTSIDE

    def _act_or_skip(self, mark: str) -> Iterator[Record]:
        if mark == "{" and self._is_cut_short():
            self._end_record()
        is_line = self._is_one_line(self._line)
        try:
            yield from self._act(mark)
        except InputError as error:
            if not is_line:
                raise
            self._pass_over(error)
            self._skipping = mark != "\n"

    def _is_one_line(self, line: int) -> bool:
        """Whether what is being read is a line of JSON Lines, which is on this line."""
        if not self._open:
            return self._is_lines
        return self._open[0].is_object and self._open[0].line == line

    def _is_cut_short(self) -> bool:
        """Whether an object that opens here is the next record, and no part of the open one."""
        if not self._open or not self._at_line_start or not self._is_one_line(self._last_line):
            return False
        return self._is_lines or not self._open[0].whole().rstrip().endswith(("[", ":", "},"))

    def _end_record(self) -> None:
        """Reports the open record, which has no end."""
        is_line = self._is_one_line(self._last_line)
        try:
            self._decode(self._open[-1])
        except InputError as error:
            if not is_line:
                raise
            self._pass_over(error)

    def _pass_over(self, error: InputError) -> None:
        self.broken += 1
        if self.broken <= _MOST_NAMED:
            more = "; no more will be listed" if self.broken == _MOST_NAMED else ""
            self._source.fail(f"{error}{more}")
        self._open, self._depth, self._list_depth = [], 0, None
        self._in_string, self._is_lines = False, True

    def _keep(self, text: str) -> None:
        if visible := text.rstrip():
            self._last_line = self._line + visible.count("\n")
        self._at_line_start = text.endswith("\n") if text else self._at_line_start
        self._line += text.count("\n")
        self._offset += len(text)
        if self._open:
            value = self._open[-1]
            value.add(text)
            if value.size > self._longest:
                raise self._fault(value.line, "the record that starts here is too long")

    def _act(self, mark: str) -> Iterator[Record]:
        if not self._open and mark not in "{[":
            raise self._fault(self._line, f"expected a JSON object, found {mark!r}")
        if not self._open or (
            mark == "{" and self._depth == self._list_depth and not self._in_string
        ):
            self._open.append(_Open(self._line, self._depth, self._offset, mark == "{"))
        self._keep(mark)
        if mark == "\n":
            self._decode(self._open[-1])
        elif mark == "\\":
            self._escaped = True
        elif mark == '"':
            self._in_string = not self._in_string
        elif mark in "{[":
            self._depth += 1
            if mark == "[" and self._opens_list():
                self._list_depth = self._depth
        else:
            yield from self._close()

    def _opens_list(self) -> bool:
        if self._depth == 2 and len(self._open) == 1 and self._list_keys:
            key = _LAST_KEY.search(self._open[0].whole()[-200:])
            return bool(key and key[1] in self._list_keys)
        return self._depth == 1

    def _close(self) -> Iterator[Record]:
        if self._depth == self._list_depth:
            self._list_depth = None
        self._depth -= 1
        if self._depth != self._open[-1].depth:
            return
        value = self._open.pop()
        if self._open:
            self._open[-1].add("{}" + "\n" * (self._line - value.line))
        decoded = self._decode(value)
        if isinstance(decoded, dict):
            self._is_lines |= not self._open and value.line == self._line
            is_listed = bool(self._open) and value.depth > 1
            yield Record(decoded, f"{self._name}:{value.line}", value.text, value.offset, is_listed)
        elif any(element != {} for element in decoded):
            raise self._fault(value.line, "expected a list of JSON objects")

    def _decode(self, value: _Open) -> Any:
        text = value.whole()
        try:
            return json.loads(text.rstrip(" \t\r"), parse_int=float)
        except json.JSONDecodeError as error:
            if error.pos >= len(text.rstrip()) and not self._in_string:
                raise self._fault(value.line, "the record that starts here never ends") from None
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            raise self._fault(value.line + error.lineno - 1, f"broken JSON: {cause}") from None
        except RecursionError:
            raise self._fault(value.line, "the JSON is nested too deeply") from None

    def _fault(self, line: int, cause: str) -> InputError:
        return InputError(f"{self._name}:{line}: {cause}")

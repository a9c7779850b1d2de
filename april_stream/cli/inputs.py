"""The text of the files and pipes named on the command line."""

import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from io import BufferedIOBase
from pathlib import Path
from typing import cast

from april_stream.errors import InputError
from april_stream.read.decode import decoded, open_input

STANDARD_INPUT = Path("-")


@dataclass(frozen=True)
class Inputs:
    encoding: str | None
    warn: Callable[[str], None]
    advance: Callable[[int], object] = lambda size: None
    """Told of each run of bytes that has been dealt with."""

    def pieces(self, path: Path) -> Iterator[str]:
        with _standard_input() if path == STANDARD_INPUT else open_input(path) as file:
            done = 0
            for text in decoded(file, str(path), self.encoding, self.warn):
                yield text
                position = file.tell() if file.seekable() else done + len(text)
                self.advance(position - done)
                done = position


def _standard_input() -> nullcontext[BufferedIOBase]:
    if sys.stdin is None:
        raise InputError("-: standard input is closed")
    return nullcontext(cast(BufferedIOBase, sys.stdin.buffer))


def total_size(paths: list[Path]) -> int | None:
    """In bytes, or None if there is a pipe among them."""
    return sum(path.stat().st_size for path in paths) if all(map(Path.is_file, paths)) else None

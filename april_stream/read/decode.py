"""Bytes to text."""

import codecs
from collections.abc import Callable, Iterator
from io import BufferedIOBase
from pathlib import Path

from april_stream.errors import InputError

_READ_SIZE = 1 << 13


def decoded(
    file: BufferedIOBase,
    name: str,
    encoding: str | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Iterator[str]:
    """The text of a file or pipe, in pieces, each as soon as it is there."""
    decoder = codecs.getincrementaldecoder(encoding or "utf-8-sig")()
    line = 1
    while True:
        try:
            data = file.read1(_READ_SIZE)
            text = decoder.decode(data, final=not data)
        except OSError as error:
            raise InputError(f"{name}: {error.strerror}") from None
        except UnicodeDecodeError as error:
            good = error.object[: error.start]
            yield good.decode("utf-8-sig")
            raise InputError(f"{name}:{line + good.count(10)}: not UTF-8 text") from None
        line += text.count("\n")
        yield text
        if not data:
            return


def open_input(path: Path) -> BufferedIOBase:
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def read_whole(path: Path) -> str:
    """For treebanks, config files and the like, which are not streamed."""
    with open_input(path) as file:
        return "".join(decoded(file, str(path)))

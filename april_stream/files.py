"""Writing a file so that a failure leaves what was there before."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO


@dataclass
class Replacement:
    file: BinaryIO
    path: Path | None
    """The name that the file is to take. None throws it away."""


@contextmanager
def replacing(path: Path) -> Iterator[Replacement]:
    """A temporary file that takes its name if the block ends without an exception."""
    target = path.resolve()
    # A device or a named pipe must be written to, not replaced.
    in_place = path.exists() and not path.is_file()
    temporary = path if in_place else target.with_name(f".{target.name[:200]}.{os.getpid()}.part")
    try:
        with temporary.open("wb") as file:
            replacement = Replacement(file, target)
            yield replacement
        if replacement.path and not in_place:
            if target.exists():
                temporary.chmod(target.stat().st_mode)
            temporary.replace(replacement.path)
    except OSError as error:
        if error.filename in (None, str(temporary)):
            error.filename = str(path)
        raise
    finally:
        if not in_place and temporary.exists():
            temporary.unlink()

"""The zip archive round an EPUB, Word or OpenDocument file, and the limits on what is in it."""

import lzma
import unicodedata
import zipfile
import zlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedIOBase
from tempfile import SpooledTemporaryFile
from typing import cast
from xml.parsers import expat

from april_stream.errors import InputError

_MIB = 1 << 20
_LARGEST_ARCHIVE, _LARGEST_TEXT, _LARGEST_LIST = 4096 * _MIB, 256 * _MIB, 16 * _MIB
# Text packs to about a third of its size. Past the first few MiB, this much more is a bomb.
_MOST_PACKING, _FREELY_PACKED = 100, 16 * _MIB
_MOST_LISTED = 300_000
"""Of the tags and attributes in one of an archive's own lists."""
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError),
    *(EOFError, RuntimeError, ValueError, OSError, OverflowError),
)
_IS_ENCRYPTED, _IS_UTF_8 = 1, 1 << 11

Entry = zipfile.ZipInfo
Element = tuple[str, dict[str, str]]


@contextmanager
def opened(chunks: Iterable[bytes], name: str) -> Iterator["Archive"]:
    """A zip's index is at its end, so all of it is first set aside."""
    with SpooledTemporaryFile(_MIB) as file:
        try:
            for chunk in chunks:
                file.write(chunk)
                if file.tell() > _LARGEST_ARCHIVE:
                    raise InputError(f"{name}: an archive of over {_LARGEST_ARCHIVE // _MIB:,} MiB")
            archive = Archive(zipfile.ZipFile(file), name)
        except _DAMAGE as error:
            raise _damaged(name, error) from None
        yield archive


def _damaged(name: str, error: Exception) -> InputError:
    return InputError(f"{name}: the zip archive is truncated or damaged: {error}")


class Archive:
    def __init__(self, file: zipfile.ZipFile, name: str) -> None:
        self._file, self.name = file, name
        self.entries = {path_of(entry): entry for entry in file.infolist()}
        self._folded = {_folded(path): entry for path, entry in self.entries.items()}

    @property
    def has_password(self) -> bool:
        return any(entry.flag_bits & _IS_ENCRYPTED for entry in self.entries.values())

    def find(self, path: str) -> Entry | None:
        """The file system on which it was made may have ignored case, or decomposed accents."""
        return self.entries.get(path) or self._folded.get(_folded(path))

    def entry(self, path: str) -> Entry:
        if entry := self.find(path):
            return entry
        raise self.fault(f"the archive lacks {shown(path)}")

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def check_size(self, entries: Collection[Entry]) -> None:
        size, packed = sum(e.file_size for e in entries), sum(e.compress_size for e in set(entries))
        if entries and not size:
            raise self.fault("the part that should hold its text is empty")
        if size > (most := min(_LARGEST_TEXT, max(_FREELY_PACKED, _MOST_PACKING * packed))):
            cause = f"would unpack to {size // _MIB:,} MiB, and the limit is {most // _MIB:,} MiB"
            raise self.fault(f"its text {cause}")

    def content(self, entry: Entry) -> Iterator[bytes]:
        try:
            with self._file.open(entry) as file:
                while chunk := cast(BufferedIOBase, file).read(1 << 13):
                    yield chunk
        except _DAMAGE as error:
            raise _damaged(self.name, error) from None

    def elements(self, path: str) -> list[Element]:
        """Those of one of the archive's own lists, in order, without their prefixes."""

        def refuse(*declaration: object) -> None:
            raise self.fault(f"{shown(path)} declares entities, which it has no use for")

        if (entry := self.entry(path)).file_size > _LARGEST_LIST:
            raise self.fault(f"{shown(path)} is over {_LARGEST_LIST // _MIB} MiB")
        data = b"".join(self.content(entry)).lstrip()
        if data.count(b"<") + data.count(b"=") > _MOST_LISTED:
            raise self.fault(f"{shown(path)} has over {_MOST_LISTED:,} tags and attributes")
        found: list[Element] = []
        parser = expat.ParserCreate()
        parser.UseForeignDTD(True)
        parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
        parser.StartElementHandler = lambda name, a: found.append((name.rpartition(":")[2], a))
        try:
            parser.Parse(data, True)
        except (expat.ExpatError, LookupError, ValueError) as error:
            raise self.fault(f"{shown(path)} is broken: {error}") from None
        return found


def path_of(entry: Entry) -> str:
    """Many programs write names in UTF-8 without saying so. They are then read as CP437."""
    if not entry.flag_bits & _IS_UTF_8:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def shown(path: str) -> str:
    """A name from inside an archive, made fit for a message."""
    return "".join(c if c.isprintable() else "?" for c in path[:80])


def _folded(path: str) -> str:
    return unicodedata.normalize("NFC", path).casefold().replace("\\", "/")

"""The parts of an EPUB, Word or OpenDocument file that hold its text."""

from collections.abc import Callable, Iterable, Iterator

from april_stream.read import detect
from april_stream.read.bytes import epub
from april_stream.read.bytes.archives import Archive, Entry, opened, path_of, shown


def parts(
    chunks: Iterable[bytes], name: str, fail: Callable[[str], None]
) -> Iterator[tuple[str, Iterator[bytes]]]:
    """The name and the bytes of each, in order."""
    with opened(chunks, name) as archive:
        kind = detect.container(archive)
        entries = epub.chapters(archive, fail) if kind == "epub" else [_body(archive, kind)]
        for entry in entries:
            yield f"{name}/{shown(path_of(entry))}", archive.content(entry)


def _body(archive: Archive, kind: str) -> Entry:
    if archive.has_password or (kind == "odt" and _is_encrypted(archive)):
        raise archive.fault("this document has a password; save it without one")
    entry = archive.entry("content.xml" if kind == "odt" else _main_part(archive))
    archive.check_size([entry])
    return entry


def _is_encrypted(archive: Archive) -> bool:
    manifest = "META-INF/manifest.xml"
    listed = archive.elements(manifest) if archive.find(manifest) else []
    return any(name == "encryption-data" for name, _ in listed)


def _main_part(archive: Archive) -> str:
    """Word on the web calls it document2.xml."""
    for _, link in archive.elements("_rels/.rels") if archive.find("_rels/.rels") else []:
        if link.get("Type", "").endswith("/officeDocument"):
            return link.get("Target", "").removeprefix(".").lstrip("/")
    return "word/document.xml"

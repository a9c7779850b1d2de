"""Which files of an EPUB are the book: the XHTML of its spine, in order."""

import posixpath
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from urllib.parse import unquote

from april_stream.errors import InputError
from april_stream.read.bytes.archives import Archive, Element, Entry, shown

_ENCRYPTION = "META-INF/encryption.xml"
_LICENCES = ("META-INF/rights.xml", "META-INF/sinf.xml", "META-INF/license.lcpl")
# Books without DRM may still scramble their fonts, in one of these two ways.
_FONT_SCRAMBLING = ("http://www.idpf.org/2008/embedding", "http://ns.adobe.com/pdf/enc#RC")
_MARKUP = re.compile(rb"(?:\xef\xbb\xbf)?\s*<|\xff\xfe|\xfe\xff")
# As EPUB 2's guide and EPUB 3's landmarks name them.
_NOT_THE_BOOK = frozenset(
    "cover toc loi lot title-page titlepage copyright-page imprint colophon".split()  # noqa: SIM905
)
# A file that such a page only begins has more bytes than this, and than this for each link.
_LARGEST_PAGE, _BYTES_FOR_LINK = 8192, 400


def chapters(book: Archive, fail: Callable[[str], None]) -> Iterator[Entry]:
    """One that is missing is told to `fail` in its turn."""
    if _is_encrypted(book):
        raise _locked(book)
    roots = book.elements("META-INF/container.xml")
    packages = [a["full-path"] for name, a in roots if name == "rootfile" and "full-path" in a]
    if not packages:
        raise book.fault("the EPUB names no package file")
    package = unquote(packages[0])
    elements = book.elements(package)
    paths = list(_spine(package, elements))
    entries = list(filter(None, map(book.find, paths)))
    book.check_size(entries)
    if not paths:
        raise book.fault("the EPUB's spine lists no text")
    # A licence may be left behind in a book that is no longer locked.
    if any(map(book.find, _LICENCES)) and not all(_is_markup(book, each) for each in entries):
        raise _locked(book)
    extras = _extras(book, package, elements) & set(entries)
    extras = (
        {each for each in extras if _is_one_page(book, each)} if extras < set(entries) else set()
    )
    for path in paths:
        if not (entry := book.find(path)):
            fail(f"{book.name}: the EPUB lacks {shown(path)}, so that chapter is left out")
        elif entry not in extras:
            yield entry


def _spine(package: str, elements: list[Element]) -> Iterator[str]:
    """Leaves out the navigation document, pictures, and what is not in the reading order."""
    items = {item.get("id"): item for name, item in elements if name == "item"}
    for name, reference in elements:
        if name == "itemref" and reference.get("linear") != "no":
            # One that the manifest does not list is missed under the only name that it has.
            item = items.get(idref := reference.get("idref", "")) or {"href": idref}
            if not _is_navigation(item) and not item.get("media-type", "").startswith("image/"):
                yield _resolved(item.get("href", ""), package)


def _extras(book: Archive, package: str, elements: list[Element]) -> set[Entry]:
    """The files that the book itself points to as its contents, title page and the like."""
    links = [(a.get("type", ""), a, package) for name, a in elements if name == "reference"]
    if item := next((a for name, a in elements if name == "item" and _is_navigation(a)), None):
        path = _resolved(item.get("href", ""), package)
        with suppress(InputError):  # The book can be read without it.
            links += [(a.get("epub:type", ""), a, path) for _, a in book.elements(path)]
    extras: set[Entry] = set()
    text: set[Entry] = set()
    for kind, link, base in links:
        target, kinds = link.get("href", ""), set(kind.lower().split())
        if target and (entry := book.find(_resolved(target, base))):
            if kinds & {"text", "bodymatter"}:
                text.add(entry)
            elif kinds & _NOT_THE_BOOK and "#" not in target:
                extras.add(entry)
    return extras - text


def _is_one_page(book: Archive, entry: Entry) -> bool:
    links = sum(chunk.count(b"href") for chunk in book.content(entry))
    return entry.file_size <= _LARGEST_PAGE + _BYTES_FOR_LINK * links


def _is_navigation(item: dict[str, str]) -> bool:
    return "nav" in item.get("properties", "").split()


def _resolved(link: str, base: str) -> str:
    path = posixpath.join(posixpath.dirname(base), unquote(link.partition("#")[0]))
    return posixpath.normpath(path).lstrip("/")


def _is_encrypted(book: Archive) -> bool:
    listed = book.elements(_ENCRYPTION) if book.find(_ENCRYPTION) else []
    scrambled = sum(a.get("Algorithm") in _FONT_SCRAMBLING for _, a in listed)
    return book.has_password or sum(name == "EncryptedData" for name, _ in listed) > scrambled


def _is_markup(book: Archive, entry: Entry) -> bool:
    return bool(_MARKUP.match(next(book.content(entry), b"<")))


def _locked(book: Archive) -> InputError:
    return book.fault("this EPUB is locked by DRM, so its text cannot be read")

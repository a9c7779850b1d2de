"""Telling what is not text, and what it seems to be."""

import re

HEAD = 1024
"""An input is judged by this many bytes."""

# Text has a use for the rest: bell, backspace, tab, the line ends, Ctrl-Z and escape.
CONTROL = re.compile(rb"[\x00-\x06\x0e-\x19\x1c-\x1f]")
# A tenth of random bytes are such controls.
_MOST_CONTROLS = 0.04
_UNKNOWN = "binary data"

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = {
    b"%PDF-": "a PDF",
    b"%!PS-": "a PostScript file",
    b"{\\rtf": "an RTF document",
    ZIP: "a zip archive",
    OLD_OFFICE: "a Word or other Microsoft Office file",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF87a": "a GIF image",
    b"GIF89a": "a GIF image",
    b"II*\0": "a TIFF image",
    b"MM\0*": "a TIFF image",
    b"\x7fELF": "a program",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"\x28\xb5\x2f\xfd": "Zstandard data",
    b"\x1f\x8b": "gzip data",
    b"\xfd7zXZ": "xz data",
    b"SQLite format 3\0": "an SQLite database",
}
"""Beginnings that settle the matter."""

# Prose could begin like some of these, so they count only together with a NUL.
_CLUES = {
    rb"(?:RIF[FX]|RF64)....WAVE|ID3|OggS|fLaC": "a sound recording",
    rb"RIFF....WEBP": "a WebP image",
    rb"....ftyp(?:hei|avif|mif)|BM....\0\0": "an image",
    rb"....ftyp|RIFF....AVI|\x1aE\xdf\xa3": "a video or sound recording",
    rb".{60}BOOKMOBI": "a Kindle book",
    rb".{257}ustar": "a tar archive",
    rb"MZ|\xcf\xfa\xed\xfe": "a program",
}


def is_binary(head: bytes) -> bool:
    """A stray NUL, or a few controls in what is otherwise good UTF-8, leave it text."""
    if b"\0" in head and kind_of(head) != _UNKNOWN:
        return True
    controls = len(CONTROL.findall(head))
    if controls < 2 or controls <= _MOST_CONTROLS * len(head):
        return False
    return b"\0" in head or "\ufffd" in head.decode(errors="replace")[:-1]


def kind_of(head: bytes) -> str:
    r"""
    >>> kind_of(b"%PDF-1.7"), kind_of(b"\0\0\0\0")
    ('a PDF', 'binary data')
    """
    kinds = [kind for clue, kind in _CLUES.items() if re.match(clue, head, re.DOTALL)]
    kinds += [kind for signature, kind in SIGNATURES.items() if head.startswith(signature)]
    return kinds[0] if kinds else _UNKNOWN

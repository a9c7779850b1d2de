"""The Lancaster-Oslo/Bergen corpus: untagged, or tagged in the horizontal or vertical format."""

from april_stream.read.reader import Reader, Source

_REFERENCE = r"[A-R]\d\d[ \t\xa0]{1,4}\d{1,4}[ \t\xa0]"
_CODE = r"""\*\*\[|\*<|(?<=[ |])\^[ *\\{A-Za-z]|\d{3} +-----|[a-z]_[A-Z]{2}"""

# A list of roads could have the same columns, so one of the first lines must also hold a code.
SIGNATURE = (
    rf"[\r\n\ufeff]{{0,8}}(?:{_REFERENCE}[^\r\n]{{0,120}}+[\r\n]{{1,4}}+){{0,60}}?"
    rf"{_REFERENCE}[^\r\n]{{0,120}}?(?:{_CODE})"
)


def reader(source: Source) -> Reader:
    from april_stream.read.lob_file import LobReader

    return LobReader(source)

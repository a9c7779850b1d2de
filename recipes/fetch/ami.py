"""AMI's meetings. Each speaker's channel is a recording."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from recipes.fetch.sources import Files, Sources
from recipes.fetch.talk import COLUMNS, Spoken, table_of, to_hundredths

RELEASE = "ami_public_manual_1.6.2"
NAMESPACE = "http://nite.sourceforge.net/"
_NITE = f"{{{NAMESPACE}}}"
_MARKS = (".", ",", "?", "!")
_FILLED_PAUSES = ("uh", "um")
_STUTTER, _REPARANDUM = "ami_dsfl_16", "ami_dsfl_19"


def tables(sources: Sources) -> Files:
    repository = sources.repository("ami")
    for table, rows in sources.groups("ami", "table").items():
        names = [row["recording"] for row in rows]
        transcripts = repository.read([f"{RELEASE}/words/{name}.words.xml" for name in names])
        recordings = list(map(_words, names, transcripts))
        words = [word for recording in recordings for word in recording.values()]
        if table.startswith("repairs"):
            paths = [f"{RELEASE}/disfluency/{name}.disfluency.xml" for name in names]
            for recording, disfluencies in zip(recordings, repository.read(paths), strict=True):
                _mark_disfluent(recording, set(_repaired(disfluencies)))
            yield f"talk/{table}.tsv", table_of(words, (*COLUMNS, "disfluent"))
        else:
            to_hundredths(words)
            yield f"talk/{table}.tsv", table_of(words)


def _words(recording: str, transcript: bytes) -> dict[int, Spoken]:
    """The timed words, by the number at the end of their ids."""
    words, last = {}, None
    for element in ElementTree.fromstring(transcript).iter("w"):
        text = (element.text or "").replace("_", "")
        start, end = element.get("starttime"), element.get("endtime")
        if element.get("punc"):
            if last and text in _MARKS:
                last.punctuation = text
        elif start and end and any(map(str.isalnum, text)):
            (number,) = _word_numbers(element.attrib[f"{_NITE}id"])
            last = words[number] = Spoken(recording, start, end, text)
    return words


def _repaired(disfluencies: bytes) -> Iterator[int]:
    for element in ElementTree.fromstring(disfluencies).iter("dsfl"):
        pointers = element.findall(f"{_NITE}pointer[@role='dsfl-type']")
        kinds = {pointer.attrib["href"].rstrip(")").partition("(")[2] for pointer in pointers}
        if kinds & {_STUTTER, _REPARANDUM}:
            for child in element.iter(f"{_NITE}child"):
                numbers = _word_numbers(child.attrib["href"])
                yield from range(numbers[0], numbers[-1] + 1)


def _word_numbers(reference: str) -> list[int]:
    """
    >>> _word_numbers("M.A.words.xml#id(M.A.words11)..id(M.A.words12)")
    [11, 12]
    """
    return [int(number) for number in re.findall(r"wordsx?(\d+)", reference)]


def _mark_disfluent(words: dict[int, Spoken], repaired: set[int]) -> None:
    for number, word in words.items():
        if word.word.lower() in _FILLED_PAUSES:
            word.disfluent = "F"
        elif number in repaired:
            word.disfluent = "R"

"""Scoring sentence boundaries in a transcript against the transcriber's stops."""

import csv
from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from april_stream.errors import InputError
from recipes.tables.runs import april_stream

Row = dict[str, str]

_STOPS = (".", "?", "!")
# In a recogniser's output these are silences, so the parser would leave them out.
_SILENCES = ("sil", "sp")


def boundary_score(table: Path, grammar: str, form: str) -> float:
    """Each recording is given in lower case and without marks, as `words` or as `ctm`."""
    with table.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        spoken = (row for row in rows if row["word"].lower() not in _SILENCES)
        recordings = [list(own) for _, own in groupby(spoken, lambda row: row["recording"])]
    with TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.txt") for number in range(len(recordings))]
        for path, recording in zip(paths, recordings, strict=True):
            lines = map(_ctm_line if form == "ctm" else _bare_word, recording)
            path.write_text("".join(lines).lower(), encoding="utf-8")
        options = "--grammar", grammar, "--input", form, "--format", "sentences", "--jobs", "1"
        return boundary_f1(recordings, april_stream(*options, *paths).splitlines())


def _bare_word(row: Row) -> str:
    return f"{row['word']} "


def _ctm_line(row: Row) -> str:
    duration = max(float(row["end"]) - float(row["start"]), 0)
    return f"{row['recording']} 1 {row['start']} {duration:.2f} {row['word']}\n"


def boundary_f1(recordings: Sequence[Sequence[Row]], sentences: Sequence[str]) -> float:
    """A place is a count of letters and digits. The end of a recording is given, and not scored."""
    rows = [row for recording in recordings for row in recording]
    words = [row["word"] for row in rows]
    if _letters("".join(sentences)) != _letters("".join(words)):
        raise InputError("the parser's sentences do not spell the transcript's words")
    given = {0, *_ends("".join(row["word"] for row in recording) for recording in recordings)}
    ends = zip(_ends(words), rows, strict=True)
    wanted = {end for end, row in ends if row["punctuation"] in _STOPS} - given
    found = set(_ends(sentences)) - given
    return 200 * len(wanted & found) / max(len(wanted) + len(found), 1)


def _ends(pieces: Iterable[str]) -> list[int]:
    return list(accumulate(len(_letters(piece)) for piece in pieces))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))

"""Transcripts and prose as words that were said, each with the way in which someone wrote it."""

import csv
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from april_stream.read.speech.transcript import without_markers
from april_stream.read.text.splitting import split_run

# The model writes three marks, so the others count as the nearest of those.
_MARKS = {",": ",", ":": ",", "—": ",", ".": ".", "!": ".", ";": ".", "?": "?"}
_DASH = re.compile(r"\s*(?:--+|—)\s*|\s[-–]\s")
_UNSPOKEN = re.compile(r'["“”_]')
_SPEAKABLE = re.compile(r"\$?[^\W_](?:[\w'&%.,-]*[\w%.])?")
_SENTENCE_END = re.compile(r"(?<=[a-z]{3}[.?!]) (?=[A-Z])")
_LONGEST_SENTENCE = 120


class Said(NamedTuple):
    word: str
    """With its capitals."""
    mark: str
    """The comma, stop or question mark after it, if any."""
    repair: bool | None = None
    """Whether the speaker took it back. None where the source does not say."""
    times: tuple[float, float] | None = None


Recording = list[Said]


def read_transcripts(path: Path) -> dict[str, Recording]:
    """From the columns recording, start, end, word, punctuation and, if it is there, disfluent."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {
            name: [_said(row) for row in own if without_markers(row["word"].lower())]
            for name, own in groupby(rows, key=lambda row: row["recording"])
        }


def _said(row: dict[str, str]) -> Said:
    repair = row["disfluent"] == "R" if "disfluent" in row else None
    times = (float(row["start"]), float(row["end"])) if row["start"] else None
    return Said(row["word"], _MARKS.get(row["punctuation"], ""), repair, times)


def read_aloud(prose: str) -> Recording:
    """The sentences that could be said as they stand: no headings, brackets, or addresses."""
    lines = [line for line in prose.splitlines() if not _is_heading(line)]
    text = _UNSPOKEN.sub("", " ".join(" ".join(lines).split())).replace("’", "'")
    said = []
    for sentence in _SENTENCE_END.split(_DASH.sub("— ", text)):
        words = list(_words(sentence))
        if len(words) < _LONGEST_SENTENCE and all(_SPEAKABLE.fullmatch(w.word) for w in words):
            said += words
    return said


def _is_heading(line: str) -> bool:
    has_stop = line.rstrip().rstrip("\"”'’").endswith(tuple(_MARKS))
    return line.isupper() or not (has_stop or re.search(r"\b[a-z]{5}", line))


def _words(sentence: str) -> Iterator[Said]:
    for run in sentence.split():
        tokens, mark = list(split_run(run.strip("'‘"))), ""
        while tokens and not any(map(str.isalnum, tokens[-1])) and tokens[-1] != "%":
            token = tokens.pop()
            if token in ")]":
                tokens.append(token)
                break
            mark = _MARKS.get(token[0], mark)
        word = "".join(tokens)
        # Recognisers write "mr" and "etc", but "u.s.".
        yield Said(word.removesuffix(".") if word.count(".") == 1 else word, mark, repair=False)

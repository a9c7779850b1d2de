"""A diagnosis as a compiler would print it, or as a JSON line."""

import re
import unicodedata
from dataclasses import asdict

from april_stream.cli.console import harmless
from april_stream.cli.lines import Lines
from april_stream.diagnosis import Diagnosis, Edit
from april_stream.tree import Sentence
from april_stream.write.formats.jsonl import as_line

_MESSAGES = {
    "extra": "extra word {word}",
    "omitted": "missing {category}",
    "unknown": "unknown word {word} where {category} is wanted",
    "substituted": "{word} where {category} is wanted",
}
_INDENT = "    "
_SPACE = re.compile(r"\s+")


def as_text(diagnosis: Diagnosis, lines: Lines) -> str:
    sentence = diagnosis.sentence
    rows = [
        "{}:{}:{}: error: {}".format(sentence.doc, *lines.place(offset), message)
        for offset, message in _errors(diagnosis)
    ]
    rows.append(_INDENT + _on_one_line(sentence.text))
    if diagnosis.repairs:
        best, *others = diagnosis.repairs
        rows += [_INDENT + _carets(sentence, best.edits), f"{_INDENT}repair: {best.text}"]
        # Dropping either word of a doubled pair reads the same.
        texts = dict.fromkeys(repair.text for repair in others if repair.text != best.text)
        rows += [f"{_INDENT}    or: {text}" for text in texts]
        if unseen := diagnosis.interpretations - len(diagnosis.repairs):
            rows.append(f"{_INDENT}and {unseen:,} more")
    elif diagnosis.unknown_words:
        rows.append(f"{_INDENT}unknown: {', '.join(map(_quoted, diagnosis.unknown_words))}")
    return "".join(harmless(row).replace("\n", "\\n") + "\n" for row in rows)


def as_record(diagnosis: Diagnosis, lines: Lines) -> str:
    def place(offset: int) -> dict[str, int]:
        return dict(zip(("line", "column"), lines.place(offset), strict=True))

    sentence = diagnosis.sentence
    repairs = [
        asdict(repair) | {"edits": [asdict(edit) | place(edit.start) for edit in repair.edits]}
        for repair in diagnosis.repairs
    ]
    return as_line(
        {
            "doc": sentence.doc,
            "index": sentence.index,
            "start": sentence.start,
            "end": sentence.end,
            **place(sentence.start),
            "text": sentence.text,
            "errors": diagnosis.errors,
            "interpretations": diagnosis.interpretations,
            "unknown_words": diagnosis.unknown_words,
            "stopped": diagnosis.stopped,
            "repairs": repairs,
        }
    )


def _errors(diagnosis: Diagnosis) -> list[tuple[int, str]]:
    if diagnosis.stopped:
        return [(diagnosis.sentence.start, f"search stopped: {diagnosis.stopped}")]
    return [
        (edit.start, _MESSAGES[edit.kind].format(word=_quoted(edit.word), category=edit.category))
        for edit in diagnosis.repairs[0].edits
    ]


def _quoted(word: str | None) -> str:
    return f'"{word}"' if word and "'" in word else f"'{word}'"


def _on_one_line(text: str) -> str:
    return _SPACE.sub(" ", text)


def _carets(sentence: Sentence, edits: tuple[Edit, ...]) -> str:
    def column(offset: int) -> int:
        return sum(map(_width, harmless(_on_one_line(sentence.text[: offset - sentence.start]))))

    row = ""
    for edit in edits:
        start = column(edit.start)
        row = row.ljust(start).ljust(max(column(edit.end), start + 1), "^")
    return row


def _width(character: str) -> int:
    """How many cells of a terminal it fills."""
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1

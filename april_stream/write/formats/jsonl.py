"""One JSON object a sentence."""

import json
from typing import Any

from april_stream.tree import Sentence, Token
from april_stream.write.writer import Writer

# These are legal in JSON strings, but some readers take them for the end of a line.
_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


class JsonWriter(Writer):
    suffix = ".jsonl"

    def sentence(self, sentence: Sentence) -> str:
        return as_line(record_of(sentence))


def as_line(record: dict[str, Any]) -> str:
    line = json.dumps(record, ensure_ascii=False)
    return (line if line.isascii() else line.translate(_LINE_ENDS)) + "\n"


def record_of(sentence: Sentence) -> dict[str, Any]:
    root, *phrases = sentence.tree.walk()
    return {
        "doc": sentence.doc,
        "index": sentence.index,
        "start": sentence.start,
        "end": sentence.end,
        "confidence": _rounded(sentence.confidence),
        **sentence.notes,
        "text": sentence.text,
        "tree": str(root),
        "tokens": list(map(_token, sentence.tokens)),
        "constituents": [
            {
                "label": p.label,
                "first": p.first,
                "last": p.last,
                "confidence": _rounded(p.confidence),
            }
            for p in phrases
        ],
    }


def _token(token: Token) -> dict[str, Any]:
    return {"text": token.text, "tag": token.tag, "start": token.start, "end": token.end}


def _rounded(confidence: float | None) -> float | None:
    return None if confidence is None else round(confidence, 3)


writer = JsonWriter

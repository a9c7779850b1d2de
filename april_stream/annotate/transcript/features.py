"""What the perceptrons are told about a word and the gap after it: a value for each column.

A model's weights belong to these columns, so a change here needs a new `model.VERSION`.
"""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

from april_stream.annotate.perceptron.network import Row
from april_stream.annotate.transcript.utterance import Utterance
from april_stream.treebank import Analysis, Phrase, daughters_of
from april_stream.written import FILLED_PAUSES

MARK_COLUMNS, REPAIR_COLUMNS = 48, 59

_SIZES = [str(bisect([1, 2, 3, 4, 5, 7, 10, 14, 20, 30], size)) for size in range(31)]
_SECONDS = [0.02, 0.1, 0.17, 0.25, 0.35, 0.5, 0.8, 1.5]
_FARTHEST_REPEAT = 8
_AUXILIARIES = frozenset(
    """am is are was were do does did have has can could will would should shall may isn't aren't
    don't doesn't didn't wouldn't can't""".split()  # noqa: SIM905
)
_SUBJECTS = frozenset(["i", "you", "he", "she", "it", "we", "they", "there", "that", "this"])
_ASKING = frozenset(["wondering", "wonder", "wondered", "curious", "question", "ask"])
_OPENERS = FILLED_PAUSES | {"so", "and", "but", "well", "okay", "now", "then", "yeah", "oh", "or"}
_NO_GAP, _NO_END = ("",) * 15, ("",) * 9


def mark_rows(utterance: Utterance, style: str) -> list[Row]:
    """`style` names the kind of text, since transcribers differ in how many commas they write."""
    words, size = utterance.shapes, len(utterance.shapes)
    pairs = [f"{a} {b}" for a, b in pairwise(["", *words, "", ""])]
    restarts = _restarts(utterance.texts)
    columns = [
        *neighbours(words, -2, 3),
        *neighbours(utterance.tags, -2, 3),
        pairs, pairs[1:], pairs[2:],
        *neighbours(restarts, 0, 2),
        *neighbours(_edited(utterance), 0, 1),
        [_size(place + 1) for place in range(size)],
        [_size(size - place - 1) for place in range(size)],
    ]  # fmt: skip
    gaps = _gaps(utterance.analysis)
    opening = style, words[0]
    rest = [gaps[edge] + opening + _NO_END for edge in utterance.edges[1:-1]]
    rest.append(_NO_GAP + opening + _question_signs(utterance))
    return [own + other for own, other in zip(zip(*columns, strict=False), rest, strict=True)]


def repair_rows(utterance: Utterance, marks: list[Row]) -> list[Row]:
    """The `mark_rows`, with what shows that a word is said again, and how it was timed."""
    texts = [text.rstrip("-") for text in utterance.texts]
    echoes = [_echo(texts, place) for place in range(len(texts))]
    columns = [
        *neighbours(echoes, -2, 2),
        [_echo(utterance.tags, place) for place in range(len(texts))],
        [_cover(texts, place) for place in range(len(texts))],
        *neighbours([*map(_seconds, utterance.pauses()), ""], -1, 1),
        list(map(_seconds, utterance.durations())),
    ]
    return [row + own for row, own in zip(marks, zip(*columns, strict=True), strict=True)]


def neighbours(values: Sequence[str], first: int, last: int) -> list[list[str]]:
    """For each offset from `first` to `last`, the value that lies so far from each word."""
    padded = ["<"] * -first + list(values) + [">"] * last
    return [padded[shift : shift + len(values)] for shift in range(last - first + 1)]


def _size(count: int) -> str:
    return _SIZES[count] if count < len(_SIZES) else _SIZES[-1]


def _seconds(seconds: float | None) -> str:
    return "" if seconds is None else str(bisect(_SECONDS, seconds))


def _confidence(phrase: Phrase) -> str:
    return "" if phrase.confidence is None else str(int(5 * phrase.confidence**2))


def _gaps(analysis: Analysis) -> dict[int, Row]:
    """For the place before each token, the lowest phrase over it and the two sisters that meet."""
    phrases = [*analysis.phrases, Phrase("", 0, len(analysis.words))]
    families = daughters_of([phrase[1:3] for phrase in analysis.phrases], len(analysis.words))
    # The complement of a word's number counts from the end.
    nodes = phrases + [Phrase(tag, n, n + 1) for n, tag in enumerate(analysis.tags)][::-1]
    above = {node: p.label for p, own in zip(phrases, families, strict=True) for node in own}
    lowest_closing = {phrase.last: phrase.label for phrase in reversed(phrases)}
    lowest_opening = {phrase.first: phrase.label for phrase in reversed(phrases)}
    gaps: dict[int, Row] = {}
    for number, (mother, family) in enumerate(zip(phrases, families, strict=True)):
        labels = ["", *[nodes[node].label for node in family], ""]
        conjunction = max([k for k, label in enumerate(labels) if label == "CC"], default=0)
        for k in range(1, len(family)):
            left, right = nodes[family[k - 1]], nodes[family[k]]
            gaps[right.first] = (
                mother.label, above.get(number, ""), f"{mother.label} {left.label} {right.label}",
                left.label, right.label, labels[k - 1], labels[k + 2],
                _size(left.last - left.first), _size(right.last - right.first),
                _confidence(left), _confidence(right), analysis.words[left.first].form.lower(),
                lowest_closing.get(left.last, ""), lowest_opening.get(right.first, ""),
                f"{min(k, 3)} {min(conjunction - k, 3)}" if conjunction else "",
            )  # fmt: skip
    return gaps


def _edited(utterance: Utterance) -> list[str]:
    inside = [""] * utterance.edges[-1]
    for phrase in utterance.analysis.phrases:
        if phrase.label in ("EDITED", "PRN"):
            value = phrase.label + _confidence(phrase)
            inside[phrase.first : phrase.last] = [value] * (phrase.last - phrase.first)
    return [inside[edge] for edge in utterance.edges[:-1]]


def _question_signs(utterance: Utterance) -> Row:
    """For a sentence's last word."""
    words, phrases = utterance.shapes, utterance.analysis.phrases
    inverted = [f"{a} {b}" for a, b in pairwise(words) if a in _AUXILIARIES and b in _SUBJECTS]
    asked = [phrase for phrase in phrases if phrase.label in ("SQ", "SBARQ")]
    asking = [word for word, tag in zip(words, utterance.tags, strict=True)
              if word in _ASKING or tag.startswith(("WP", "WRB"))]  # fmt: skip
    first = next((place for place, word in enumerate(words) if word not in _OPENERS), 0)
    return (
        words[first],
        " ".join(words[first : first + 2]),
        " ".join(utterance.tags[first : first + 3]),
        f"{words[first] in _AUXILIARIES} {' '.join(utterance.tags[first + 1 : first + 2])}",
        phrases[-1].label if phrases else "",
        inverted[-1] if inverted else "none",
        asked[-1].label + _confidence(asked[-1]) if asked else "none",
        asking[0] if asking else "none",
        f"{min(words.count('you') + words.count('your'), 2)} {min(words.count('we'), 2)}",
    )


def _restarts(texts: list[str]) -> list[str]:
    """For each word, how far back it was last said, and whether the next was too."""
    restarts = [""] * len(texts)
    last_said: dict[str, int] = {}
    for place, text in enumerate(texts):
        before = last_said.get(text, -_FARTHEST_REPEAT - 1)
        if place - before <= _FARTHEST_REPEAT:
            goes_on = texts[before + 1 : before + 2] == texts[place + 1 : place + 2]
            restarts[place] = f"{place - before} {goes_on}"
        elif text[-1] == "-":
            restarts[place] = "cut off"
        elif place and text.startswith(texts[place - 1].rstrip("-")):
            restarts[place] = "completes"
        last_said[text] = place
    return restarts


def _echo(values: list[str], place: int) -> str:
    """How far on a word comes again, and whether its neighbours come again with it."""
    ahead = values[place + 1 : place + 1 + _FARTHEST_REPEAT]
    if values[place] not in ahead:
        begun = [value.startswith(values[place]) for value in ahead[:4]]
        return f"begins {begun.index(True)}" if any(begun) else "none"
    again = place + 1 + ahead.index(values[place])
    before = place > 0 and values[place - 1] == values[again - 1]
    return (
        f"{again - place} {before} {values[place + 1 : place + 2] == values[again + 1 : again + 2]}"
    )


def _cover(texts: list[str], place: int) -> str:
    """The length of the shortest stretch that holds a word and is followed by its own first word.

    Also how many of its words are said again. Filled pauses do not count.
    """
    if texts[place] in FILLED_PAUSES:
        return "filled"
    before = [text for text in texts[max(place - 5, 0) : place] if text not in FILLED_PAUSES]
    words = before + [text for text in texts[place : place + 14] if text not in FILLED_PAUSES]
    for length in range(1, 7):
        for first in range(max(len(before) - length + 1, 0), len(before) + 1):
            if first + length < len(words) and words[first] == words[first + length]:
                same = sum(map(str.__eq__, words[first : first + length], words[first + length :]))
                return f"{length} {same}"
    return "none"

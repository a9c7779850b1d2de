"""The words of a saved record, with their spacing, notes, written forms and dependencies."""

from collections.abc import Iterator

from april_stream.read.treebanks.record_fields import Fault, Fields, field
from april_stream.tree import Dependency
from april_stream.words import Timing, Word, plain_form
from april_stream.written import Spelling, written_text

# Any other field is a note on the sentence: its speaker, its reference, or a user's own.
_NOT_NOTES = frozenset(
    """
    doc index start end confidence start_time end_time word_confidence text written tree tokens
    constituents empty_elements alternatives
    """.split()  # noqa: SIM905
)
_HEARD = "start_time", "end_time", "confidence"


def words_of(record: Fields, tokens: list[Fields]) -> list[Word]:
    notes = {n: value for n, value in record.items() if n not in _NOT_NOTES and value is not None}
    texts = [field(token, "text", str) for token in tokens]
    spacing = _spacing(field(record, "text", str), texts)
    words: list[Word] = []
    for token, text, (gap, written) in zip(tokens, texts, spacing, strict=True):
        word = Word(text, plain_form(text), field(token, "start", int), field(token, "end", int))
        word.gap, word.written, word.notes = gap if words else " ", written, notes or None
        if not token.keys().isdisjoint(_HEARD):
            word.timing = Timing(*(field(token, name, float, None) for name in _HEARD))
        if reference := field(token, "reference", str, None):
            word.notes = notes | {"reference": reference}
        words.append(word)
    return words


def _spacing(text: str, tokens: list[str]) -> Iterator[tuple[str, str | None]]:
    r"""What stands before each token, and the token as it stands if a line break divides it.

    >>> list(_spacing("to con-\ntinue.", ["to", "continue", "."]))
    [('', None), (' ', 'con-\ntinue'), ('', None)]
    """
    end = 0
    for number, token in enumerate(tokens, 1):
        before, start = end, text.find(token[:1], end)
        end = start + len(token)
        if not text.startswith(token, start):
            end = _end_of_scattered(token, text, start)
        if min(start, end) < 0:
            raise Fault(f'word {number} is {token[:40]!r} in "tokens", but is not in "text"')
        yield text[before:start], None if end - start == len(token) else text[start:end]


def _end_of_scattered(token: str, text: str, place: int) -> int:
    """Where the token's characters end in the text, with others among them, or else -1."""
    for character in token:
        if not (place := text.find(character, place) + 1):
            return -1
    return place


def spellings_of(
    record: Fields, words: list[Word], tokens: list[Fields]
) -> tuple[Spelling, ...] | None:
    """`written` holds each token that is not omitted, in any case, and perhaps a mark after it."""
    if (written := field(record, "written", str, None)) is None:
        return None
    spellings = [Spelling(word.text, omitted=True) for word in words]
    kept = [n for n, token in enumerate(tokens) if not field(token, "omitted", bool, False)]
    spans = list(_spans(written, [words[number].text for number in kept]))
    following = [start for start, _ in spans[1:]] + [len(written)]
    for number, (start, end), after in zip(kept, spans, following, strict=False):
        spellings[number] = Spelling(written[start:end], written[end:after].rstrip(" "))
    if written_text(words, spellings) != written:
        raise Fault('"written" does not have the words and spaces of "tokens"')
    return tuple(spellings)


def _spans(written: str, tokens: list[str]) -> Iterator[tuple[int, int]]:
    caseless, end = _caseless(written), 0
    for token in tokens:
        if (start := caseless.find(_caseless(token), end)) < 0:
            raise Fault(f'{token[:40]!r} is in "tokens", but not in "written"')
        end = start + len(token)
        yield start, end


def _caseless(text: str) -> str:
    """Each character stays one, as it would not if ß became ss."""
    return text.lower() if text.isascii() else "".join([c.casefold()[0] for c in text])


def dependencies_of(tokens: list[Fields]) -> tuple[Dependency, ...] | None:
    if not tokens or tokens[0].get("deprel") is None:
        return None
    dependencies = tuple(
        Dependency(
            field(token, "lemma", str),
            field(token, "upos", str),
            field(token, "feats", str, ""),
            field(token, "head", int, None),
            field(token, "deprel", str),
        )
        for token in tokens
    )
    if any(not 0 <= (each.head or 0) < len(tokens) for each in dependencies):
        raise Fault('a token\'s "head" is not the index of a token')
    return dependencies

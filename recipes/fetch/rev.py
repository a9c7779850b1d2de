"""Rev's earnings calls and podcasts, and two recognisers' words for some of the calls."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import pairwise

from recipes.fetch.sources import Files, Sources
from recipes.fetch.talk import COLUMNS, Spoken, table_of, to_hundredths
from recipes.fetch.texts import decode

TRANSCRIPTS = "{release}/transcripts/nlp_references/{name}.nlp"
ALIGNED = "{release}/transcripts/force_aligned_nlp_references/{name}.aligned.nlp"
PODCASTS = "{release}/verbatim_transcripts/nlp_references/{name}.nlp"
RECOGNISED = "{{release}}/output/{recogniser}/{{name}}.nlp"
_WORDS_OF_A_CALL, _WORDS_OF_A_PODCAST = 2500, 3000
_PLAIN_MARKS = {",": ",", ".": ".", "?": "?"}
_MARKS = _PLAIN_MARKS | {":": ",", "!": ".", ";": ".", "…": "."}
_STOPS = (".", "?")


def tables(sources: Sources) -> Files:
    rows, repository = sources.groups("rev", "table"), sources.repository("rev")

    def read(
        table: str, path: str, kind: str = "call", marks: Mapping[str, str] = _MARKS
    ) -> Iterator[list[Spoken]]:
        contents = repository.read([path.format_map(row) for row in rows[table]])
        for row, content in zip(rows[table], contents, strict=True):
            yield _words(f"{kind}-{row['name']}", content, marks)

    calls = read("calls-train", TRANSCRIPTS)
    yield "talk/calls-train.tsv", table_of(_untimed(word) for call in calls for word in call)

    podcasts = read("podcasts-dev", PODCASTS, "podcast")
    words = [_untimed(word) for podcast in podcasts for word in podcast[:_WORDS_OF_A_PODCAST]]
    yield "talk/podcasts-dev.tsv", table_of(words)

    aligned = read("earnings-dev", ALIGNED, marks=_PLAIN_MARKS)
    words = [word for call in aligned for word in _whole_sentences(with_all_times(call))]
    to_hundredths(words)
    yield "talk/earnings-dev.tsv", table_of(words)

    for recogniser in "amazon", "google":
        table, words = f"heard-{recogniser}-dev", []
        recognised = list(read(table, RECOGNISED.format(recogniser=recogniser)))
        for heard, said in zip(recognised, read(table, TRANSCRIPTS), strict=True):
            words += _past_the_opening(as_transcribed(heard, said))
        yield f"talk/{table}.tsv", table_of(words, (*COLUMNS, "theirs"))


def _words(recording: str, content: bytes, marks: Mapping[str, str]) -> list[Spoken]:
    """From Rev's `.nlp` format, less tags such as `<inaudible>` and lone symbols."""
    words: list[Spoken] = []
    for row in csv.DictReader(decode(content).split("\n"), delimiter="|", quoting=csv.QUOTE_NONE):
        token, mark = row["token"].strip(), marks.get(row["punctuation"][:1], "")
        if any(map(str.isalnum, token)) and not token.startswith("<"):
            theirs = token + mark
            words.append(Spoken(recording, row["ts"], row["endTs"], token, mark, theirs=theirs))
    return words


def _untimed(word: Spoken) -> Spoken:
    return replace(word, start="", end="")


def with_all_times(words: list[Spoken]) -> list[Spoken]:
    """Words that the aligner missed share out the time between their neighbours, if any follow."""
    timed = [place for place, word in enumerate(words) if word.start and word.end]
    for before, after in pairwise([-1, *timed]):
        missed = words[before + 1 : after]
        start = float(words[before].end) if before >= 0 else 0.0
        for number, word in enumerate(missed):
            share = max(float(words[after].start) - start, 0) / len(missed)
            word.start, word.end = str(start + number * share), str(start + (number + 1) * share)
    return words[: max(timed, default=-1) + 1]


def _whole_sentences(words: Sequence[Spoken]) -> Sequence[Spoken]:
    ends = [n for n, word in enumerate(words[:_WORDS_OF_A_CALL], 1) if word.punctuation in _STOPS]
    return words[: max(ends, default=0)]


def _past_the_opening(words: Sequence[Spoken]) -> Sequence[Spoken]:
    """A call opens with statements that are read out, so this starts a third of the way in."""
    third = len(words) // 3
    ends = (n for n, word in enumerate(words[third:], third + 1) if word.punctuation in _STOPS)
    return _whole_sentences(words[next(ends, len(words)) :])


def as_transcribed(heard: Sequence[Spoken], said: Sequence[Spoken]) -> list[Spoken]:
    """A recogniser's words and times, with the transcriber's marks and capitals."""
    words = [replace(word, word=word.word.lower(), punctuation="") for word in heard]
    matcher = SequenceMatcher(None, _letters(heard), _letters(said), autojunk=False)
    for _, first, last, start, end in matcher.get_opcodes():
        if last - first == end - start:
            for word, written in zip(words[first:last], said[start:end], strict=True):
                word.word = _cased_like(written.word, word.word)
                word.punctuation = written.punctuation
        elif start < end and last and not words[last - 1].punctuation:
            words[last - 1].punctuation = _mark_after(said[start:end])
    return words


def _mark_after(misheard: Sequence[Spoken]) -> str:
    """A sentence that ended among misheard words is taken to end after them."""
    stops = [word for word in misheard if word.punctuation in _STOPS]
    return (stops or misheard)[-1].punctuation


def _letters(words: Sequence[Spoken]) -> list[str]:
    return ["".join(filter(str.isalnum, word.word.lower())) for word in words]


def _cased_like(model: str, word: str) -> str:
    if model.lower() == word:
        return model
    return word[0].upper() + word[1:] if model[0].isupper() else word

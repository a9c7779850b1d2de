"""Which words have capitals, and where in the word they go."""

from itertools import pairwise
from typing import NamedTuple

from april_stream.annotate.perceptron.network import Row
from april_stream.annotate.transcript.features import padded
from april_stream.annotate.transcript.utterance import Utterance

CAPITAL_COLUMNS = 24
# The grades of words that seldom have a capital, in talk and in prose.
_PLAIN = frozenset(["0/0", "0/1", "1/0", "1/1", "0/", "/0"])
_KINDS = str.maketrans("aeiouybcdfghjklmnpqrstvwxz0123456789", "a" * 6 + "b" * 20 + "0" * 10)
_CLITICS = ("'s", "'ll", "'d", "'re", "'ve", "'m", "'")


class Entry(NamedTuple):
    spelling: str
    """The commonest that has a capital, if any has."""
    talk: str
    prose: str
    """For each kind of text, a digit for how often it has a capital and one for the evidence."""


UNKNOWN = Entry("", "", "")


class Lexicon(NamedTuple):
    """Its keys are in lower case, without clitics."""

    words: dict[str, Entry]
    names: frozenset[str]
    """Pairs of words that mostly both have capitals, such as "new york"."""


def stem_of(text: str) -> str:
    """
    >>> stem_of("google's"), stem_of("o'brien")
    ('google', "o'brien")
    """
    return text[: text.rindex("'")] or text if text.endswith(_CLITICS) else text


def capital_rows(utterance: Utterance, lexicon: Lexicon, style: str) -> dict[int, Row]:
    """By their places, the rows of the words that may well have a capital."""
    stems = [stem_of(text) for text in utterance.texts]
    entries = [lexicon.words.get(stem, UNKNOWN) for stem in stems]
    named = [False, *[f"{a} {b}" in lexicon.names for a, b in pairwise(stems)], False]
    grades = [entry.talk[:1] + "/" + entry.prose[:1] for entry in entries]
    words, tags, around = padded(utterance.shapes), padded(utterance.tags), padded(grades)
    rows = {}
    for place, (stem, entry) in enumerate(zip(stems, entries, strict=True)):
        is_plain = grades[place] in _PLAIN and not utterance.tags[place].startswith("NNP")
        if (named[place] or named[place + 1] or not is_plain) and stem != "i" and stem.islower():
            before, word, after = words[place + 1 : place + 4]
            rows[place] = (
                *words[place : place + 5], *tags[place : place + 5], *around[place : place + 5],
                f"{before} {word}", f"{word} {after}",
                entry.talk, entry.prose, f"{named[place]} {named[place + 1]}",
                f"{entry.spelling.isupper()} {min(len(stem), 8)}", stem[-3:], _pattern(stem), style,
            )  # fmt: skip
    return rows


def _pattern(stem: str) -> str:
    """Its vowels, consonants and digits, which tell an acronym from a name."""
    return stem[:5].translate(_KINDS)


def usual_spelling(text: str) -> str:
    return text.capitalize() if text == "i" or text.startswith(("i'", "i-")) else text


def with_capitals(text: str, lexicon: Lexicon, is_acronym: bool) -> str:
    """`is_acronym` decides only for a word that the lexicon has never seen with a capital."""
    stem = stem_of(text)
    entry = lexicon.words.get(stem, UNKNOWN)
    if entry.spelling:
        return entry.spelling + text[len(stem) :]
    if is_acronym:
        return stem.upper() + text[len(stem) :]
    return "-".join(map(str.capitalize, stem.split("-"))) + text[len(stem) :]

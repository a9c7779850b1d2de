"""Whether the stop after a short word is an abbreviation's, where no list can say.

The evidence is that the grammar's lexicon hardly knows the word, and that the sentence goes on:
in lower case, with a number, or with more such words, as in `Proc. Roy. Soc.`.
"""

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import takewhile

import regex

from april_stream.read.reader import Source, WordCounts
from april_stream.read.text.runs import ahead
from april_stream.read.text.splitting import awaits_next, is_listed, is_title

_OPENERS = "([_\"“'‘"
_LONGEST_STEM, _LONGEST_ALONE = 7, 5
_GAP = r"(?:[ \t\xa0]{1,20}+|[ \t]{0,20}+\r?\n[ \t]{0,40}+)"
# More short words with stops, and then a sign of what follows them on the way to a paragraph's end.
_FOLLOWING = regex.compile(
    rf"""(?: {_GAP} (?P<stem>[A-Za-z]{{1,{_LONGEST_STEM}}}+) \. ){{0,7}}+
         (?> (?P<goes_on> _?[,;:] | {_GAP} (?: \p{{Ll}} | [0-9]++(?![.)]\s)(?=[\s\S]{{2}}) ) )
           | {_GAP} (?P<word>\p{{Lu}}\p{{Ll}}{{0,20}}+) (?P<after>[\s\S]) | [ \t]*+[\s\S] )""",
    regex.VERBOSE,
)
# A letter after one of these names a thing, and is no one's initial.
_LABELLED = re.compile(
    "plan|vitamin|appendix|annex|exhibit|schedule|type|grade|class|group|option|point|figure|table"
    "|section|part|block|row|gate|letter|model|series|side|team|phase|hepatitis|platform|room"
)
# A word is clipped after a consonant, and not after an ending.
_CLIPPED = re.compile(
    "(?:[A-Z][a-z]{1,6}|[a-z]{2,5})(?<![aeiou])(?<![^aeiou]y|ed)(?<!ing)(?<!....s)"
)
_RARE, _EVERYDAY, _FREQUENT = 3, 5, 100


class _Stem(Enum):
    LETTER = auto()
    CLIPPED = auto()
    NAME = auto()
    """A short word with a capital, which the lexicon knows: `Ann.` in `Ann. Nat. Hist.`."""
    WORD = auto()


def _kind_of(stem: str, words: WordCounts) -> _Stem:
    if len(stem) == 1:
        return _Stem.LETTER
    if is_title(stem):
        return _Stem.WORD
    if is_listed(stem):
        return _Stem.CLIPPED
    if not _CLIPPED.fullmatch(stem):
        return _Stem.WORD
    if words.times_spelt(stem.lower()) < _RARE and words.times_seen(stem) < _RARE:
        return _Stem.CLIPPED
    return _Stem.NAME if stem[0].isupper() and len(stem) < 5 else _Stem.WORD


class Stops:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._until = 0
        """Where the last run of abbreviations ends in the input."""
        self.has_capitals = True
        """Whether the passage began with one. Otherwise, lower case after a stop says nothing."""

    def belongs(
        self, match: re.Match[str], offset: int, before: Sequence[str], ended: bool
    ) -> bool | None:
        """Whether a run's last stop is part of its word. None leaves that to the lists.

        `offset` is that of the text that was matched, and `before` has the last forms.
        """
        stem, words = match[2][:-1].lstrip(_OPENERS), self._source.grammar.lexicon
        if len(stem) > _LONGEST_STEM or not (stem.isalpha() and stem.isascii()):
            return None
        if offset + match.end() <= self._until:
            return True
        if (kind := _kind_of(stem, words)) == _Stem.WORD:
            return None
        following = ahead(_FOLLOWING, match.string, match.end(), ended)
        if following is None:
            return None
        stems = [stem, *following.captures("stem")]
        if count := self._count_abbreviations(stems, bool(following["goes_on"])):
            self._until = offset + match.end()
            if count > 1:
                self._until += following.ends("stem")[count - 2] + 1
            return True
        is_letter = kind == _Stem.LETTER and stem.isupper() and len(stems) == 1
        return False if is_letter and _ends_sentence(before, following, words) else None

    def _count_abbreviations(self, stems: list[str], goes_on: bool) -> int:
        """How many of these words with stops, from the first on, are a run of abbreviations."""
        kinds = [_kind_of(stem, self._source.grammar.lexicon) for stem in stems]
        run = list(takewhile(lambda kind: kind != _Stem.WORD, kinds))
        goes_on = goes_on and len(run) == len(kinds)
        if run[-1] == _Stem.NAME and not goes_on:
            run.pop()
        clipped = run.count(_Stem.CLIPPED)
        if len(run) < 2:
            is_word = stems[0] == "I" or run == [_Stem.NAME] or awaits_next(f"{stems[0]}.", True)
            return int(
                goes_on and self.has_capitals and len(stems[0]) <= _LONGEST_ALONE and not is_word
            )
        if goes_on:
            return len(run) if clipped or run[0] != _Stem.NAME else 0
        # The run ends a sentence, so it could as well be sentences of a word each.
        stems = stems[: len(run)]
        if stems[0].islower():
            return len(run) if "".join(stems).islower() else 0
        return len(run) if clipped > 1 and len(set(stems)) == len(stems) else 0


def _ends_sentence(before: Sequence[str], following: regex.Match[str], words: WordCounts) -> bool:
    """Whether a capital letter with a stop is no initial, as in `plan B. Everyone left`."""
    if not before or not before[-1].isalpha() or is_title(before[-1]):
        return False
    if _LABELLED.fullmatch(before[-1].lower()):
        return True
    if not (word := following["word"]) or following["after"] == ".":
        return False
    common = words.times_spelt(word.lower())
    least = _EVERYDAY if before[-1].islower() else _FREQUENT
    return common >= least and common > 20 * words.times_spelt(word)

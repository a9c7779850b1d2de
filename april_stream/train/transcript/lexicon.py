"""Counting how often each word has a capital."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from april_stream.annotate.transcript.capitals import Entry, Lexicon, stem_of
from april_stream.train.transcript.sources import Recording

_SHARES = [0.01, 0.05, 0.15, 0.35, 0.6, 0.85, 0.97]
_COUNTS = [2, 4, 12]
# A word of talk counts as this many of prose in choosing a spelling: it is more up to date.
_TALK_WEIGHT = 3
_LEAST_NAME = 2


class CaseCounts:
    """Of one kind of text. A word that starts a sentence is not counted."""

    def __init__(self, recordings: Iterable[Recording] = ()) -> None:
        self.words: Counter[str] = Counter()
        self.spellings: dict[str, Counter[str]] = defaultdict(Counter)
        """Those that have a capital."""
        self.pairs: Counter[str] = Counter()
        """Pairs of words that both have a capital."""
        self.plain_pairs: Counter[str] = Counter()
        """The same pairs, where they have not."""
        recordings = list(recordings)
        for recording in recordings:
            self._add(recording)
        for recording in recordings:
            pairs = (f"{a.word} {b.word}" for a, b in pairwise(recording))
            self.plain_pairs.update(pair for pair in pairs if pair in self.pairs)

    def _add(self, recording: Recording) -> None:
        name_before = ""
        for before, said in pairwise(recording):
            stem = stem_of(said.word)
            key, name = stem.lower(), ""
            if before.mark not in (".", "?"):
                self.words[key] += 1
                if stem != key and key != "i":
                    self.spellings[key][stem] += 1
                    name = key
            if name and name_before and not before.mark:
                self.pairs[f"{name_before} {name}"] += 1
            name_before = name

    def spellings_of(self, key: str) -> Counter[str]:
        return self.spellings.get(key, Counter())


def lexicon_of(talk: CaseCounts, prose: CaseCounts) -> Lexicon:
    """All the words that have had a capital, and the others unless they were seen only once."""
    keys = (talk.words + prose.words).items()
    common = [key for key, n in keys if n > 1 or key in talk.spellings or key in prose.spellings]
    return _lexicon(talk, prose, common, talk.pairs + prose.pairs, CaseCounts(), CaseCounts())


def lexicon_without(
    recording: Recording, is_talk: bool, talk: CaseCounts, prose: CaseCounts
) -> Lexicon:
    """The entries for a recording's words as they would be had it not been counted.

    A perceptron that learnt from the whole lexicon would never meet a name that is not in it.
    """
    keys = [stem_of(said.word).lower() for said in recording]
    own, none = CaseCounts([recording]), CaseCounts()
    pairs = {f"{a} {b}" for a, b in pairwise(keys)}
    return _lexicon(talk, prose, set(keys), pairs, *((own, none) if is_talk else (none, own)))


def _lexicon(
    talk: CaseCounts,
    prose: CaseCounts,
    keys: Iterable[str],
    pairs: Iterable[str],
    own_talk: CaseCounts,
    own_prose: CaseCounts,
) -> Lexicon:
    words = {}
    for key in keys:
        in_talk = talk.spellings_of(key) - own_talk.spellings_of(key)
        in_prose = prose.spellings_of(key) - own_prose.spellings_of(key)
        counts = talk.words[key] - own_talk.words[key], prose.words[key] - own_prose.words[key]
        spellings = in_prose + Counter({text: _TALK_WEIGHT * n for text, n in in_talk.items()})
        if spellings or sum(counts) > 1:
            words[key] = Entry(
                max(sorted(spellings), key=spellings.__getitem__, default=""),
                _grade(in_talk.total(), counts[0]),
                _grade(in_prose.total(), counts[1]),
            )

    def is_name(pair: str) -> bool:
        count = talk.pairs[pair] + prose.pairs[pair] - own_talk.pairs[pair] - own_prose.pairs[pair]
        return count >= max(_LEAST_NAME, talk.plain_pairs[pair] + prose.plain_pairs[pair])

    return Lexicon(words, frozenset(filter(is_name, pairs)))


def _grade(capitals: int, count: int) -> str:
    return f"{bisect(_SHARES, capitals / count)}{bisect(_COUNTS, count)}" if count > 0 else ""

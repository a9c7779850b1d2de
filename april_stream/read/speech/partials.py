"""Partial results: a recogniser's guesses at an utterance, before its final result.

With the setting `stable_partials`, words that the guesses have stopped changing are passed on at
once, and are never taken back. Of a later result, only what comes after them is read.
"""

from bisect import bisect_left
from itertools import accumulate, takewhile

from april_stream.read.speech.alignment import letters_of
from april_stream.read.speech.voices import Said
from april_stream.settings import Settings

# Spellings are compared over no more than this many of the words last passed on.
_MOST_COMPARED, _MOST_LETTERS = 20, 400


class Utterance:
    """What one channel is saying. Each method returns the words that are now to be passed on."""

    def __init__(self, settings: Settings) -> None:
        self._stable_after = settings.stable_partials
        # A guess at a noise can stand for seconds before it is withdrawn, so a flush that comes
        # of a silence takes it only from a user who trusts such guesses.
        self._keeps_guess = settings.idle_seconds is not None and self._stable_after is None
        self._passed: list[Said] = []
        """The recogniser's latest account of the words that have been passed on."""
        self._pending: list[Said] = []
        """The rest of the last guess."""
        self._ages: list[int] = []
        """For each of those, in how many guesses it and the words before it have stood."""

    @property
    def is_under_way(self) -> bool:
        return bool(self._passed)

    def guess(self, words: list[Said], settled: int = 0) -> list[Said]:
        """The recogniser promises not to change the first `settled` words."""
        count = self._count_passed(words)
        # A guess that has shrunk, as if withdrawn, may grow again, and is no account of them.
        if len(self._passed) - 2 <= count < len(words):
            self._passed = words[:count] or self._passed
        same = _count_same(self._pending, words[count:])
        self._pending = words[count:]
        self._ages = [age + 1 for age in self._ages[:same]] + [1] * (len(self._pending) - same)
        if self._stable_after is None:
            return []
        stable = max(sum(age >= self._stable_after for age in self._ages), settled - count, 0)
        # The last word may be only the start of one, and has yet to get its punctuation.
        return self._pass_on(min(stable, len(self._pending) - 1))

    def final(self, words: list[Said]) -> list[Said]:
        rest = words[self._count_passed(words) :]
        # Deepgram may make only the first part of its guess final, and then go on with the rest.
        end = words[-1].timing.end if words else None
        self._passed = [w for w in self._passed if end is not None and (w.timing.start or 0) >= end]
        self._pending, self._ages = [], []
        return rest

    def flush(self) -> list[Said]:
        return [] if self._keeps_guess else self.finish()

    def finish(self) -> list[Said]:
        """A guess that nothing replaced is the best account of the last words."""
        return self._pass_on(len(self._pending))

    def _pass_on(self, count: int) -> list[Said]:
        words = self._pending[: max(count, 0)]
        self._passed += words
        del self._pending[: len(words)], self._ages[: len(words)]
        return words

    def _count_passed(self, words: list[Said]) -> int:
        """How many of a result's words stand for those that have been passed on."""
        if not self._passed or not words:
            return 0
        if _has_word_times(self._passed) and _has_word_times(words):
            last = self._passed[-1]
            return next((n for n, word in enumerate(words) if _follows(word, last)), len(words))
        same = _count_same(self._passed, words)
        if same == len(self._passed):
            return same
        skipped = max(same, min(len(self._passed), len(words)) - _MOST_COMPARED)
        old = self._passed[skipped : skipped + 2 * _MOST_COMPARED]
        return skipped + _count_alike(old, words[skipped : skipped + 3 * _MOST_COMPARED])


def _has_word_times(words: list[Said]) -> bool:
    """Words that share their phrase's times have none of their own."""
    is_timed = all(None not in word.timing[:2] for word in words)
    return is_timed and (len(words) == 1 or words[0].timing != words[-1].timing)


def _follows(word: Said, last: Said) -> bool:
    """Whether most of a timed word comes after another."""
    start, end = word.timing.start or 0.0, word.timing.end or 0.0
    return start > (last.timing.start or 0.0) and (start + end) / 2 >= (last.timing.end or 0.0)


def _count_same(first: list[Said], second: list[Said]) -> int:
    same = (letters_of(a.text) == letters_of(b.text) for a, b in zip(first, second, strict=False))
    return sum(takewhile(bool, same))


def _count_alike(old: list[Said], new: list[Said]) -> int:
    """How many of the new words to take, to have the least edit distance from the old letters."""
    target = "".join(letters_of(word.text) for word in old)[:_MOST_LETTERS]
    spellings = [letters_of(word.text) for word in new]
    letters = "".join(spellings)[: 2 * len(target)]
    distances = list(range(len(letters) + 1))
    for wanted in target:
        above, distances = distances, [distances[0] + 1]
        for place, letter in enumerate(letters):
            changed = above[place] + (0 if letter == wanted else 1)
            distances.append(min(changed, above[place + 1] + 1, distances[-1] + 1))
    ends = list(accumulate(map(len, spellings), initial=0))
    counts = range(bisect_left(ends, len(letters) + 1))
    return min(counts, key=lambda count: (distances[ends[count]], abs(ends[count] - len(target))))

"""Which tiers of a TextGrid to read: every speaker's, and no speech twice.

A tier's name is only a hint, since anything may be a speaker's name. So tiers are also compared,
by their words and by their times.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum

from april_stream.read.speech.alignment import letters_of
from april_stream.read.speech.voices import Said, Voice

_KIND = re.compile(
    r"""(?<![^\W\d_])
        (?: (?P<WORDS> words? | wrd | ort(?:-mau)? | tokens?(?:align)? )
          | (?P<TEXT> utterances? | utt | sentences? | phrases? | text | trans(?:cri\w+)? | ipus?
                    | ortho(?:graph\w+)? | trn | speech )
          | (?P<OTHER> phon(?:e?s?|em\w+|etic\w*|o|ol\w+|align) | phn | syll?(?:ab\w+|s)?
                     | segments? | mau | kan(?:-mau)? | mas | tones? | pos | tobi | breaks? | misc
                     | notes? | comments? | gloss\w* | noises? | lemmas? | translations? ) )
        (?![^\W\d_])""",
    re.VERBOSE | re.IGNORECASE,
)
_SEPARATORS = ' \t_@.:/-()"'
# Two speakers may say a few of the same words at once, but not this share of them.
_REPEATED = 0.4
# Nor does a speaker speak so seldom but while another does.
_ANNOTATING = 0.8
# A tier is compared with no more than so many others.
_MOST_RIVALS = 16
# An interval is compared with so many that begin before it, and with no more than so many in all.
_EARLIER, _MOST_OVERLAPPING = 8, 500


class Kind(IntEnum):
    """What a tier's name says that it holds. The first is the best account of what was said."""

    WORDS = 0
    TEXT = 1
    UNKNOWN = 2
    OTHER = 3


@dataclass
class Tier:
    name: str
    kind: Kind
    voice: Voice
    intervals: list[Said] = field(default_factory=list)


def tier_named(name: str) -> Tier:
    """Aligners name a speaker's tiers `Ann - words` and `Ann - phones`.

    >>> tier_named("Tone - words").voice.speaker, tier_named("Speech therapist").voice.speaker
    ('Tone', 'Speech therapist')
    """
    name = name.strip()[:200]
    plain = re.sub(r"(?i)\W?(?:tier|level)$", "", name)
    last = [None, *_KIND.finditer(plain)][-1]
    if not last or re.fullmatch(" [a-z]{4,}", plain[last.end() :]):
        return Tier(name, Kind.UNKNOWN, Voice(speaker=name or None))
    speaker = plain[: last.start()].strip(_SEPARATORS) or plain[last.end() :].strip(_SEPARATORS)
    return Tier(name, Kind[last.lastgroup or ""], Voice(speaker=speaker or None))


def spoken(tiers: list[Tier], warn: Callable[[str], None]) -> list[list[Said]]:
    """The intervals to be read, tier by tier."""
    kept: list[Tier] = []
    voices: set[Voice] = set()
    for tier in sorted((each for each in tiers if each.intervals), key=lambda each: each.kind):
        rivals = [other for other in kept[:_MOST_RIVALS] if not _are_two_speakers(tier, other)]
        heard = _Heard([said for other in rivals for said in other.intervals])
        named = _Heard(
            [said for each in rivals if each.kind < tier.kind for said in each.intervals]
        )
        if heard.share_repeated(tier.intervals) >= _REPEATED:
            tier.intervals = [said for said in tier.intervals if not heard.during(*_span(said))]
        elif named.share_within(tier.intervals) >= _ANNOTATING:
            warn(f"the tier {tier.name[:40]!r} seems to annotate another, and is left out")
            continue
        elif tier.voice in voices:
            voice = tier.voice._replace(channel=str(len(kept) + 1))
            tier.intervals = [said._replace(voice=voice) for said in tier.intervals]
        kept.append(tier)
        voices.add(tier.voice)
    return [tier.intervals for tier in kept]


def _are_two_speakers(one: Tier, other: Tier) -> bool:
    names = {tier.voice.speaker for tier in (one, other) if tier.kind != Kind.UNKNOWN}
    return len(names - {None}) == 2


def _span(said: Said) -> tuple[float, float]:
    return said.timing.start or 0.0, said.timing.end or 0.0


def _words(intervals: list[Said]) -> list[str]:
    return [word for said in intervals for word in map(letters_of, said.text.split()) if word]


class _Heard:
    """The intervals of the tiers that have been kept."""

    def __init__(self, intervals: list[Said]) -> None:
        self._intervals = sorted(intervals, key=_span)
        self._starts = [_span(said)[0] for said in self._intervals]

    def during(self, start: float, end: float) -> list[Said]:
        first = max(bisect_right(self._starts, start) - _EARLIER, 0)
        near = self._intervals[
            first : min(bisect_left(self._starts, end), first + _MOST_OVERLAPPING)
        ]
        return [other for other in near if _span(other)[1] > start]

    def share_repeated(self, intervals: list[Said]) -> float:
        """Of their words, how many these tiers have at the same time."""
        repeated = 0
        for said in intervals:
            theirs = set(_words(self.during(*_span(said))))
            repeated += sum(word in theirs for word in _words([said]))
        return repeated / max(len(_words(intervals)), 1)

    def share_within(self, intervals: list[Said]) -> float:
        """Of the intervals, how many have their middles in these tiers' speech."""
        middles = (sum(_span(said)) / 2 for said in intervals)
        return sum(bool(self.during(middle, middle + 1e-6)) for middle in middles) / len(intervals)

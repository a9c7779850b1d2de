"""The weights and schedules that were tuned on MASC's development documents."""

from dataclasses import dataclass, replace

from april_stream.anneal.schedule import Mix, Schedule, Weights
from april_stream.grammar.blocks import Blocking
from april_stream.grammar.grammar import Grammar
from april_stream.grammar.scoring import Blend
from april_stream.settings import Settings


@dataclass(frozen=True)
class Tuning:
    schedule: Schedule
    weights: Weights
    blend: Blend
    blocking: Blocking

    def __deepcopy__(self, memo: object) -> "Tuning":
        return self


_FILE_BLOCKS = Blocking(size=104, lookahead=12, context=24, slack=40)
_LIVE_BLOCKS = Blocking(size=12, lookahead=8, context=48, slack=0)
_LIVE_FREEZE_AGE = 6
_EFFORTS = {"fast": 0.3, "normal": 1, "thorough": 4}

COUNTED = Tuning(
    Schedule(
        moves_per_word=900,
        mix=Mix(
            merge=2,
            hive=3,
            reattach=4,
            relabel=1,
            retag=1,
            split=0.3,
            join=0.2,
            adjoin=3,
            propose=7,
        ),
        temperature=1.3,
        cooling_age=12.0,
        mean_age=10.0,
        freeze_age=40,
        trust=50,
    ),
    Weights(networks=0.5, bracket=-5.0, long_bracket=0.0, tag_margin=3.0, slack=2.0),
    Blend(prior=0.35, start_scale=2.0, start_bias=4.4, bracket_bias=1.7),
    _FILE_BLOCKS,
)

LEARNED = Tuning(
    Schedule(
        moves_per_word=100,
        mix=Mix(
            merge=2,
            hive=0.3,
            reattach=1,
            relabel=0.2,
            retag=1,
            split=0.5,
            join=0.3,
            adjoin=0.3,
            propose=6,
        ),
        temperature=0.7,
        cooling_age=6.0,
        mean_age=4.0,
        freeze_age=24,
        trust=90,
    ),
    Weights(networks=0.2, bracket=-7.0, long_bracket=0.0, tag_margin=4.0, slack=3.0),
    Blend(prior=0.2, start_scale=1.0, start_bias=0.0, bracket_bias=0.3),
    _FILE_BLOCKS,
)


def tuning_for(grammar: Grammar, settings: Settings) -> Tuning:
    tuning = LEARNED if grammar.model else COUNTED
    moves = round(tuning.schedule.moves_per_word * _EFFORTS[settings.effort])
    schedule = replace(tuning.schedule, moves_per_word=moves)
    # A paper's annealer takes these for itself, and the window only finds its tags and sentences.
    if settings.preset == "window":
        schedule = replace(schedule, **settings.annealing())
    if settings.live:
        schedule = replace(schedule, freeze_age=_LIVE_FREEZE_AGE)
        tuning = replace(tuning, blocking=_LIVE_BLOCKS)
    if settings.network_weight is not None:
        tuning = with_network_weight(tuning, settings.network_weight)
    return replace(tuning, schedule=schedule)


def with_network_weight(tuning: Tuning, weight: float) -> Tuning:
    """The prior and the biases make up for what the networks charge, so they change in step."""
    ratio, blend = weight / tuning.weights.networks, tuning.blend
    blend = replace(
        blend,
        prior=blend.prior * ratio,
        start_bias=blend.start_bias * ratio,
        bracket_bias=blend.bracket_bias * ratio,
    )
    return replace(tuning, weights=replace(tuning.weights, networks=weight), blend=blend)

"""How wrong the network is on a batch: a loss to learn from, and counts to report."""

from collections import Counter

import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from april_stream.train.neural.examples import Batch
from april_stream.train.neural.network import SpanModel

_PRUNING_THRESHOLD = -6.0
_SPANS_A_WORD = 3
# There are few boundaries to learn from, and each decides many brackets.
_START_WEIGHT = 2.0
_FUNCTION_WEIGHT = 0.5


def judge(
    network: SpanModel, batch: Batch, low_precision: bool, with_functions: bool = True
) -> tuple[Tensor, Counter[str]]:
    """The summed loss, and the hits and totals behind the development scores."""
    with torch.autocast("cpu", torch.bfloat16, enabled=low_precision):
        outputs = network.read(batch.pieces, batch.places, batch.mask)
    tags, starts, openers, closers = (output.float() for output in outputs)
    tag_targets, (start_probs, sentences) = batch.words.T[:3], batch.words.T[3:]
    first, last, functions, chains = batch.spans.T[:4].long()
    chain_targets, probs = batch.spans.T[3:6], batch.spans.T[6]
    places = torch.arange(len(tags))
    distances = places[:, None] - places
    possible = (distances >= 0) & (sentences[:, None] == sentences)
    # A transcript has boundaries but no trees.
    possible &= torch.isin(sentences, sentences[first])
    gold = torch.zeros(distances.shape).index_put((last, first), probs)

    rough = network.score_spans(openers, closers, distances)[possible]
    kept = _survivors(rough.detach(), len(tags))
    ends, beginnings = possible.nonzero()[kept].T
    correction, guesses, _ = network.label(openers[beginnings], closers[ends], ends - beginnings)
    fine = rough.detach()[kept] + correction
    _, chain_logits, function_logits = network.label(openers[first], closers[last], last - first)

    loss = (
        _class_loss(tags, *tag_targets).sum()
        + _START_WEIGHT * _binary_loss(starts, start_probs)
        + _binary_loss(rough, gold[possible])
        + 0.5 * _binary_loss(fine, gold[ends, beginnings])
        + probs @ _class_loss(chain_logits, *chain_targets)
    )
    if with_functions:
        loss += (
            _FUNCTION_WEIGHT * probs @ cross_entropy(function_logits, functions, reduction="none")
        )
    wanted = torch.full(distances.shape, -1).index_put((last, first), chains)[ends, beginnings]
    counts: dict[str, Tensor | int] = {
        "tags right": (tags.argmax(1) == tag_targets[0]).sum(),
        "tags all": len(tags),
        "starts right": 2 * ((starts > 0) & (start_probs > 0.5)).sum(),
        "starts all": (starts > 0).sum() + (start_probs > 0.5).sum(),
        "brackets right": 2 * ((fine > 0) & (guesses.argmax(1) == wanted)).sum(),
        "brackets all": (fine > 0).sum() + len(chains),
    }
    return loss, Counter({name: int(count) for name, count in counts.items()})


def _survivors(rough: Tensor, words: int) -> Tensor:
    best = rough.topk(min(len(rough), _SPANS_A_WORD * words))
    return best.indices[best.values > _PRUNING_THRESHOLD]


def _class_loss(logits: Tensor, best: Tensor, rival: Tensor, share: Tensor) -> Tensor:
    """For each row, against a truth that is shared between two classes."""
    first, second = (cross_entropy(logits, c.long(), reduction="none") for c in (best, rival))
    return share * first + (1 - share) * second


def _binary_loss(logits: Tensor, truth: Tensor) -> Tensor:
    return binary_cross_entropy_with_logits(logits, truth, reduction="sum")

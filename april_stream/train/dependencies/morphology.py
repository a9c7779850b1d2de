"""Teaching the tagger, on the attacher's own heads and relations."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from april_stream.annotate.dependencies.attachment import Attacher
from april_stream.annotate.dependencies.morphology import COLUMNS, Morphology, Tagger, rows_of
from april_stream.annotate.dependencies.nodes import nodes_of
from april_stream.train.dependencies.treebank import Example, GoldWord
from april_stream.train.perceptron import Examples, Hyperparameters

_LEAST_COUNT = 8
# A word and tag are settled if they were seen this often, and had one outcome in this share.
_SETTLED_COUNT = 20
_SETTLED_SHARE = 0.99


def morphology_of(word: GoldWord) -> Morphology:
    """`Typo` is left out, since in books it would be put on old spellings."""
    features = [f for f in word.dependency.feats.split("|") if f != "Typo=Yes"]
    return Morphology(word.dependency.upos, "|".join(features))


def learn_tagger(trees: Sequence[Example], attacher: Attacher, hyper: Hyperparameters) -> Tagger:
    counts = Counter(morphology_of(word) for _, gold in trees for word in gold)
    outcomes = tuple(sorted(outcome for outcome, count in counts.items() if count >= _LEAST_COUNT))
    numbers = {outcome: number for number, outcome in enumerate(outcomes)}
    settled, examples = _settled(trees, numbers), Examples(COLUMNS)
    for analysis, gold in trees:
        words, phrases = nodes_of(analysis)
        places = [place for place, word in enumerate(words) if word.leaf[:2] not in settled]
        rows = rows_of(words, attacher.arcs(words, phrases), places)
        for place, row in zip(places, rows, strict=True):
            if (number := numbers.get(morphology_of(gold[place]))) is not None:
                examples.add([row], (0, number))
    return Tagger(settled, outcomes, examples.fit(len(outcomes), hyper))


def _settled(
    trees: Sequence[Example], numbers: dict[Morphology, int]
) -> dict[tuple[str, str], int]:
    uses: dict[tuple[str, str], Counter[Morphology]] = defaultdict(Counter)
    for analysis, gold in trees:
        for node, word in zip(nodes_of(analysis)[0], gold, strict=True):
            uses[node.leaf[:2]][morphology_of(word)] += 1
    settled = {}
    for key, counts in uses.items():
        ((outcome, count),) = counts.most_common(1)
        # An open-class word may be part of a name, whatever the treebank has seen of it.
        closed = outcome.upos not in ("NOUN", "PROPN", "VERB")
        if closed and count >= max(_SETTLED_COUNT, _SETTLED_SHARE * counts.total()):
            settled[key] = numbers[outcome]
    return settled

"""What a run of neural training is told to do."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Mixture:
    """How much of each kind of data an epoch has, beside the treebank."""

    talk: float = 0.1
    """Tokens of the transcripts for each of the treebank's."""
    bare_gold: float = 0.0
    """The share of the treebank that is learnt a second time, as bare words."""
    as_written: float = 1.0
    """The share of the model-labelled text that is learnt as it is written."""
    as_bare: float = 0.45
    """The share of it that is learnt as bare words."""


FOR_SPEECH = Mixture(talk=1.0, bare_gold=0.3, as_written=0.35, as_bare=1.0)


@dataclass(frozen=True)
class Distillation:
    teacher: str
    texts: Sequence[Path]
    tokens: int
    """About how many tokens to label."""
    labels: Path
    """The folder in which the teacher's labels are kept."""


@dataclass(frozen=True)
class TrainingOptions:
    encoder: str
    """A name on the hub, or a folder. If it is empty, `init` has the whole network."""
    epochs: float
    seed: int
    checkpoint: Path
    small: bool = False
    layers: int | None = None
    feed_forward: int | None = None
    rank: int | None = None
    init: str | None = None
    """A grammar whose network gives the starting weights."""
    distillation: Distillation | None = None
    adapting: bool = False
    """Whether the run must keep what `init` learnt from data that it no longer sees."""
    inputs: str = ""
    """A digest of the contents of every file that the run reads."""

    @property
    def identity(self) -> str:
        """All that decides the result. Files count by their contents, and not by their names."""
        encoder = "" if Path(self.encoder).is_dir() else self.encoder
        nameless = replace(self, encoder=encoder, checkpoint=Path(), init=None, distillation=None)
        return f"{nameless}, {self.distillation and self.distillation.tokens} tokens labelled"

    def description(self, talk: bool) -> str:
        """What the network is and what it learnt from, as a grammar records it."""
        name = Path(self.encoder).name
        shape = [
            f"{self.layers} layers" if self.layers else "",
            f"a feed-forward width of {self.feed_forward}" if self.feed_forward else "",
            f"rank {self.rank}" if self.rank else "",
        ]
        if any(shape):
            name += f" ({', '.join(filter(None, shape))})"
        sources = ["trees", "transcripts"] if talk else ["trees"]
        if self.distillation:
            sources.append(f"text model-labelled by {Path(self.distillation.teacher).stem}")
        listed = " and ".join(filter(None, [", ".join(sources[:-1]), sources[-1]]))
        if self.small:
            return f"a BiLSTM over the word pieces of {name}, trained on {listed}"
        return f"{name}, fine-tuned on {listed}"

"""How each shipped file is made. Those in first-round/ are steps on the way."""

from recipes.rebuild.stage import Argument, Corpus, Encoder, Made, Scaled, Scratch, Stage

_TREES = (
    "MASC (Ide et al.; CC BY 3.0 US), train split, with four kinds of tag changed to Penn's; "
    "CRAFT (Verspoor et al.; CC BY 3.0)"
)
_MEETINGS = f"{_TREES}; the AMI Meeting Corpus (Carletta et al.; CC BY 4.0)"
_CALLS = f"{_MEETINGS}; Earnings-21 and -22 (Rev; Del Rio et al.; CC BY-SA 4.0)"
_SUSANNE = (
    "SUSANNE Release 5 (Geoffrey Sampson), 56 of its 64 texts; sponsored by the Economic and "
    "Social Research Council (UK), grantholder the University of Sussex"
)

Arguments = list[Argument]
_TRAIN: Arguments = ["april_stream", "train"]
_MASC: Arguments = [*_TRAIN, Corpus("masc/train.jsonl"), "--traces", "english"]
_COUNT: Arguments = [*_MASC, "--extra", Corpus("craft/train.jsonl")]
_DEV: Arguments = ["--dev", Corpus("masc/dev.jsonl")]
_LEARN: Arguments = [*_COUNT, *_DEV, "--talk", Corpus("talk/ami-train.tsv")]
_FIRST_ROUND: Arguments = [*_LEARN, "--corpus", _MEETINGS]
# The calls are named twice, for twice the weight: the first round has learnt the meetings.
_CALLS_TWICE: Arguments = ["--talk", Corpus("talk/calls-train.tsv")] * 2
_SPEECH_ROUND: Arguments = [*_LEARN, *_CALLS_TWICE, "--for-speech", "--corpus", _CALLS]

_MINILM: Arguments = ["--encoder", Encoder("sentence-transformers/all-MiniLM-L6-v2")]
_ROBERTA: Arguments = ["--encoder", Encoder("FacebookAI/roberta-base")]
_ROBERTA += ["--layers", Scaled("10", "1"), "--rank", Scaled("64", "2")]


def _epochs(count: float) -> Arguments:
    return ["--epochs", Scaled(str(count), "0.1")]


def _taught(tokens: int, *texts: str) -> Arguments:
    arguments: Arguments = ["--teacher", Made("first-round/english-large.grammar")]
    for text in texts:
        arguments += ["--text", Corpus(text)]
    return [*arguments, "--labels", Scratch("labels"), "--label-tokens", Scaled(str(tokens), "300")]


def _after(name: str, seed: int) -> Arguments:
    return ["--init", Made(f"first-round/{name}.grammar"), "--seed", str(seed)]


def _grammar(name: str, hours: float, *parts: Arguments) -> Stage:
    return Stage(f"{name}.grammar", hours, [argument for part in parts for argument in part])


_DISTIL = _FIRST_ROUND + _MINILM + _taught(3_000_000, "books", "novels", "modern")
# In another order, the texts give other excerpts.
_DISTIL_AGAIN = _SPEECH_ROUND + _MINILM + _taught(1_800_000, "modern", "novels", "books")
_PRUNED: Arguments = ["--feed-forward", Scaled("768", "16")]
_SMALL: Arguments = ["--small"]
_DEPENDENCIES: Arguments = ["recipes.rebuild.dependencies", Corpus("ud/ewt-train.conllu")]
_DEPENDENCIES += ["--grammars", Made("english.grammar"), Made("english-large.grammar")]
_DEPENDENCIES += ["--texts", Corpus("books"), Corpus("novels"), Corpus("modern")]

_STAGES = [
    _grammar("susanne", 0.01, _TRAIN, [Corpus("susanne/train"), "--corpus", _SUSANNE]),
    _grammar("english-classic", 0.02, _COUNT, ["--corpus", _TREES]),
    _grammar("first-round/english-large", 1.5, _FIRST_ROUND, _ROBERTA, _epochs(4)),
    _grammar("first-round/on-masc", 0.8, _MASC, _DEV, _MINILM, _epochs(12)),
    _grammar("first-round/pruned", 1.3, _DISTIL, _after("on-masc", 0), _PRUNED, _epochs(1)),
    _grammar("first-round/english", 0.7, _DISTIL, _after("pruned", 1), _epochs(1)),
    _grammar("first-round/english-fast", 1.3, _DISTIL, _SMALL, _epochs(8)),
    _grammar(
        "english-large", 0.3, _SPEECH_ROUND, _ROBERTA, _after("english-large", 1), _epochs(0.4)
    ),
    _grammar("english", 1.1, _DISTIL_AGAIN, _after("english", 2), _epochs(1.6)),
    _grammar("english-fast", 0.15, _DISTIL_AGAIN, _SMALL, _after("english-fast", 1), _epochs(1)),
    Stage("english.traces", 0.03, ["recipes.rebuild.traces", Corpus("masc/original/train")]),
    Stage(
        "english.transcript",
        0.25,
        ["recipes.rebuild.transcript", Corpus("."), "--grammar", Made("english.grammar")],
    ),
    Stage("english.dependencies", 0.1, _DEPENDENCIES),
]
STAGES = {stage.name: stage for stage in _STAGES}

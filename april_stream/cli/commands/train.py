"""Make a grammar from a treebank: Penn-style files or folders, JSON Lines, or SUSANNE files."""

import argparse
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from april_stream.cli.console import progress_bar, say
from april_stream.cli.options import at_least_one
from april_stream.errors import GrammarError, SettingsError

if TYPE_CHECKING:
    from april_stream.grammar.model import Model
    from april_stream.train.data import TrainingData
    from april_stream.train.options import Distillation, TrainingOptions
    from april_stream.treebank import Document

EXAMPLES = """\
examples:
  april-stream train treebank/ -o mine.grammar
  april-stream train treebank/ --dev held-out/ -o mine.grammar \\
      --encoder sentence-transformers/all-MiniLM-L6-v2
  april-stream --grammar mine.grammar book.txt
"""
_NEURAL = "small", "layers", "feed_forward", "rank", "init", "dev", "talk", "teacher"
_RIVALS = [("small", name) for name in ("layers", "feed_forward", "rank")]
_RIVALS += [("rank", "feed_forward"), ("rank", "init")]
# Model-labelled tokens for each of the treebank's, unless the user says how many.
_LABELLED_SHARE = 1.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    paths: dict[str, Any] = {"type": Path, "action": "append", "default": []}
    count: dict[str, Any] = {"type": at_least_one, "metavar": "N"}
    add = parser.add_argument
    add("treebank", nargs="+", type=Path, metavar="TREEBANK", help="a file or a folder of trees")
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="the grammar to write")
    add("--extra", **paths, metavar="TREEBANK", help="more trees, to be given a lower weight")
    add("--scheme", metavar="NAME|PATH", help="the scheme file (default: penn, or susanne)")
    add("--corpus", metavar="TEXT", help="what to record as the corpus (default: the file names)")
    add("--traces", metavar="NAME", help="use a shipped trace model, and do not learn one")
    add("--quiet", action="store_true", help="show no progress")
    add = parser.add_argument_group("learned evidence, with the `train` extra").add_argument
    add("--encoder", metavar="NAME|FOLDER", help="the BERT-like model to fine-tune")
    add("--small", action="store_true", help="train a BiLSTM over its word pieces instead")
    add("--layers", **count, help="use only its lowest N layers")
    add("--feed-forward", **count, help="prune the feed-forward part of each layer to N units")
    add("--rank", **count, help="learn and store only changes of this rank to its matrices")
    add("--init", metavar="GRAMMAR", help="start from this grammar's network")
    add("--talk", **paths, metavar="FILE", help="timed transcripts, for boundaries and pauses")
    add("--dev", type=Path, metavar="TREEBANK", help="trees for scores and for calibration")
    add("--epochs", **count, default=12, help="(default: 12)")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add = parser.add_argument_group("distillation").add_argument
    add("--teacher", metavar="GRAMMAR", help="also learn from this grammar's analyses of --text")
    add("--text", **paths, metavar="PATH", help="a file or folder; may be repeated")
    add("--label-tokens", **count, help="how much to label (default: 1.5 times the treebank)")
    add("--labels", type=Path, metavar="FOLDER", help="where to keep that (default: FILE.labels)")


def run(args: argparse.Namespace) -> int:
    from april_stream.cli.output import check_output
    from april_stream.grammar.storage import save_grammar
    from april_stream.train.counted import STAGES, count_grammar

    # Found now, a bad name costs no hours of training.
    others = args.dev, args.scheme, args.encoder, args.teacher, args.init
    check_output(args.output, [*args.treebank, *args.extra, *args.talk, *args.text, *others])
    _check_flags(args)
    corpus = args.corpus or ", ".join(path.resolve().name for path in args.treebank + args.extra)
    with _uncollected():
        data, dev, traces = _read(args)
    options = _options(args, data.size) if args.encoder else None
    model = _learn(data, dev, corpus, options, args.quiet) if options else None
    with _uncollected(), progress_bar(args.quiet, desc="counting", total=STAGES) as bar:
        grammar = count_grammar(data.treebank, data.scheme, corpus, bar.update, data.extra, model)
    if options:
        from april_stream.train.neural.learned import finished

        grammar = finished(grammar, options, dev)
    save_grammar(replace(grammar, traces=traces), args.output)
    if options:
        options.checkpoint.unlink()
    if not args.quiet:
        about = grammar.provenance
        say(f"wrote {args.output}, from {about.sentences:,} sentences and {about.words:,} tokens")
    return 0


def _check_flags(args: argparse.Namespace) -> None:
    def flag(name: str) -> str:
        return "--" + name.replace("_", "-")

    if bool(args.teacher) != bool(args.text):
        raise SettingsError("--teacher and --text go together")
    needs = dict.fromkeys(_NEURAL, "encoder") | {"labels": "teacher", "label_tokens": "teacher"}
    for name, needed in needs.items():
        if getattr(args, name) and not getattr(args, needed):
            raise SettingsError(f"{flag(name)} needs {flag(needed)}")
    for first, second in _RIVALS:
        if getattr(args, first) and getattr(args, second):
            raise SettingsError(f"{flag(first)} and {flag(second)} do not go together")


def _read(args: argparse.Namespace) -> tuple["TrainingData", list["Document"], bytes | str | None]:
    """The training data, the development trees and the trace model."""
    from april_stream.cli.gold import read_treebank
    from april_stream.grammar.storage import load_scheme
    from april_stream.read.treebanks.documents import usual_scheme
    from april_stream.train.data import TrainingData
    from april_stream.train.talk import read_talk
    from april_stream.train.traces import surfaces

    scheme = load_scheme(args.scheme or usual_scheme(args.treebank))
    treebank = read_treebank(args.treebank, scheme, args.quiet, traces=True)
    extra = read_treebank(args.extra, scheme, args.quiet) if args.extra else []
    dev = read_treebank([args.dev], scheme, args.quiet) if args.dev else []
    talk = [document for path in args.talk for document in read_talk(path)]
    return TrainingData(surfaces(treebank), scheme, extra, talk), dev, _traces(args, treebank)


def _traces(args: argparse.Namespace, treebank: list["Document"]) -> bytes | str | None:
    from april_stream.annotate.traces.storage import find_model
    from april_stream.train.traces import trace_model_of

    if args.traces:
        return find_model(args.traces).stem
    with progress_bar(args.quiet, desc="learning traces", unit=" steps") as bar:
        return trace_model_of(treebank, bar.update)


def _options(args: argparse.Namespace, size: int) -> "TrainingOptions":
    from april_stream.train.options import TrainingOptions

    checkpoint = args.output.with_name(f"{args.output.name}.checkpoint")
    shape = args.small, args.layers, args.feed_forward, args.rank
    taught = _distillation(args, size) if args.teacher else None
    return TrainingOptions(
        args.encoder, args.epochs, args.seed, checkpoint, *shape, args.init, taught
    )


def _distillation(args: argparse.Namespace, size: int) -> "Distillation":
    from april_stream.read.paths import files_in
    from april_stream.train.options import Distillation

    return Distillation(
        args.teacher,
        [file for path in args.text for file in files_in(path)],
        args.label_tokens or round(_LABELLED_SHARE * size),
        args.labels or args.output.with_name(f"{args.output.name}.labels"),
    )


def _learn(
    data: "TrainingData",
    dev: list["Document"],
    corpus: str,
    options: "TrainingOptions",
    quiet: bool,
) -> "Model":
    from april_stream.train.counted import inventory_of

    try:
        from april_stream.train.neural.learned import learn_evidence
    except ImportError as error:
        raise GrammarError(f"--encoder needs {error.name}: install the `train` extra") from None
    report = (lambda message: None) if quiet else say
    if options.checkpoint.exists():
        report(f"going on from {options.checkpoint}")
    inventory = inventory_of(data.treebank, corpus)
    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    with progress_bar(quiet, total=1.0, bar_format=layout) as bar:

        def advance(stage: str, done: float) -> None:
            bar.set_description(stage, refresh=False)
            bar.update(done - bar.n)

        return learn_evidence(data, inventory, options, dev, advance, report)


@contextmanager
def _uncollected() -> Iterator[None]:
    """A treebank is millions of objects with no cycles, and searching them doubles the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()

"""Our grammars and spaCy side by side on a book, as whole processes on one core.

python benchmarks/speed.py $CORPORA/books/pride.txt [--grammars NAME...] [--older CHECKOUT]
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest.mock import patch

from processes import Usage, measure, one_sentence, ours, tokens_in
from tables import table

from april_stream.grammar.model import Model
from april_stream.grammar.scoring import Scorer
from april_stream.pipeline.engine import Engine
from april_stream.pipeline.passages import stretches
from april_stream.read.bytes.decode import read_whole
from april_stream.settings import Settings
from april_stream.words import BREAK

GRAMMARS = "english-large", "english", "english-fast", "english-classic"
PEER = sys.executable, str(Path(__file__).with_name("spacy_peer.py"))
STAGES = "tokens", "neural network", "other scoring", "window", "building", "writing"
PROFILED_CHARACTERS = 150_000


def side_by_side(args: argparse.Namespace) -> Iterator[list[object]]:
    def seconds(usage: Usage) -> float:
        return usage.cpu_seconds if args.cpu else usage.seconds

    tokens, peer = tokens_in(args.book), None
    for name in ["spaCy"] * bool(args.spacy_model) + args.grammars:
        command = [*PEER, args.spacy_model] if name == "spaCy" else ours(name)
        start, usage, older = one_sentence(command), measure([*command, str(args.book)]), None
        if name == "spaCy":
            peer = usage
        elif args.older and any(args.older.glob(f"**/grammars/{name}.*")):
            command = ours(name, checkout=args.older)
            one_sentence(command)
            older = measure([*command, str(args.book)])
        ratios = (
            f"{seconds(other) / seconds(usage):.2f}" if other else "" for other in (peer, older)
        )
        rate = f"{tokens / seconds(usage):,.0f}"
        yield [name, rate, *ratios, round(usage.megabytes), usage.first_output, f"{start:.2f}"]


class Stopwatch(Counter[str]):
    def __call__(self, stage: str, work: Callable, *arguments: object) -> object:
        began = time.process_time()
        result = work(*arguments)
        self[stage] += time.process_time() - began
        return result


def stages(grammar: str, text: str) -> list[object]:
    """The same steps as a stream takes, one after another so that each can be timed."""
    engine, timed, run = Engine.of(Settings(grammar=grammar)), Stopwatch(), Model.run
    reader, assembler = engine.reader("text", ""), engine.assembler("")
    window = engine.driver().window
    items = timed("tokens", lambda: [*reader.feed(text), *reader.finish(), BREAK])
    scorer, tokens = None, 0
    with patch.object(Model, "run", lambda *given: timed("neural network", run, *given)):
        for stretch in stretches(items):
            tuning, closed = engine.tuning, stretch.end is not None
            scorer = scorer or Scorer(engine.grammar, reader.style, tuning.blend, tuning.blocking)
            runs = timed("other scoring", list, scorer.read(stretch.words, closed))
            frozen = [
                sentence for scores in runs for sentence in timed("window", window.read, scores)
            ]
            if closed:
                frozen, scorer = frozen + timed("window", window.finish), None
            sentences = timed("building", assembler.sentences, stretch, frozen, reader.style)
            timed("writing", list, (str(sentence.tree) for sentence in sentences))
            tokens += len(stretch.words)
    timed["other scoring"] -= timed["neural network"]
    attempted, weighed, _ = (count / timed["window"] / 1e6 for count in window.tally())
    return [grammar, *(1e6 * timed[stage] / tokens for stage in STAGES), attempted, weighed]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("book", type=Path)
    add("--grammars", nargs="+", default=list(GRAMMARS))
    add("--older", type=Path, help="another checkout, compiled in place, to compare with")
    add("--spacy-model", default="en_core_web_sm", help="an empty name leaves spaCy out")
    add("--cpu", action="store_true", help="rates by CPU time, for a machine that is busy")
    args = parser.parse_args()
    head = ["", "tokens a second", "times spaCy", "times the older"]
    head += ["peak MB", "first tree, s", "one sentence, s"]
    table(f"{args.book.name} on one core", head, side_by_side(args))
    text = read_whole(args.book)[:PROFILED_CHARACTERS]
    head = ["", *STAGES, "million moves a second", "of them valued"]
    table("Microseconds a token", head, (stages(grammar, text) for grammar in args.grammars))


if __name__ == "__main__":
    main()

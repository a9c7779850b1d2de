"""Make a grammar from a treebank: Penn-style files or folders, JSON Lines, or SUSANNE files."""

import argparse
import os
from pathlib import Path

from april_stream.cli.console import progress_bar, say
from april_stream.errors import GrammarError, SettingsError

EXAMPLES = """\
examples:
  april-stream train treebank/ -o mine.grammar
  april-stream --grammar mine.grammar book.txt
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("treebank", nargs="+", type=Path, metavar="TREEBANK", help="a file or a folder of trees")
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="the grammar to write")
    add("--scheme", default="penn", metavar="NAME|PATH", help="the scheme file (default: penn)")
    add("--corpus", metavar="TEXT", help="what to record as the corpus (default: the file names)")
    add("--quiet", action="store_true", help="show no progress")


def run(args: argparse.Namespace) -> int:
    from april_stream.cli.treebanks import read_treebank
    from april_stream.grammar.storage import load_scheme, save_grammar
    from april_stream.train.counted import STAGES, count_grammar

    _check_output(args.output, args.treebank)
    scheme = load_scheme(args.scheme)
    documents = read_treebank(args.treebank, scheme, args.quiet)
    corpus = args.corpus or ", ".join(path.resolve().name for path in args.treebank)
    with progress_bar(args.quiet, desc="counting", total=STAGES) as bar:
        grammar = count_grammar(documents, scheme, corpus, bar.update)
    save_grammar(grammar, args.output)
    if not args.quiet:
        about = grammar.provenance
        say(f"wrote {args.output}, from {about.sentences:,} sentences and {about.words:,} tokens")
    return 0


def _check_output(output: Path, inputs: list[Path]) -> None:
    """Found now, a bad name costs no hours of training."""
    if output.is_file() and any(path.exists() and path.samefile(output) for path in inputs):
        raise SettingsError(f"{output}: this is also an input; choose another name for the grammar")
    if output.is_dir() or not os.access(output.resolve().parent, os.W_OK):
        raise GrammarError(f"{output}: cannot write a file of this name")

"""Print a phrase-structure tree for each sentence of English, as the text goes by."""

import argparse
from pathlib import Path

from april_stream.cli import options
from april_stream.plugins import names_in

EXAMPLES = """\
examples:
  cat book.txt | april-stream
  april-stream book.txt --format jsonl -o book.jsonl
  april-stream corpus/ -o trees/ --grammar english-fast
  echo "so we went down to the shop it was shut" | april-stream --input words

other commands, each with a --help of its own:
  train      make a grammar from a treebank
  evaluate   score a grammar against a treebank
  trace      watch the annealing
  diagnose   say why a sentence falls outside a controlled language
  grammars   list the shipped grammars
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="a document (default: standard input)")
    inputs, formats = (names_in(f"april_stream.{side}.formats") for side in ("read", "write"))
    options.add_choice(parser, "--input", inputs, "what the input is", "auto")
    options.add_choice(parser, "--format", formats, "pretty on a terminal and ptb elsewhere, or")
    add("-o", "--output", type=Path, metavar="FILE|DIR", help="write here, not to standard output")
    add("--encoding", metavar="NAME", help="the input's encoding (default: detect it)")
    options.add_settings(parser)


def run(args: argparse.Namespace) -> int:
    from april_stream.cli.parsing import parse_files

    return parse_files(args, options.engine_of(args))

"""Print a phrase-structure tree for each sentence of English, as the text goes by."""

import argparse
from pathlib import Path

from april_stream.cli import options
from april_stream.write.formats import OUTPUT_FORMATS

EXAMPLES = """\
examples:
  cat book.txt | april-stream
  april-stream book.txt --format jsonl -o book.jsonl
  april-stream corpus/ -o trees/ --grammar english-fast
  echo "so we went down to the shop it was shut" | april-stream --input words

other commands, each with a --help of its own:
  search     find the phrases that match a pattern
  train      make a grammar from a treebank
  evaluate   score a grammar against a treebank
  trace      watch the annealing
  diagnose   say why a sentence falls outside a controlled language
  grammars   list the shipped grammars
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a document or a folder (default: standard input)",
    )
    formats = list(OUTPUT_FORMATS)
    options.add_choice(parser, "--format", formats, "pretty on a terminal and ptb elsewhere, or")
    add("-o", "--output", metavar="FILE|DIR", help="write here, not to standard output")
    options.add_parsing(parser)
    add("--partials", action="store_true", help="also write the current guess, marked provisional")


def run(args: argparse.Namespace) -> int:
    from april_stream.cli.batch import parse_files

    return parse_files(args)

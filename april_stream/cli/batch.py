"""Parsing the inputs named on the command line, into one output or into a folder of them."""

import argparse
import sys
from os.path import basename
from pathlib import Path

from april_stream.cli import options
from april_stream.cli.console import say
from april_stream.cli.corpus import Corpus, version_of
from april_stream.cli.reading import Reading, read_inputs, write_files
from april_stream.errors import SettingsError
from april_stream.parallel.recipe import recipe_of
from april_stream.pipeline.engine import Engine
from april_stream.read.paths import STANDARD_INPUT
from april_stream.write.files import is_terminal
from april_stream.write.formats import open_writer, settings_for


def parse_files(args: argparse.Namespace) -> int:
    how, settings = Reading.of(args), settings_for(args.format, options.settings_of(args))
    engine, named = options.engine_for_inputs(settings), args.files or [STANDARD_INPUT]
    if _wants_folder(args.output, named):
        return _into_folder(args, engine, named, how)
    return write_files(args, engine, open_writer(_format(args), settings), how)


def _format(args: argparse.Namespace) -> str:
    target = args.output or "-"
    if sys.stdout.isatty() if target == "-" else is_terminal(Path(target)):
        return args.format or "pretty"
    if args.partials and args.format not in (None, "jsonl"):
        raise SettingsError("--partials needs a terminal, or --format jsonl")
    return "jsonl" if args.partials else args.format or "ptb"


def _wants_folder(output: str | None, named: list[Path]) -> bool:
    if not output or output == "-":
        return False
    path, ends_in_slash = Path(output), not basename(output)  # noqa: PTH119
    return ends_in_slash or path.is_dir() or (not path.exists() and any(map(Path.is_dir, named)))


def _into_folder(args: argparse.Namespace, engine: Engine, named: list[Path], how: Reading) -> int:
    settings, form = engine.settings, args.format or ("jsonl" if args.partials else "ptb")
    rules = settings.lattice_rules and version_of(Path(settings.lattice_rules))
    recipe = recipe_of(settings), rules, args.input, args.encoding, args.partials
    others = options.files_of(args, settings)
    corpus = Corpus(named, others, Path(args.output), form, settings, recipe)
    paths = [path for path in corpus.targets if not corpus.is_complete(path)]
    failed = read_inputs(paths, engine, open_writer(form, settings), corpus.output_for, how)
    if failed or not args.quiet:
        done, skipped = len(paths) - len(failed), len(corpus.targets) - len(paths)
        names = f": {', '.join(map(str, failed))}" if failed else ""
        say(f"{done} parsed, {skipped} already complete, {len(failed)} failed{names}")
    return int(bool(failed))

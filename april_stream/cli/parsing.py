"""Parsing the files named on the command line into one output."""

import argparse

from april_stream.cli.console import progress_bar, say
from april_stream.cli.inputs import STANDARD_INPUT, Inputs, total_size
from april_stream.cli.output import opened_output
from april_stream.engine import Engine
from april_stream.errors import InputError


def parse_files(args: argparse.Namespace, engine: Engine) -> int:
    paths = args.files or [STANDARD_INPUT]
    with (
        opened_output(args.output, args.format, paths) as output,
        progress_bar(args.quiet, total=total_size(paths), unit="B", unit_scale=True) as bar,
    ):
        inputs = Inputs(args.encoding, engine.warn, bar.update)
        for path in paths:
            stream = engine.stream(args.input, str(path))
            try:
                for piece in inputs.pieces(path):
                    output.write(stream._feed(piece))
                output.write(stream._finish())
            except InputError as error:
                say(str(error))
                output.failed = True
    return int(output.failed)

"""Checking the files named on the command line, and reporting on standard output."""

import argparse
import sys

from april_stream.chart.balancing import Workers
from april_stream.chart.checker import Checker
from april_stream.chart.limits import Limits
from april_stream.cli.complaints import as_record, as_text
from april_stream.cli.console import progress_bar, say
from april_stream.cli.inputs import STANDARD_INPUT, Inputs, total_size
from april_stream.cli.lines import Lines
from april_stream.cli.output import Output
from april_stream.diagnosis import diagnosis_of, rules_at
from april_stream.engine import Engine
from april_stream.errors import InputError
from april_stream.workers import open_executor

UNREADABLE, ERRORS_FOUND = 1, 3


def diagnose_files(args: argparse.Namespace, engine: Engine) -> int:
    limits = Limits(args.max_errors, args.max_steps, args.best)
    checker = Checker(engine, rules_at(args.rules), limits, guess=not args.no_guess)
    paths, output = args.files or [STANDARD_INPUT], Output(sys.stdout.buffer, "sentences")
    render, found = as_record if args.format == "jsonl" else as_text, False
    with (
        open_executor(args.jobs) as executor,
        progress_bar(args.quiet, total=total_size(paths), unit="B", unit_scale=True) as bar,
    ):
        inputs, workers = (
            Inputs(args.encoding, engine.warn, bar.update),
            Workers(executor, args.jobs),
        )
        for path in paths:
            lines = Lines()
            try:
                stream = engine.stream(args.input, str(path))
                for sentence in stream._parse(lines.counting(inputs.pieces(path))):
                    lines.forget_before(sentence.start)
                    diagnosis = diagnosis_of(sentence, checker, workers)
                    if not diagnosis.ok:
                        output.write_text(render(diagnosis, lines))
                        found = True
            except InputError as error:
                say(str(error))
                output.failed = True
    return UNREADABLE if output.failed else ERRORS_FOUND if found else 0

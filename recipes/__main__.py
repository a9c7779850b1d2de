"""`python -m recipes COMMAND`, run from the top of a checkout.

A command is a module or package of this one, with `add_arguments(parser)` and
`run(arguments) -> int`. Every command gets `arguments.corpora`, the folder of corpora, and reports
a failure by raising `AprilError`.
"""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from april_stream.errors import AprilError

COMMANDS = {
    "fetch": "fetch, check, convert and split the public corpora",
    "rebuild": "train a shipped grammar or model again",
    "tables": "print the tables of docs/accuracy.md",
}


def read_arguments(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m recipes")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        # Only the command that was asked for is imported: another may need an extra.
        if name not in words[:1]:
            continue
        corpora = os.environ.get("CORPORA") or None
        command.add_argument(
            "--corpora",
            type=Path,
            default=corpora,
            required=corpora is None,
            metavar="FOLDER",
            help="the folder of corpora (default: $CORPORA)",
        )
        module = importlib.import_module(f"recipes.{name}")
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser.parse_args(words)


def main(words: Sequence[str]) -> int:
    arguments = read_arguments(words)
    try:
        return arguments.run(arguments)
    except (AprilError, OSError) as error:
        print(f"recipes: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

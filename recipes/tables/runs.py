"""Runs of the parser, each in a process of its own. One that two tables want is made once.

They go through the command line, so a figure is just what a user's own command would print.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from april_stream.errors import AprilError, InputError

Result = TypeVar("Result")
Evaluation = dict[str, dict[str, dict[str, Any]]]
"""What `evaluate --json` prints: figures by table, row and column."""


class Runs:
    def __init__(self, corpora: Path, jobs: int) -> None:
        self._corpora, self._pool = corpora, ThreadPoolExecutor(jobs)
        self._started: dict[Hashable, Future] = {}
        self._lock = Lock()

    def __enter__(self) -> "Runs":
        return self

    def __exit__(self, *error: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def corpus(self, name: str) -> Path:
        if not (path := self._corpora / name).is_file():
            raise InputError(f"{path}: no such file; `python -m recipes fetch` makes it")
        return path

    def start(self, work: Callable[..., Result], *arguments: Hashable) -> Future[Result]:
        with self._lock:
            if (work, arguments) not in self._started:
                self._started[work, arguments] = self._pool.submit(work, *arguments)
            return self._started[work, arguments]

    def evaluate(self, treebank: str, grammar: str, *options: str) -> Future[Evaluation]:
        return self.start(_evaluate, self.corpus(treebank), grammar, *options)


def _evaluate(treebank: Path, grammar: str, *options: str) -> Evaluation:
    return json.loads(april_stream("evaluate", treebank, "--grammar", grammar, "--json", *options))


def april_stream(*arguments: str | Path) -> str:
    return python(["-m", "april_stream", *arguments])


def python(arguments: Sequence[str | Path]) -> str:
    """What the program prints."""
    command = [sys.executable, "-X", "utf8", *arguments]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise AprilError(cause or f"a run ended with the status {done.returncode}")
    return done.stdout

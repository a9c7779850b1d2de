"""Fixtures for all the tests."""

import io
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from april_stream import Parser
from april_stream.cli.main import main

settings.register_profile("quick", max_examples=50, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def english():
    return Parser()


@pytest.fixture(scope="session")
def classic():
    return Parser("english-classic")


@pytest.fixture
def cli(monkeypatch, capfd):
    """Runs the command in this process, with text or bytes on standard input."""

    def run(*arguments, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capfd.readouterr())

    return run


@pytest.fixture(scope="session")
def story():
    return (Path(__file__).parent.parent / "examples" / "story.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def toy_treebank():
    return Path(__file__).parent / "data" / "toy.mrg"

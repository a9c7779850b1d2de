"""No run loses or overwrites an input, an earlier result or a finished tree."""

import gzip
import os
import signal
from itertools import islice

import pytest

from april_stream.cli.inputs import Inputs

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, links or /dev")
TEXT = "The dog barked.\n\nThe cat sat.\n\n"


@pytest.fixture(autouse=True)
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "book.txt").write_bytes(TEXT.encode())
    return path


@pytest.fixture
def trees(toy):
    return toy(stdin=TEXT).out.encode()


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_file_behind_standard_output_is_left_out_of_a_folder(start, trees, tmp_path):
    (result := tmp_path / "trees.ptb").write_bytes(b"Earlier trees.\n")
    with result.open("ab") as out:
        process = start(".", stdout=out)
        assert (process.wait(30), process.stderr.read()) == (0, b"")
    assert result.read_bytes() == b"Earlier trees.\n" + trees


def test_the_file_behind_standard_output_is_not_read_by_name_or_as_standard_input(start, book):
    with book.open("ab") as out, book.open("rb") as source:
        process = start("book.txt", "-", stdin=source, stdout=out)
        assert process.wait(30) == 1
    assert process.stderr.read().count(b"not read, as the output is going to this file") == 2
    assert book.read_text() == TEXT


def test_a_file_that_the_output_is_copied_into_still_ends(book):
    text, warnings = "", []
    for piece in islice(Inputs(None, warnings.append).pieces(book), 10):
        text += piece
        with book.open("ab") as tee:
            tee.write(b"More. ")
    assert text == TEXT
    assert warnings == [f"{book}: it grew while it was read; what was added is left out"]


def test_the_file_behind_standard_input_is_not_overwritten(start, book):
    with book.open("rb") as source:
        process = start("-o", "book.txt", stdin=source)
        assert process.wait(30) == 2
    assert b"book.txt: this is also an input" in process.stderr.read()
    assert book.read_text() == TEXT


@posix
@pytest.mark.parametrize("alias", ["book.txt", "sub/../book.txt", "soft.txt", "hard.txt"])
@pytest.mark.parametrize("arguments", [["book.txt"], ["."], ["trace", "book.txt"]], ids=" ".join)
def test_an_input_is_not_overwritten_under_any_name(toy, book, tmp_path, arguments, alias):
    (tmp_path / "sub").mkdir()
    (tmp_path / "soft.txt").symlink_to(book)
    (tmp_path / "hard.txt").hardlink_to(book)
    run = toy(*arguments, "-o", alias)
    assert run.status == 2 and "this is also an input" in run.err
    assert (tmp_path / alias).read_text() == TEXT


@pytest.mark.parametrize("command", [["train"], ["search", "NP"]], ids=" ".join)
def test_a_file_of_a_treebank_is_not_overwritten(cli, toy_treebank, tmp_path, command):
    (tmp_path / "bank").mkdir()
    (tmp_path / "bank" / "a.mrg").write_bytes(content := toy_treebank.read_bytes())
    run = cli(*command, "bank", "-o", "bank/a.mrg")
    assert run.status == 2 and "this is also an input" in run.err
    assert (tmp_path / "bank" / "a.mrg").read_bytes() == content


@pytest.mark.parametrize("flag", ["--config", "--rules", "--grammar"])
def test_the_files_of_settings_are_inputs_too(toy, toy_grammar, tmp_path, flag):
    content = toy_grammar.read_bytes() if flag == "--grammar" else b"seed: 1\n"
    (tmp_path / "book.txt.ptb").write_bytes(content)
    for output in "book.txt.ptb", "./":
        assert toy("book.txt", flag, "book.txt.ptb", "-o", output).status == 2
    assert (tmp_path / "book.txt.ptb").read_bytes() == content


@pytest.mark.parametrize(
    "role", [["bank"], ["other", "--dev", "bank"], ["other", "--text", "bank"]]
)
def test_training_overwrites_none_of_its_inputs(cli, toy_treebank, tmp_path, role):
    (tmp_path / "bank").mkdir()
    (tmp_path / "bank" / "a.mrg").write_bytes(toy_treebank.read_bytes())
    run = cli("train", *role, "-o", "bank/a.mrg")
    assert run.status == 2 and "a.mrg: this is also an input" in run.err
    assert (tmp_path / "bank" / "a.mrg").read_bytes() == toy_treebank.read_bytes()


@posix
def test_standard_output_by_name_is_written_to_as_it_is(start, trees, tmp_path):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"before\n")
        assert start("book.txt", "-o", "/dev/stdout", stdout=log).wait(30) == 0
        log.write(b"after\n")
    assert (tmp_path / "log").read_bytes() == b"before\n" + trees + b"after\n"


@posix
def test_a_named_pipe_stays_a_pipe(toy, trees, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert toy("book.txt", "-o", pipe).status == 0
        assert reader.read() == trees and pipe.is_fifo()


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_stopped_talk_keeps_its_finished_trees(start, toy, until, tmp_path, name):
    wanted, number = toy("--live", stdin=TEXT).out.encode(), getattr(signal, name)
    (tmp_path / "talk.ptb").write_text("An earlier talk.")
    process = start("--live", "-o", "talk.ptb")
    process.stdin.write(TEXT.encode())
    until(lambda: [path.read_bytes() for path in tmp_path.glob(".talk*")] == [wanted])
    process.send_signal(number)
    assert process.wait(30) == 128 + number
    assert process.stderr.read().endswith(b"what was finished is in talk.ptb.partial\n")
    assert (tmp_path / "talk.ptb.partial").read_bytes() == wanted
    assert (tmp_path / "talk.ptb").read_text() == "An earlier talk."
    assert names(tmp_path) == ["book.txt", "talk.ptb", "talk.ptb.partial"]


@pytest.fixture
def cut(tmp_path):
    (path := tmp_path / "cut.gz").write_bytes(gzip.compress(TEXT.encode())[:-4])
    return path


def test_incomplete_output_never_takes_the_final_name(toy, trees, cut, tmp_path):
    for _ in range(2):
        run = toy("cut.gz", "-o", "new.ptb")
        assert run.status == 1 and run.err.endswith("finished is in new.ptb.partial\n")
        assert names(tmp_path) == ["book.txt", "cut.gz", "new.ptb.partial"]
        assert (tmp_path / "new.ptb.partial").read_bytes() == trees


def test_an_earlier_partial_file_is_moved_aside(toy, trees, cut, tmp_path):
    (tmp_path / "new.ptb.partial").write_text("Another talk.")
    assert "new.ptb.partial.1" in toy("cut.gz", "-o", "new.ptb").err
    assert (tmp_path / "new.ptb.partial.1").read_text() == "Another talk."
    assert (tmp_path / "new.ptb.partial").read_bytes() == trees


def test_a_run_that_finishes_nothing_leaves_nothing(toy, book, tmp_path):
    for output in "book.txt", "new.ptb":
        assert toy("gone.txt", "-o", output).status == 1
    assert (names(tmp_path), book.read_text()) == (["book.txt"], TEXT)


def test_an_output_that_cannot_be_written_is_one_line(toy, book):
    run = toy("book.txt", "-o", "gone/new.ptb")
    assert run.status == 1 and run.err.count("\n") == 1 and "new.ptb: No such file" in run.err
    assert toy("gone.txt", "-o", "book.txt/").status == 1 and book.read_text() == TEXT


@posix
def test_a_replaced_file_keeps_its_permissions_and_its_link(toy, trees, tmp_path):
    (private := tmp_path / "private.ptb").touch(0o600)
    (tmp_path / "link.ptb").symlink_to(private)
    assert toy("book.txt", "-o", "link.ptb").status == 0
    assert (private.read_bytes(), private.stat().st_mode & 0o777) == (trees, 0o600)

"""`train --init GRAMMAR` with a few trees and no other flag."""

from pathlib import Path

import numpy as np
import pytest

from april_stream.grammar.storage import load_grammar
from april_stream.train.contents import digest_of

TINY = Path(__file__).parent.parent / "data" / "format-2-learned.grammar"
TREE = "(ROOT (S (NP (DT The) (NN dog)) (VP (VBD sat)) (. .)))\n"


@pytest.fixture
def adapt(cli, tmp_path, encoder):
    def run(trees, init, *flags):
        (path := tmp_path / "trees.mrg").write_text(trees)
        output = tmp_path / "mine.grammar"
        return cli("train", path, "--init", init, "-o", output, "--epochs", 2, *flags), output

    return run


def test_a_shipped_grammar_keeps_all_that_it_knew_and_needs_no_download(adapt, cli, monkeypatch):
    monkeypatch.setattr("april_stream.train.neural.building.from_hub", None)
    run, output = adapt(TREE + TREE.replace("VP", "PRED").replace("VBD", "VERB"), "english-fast")
    assert run.status == 0 and "will not learn them: VERB PRED;" in run.err
    before, after = load_grammar("english-fast"), load_grammar(str(output))
    assert (after.inventory, after.tuning) == (before.inventory, before.tuning)
    assert np.array_equal(after.networks.arc_values, before.networks.arc_values)
    assert after.model.graphs != before.model.graphs
    assert after.provenance.corpus == f"{before.provenance.corpus}; trees.mrg"
    parsed = cli("--grammar", output, "--traces", stdin="What did she want to buy for $5?").out
    assert "($ $)" in parsed and "(NP-SBJ" in parsed and "-NONE-" in parsed


def test_the_grammar_is_named_after_the_trees_unless_that_file_exists(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("letters.grammar").touch()
    assert "letters.grammar is there already" in cli("train", "letters/", "--init", TINY).err
    assert cli("train", "letters/") == (2, "", "april-stream: name the grammar to write, with -o\n")


def test_a_counted_grammar_cannot_be_adapted(adapt, toy_grammar):
    run, _ = adapt(TREE, toy_grammar)
    assert run.status == 1 and "--init needs a grammar that has a neural network" in run.err


def test_a_transformer_whose_shape_was_not_recorded_needs_its_encoder(adapt):
    run, _ = adapt(TREE, TINY)
    assert run.status == 1 and "does not record its encoder; give the --encoder" in run.err


def test_files_are_told_apart_by_their_contents_and_not_their_names(tmp_path):
    for folder, name, text in ("a", "x", "one"), ("b", "y", "one"), ("c", "x", "eno"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / name).write_text(text)
    (tmp_path / "b" / ".hidden").write_text("two")
    a, b, c = (digest_of([tmp_path / folder]) for folder in "abc")
    assert a == b != c

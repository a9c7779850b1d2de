"""`april-stream count`."""

import csv
import io
import json

import pytest

from april_stream.pipeline.engine import Engine

HENS = "(ROOT (S (NP-SBJ (NNS Hens)) (VP (MD can) (VP (VB fly))) (. .)))\n"
PATTERNS = """\
counts:
  modals: MD
  phrases: ["@NP", VP]
ratios:
  modals a word: [modals, W]
"""
UNITS = "W S VP C T DC CT CP CN".split()  # noqa: SIM905


@pytest.fixture
def patterns(tmp_path):
    def saved(text=PATTERNS):
        (path := tmp_path / "p.yaml").write_text(text)
        return path

    return saved


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_a_row_for_each_file_that_can_be_read(cli, patterns, tmp_path, monkeypatch):
    monkeypatch.delattr(Engine, "of")
    monkeypatch.chdir(tmp_path)
    for name, text in {"=a.mrg": HENS * 2, "b.mrg": HENS + "(S (NN", "c,d.mrg": ""}.items():
        (tmp_path / name).write_text(text)
    status, out, err = cli("count", patterns(), "=a.mrg", "b.mrg", "c,d.mrg", "--jobs", 1)
    assert out.splitlines() == [
        "doc,W,modals,phrases,modals a word",
        "'=a.mrg,6,2,6,0.333333",
        '"c,d.mrg",0,0,0,0',
    ]
    assert status == 1 and err.startswith("april-stream: b.mrg:2:")


def test_formats(cli, patterns, tmp_path):
    record = json.loads(cli("count", patterns(), "--format", "jsonl", stdin=HENS).out)
    assert record == {"doc": "-", "W": 3, "modals": 1, "phrases": 3, "modals a word": 0.333333}
    cli("count", patterns(), "-o", tmp_path / "t.tsv", stdin=HENS)
    assert (tmp_path / "t.tsv").read_text().endswith("word\n-\t3\t1\t3\t0.333333\n")


def test_a_row_for_each_record_of_text(toy, patterns):
    essays = "id,essay\n1,The dog barked. We ran.\n2,\n3,We ran.\n"
    out = toy("count", patterns(), "--field", "essay", "--jobs", 1, stdin=essays).out
    assert [row[:2] for row in rows(out)[1:]] == [["'-#1", "5"], ["'-#2", "0"], ["'-#3", "2"]]


def test_the_patterns_are_never_overwritten(cli, patterns):
    path = patterns()
    assert cli("count", path, "-o", path, stdin=HENS).status == 2
    assert path.read_text() == PATTERNS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: the file is empty"),
        ("- NP", ":1: expected counts:"),
        ("count:\n  a: NP", ":1: 'count' is not one of"),
        ("ratios:\n", ":1: counts is missing"),
        ("counts:\n  a: NP\n  b:\n    - VP\n    - VP <", ":5: pattern, column 5: expected a label"),
        ("counts:\n  a: NP\n  b:\n", ":3: expected a pattern"),
        ("counts:\n  a: NP\n  a: VP", ":3: not YAML: the key 'a' was already given"),
        ("counts:\n  W: NP", ":2: the table already has a column called 'W'"),
        ("counts:\n  a: @NP", "put the value in quotes"),
        ("counts:\n  a: !NP < VB", ":2: put quotes round what begins with !"),
        ("counts:\n  a: ! NP < VB", ":2: put quotes round what begins with !"),
        ("counts:\n  a: NP\nratios:\n  r: a/W", ":4: expected the names of two counts"),
        ("counts:\n  a: NP\nratios:\n  r: [a, w]", ":4: 'w' is not one of W, a"),
    ],
)
def test_a_mistake_gets_its_line_and_cause(cli, patterns, text, message):
    status, out, err = cli("count", patterns(text), stdin=HENS)
    assert (status, out) == (2, "") and message in err and err.count("\n") == 1


@pytest.mark.parametrize(
    ("tree", "units"),
    [
        (HENS, [3, 1, 1, 1, 1, 0, 0, 0, 0]),
        ("( (CODE <TEXT>)) ( (S (-NONE- *)))", [0] * 9),
        ("(S (NP (NNS Hens)) (VP (VBP fly)))", [2, 1, 1, 1, 1, 0, 0, 0, 0]),
        ("(ROOT (SQ (VBZ Is) (NP (PRP it)) (. ?)))", [2, 1, 1, 1, 1, 0, 0, 0, 0]),
        ("( (S-IMP (NP-SBJ (-NONE- *)) (VP (VB Go))))", [1, 1, 1, 1, 1, 0, 0, 0, 0]),
        (
            "(ROOT (FRAG (NP (JJ half) (HYPH -) (VBN baked) (NNS pies) (CC and) (NN tea)) (: -)))",
            [4, 1, 0, 1, 1, 0, 0, 1, 1],
        ),
        (
            "(ROOT (S (S (NP (PRP I)) (VP (VBD knew) (SBAR (IN that) (S (NP (PRP it))"
            " (VP (VBD rained)))))) (CC but)"
            " (S (S-NOM-SBJ (VP (VBG walking))) (VP (VBD helped)))))",
            [8, 1, 4, 3, 2, 1, 1, 0, 2],
        ),
    ],
)
def test_the_units_of_complexity(cli, tree, units):
    row = json.loads(cli("count", "complexity", "--format", "jsonl", stdin=tree).out)
    assert [row[unit] for unit in UNITS] == units


def test_the_indices_of_complexity(cli):
    header, row = rows(cli("count", "complexity", stdin=HENS).out)
    indices = "MLS MLT MLC C/S VP/T C/T DC/C DC/T T/S CT/T CP/T CP/C CN/T CN/C"
    assert header == ["doc", *UNITS, *indices.split()]
    assert " ".join(row[10:]) == "3 3 3 1 1 1 0 0 1 0 0 0 0 0"

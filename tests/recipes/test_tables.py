import re
from pathlib import Path

import pytest

from april_stream.errors import InputError
from recipes.__main__ import main
from recipes.tables import update
from recipes.tables.accuracy import TABLES
from recipes.tables.talk import boundary_f1


def recording(text):
    return [{"word": word.rstrip(".,?"), "punctuation": word[-1]} for word in text.split()]


def test_boundaries_in_talk_leave_out_commas_and_the_ends_of_recordings():
    """Stops follow "yes" and "it". The parser has one of them, and two others."""
    recordings = [recording("Yes. Well, isn't it? I see."), recording("Go on")]
    assert boundary_f1(recordings, ["yes", "well", "isn't it i see", "go", "on"]) == 200 / (2 + 3)
    with pytest.raises(InputError, match="do not spell"):
        boundary_f1(recordings, ["yes"])


def test_a_missing_corpus_names_the_command_that_makes_it(tmp_path, capsys):
    assert main(["tables", "talk", "masc", "--corpora", str(tmp_path)]) == 1
    assert "ami-dev.tsv: no such file; `python -m recipes fetch`" in capsys.readouterr().err


def test_a_table_replaces_only_the_rows_under_its_name(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("<!-- masc -->\n| a |\n|---|\n\nText.\n\n<!-- talk -->\n| b |\n")
    update(page, "masc", r"| \1 |")
    assert page.read_text() == "<!-- masc -->\n| \\1 |\n\nText.\n\n<!-- talk -->\n| b |\n"


def test_the_manual_has_a_place_for_each_table():
    page = (Path(__file__).parents[2] / "docs" / "accuracy.md").read_text("utf-8")
    assert re.findall(r"<!-- (\w+) -->\n\|", page) == list(TABLES)

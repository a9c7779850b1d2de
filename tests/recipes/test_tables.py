import pytest

from april_stream.errors import InputError
from recipes.__main__ import main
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

"""Timed transcripts, as spreadsheets save them."""

import pytest

from april_stream import AprilError
from april_stream.train.talk import read_talk

ROWS = [
    ["word", "speaker", "punctuation", "recording", "start", "end"],
    ["Go", "A", "", "one", "0", "0.5"],
    ["home", "A", ".", "one", "0.75", "1"],
]


@pytest.mark.parametrize("quote", ["", '"'])
def test_columns_are_found_by_name(tmp_path, quote):
    lines = ("\t".join(quote + cell + quote for cell in row) for row in ROWS)
    (path := tmp_path / "talk.tsv").write_text("\n".join(lines))
    ((sentence,),) = (document.sentences for document in read_talk(path))
    found = [(word.form, word.pause) for word in sentence.words]
    assert found == [("Go", None), ("home", 0.25), (".", None)]


def test_a_transcript_without_words_is_refused(tmp_path):
    (path := tmp_path / "talk.tsv").write_text("\t".join(ROWS[0]))
    with pytest.raises(AprilError, match="no words"):
        read_talk(path)


@pytest.mark.parametrize(
    "text",
    [
        "recording\tword\tpunctuation\na\tGo\t\na\thome\t.\n",
        "recording\tstart\tend\tword\tpunctuation\na\t\t\tGo\t\na\t\t\thome\t.\n",
    ],
)
def test_a_transcript_needs_no_times(tmp_path, text):
    (path := tmp_path / "talk.tsv").write_text(text)
    ((sentence,),) = (document.sentences for document in read_talk(path))
    assert [(w.form, w.pause) for w in sentence.words] == [
        ("Go", None),
        ("home", None),
        (".", None),
    ]

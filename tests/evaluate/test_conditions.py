import pytest

from april_stream.evaluate.conditions import trial_of

TREES = """
(S (NP (NNP Ada)) (VP (VBD did) (RB n't) (VP (VB e) (HYPH -) (VB mail))) (. .))
(FRAG (NFP ***) (. .))
(INTJ (UH Oh) (. !))
"""


@pytest.mark.parametrize(
    ("condition", "text"),
    [
        ("raw", "Ada didn't e-mail. ***. Oh!"),
        ("speech", " ada didn't e mail oh"),
        ("tokens", "Ada did n't e - mail .\n*** .\nOh !\n"),
        ("tagged", "Ada/NNP did/VBD n't/RB e/VB -/HYPH mail/VB ./.\n***/NFP ./.\nOh/UH !/.\n"),
    ],
)
def test_what_the_parser_is_given(document, penn, condition, text):
    assert trial_of(document(TREES), condition, penn).text == text


def test_speech_is_scored_against_trees_of_only_what_is_said(document, penn):
    first, last = trial_of(document(TREES), "speech", penn).gold
    assert [phrase[:3] for phrase in first.phrases] == [
        ("NP", 0, 1),
        ("VP", 3, 5),
        ("VP", 1, 5),
        ("S", 0, 5),
    ]
    assert last.tags == ["UH"]

"""Text in, trees out, through the Python interface."""

import gc
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st

from april_stream import Parser
from april_stream.read.text.runs import SPACE
from april_stream.read.treebanks.penn import unescape

WORDS = "The dog barked Mr. no. 5 U.S. don't I _so_ café ... -- a@b.org (a) 1. 中文 \\"
SCRAPS = [
    *WORDS.split(),
    *'.,?"“” \n\r\t\f\u200b\u00ad\u0301_',
    "\n\n",
    "\r\n",
]
texts = st.text(max_size=60) | st.lists(st.sampled_from(SCRAPS), max_size=40).map(" ".join)
texts |= st.lists(st.sampled_from(SCRAPS), max_size=40).map("".join)


@pytest.fixture(scope="module", params=["english", "english-fast", "english-classic"])
def parser(request):
    return Parser(request.param)


def trees(sentences):
    return [str(sentence.tree) for sentence in sentences]


def visible(text):
    return re.sub(f"[{SPACE}]", "", text)


def test_two_plain_sentences(parser):
    assert trees(parser.parse("The dog barked. We ran to the house.")) == [
        "(ROOT (S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .)))",
        "(ROOT (S (NP (PRP We)) (VP (VBD ran) (PP (IN to) (NP (DT the) (NN house)))) (. .)))",
    ]


@given(texts)
def test_any_text_gets_trees_that_spell_it(parser, text):
    sentences = list(parser.parse(text))
    tokens = [token for sentence in sentences for token in sentence.tokens]
    assert all(text[token.start : token.end] == token.text for token in tokens)
    assert all(one.end <= other.start for one, other in pairwise(tokens))
    leaves = [leaf for tree in trees(sentences) for leaf in nltk.Tree.fromstring(tree).leaves()]
    assert "".join(map(unescape, leaves)) == visible(text)


@given(texts)
def test_any_text_may_come_a_character_at_a_time(classic, text):
    assert list(classic.parse(iter(text))) == list(classic.parse(text))


def test_a_story_fed_by_the_character_is_the_same_and_comes_early(parser, story):
    # It must be longer than two of the longest blocks that a grammar reads.
    text, stream, early = (story * 2).replace("\n\n", " "), parser.stream(), []
    for place, character in enumerate(text):
        early += stream.feed(character)
        if place % 500 == 0:
            stream.peek()
    guess, rest = stream.peek(), stream.finish()
    assert guess == rest
    assert early + rest == list(parser.parse(text))
    assert len(early) > len(rest)


def test_a_later_word_changes_a_tag(parser):
    stream = parser.stream()
    stream.feed("We saw her ")
    assert stream.peek()[0].tokens[2].tag in ("PRP", "PRP$")
    tags = [next(parser.parse(f"We saw her {rest}")).tokens[2].tag for rest in ("again.", "house.")]
    assert tags == ["PRP", "PRP$"]


def test_only_grammar_tells_whether_a_stop_ends_the_sentence(parser):
    one = "She works for the U.S. Army in Texas."
    two = "She works in the U.S. Her brother lives in Texas."
    assert [s.text for s in parser.parse(one)] == [one]
    assert [s.text for s in parser.parse(two)] == [two[:21], two[22:]]


def test_only_grammar_finds_a_boundary_in_bare_words(parser):
    wanted = ["we went to the market", "it was very busy"]
    assert [s.text for s in parser.parse(" ".join(wanted), input="words")] == wanted


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_line_ends_change_no_tree(parser, story, line_end):
    assert trees(parser.parse(story.replace("\n", line_end))) == trees(parser.parse(story))


def test_indentation_and_typography_change_no_tag_or_bracket(parser, story):
    def shapes(text):
        return [(s.analysis.tags, s.analysis.phrases) for s in parser.parse(text)]

    typeset = story.replace("'", "’").replace("--", "—").replace("\n", "\n    ")
    assert shapes(typeset.replace("fortnight", "fort\u00adnight")) == shapes(story)


@pytest.mark.parametrize(
    "wanted",
    [
        ["Take a coat, e.g. the blue one, to the ferry.", "It will be cold."],
        ["Dr. Amory lives at no. 9 in the square.", "He is out today."],
        ["The dam was finished in 1931.", "Nobody came to see it."],
        ['"Mind the step!" the porter called.', "We were too late."],
        ["The forms are at https://example.org/a.html for now.", "Bring a pen."],
        ["1. Grease the tin.", "2. Light the oven."],
    ],
)
def test_stops_that_do_and_do_not_end_sentences(parser, wanted):
    assert [sentence.text for sentence in parser.parse(" ".join(wanted))] == wanted


@pytest.mark.parametrize("heading", ["CHAPTER IV", "A Walk in the Rain"])
def test_a_heading_is_a_sentence_and_leaves_the_next_alone(parser, heading):
    found = list(parser.parse(f"{heading}\n\nThe rain fell all day."))
    assert [sentence.text for sentence in found] == [heading, "The rain fell all day."]
    assert [tree.label for tree in found[1].tree.children] == ["S"]


@pytest.mark.parametrize(
    ("setting", "gap"), [("line_ends_sentence", "\n"), ("blank_line_ends_sentence", "\n\n")]
)
def test_a_user_can_make_layout_end_sentences(setting, gap):
    parser = Parser("english-classic", **{setting: True})
    assert [s.text for s in parser.parse(f"We went to the{gap}shop.")] == [
        "We went to the",
        "shop.",
    ]


def test_given_boundaries_and_tags_are_kept_at_any_length():
    parser = Parser("english-classic", moves_per_word=20)
    (sentence,) = parser.parse("It/NN fell/NN ./. " * 400, input="tagged")
    assert [token.tag for token in sentence.tokens] == ["NN", "NN", "."] * 400


def test_function_tags(parser):
    (sentence,) = Parser(parser.engine.settings.grammar, functions=True).parse(
        "She left during the night."
    )
    assert [tree.label for tree in sentence.tree.walk()][2:5] == ["NP-SBJ", "VP", "PP-TMP"]


def test_a_doubtful_attachment_gets_less_confidence(english):
    (sentence,) = english.parse("She told us about the visit to the farm last week.")
    subject, *others = sentence.tree.find_all("NP")
    assert 0 < min(tree.confidence for tree in others) < 0.9 < subject.confidence <= 1


def test_threads_may_share_a_parser(parser, story):
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda text: trees(parser.parse(text)), [story] * 3))
    assert results == [trees(parser.parse(story))] * 3


@pytest.mark.parametrize("word", ["(((((", "zxqvkjwp"])
def test_a_run_of_words_of_many_pieces_fits_the_network(english, word):
    found = english.parse(f"{word} " * 300)
    assert [token.text for sentence in found for token in sentence.tokens] == [word] * 300


def test_peek_shows_traces_and_copies_no_model(monkeypatch):
    parser = Parser("english-fast", traces=True)
    (step,) = parser.engine.steps
    monkeypatch.setattr(type(step), "__deepcopy__", lambda *_: pytest.fail("copied"), raising=False)
    stream = parser.stream()
    stream.feed("What did she see? ")
    (guess,) = stream.peek()
    assert "(-NONE- *T*-1)" in str(guess.tree) and [guess] == stream.finish()


@pytest.mark.parametrize("form", ["text", "words"])
def test_a_stream_keeps_nothing_of_what_has_gone_by(toy_grammar, story, form):
    stream = Parser(toy_grammar, moves_per_word=1, live=True).stream(input=form)

    def memory_after(times):
        for _ in range(times):
            stream.feed(story)
        gc.collect()
        return sys.getallocatedblocks()

    early, late = memory_after(2), memory_after(4)
    # Keeping so much as one object for each sentence would break this.
    assert late - early < 4 * story.count(".")

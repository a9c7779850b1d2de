"""Tokens that are already cut, many texts at once, and a parser in another process."""

import gzip
import io
import multiprocessing
import pickle
import shutil
import subprocess
import sys
from itertools import count, islice
from pathlib import Path

import nltk
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from april_stream import AprilError, Parser
from april_stream.parallel import dispatch


@pytest.fixture
def parser(toy_grammar):
    return Parser(toy_grammar)


def trees(sentences):
    return [str(sentence.tree) for sentence in sentences]


def test_lists_of_tokens_parse_as_lines_of_them_do(english):
    lists = [["We", "do", "n't", "like", "(", "it", ")", "."], ["It", "fell", ".", "It", "broke"]]
    lines = "\n".join(map(" ".join, lists))
    assert list(english.parse_tokens(lists)) == list(english.parse(lines, input="tokens"))


def test_given_tags_are_kept_and_guide_the_tree(english):
    lists = [[("Dogs", "NNS"), ("bark", "VBP")], [["Dogs", "NNS"], ("bark", "NN"), ("!", None)]]
    verb, noun = english.parse_tokens(lists)
    assert [token.tag for token in verb.tokens + noun.tokens] == ["NNS", "VBP", "NNS", "NN", "."]
    assert [tree.text for tree in verb.tree.find_all("VP")] == ["bark"]


def test_an_unknown_tag_is_kept_with_one_warning(classic, caplog):
    (sentence,) = classic.parse_tokens([[("Dogs", "NOUN"), ("bark", "VERB")]])
    assert [token.tag for token in sentence.tokens] == ["NOUN", "VERB"]
    assert len(caplog.messages) == 1 and "'NOUN'" in caplog.messages[0]


tokens = st.text(min_size=1, max_size=4) | st.sampled_from(["New York", "don't", "_a_", "a/b", "."])


@settings(max_examples=25)
@given(st.lists(st.lists(tokens, min_size=1, max_size=5), max_size=3))
def test_any_tokens_are_kept_as_they_are(classic, lists):
    found, text = list(classic.parse_tokens(lists)), "\n".join(map(" ".join, lists))
    assert [[token.text for token in sentence.tokens] for sentence in found] == lists
    assert all(text[t.start : t.end] == t.text for sentence in found for t in sentence.tokens)
    assert [len(nltk.Tree.fromstring(tree).leaves()) for tree in trees(found)] == [*map(len, lists)]


def test_a_list_longer_than_the_window_is_one_sentence(parser):
    assert [len(s.tokens) for s in parser.parse_tokens([["the", "dog", "."] * 200])] == [600]


def test_tokens_are_taken_only_as_they_are_needed(parser):
    lists = iter([["one"], ["two"]])
    assert (next(parser.parse_tokens(lists)).text, next(lists)) == ("one", ["two"])


@pytest.mark.parametrize(
    ("sentences", "error", "message"),
    [
        (["We", "go"], TypeError, r"sentence 0: .* parse_tokens\(\[words\]\)"),
        ([["a"], []], ValueError, "sentence 1: there are no words"),
        ([["a", ""]], ValueError, "sentence 0, token 1: the word is empty"),
        ([["a", 5]], TypeError, "token 1: expected a word or .* found 5"),
        ([[("a", "DT", "O")]], TypeError, r"expected a word or \(word, tag\)"),
    ],
)
def test_tokens_that_cannot_be_leaves_are_named(parser, sentences, error, message):
    with pytest.raises(error, match=message):
        list(parser.parse_tokens(sentences))


@pytest.mark.parametrize("pieces", [["We", "like", "tea"], ["It fell.", "It broke."]])
def test_a_list_of_words_or_texts_is_still_joined_but_warns_once(parser, caplog, pieces):
    for _ in range(2):
        assert "".join(sentence.text for sentence in parser.parse(pieces)) == "".join(pieces)
    (warning,) = caplog.messages
    assert "parse_tokens" in warning and "parse_many" in warning


@pytest.mark.parametrize("pieces", [["We li", "ke tea"], ["We\n", "go"], ["We"], [*"We go"], []])
def test_true_pieces_bring_no_warning(parser, caplog, pieces):
    list(parser.parse(pieces))
    assert not caplog.messages


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ([["We", "go"]], "parse_tokens"),
        (b"We go", "decode it"),
        (io.BytesIO(b"We go"), "text mode"),
        (Path("book.txt"), "use parse_file"),
        (None, "give a string"),
    ],
)
def test_what_is_not_text_is_answered_with_what_to_do(parser, text, remedy):
    with pytest.raises(TypeError, match=remedy):
        list(parser.parse(text))


@pytest.fixture
def shared(monkeypatch):
    """Sends every passage to the workers, and counts the tasks."""
    tasks, submit = [], dispatch.LocalPool.submit

    def spy(*arguments):
        tasks.append(submit(*arguments))
        tasks[0].result()
        return tasks[-1]

    monkeypatch.setattr(dispatch.LocalPool, "submit", spy)
    monkeypatch.setattr(dispatch, "WORDS_BEFORE_WORKERS", 0)
    monkeypatch.setattr(dispatch, "WORDS_IN_TASK", 50)
    return tasks


@pytest.mark.parametrize("jobs", [1, 2])
def test_many_texts_give_what_each_gives_alone(story, shared, jobs):
    parser = Parser("english-fast", effort="fast", functions=True)
    texts = [*story.splitlines(), "", story, ["We li", "ke _tea_."], " "]
    assert list(parser.parse_many(texts, jobs=jobs)) == [list(parser.parse(t)) for t in texts]
    assert (len(shared) > 5) == (jobs == 2)


def test_many_texts_are_read_only_a_little_ahead(parser, shared):
    numbers = count()
    results = parser.parse_many(map(str, numbers), jobs=2)
    assert [s.text for (s,) in islice(results, 200)] == [*map(str, range(200))]
    assert next(numbers) < 600


@pytest.mark.parametrize(("bad", "error"), [(None, TypeError), ("{nonsense", AprilError)])
def test_a_bad_text_raises_in_its_turn(parser, shared, bad, error):
    results = parser.parse_many([*['{"text": "dog"}'] * 3, bad, "{}"], jobs=2, input="vosk")
    assert [s.text for (s,) in islice(results, 3)] == ["dog"] * 3
    with pytest.raises(error):
        next(results)


def test_misuse_of_parse_many_is_refused_at_once(parser):
    with pytest.raises(TypeError, match="use parse for a single text"):
        parser.parse_many("We go.")
    with pytest.raises(AprilError, match="jobs: 0"):
        parser.parse_many([], jobs=0)


def test_a_script_that_drops_its_results_ends_quietly(toy_grammar):
    code = (
        f"import itertools, april_stream; parser = april_stream.Parser({str(toy_grammar)!r})\n"
        "from april_stream.parallel import dispatch\n"
        "dispatch.WORDS_BEFORE_WORKERS = dispatch.WORDS_IN_TASK = 5\n"
        "results = parser.parse_many(itertools.repeat('the dog'), jobs=2)\n"
        "print(len(list(itertools.islice(results, 45))))"
    )
    run = subprocess.run([sys.executable, "-"], input=code, capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (0, "45\n", "")


def test_a_pickle_holds_the_settings_and_not_the_network(english):
    assert len(pickle.dumps(english)) < 2000


def test_a_pickled_parser_works_in_a_spawned_process_elsewhere(toy_grammar, story, monkeypatch):
    monkeypatch.chdir(toy_grammar.parent)
    parser = Parser(toy_grammar.name, seed=5, line_ends_sentence=True)
    monkeypatch.chdir("..")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        found = pool.apply(eval, ["list(parser.parse(story))", {"parser": parser, "story": story}])
    assert found == list(parser.parse(story))


def test_copies_share_one_grammar_and_notice_another(toy_grammar, tmp_path, caplog):
    data = pickle.dumps(Parser(shutil.copy(toy_grammar, tmp_path / "mine.grammar")))
    shutil.copy(toy_grammar.with_name("format-1-learned.grammar"), tmp_path / "mine.grammar")
    assert pickle.loads(data).engine is pickle.loads(data).engine
    assert "its trees may differ" in caplog.text


def test_half_an_emoji_gets_a_tree():
    text = "It is late. So funny \ud83d"
    assert " ".join(each.text for each in Parser("english-fast").parse(text)) == text


def test_a_sentence_cannot_be_changed(classic):
    (sentence,) = classic.parse("Dogs bark.")
    with pytest.raises(TypeError):
        sentence.analysis.tags[0] = "XX"
    assert pickle.loads(pickle.dumps(sentence)) == sentence


def test_parse_file_detects_what_the_command_does(classic, tmp_path):
    path = tmp_path / "page.html.gz"
    path.write_bytes(gzip.compress("<html><p>A café.</p><p>Two.</p></html>".encode("utf-16")))
    found = [(each.doc, each.text) for each in classic.parse_file(path)]
    assert found == [(str(path), "A café."), (str(path), "Two.")]
    with pytest.raises(AprilError, match=r"missing\.txt"):
        next(classic.parse_file(tmp_path / "missing.txt"))


def test_a_sentence_knows_its_paragraph_and_whether_it_had_punctuation(classic):
    text = "The dog barked. It ran away.\n\nThe cat slept."
    assert [each.begins_paragraph for each in classic.parse(text)] == [True, False, True]
    assert not any(each.unpunctuated for each in classic.parse(text))
    assert all(each.unpunctuated for each in classic.parse("we left", input="words"))

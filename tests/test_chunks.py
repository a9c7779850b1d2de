import asyncio
import copy
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from april_stream import Parser

TEXT = (
    "The _old_ man who lived at the end of our road didn't walk to the shop on Monday, "
    'because the rain was so heavy.\n\n"Stop!" he said. It stopped.'
)


@pytest.fixture(scope="module")
def fast():
    return Parser("english-fast")


@settings(max_examples=8, deadline=None, derandomize=True)
@given(most=st.integers(1, 9), size=st.integers(1, 40))
def test_chunks_spell_the_text_however_it_arrives(toy_grammar, most, size):
    parser = Parser(toy_grammar, chunk_words=most)
    chunks = list(parser.chunks(TEXT[at : at + size] for at in range(0, len(TEXT), size)))
    assert chunks == list(parser.chunks(TEXT))
    assert "".join("".join(chunk.text.split()) for chunk in chunks) == "".join(TEXT.split())
    assert all(chunk.text == TEXT[chunk.start : chunk.end] for chunk in chunks)
    assert max(len(chunk.text.split()) for chunk in chunks) <= most


def test_a_long_sentence_is_cut_between_phrases_before_it_ends(fast):
    fed = []

    def words():
        for word in TEXT.split(" "):
            fed.append(word)
            yield word + " "

    chunks = fast.chunks(words())
    first = next(chunks)
    assert first.text in ("The _old_ man", "The _old_ man who lived at the end of our road")
    assert not first.ends_sentence
    assert len(fed) <= 13
    assert [chunk.text for chunk in chunks if chunk.ends_sentence][-1] == "It stopped."


def test_chunks_have_times(fast):
    ctm = "a A 0.5 0.25 we\na A 0.75 0.5 left\n"
    (chunk,) = fast.chunks(ctm, input="ctm")
    assert (chunk.text, chunk.start_time, chunk.end_time) == ("we left", 0.5, 1.25)


def test_async_chunks_leave_the_event_loop_free(fast):
    async def pieces():
        yield TEXT

    async def main():
        other = asyncio.create_task(asyncio.sleep(0))
        return [(chunk, other.done()) async for chunk in fast.achunks(pieces())]

    assert asyncio.run(main()) == [(chunk, True) for chunk in fast.chunks(TEXT)]


def test_flush_takes_the_last_word(fast):
    stream = fast.stream()
    stream.feed("The dog barked.")
    assert [sentence.text for sentence in stream.flush()] == ["The dog barked."]
    stream.feed(" It ran.")
    assert [(each.text, each.start) for each in stream.finish()] == [("It ran.", 16)]


def test_words_keep_their_speakers_and_times(fast):
    stream = fast.stream(input="words")
    sentences = stream.feed_word("hello", 1, 2, speaker="Ann")
    sentences += stream.feed_word("hi", 2.5, 3, speaker="Bo") + stream.finish()
    records = [sentence.to_dict() for sentence in sentences]
    assert [(record["speaker"], record["text"]) for record in records] == [
        ("Ann", "hello"),
        ("Bo", "hi"),
    ]
    assert (sentences[1].start_time, sentences[1].tree.end_time) == (2.5, 3)


def test_a_stream_can_be_copied_but_not_pickled(fast):
    stream = fast.stream()
    stream.feed("The dog ")
    assert copy.deepcopy(stream).finish() == stream.peek()
    with pytest.raises(TypeError, match="pickle its Parser"):
        pickle.dumps(stream)


def test_live_reading_does_not_cut_a_sentence_at_a_doubtful_place():
    text = "Air scatters the blue part of sunlight far more than the red, so the sky looks blue."
    assert [sentence.text for sentence in Parser(live=True).parse(text)] == [text]

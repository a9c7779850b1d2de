"""Leaving out Project Gutenberg's header and licence."""

import pytest

from april_stream.read.text.boilerplate import noticing

BLOCKS = [
    "The Project Gutenberg eBook of Owls",
    "Title: Owls",
    "*** START OF THE PROJECT GUTENBERG EBOOK\nOWLS ***",
    "The owls slept.",
    "Project Gutenberg woke them.",
    "End of Project Gutenberg's Owls",
    "*** END OF THE PROJECT GUTENBERG EBOOK OWLS ***",
    "Project Gutenberg is a name. Write to hear about new eBooks.",
]
TEXT = "".join(f"{block}\n\n" for block in BLOCKS)
BOOK = "The owls slept . | Project Gutenberg woke them ."


@pytest.mark.parametrize("text", [TEXT, "".join(f"<p>{block}</p>" for block in BLOCKS)])
def test_only_the_book_is_read_and_it_keeps_its_offsets(reading, text):
    found = reading(text, skip_boilerplate=True)
    assert found.spelt == BOOK
    assert all(text[word.start : word.end] == word.text for word in found.words)
    assert "Title" in reading(text).spelt


def test_books_and_other_texts_may_follow_one_another(reading):
    found = reading(f"Before.\n\n{TEXT}{TEXT}After.", skip_boilerplate=True)
    assert found.spelt == f"Before . | {BOOK} | {BOOK} | After ."


@pytest.mark.parametrize(
    "text",
    [
        "Project Gutenberg is old.\n\n***\nThe\nEnd of it",
        "End of Project Gutenberg's first part\n" + "and so on " * 2100,
    ],
    ids=["no mark", "too long for a licence"],
)
def test_what_only_begins_like_boilerplate_is_kept(reading, text):
    assert reading(text, skip_boilerplate=True).words == reading(text).words


@pytest.mark.parametrize(("text", "count"), [(TEXT * 2, 1), ("Project Gutenberg is old.", 0)])
def test_a_book_is_noticed_once(text, count):
    notes = []
    assert "".join(noticing(text, lambda: notes.append(1))) == text
    assert len(notes) == count

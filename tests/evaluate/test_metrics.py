"""The scorer, against cases whose counts are worked out beside them."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from april_stream.evaluate.metrics import claims_of, compare, figures, likeness, lineages

DOG = "(S (NP (DT The) (NN dog)) (VP (VBD barked)))"

# Each has gold trees, found trees, and the brackets that are matched, in gold, and found.
COLLINS = {
    "the same tree": (DOG, DOG, (3, 3, 3)),
    "LABELED: the label must match": (DOG, DOG.replace("NP", "ADJP"), (2, 3, 3)),
    "the words must match": (
        DOG,
        "(S (NP (DT The)) (VP (NN dog) (VBD barked)))",
        (1, 3, 3),
    ),
    "a tag is no bracket": (DOG, DOG.replace("NN", "JJ"), (3, 3, 3)),
    "a missing bracket": (DOG, "(S (DT The) (NN dog) (VP (VBD barked)))", (2, 3, 2)),
    "a doubled bracket matches once": (DOG, f"(S {DOG})", (3, 3, 4)),
    "two doubled brackets match twice": (f"(S {DOG})", f"(S {DOG})", (4, 4, 4)),
    "the order of a unary chain is free": ("(S (VP (VB Go)))", "(VP (S (VB Go)))", (2, 2, 2)),
    "function tags and indices are cut off": (
        "(S-TPC=2 (NP-SBJ-1 (DT The) (NN dog)) (VP=3 (VBD barked)))",
        DOG.replace("NP", "NP-TMP"),
        (3, 3, 3),
    ),
    "DELETE_LABEL TOP": (f"(TOP {DOG})", DOG, (3, 3, 3)),
    "the root goes by any name": (f"( {DOG})", f"(ROOT {DOG})", (3, 3, 3)),
    "DELETE_LABEL -NONE-: a phrase of only traces goes too": (
        "(S (NP (-NONE- *)) (VP (VB Go) (S (NP (-NONE- *T*-1)))))",
        "(S (VP (VB Go)))",
        (2, 2, 2),
    ),
    "a phrase of only punctuation goes": (
        "(S (VP (VB Go)) (PRN (: --)))",
        "(S (VP (VB Go)) (X (: --)))",
        (2, 2, 2),
    ),
    "EQ_LABEL ADVP PRT": ("(VP (VB Go) (PRT (RP up)))", "(VP (VB Go) (ADVP (RB up)))", (2, 2, 2)),
    "EQ_LABEL PRT ADVP": ("(VP (VB Go) (ADVP (RB up)))", "(VP (VB Go) (PRT (RP up)))", (2, 2, 2)),
    "no other labels are equal": ("(NML (NN dog))", "(NP (NN dog))", (0, 1, 1)),
}


@pytest.fixture
def tallies(document, penn):
    def score(gold, found):
        analyses = document(gold).sentences, document(found).sentences
        return compare(*claims_of(*analyses, penn.punctuation))

    return score


@pytest.fixture
def counts(tallies):
    """How many of a measure's claims match, and how many the two sides make together."""

    def count(measure, gold, found):
        total = sum(tallies(gold, found), Counter())
        return total[measure, "hits"] / 2, total[measure, "all"]

    return count


@pytest.mark.parametrize("rule", COLLINS)
def test_brackets_follow_collins(counts, rule):
    gold, found, (matched, wanted, got) = COLLINS[rule]
    assert counts("brackets", gold, found) == (matched, wanted + got)


def inside_and_outside(leaf):
    return (
        f"(S (NP {leaf} (PRP It) {leaf}) (VP (VBD ran)))",
        f"(S {leaf} (NP (PRP It)) {leaf} (VP (VBD ran)))",
    )


@pytest.mark.parametrize("leaf", ["(, ,)", "(: ;)", "(`` ``)", "('' '')", "(. ?)"])
def test_deleted_punctuation_may_attach_anywhere(counts, leaf):
    assert counts("brackets", *inside_and_outside(leaf)) == (3, 6)


@pytest.mark.parametrize("leaf", ["($ $)", "(HYPH -)", "(NFP *)", "(SYM /)"])
def test_other_symbols_are_words(counts, leaf):
    """Only the NP differs."""
    assert counts("brackets", *inside_and_outside(leaf)) == (2, 6)


@pytest.mark.parametrize("leaf", ["(-LRB- -LRB-)", "(-RRB- -RRB-)"])
def test_parentheses_are_punctuation_though_collins_counts_them(counts, document, leaf):
    pair = inside_and_outside(leaf)
    assert counts("brackets", *pair) == (3, 6)
    gold, found = (document(trees).sentences for trees in pair)
    (tally,) = compare(*claims_of(gold, found, [",", ":", "``", "''", "."]))
    assert figures(tally)["brackets"] == 66.67


def test_the_gold_tags_say_what_is_punctuation(counts):
    """evalb would leave this sentence out, for having two lengths."""
    gold = "(NP (NP (NNS Dogs) (POS ')) (NN food))"
    assert counts("brackets", gold, "(NP (NP (NNS Dogs)) ('' ') (NN food))") == (1, 4)


def test_there_is_no_cutoff_in_length(counts):
    """COLLINS.prm's CUTOFF_LEN only adds a second summary."""
    tree = f"(S {'(NP (NN dog))' * 60})"
    assert counts("brackets", tree, tree) == (61, 122)


def test_counts_are_added_before_they_are_divided(tallies):
    """Of 4 + 4 brackets, 3 match. The mean of the two sentences' scores would be 50."""
    first, second = tallies(f"{DOG} (INTJ (UH Oh))", f"{DOG} (NP (UH Oh))")
    assert (figures(first)["brackets"], figures(second)["brackets"]) == (100, 0)
    assert figures(first + second)["brackets"] == 75


def test_a_wrong_token_costs_only_what_it_touches(counts):
    gold = "(S (NP (PRP I)) (VP (MD can) (RB not) (VP (VB go))))"
    found = "(S (NP (PRP I)) (VP (MD cannot) (VP (VB go))))"
    assert counts("tokens", gold, found) == counts("tags", gold, found) == (2, 7)
    assert counts("brackets", gold, found) == (4, 8)


def test_a_missed_boundary(counts):
    """The start of the text is no boundary. The two NPs and VPs still match, and neither S."""
    one, two = "(NP (PRP I)) (VP (VBD ran))", "(NP (PRP we)) (VP (VBD hid))"
    gold, found = f"(S {one}) (S {two}) {DOG}", f"(S {one} {two}) {DOG}"
    assert counts("boundaries", gold, found) == (1, 2 + 1)
    assert counts("sentences", gold, found) == (1, 3 + 2)
    assert counts("brackets", gold, found) == (7, 9 + 8)


def test_function_tags_are_scored_on_matched_brackets_only(counts):
    gold = "(S (NP-SBJ (PRP It)) (VP (VBD was) (PP-LOC-PRD (IN in) (NP-TMP (NN May)))))"
    found = "(S (NP-SBJ (PRP It)) (VP (VBD was) (PP-PRD (IN in) (ADVP-TMP (NN May)))))"
    assert counts("functions", gold, found) == (2, 3 + 2)


def test_a_lineage_marks_the_highest_phrase_that_a_word_opens_or_closes(document):
    (sentence,) = document(DOG).sentences
    assert list(lineages(sentence)) == [["NP", "[", "S"], ["NP", "]", "S"], ["VP", "S", "]"]]


def test_leaf_ancestor_is_a_mean_over_words(tallies):
    """`NP [ S` against `[ S` is 4/5, `NP ] S` against `S` is 2/4, and the verb is right."""
    (tally,) = tallies(DOG, "(S (DT The) (NN dog) (VP (VBD barked)))")
    assert figures(tally)["ancestor"] == round(100 * (4 / 5 + 2 / 4 + 1) / 3, 2)


def test_a_measure_with_nothing_to_count_is_left_out(tallies):
    assert figures(*tallies(DOG, DOG)).keys().isdisjoint({"boundaries", "functions"})


def longest_common(one, other):
    if not (one and other):
        return 0
    if one[0] == other[0]:
        return 1 + longest_common(one[1:], other[1:])
    return max(longest_common(one[1:], other), longest_common(one, other[1:]))


@given(st.text("abc", min_size=1, max_size=6), st.text("abc", max_size=6))
def test_likeness_is_the_obvious_one(one, other):
    assert likeness(one, other) == 2 * longest_common(one, other) / len(one + other)

import math
from dataclasses import replace

import pytest

from april_stream.evaluate.calibration import (
    Band,
    Outcome,
    bands,
    boundary_outcomes,
    bracket_outcomes,
    fitted_line,
)
from april_stream.evaluate.metrics import claims_of


def outcomes(confidence, right, wrong):
    return [Outcome(confidence, True)] * right + [Outcome(confidence, False)] * wrong


def test_a_band_holds_its_lower_edge_and_the_last_holds_certainty():
    cases = outcomes(0.45, 1, 1) + outcomes(0.54, 1, 0) + outcomes(1.0, 3, 1)
    assert list(bands(cases)) == [Band(0.45, 0.55, 3, 0.48, 0.667), Band(0.95, 1.0, 4, 1.0, 0.75)]
    assert list(bands([])) == []


def test_the_line_halves_log_odds_that_are_twice_too_bold():
    """Odds of 9 to 1 that come true at 3 to 1."""
    slope, intercept = fitted_line(outcomes(0.9, 750, 250) + outcomes(0.1, 250, 750))
    assert (slope, intercept) == pytest.approx((0.5, 0), abs=0.01)


def test_the_line_shifts_log_odds_that_are_all_too_low():
    slope, intercept = fitted_line(outcomes(0.5, 2000, 1000) + outcomes(0.2, 1000, 2000))
    assert (slope, intercept) == pytest.approx((1, math.log(2)), abs=0.01)


def test_a_few_cases_cannot_make_the_line_wild():
    slope, intercept = fitted_line(outcomes(0.6, 3, 0))
    assert 1 < slope < 1.5 and 0 < intercept < 1


def test_only_one_of_a_doubled_bracket_is_right(document):
    gold, (found,) = document("(NP (NN dog))").sentences, document("(NP (NP (NN dog)))").sentences
    phrases = [phrase._replace(confidence=0.8) for phrase in found.phrases]
    claims = claims_of(gold, [replace(found, phrases=phrases)], ())
    assert list(bracket_outcomes(*claims)) == outcomes(0.8, 1, 1)


def test_the_first_sentence_has_no_boundary_to_be_right_about(document):
    gold = document("(X (NN a)) (X (NN b) (NN c))").sentences
    found = document("(X (NN a)) (X (NN b)) (X (NN c))").sentences
    judged = boundary_outcomes(*claims_of(gold, found, ()), [1.0, 0.9, 0.6])
    assert list(judged) == [Outcome(0.9, True), Outcome(0.6, False)]

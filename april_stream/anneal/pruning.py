"""From the evidence for all the tags and spans of a block to what the window is told of.

A block is small, so in NumPy the cost of each call would outweigh the arithmetic.
"""

import cython
import numpy as np

from april_stream.anneal import tables

if cython.compiled:
    from cython.cimports.libc.math import expf, log, logf, tanh
else:
    from math import exp as expf
    from math import log, tanh
    from math import log as logf

REACH = tables.REACH
LABELS = tables.SPAN_LABELS
NEVER = 1e-7
# A label this many nats below the best is not worth the exponential, and gets NEVER.
NEGLIGIBLE = 10.0
# Log-odds of a boundary beyond these would only cost a running sum its precision.
SUREST = 30.0
# The probability given to a bracket that the evidence does not list, before calibration.
UNLISTED = 0.01


def tag_values(
    logits: np.ndarray, symbols: np.ndarray, priors: np.ndarray, share: float
) -> np.ndarray:
    """Each tag's log-odds against the word's best, less a share of its symbol's prior."""
    if logits.shape[0] != symbols.shape[0] or logits.shape[1] != symbols.shape[1]:
        raise ValueError("the tags' scores do not fit their words")
    result = np.empty((logits.shape[0], logits.shape[1]), np.float32)
    values = result
    for word in range(logits.shape[0]):
        best = logits[word, _best(logits, word)]
        for tag in range(logits.shape[1]):
            values[word, tag] = logits[word, tag] - best - share * priors[symbols[word, tag]]
    return result


def running_joins(earlier: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The running log-probability that no sentence has started, carried on over more words.

    `starts` are their log-odds of starting one. Only differences matter in the result.
    """
    known = earlier.shape[0]
    result = np.empty(known + starts.shape[0], np.float32)
    joined = result
    total = 0.0
    for word in range(known):
        joined[word] = earlier[word] - earlier[known - 1]
    for word in range(starts.shape[0]):
        total -= logf(1 + expf(min(starts[word], SUREST)))
        joined[known + word] = total
    return result


def earliest_opener(joined: np.ndarray, floor: float) -> int:
    """The first word that may still open a span which closes in a later block."""
    last = joined.shape[0] - 1
    first = max(last - REACH + 1, 0)
    while first < last and joined[last] - joined[first] <= floor:
        first += 1
    return first


def distances(closers: int, joined: np.ndarray, floor: float) -> np.ndarray:
    """[closers, openers], where the closers are the last of the openers' words.

    It is -1 for a pair that need not be scored: one in the wrong order, or across a sure boundary.
    """
    openers = joined.shape[0]
    if not 0 <= closers <= openers:
        raise ValueError("there are more closers than words")
    result = np.full((closers, openers), -1, np.int64)
    table = result
    for row in range(closers):
        first = last = openers - closers + row
        while first >= 0 and joined[last] - joined[first] > floor:
            table[row, first] = last - first
            first -= 1
    return result


def candidate_spans(
    rough: np.ndarray, joined: np.ndarray, floor: float
) -> tuple[np.ndarray, np.ndarray]:
    """The spans whose rough log-probability is above the floor, in order of their closers.

    `rough` is shaped like `distances`, and `joined` is from `running_joins`. The results are
    [3, spans]: closer, opener and distance; and [3, spans]: rough log-odds, log-probability of no
    boundary, and the two combined, as a log-probability.
    """
    earlier = rough.shape[1] - rough.shape[0]
    if earlier < 0 or joined.shape[0] != rough.shape[1]:
        raise ValueError("the spans' scores do not fit their words")
    all_places = np.empty((3, rough.shape[0] * min(rough.shape[1], REACH)), np.int64)
    all_scores = np.empty(all_places.shape, np.float32)
    places, scores = all_places, all_scores
    count = 0
    for row in range(rough.shape[0]):
        last = earlier + row
        for first in range(last, max(last - REACH, -1), -1):
            unbroken = joined[last] - joined[first]
            if unbroken <= floor:
                break
            log_prob = min(rough[row, first], 0) + unbroken
            if log_prob > floor:
                places[0, count], places[1, count], places[2, count] = row, first, last - first
                scores[0, count], scores[1, count] = rough[row, first], unbroken
                scores[2, count] = log_prob
                count += 1
    return all_places[:, :count], all_scores[:, :count]


def listed_spans(
    places: np.ndarray,
    scores: np.ndarray,
    corrections: np.ndarray,
    logits: np.ndarray,
    functions: np.ndarray | None,
    floor: float,
    bias: float,
) -> tables.Spans:
    """The candidate spans that are still above the floor once corrected, with their labels."""
    size = places.shape[1]
    fit = corrections.shape[0] == logits.shape[0] == size and logits.shape[1] > 0
    if not fit or (functions is not None and functions.shape[0] != size):
        raise ValueError("the labels' scores do not fit their spans")
    present, kept = np.empty(size, np.float32), np.empty(size, np.int32)
    count = _likeliest_first(places, scores, corrections, expf(floor), present, kept)
    all_rows, all_labels = np.empty((3, count), np.int32), np.zeros((count, LABELS), np.int32)
    all_numbers = np.empty((2, count, LABELS + 1), np.float32)
    rows, labels, numbers = all_rows, all_labels, all_numbers
    for span in range(count):
        row = kept[span]
        rows[0, span], rows[1, span] = places[0, row], places[2, row] + 1
        rows[2, span] = -1 if functions is None else _best(functions, row)
        weights = numbers[1, span]
        share = present[row] / _best_labels(logits, row, labels[span], weights)
        weights[LABELS] = weights[LABELS - 1] / 4
        for place in range(LABELS + 1):
            weights[place] *= share
            odds = weights[place] / (1 - present[row] + NEVER)
            numbers[0, span, place] = logf(odds + NEVER) + bias
    lasts, lengths, roles = all_rows
    return tables.Spans(lasts, lengths, roles, all_labels, all_numbers[0], all_numbers[1])


def calibrated(odds: float, slope: float, intercept: float) -> float:
    """The probability that goes with these log-odds, once a line has corrected them."""
    return 0.5 + 0.5 * tanh((slope * odds + intercept) / 2)


def confidences(brackets: list[tables.Node], slope: float, intercept: float) -> list[float | None]:
    """The calibrated probability of each bracket that was found with evidence."""
    found: list[float | None] = []
    for bracket in brackets:
        probability = bracket[4]
        odds = log(max(probability, UNLISTED) / max(1 - probability, 1e-5))
        found.append(calibrated(odds, slope, intercept) if probability >= 0 else None)
    return found


def _likeliest_first(
    places: np.ndarray,
    scores: np.ndarray,
    corrections: np.ndarray,
    least: float,
    present: np.ndarray,
    kept: np.ndarray,
) -> int:
    """Fills in each span's probability, and the rows of those to keep. Returns how many.

    The window lists only so many spans for a word, so its likeliest must come first.
    """
    count = 0
    for row in range(places.shape[1]):
        present[row] = expf(scores[1, row]) / (1 + expf(-scores[0, row] - corrections[row]))
        if present[row] > least:
            place = count
            while (
                place > 0
                and places[0, kept[place - 1]] == places[0, row]
                and present[kept[place - 1]] < present[row]
            ):
                kept[place] = kept[place - 1]
                place -= 1
            kept[place] = row
            count += 1
    return count


def _best_labels(logits: np.ndarray, row: int, labels: np.ndarray, weights: np.ndarray) -> float:
    """Fills in the best labels and their weights. Returns the sum of all labels' weights."""
    most = logits[row, _best(logits, row)]
    total = least = 0.0
    for place in range(LABELS):
        weights[place] = 0
    for label in range(logits.shape[1]):
        below = logits[row, label] - most
        weight = expf(below) if below > -NEGLIGIBLE else NEVER
        total += weight
        if weight > least:
            place = LABELS - 1
            while place > 0 and weights[place - 1] < weight:
                labels[place], weights[place] = labels[place - 1], weights[place - 1]
                place -= 1
            labels[place], weights[place] = label, weight
            least = weights[LABELS - 1]
    return total


def _best(logits: np.ndarray, row: int) -> int:
    best, most = 0, logits[row, 0]
    for column in range(logits.shape[1]):
        if logits[row, column] > most:
            best, most = column, logits[row, column]
    return best

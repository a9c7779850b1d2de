"""What the words in the window might be: their tags, the boundaries and the likely brackets.

Each array is a ring, indexed by a word's position under a mask. A span is kept with its last word.
"""

import cython
import numpy as np

from april_stream.anneal import tables
from april_stream.anneal.schedule import Weighting

MASK = tables.CAPACITY - 1
UNIT = tables.UNIT
REACH = tables.REACH
LABELS = tables.SPAN_LABELS
NO_LABEL = tables.NO_LABEL
MOST_TAGS = 8
MOST_SPANS = tables.MOST_SPANS
MOST_TICKETS = 4
NEVER = 1 << 30
TAG_DOUBT = 0.25  # about how often the first of several candidate tags is wrong
LIMIT = 2000.0  # keeps any sum over a full window inside 32 bits


def units(nats: float) -> int:
    # Written so that NaN, from a damaged grammar, comes out as a number too.
    bounded = min(nats, LIMIT) if nats > -LIMIT else -LIMIT
    return cython.cast(cython.int, bounded * UNIT)


@cython.cclass
class Candidates:
    def __init__(self, weights: Weighting) -> None:
        size = tables.CAPACITY
        self.tag_count = np.zeros(size, np.int32)
        self.tags = np.zeros((size, MOST_TAGS), np.int32)
        self.symbols = np.zeros((size, MOST_TAGS), np.int32)
        self.tag_values = np.zeros((size, MOST_TAGS), np.int32)
        self.starts = np.zeros(size, np.int32)
        # How many errors the evidence expects in the word's tag and the brackets at its two sides.
        self.doubts = np.zeros(size, np.float32)
        self.span_count = np.zeros(size, np.int32)
        self.span_ranks = np.full((size, REACH + 1), -1, np.int8)
        self.span_lengths = np.zeros((size, MOST_SPANS), np.int32)
        self.span_labels = np.zeros((size, MOST_SPANS, LABELS), np.int32)
        self.span_values = np.zeros((size, MOST_SPANS, LABELS + 1), np.int32)
        self.span_probs = np.zeros((size, MOST_SPANS, LABELS + 1), np.float32)
        self.span_functions = np.zeros((size, MOST_SPANS), np.int32)
        # A likelier span holds more tickets in the draw for proposals.
        self.ticket_mask = size * MOST_SPANS * MOST_TICKETS - 1
        self.tickets = np.zeros(self.ticket_mask + 1, np.int32)
        self.ticket_from = np.zeros(size, np.int32)
        self.ticket_to = np.zeros(size, np.int32)
        self.issued = 0
        self.unlisted = units(weights.bracket)
        self.beyond_reach = units(weights.long_bracket)
        self.tag_margin = weights.tag_margin

    def arrays(self) -> list[np.ndarray]:
        """Views of all the arrays, for copying."""
        words = [self.tag_count, self.tags, self.symbols, self.tag_values, self.starts]
        spans = [self.span_count, self.span_lengths, self.span_labels, self.span_values]
        notes = [self.span_ranks, self.span_probs, self.span_functions, self.doubts]
        tickets = [self.tickets, self.ticket_from, self.ticket_to]
        return list(map(np.asarray, [*words, *spans, *notes, *tickets]))

    def add_word(
        self,
        word: int,
        row: int,
        tag_log_probs: np.ndarray,
        values: np.ndarray,
        symbols: np.ndarray,
        start: float,
    ) -> None:
        """Keeps the likeliest tags in a row of a block's scores, best first."""
        slot = word & MASK
        best = tag_log_probs[row, 0]
        for tag in range(tag_log_probs.shape[1]):
            best = max(best, tag_log_probs[row, tag])
        count = 0
        for tag in range(tag_log_probs.shape[1]):
            log_prob = tag_log_probs[row, tag]
            if log_prob < best - self.tag_margin:
                continue
            place = count
            count = min(count + 1, MOST_TAGS)
            while place > 0 and tag_log_probs[row, self.tags[slot, place - 1]] < log_prob:
                if place < MOST_TAGS:
                    self.tags[slot, place] = self.tags[slot, place - 1]
                place -= 1
            if place < MOST_TAGS:
                self.tags[slot, place] = tag
        for place in range(count):
            self.symbols[slot, place] = symbols[row, self.tags[slot, place]]
            self.tag_values[slot, place] = units(values[row, self.tags[slot, place]])
        self.tag_count[slot] = count
        self.doubts[slot] = TAG_DOUBT if count > 1 else 0
        self.starts[slot] = units(start)
        for place in range(self.span_count[slot]):
            self.span_ranks[slot, self.span_lengths[slot, place]] = -1
        self.span_count[slot] = 0
        self.ticket_from[slot] = self.ticket_to[slot] = self.issued

    def add_span(
        self,
        word: int,
        length: int,
        function: int,
        row: int,
        labels: np.ndarray,
        values: np.ndarray,
        probs: np.ndarray,
    ) -> None:
        """Lists a row of a block's spans, which ends with the newest word."""
        slot = word & MASK
        rank = self.span_count[slot]
        if rank == MOST_SPANS or not 0 < length <= REACH:
            return
        self.span_count[slot] = rank + 1
        self.span_lengths[slot, rank] = length
        self.span_ranks[slot, length] = rank
        self.span_functions[slot, rank] = function
        for place in range(LABELS):
            self.span_labels[slot, rank, place] = labels[row, place]
        for place in range(LABELS + 1):
            self.span_values[slot, rank, place] = units(values[row, place])
            self.span_probs[slot, rank, place] = probs[row, place]
        for ticket in range(MOST_TICKETS):
            if probs[row, 0] * MOST_TICKETS * MOST_TICKETS >= ticket * ticket:
                self.tickets[self.issued] = slot * MOST_SPANS + rank
                self.issued = (self.issued + 1) & self.ticket_mask
        self.ticket_to[slot] = self.issued
        doubt = min(probs[row, 0], 1 - probs[row, 0])
        self.doubts[slot] += doubt
        self.doubts[(word + 1 - length) & MASK] += doubt

    def tag_rank(self, word: int, tag: int) -> int:
        slot, rank = word & MASK, 0
        while rank < self.tag_count[slot] - 1 and self.tags[slot, rank] != tag:
            rank += 1
        return rank

    def likeliest_start(self, earliest: int, latest: int) -> int:
        best = latest
        for word in range(earliest, latest):
            if self.starts[word & MASK] > self.starts[best & MASK]:
                best = word
        return best

    def rank(self, first: int, last: int) -> int:
        """The span's place among those that end where it does, or -1 if it is not listed."""
        if last - first > REACH:
            return -1
        return self.span_ranks[(last - 1) & MASK, last - first]

    def best_value(self, first: int, last: int) -> int:
        return self.bracket_value(first, last, self.best_label(first, last, -NEVER))

    def bracket_value(self, first: int, last: int, label: int) -> int:
        rank = self.rank(first, last)
        if rank < 0:
            return self.unlisted if last - first <= REACH else self.beyond_reach
        slot = (last - 1) & MASK
        return self.span_values[slot, rank, self.label_place(slot, rank, label)]

    def label_place(self, slot: int, rank: int, label: int) -> int:
        place = 0
        while place < LABELS and self.span_labels[slot, rank, place] != label:
            place += 1
        return place

    def describe(self, first: int, last: int, label: int, origin: int) -> tables.Node:
        rank, slot = self.rank(first, last), (last - 1) & MASK
        if rank < 0:
            return first - origin, last - origin, label, -1, 0.0
        probability = self.span_probs[slot, rank, self.label_place(slot, rank, label)]
        return first - origin, last - origin, label, self.span_functions[slot, rank], probability

    def best_label(self, first: int, last: int, least: int) -> int:
        """The evidence's label for the span, or NO_LABEL if it is worth less than `least`."""
        rank = self.rank(first, last)
        slot = (last - 1) & MASK
        if rank < 0 or self.span_values[slot, rank, 0] < least:
            return NO_LABEL
        return self.span_labels[slot, rank, 0]

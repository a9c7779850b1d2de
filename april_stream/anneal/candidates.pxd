cimport cython

cdef int MASK, UNIT, REACH, LABELS, NO_LABEL, MOST_TAGS, MOST_SPANS, MOST_TICKETS, NEVER
cdef float LIMIT, TAG_DOUBT

cdef int units(float nats) noexcept


@cython.final
cdef class Candidates:
    cdef int[::1] tag_count, starts, span_count, ticket_from, ticket_to, tickets
    cdef int[:, ::1] tags, symbols, tag_values, span_lengths, span_functions
    cdef float[::1] doubts
    cdef signed char[:, ::1] span_ranks
    cdef float[:, :, ::1] span_probs
    cdef int[:, :, ::1] span_labels, span_values
    cdef int unlisted, beyond_reach, issued, ticket_mask
    cdef float tag_margin

    @cython.locals(best=double, log_prob=double)
    cdef void add_word(self, int word, int row, const float[:, ::1] tag_log_probs,
                       const float[:, ::1] values, const short[:, ::1] symbols,
                       float start) noexcept
    @cython.locals(doubt=float)
    cdef void add_span(self, int word, int length, int function, int row, const int[:, ::1] labels,
                       const float[:, ::1] values, const float[:, ::1] probs) noexcept
    cdef int tag_rank(self, int word, int tag) noexcept
    cdef int likeliest_start(self, int earliest, int latest) noexcept
    cdef int rank(self, int first, int last) noexcept
    cdef int best_value(self, int first, int last) noexcept
    cdef int label_place(self, int slot, int rank, int label) noexcept
    cdef tuple describe(self, int first, int last, int label, int origin)
    cdef int bracket_value(self, int first, int last, int label) noexcept
    cdef int best_label(self, int first, int last, int least) noexcept

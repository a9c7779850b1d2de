cimport cython

from april_stream.anneal.candidates cimport Candidates

cdef int CAPACITY, MASK, DEPTHS, NO_NODE, AT_END, UPWARD_HOPE
cdef long long ANY_LOSS


@cython.final
cdef class WindowTree:
    cdef Candidates candidates
    cdef const short[:, ::1] arc_values, arc_targets, mother_values, depth_values
    cdef const short[::1] exit_values, exit_symbols, punctuation
    cdef int[::1] label, first, last, mother, count, symbol, state, depth, evidence, fit
    cdef const short[:, ::1] form_costs, form_targets
    cdef const short[::1] form_columns, form_exits
    cdef int[::1] fault, blamed, leaves, idle, free, stack, dropped
    cdef short[:, ::1] daughters
    cdef int sentence, text, root, unused, settled, valued, height, drops, weight, gain, last_gain
    cdef int fit_dropped, form_weight
    cdef long long value

    cdef void clear(self, int origin) noexcept
    cdef int leaf(self, int word) noexcept
    cdef bint is_leaf(self, int node) noexcept
    cdef bint is_punctuation(self, int node) noexcept
    cdef int place(self, int node) noexcept
    cdef void push(self, int node) noexcept
    cdef void push_daughters(self, int node, int start, int stop) noexcept
    cdef int pop(self) noexcept
    cdef void drop(self, int node) noexcept
    cdef int draft(self, int label, int first, int last) noexcept
    cdef void draft_leaf(self, int word, int rank) noexcept
    cdef void enclose(self, int mark, int label) noexcept
    cdef void substitute(self, int old, int label) noexcept
    cdef int evidence_gain(self) noexcept
    cdef bint settle(self, int old, long long threshold) noexcept
    cdef bint alike(self, int old, int new) noexcept
    cdef void value_drafts(self) noexcept
    @cython.locals(label=int, state=int, symbol=int, depth=int, total=cython.longlong)
    cdef int walk_network(self, int node) noexcept
    @cython.locals(state=int, cost=int, most=int, total=cython.longlong)
    cdef int fault_of(self, WindowTree owner, int node) noexcept
    cdef void commit(self, int old, int new) noexcept
    cdef void abandon(self) noexcept
    cdef void forget(self, int node) noexcept
    cdef void remove_first_sentence(self) noexcept
    cdef list sentences(self)
    cdef object describe(self, int sentence)
    cdef collect(self, int node, int origin, list tags, list brackets)
    cdef plant(self, list sentences, int origin)
    @cython.locals(word=int, first=int, last=int, label=int, mark=int)
    cdef draft_sentence(self, list tags, list brackets, int origin)

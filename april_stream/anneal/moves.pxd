cimport cython

from april_stream.anneal.candidates cimport Candidates
from april_stream.anneal.tree cimport WindowTree

cdef int MASK, NO_LABEL, NO_NODE, BIAS_SLOTS, MOST_SPANS, LABELS, REACH
cdef int KEEP, DISSOLVE, REDRAW, CONSULT, REDRAW_HOST, MOST_REDRAWS, SPLIT_REACH
cdef int FAVOURED, EAGERNESS
cdef int MERGE, HIVE, REATTACH, RELABEL, RETAG, SPLIT, JOIN, ADJOIN, PROPOSE, ARCH
cdef unsigned long long MULTIPLIER


@cython.final
cdef class Moves:
    cdef WindowTree tree
    cdef Candidates candidates
    cdef const short[:, :, ::1] bias
    cdef unsigned long long rng_state
    cdef long long threshold, weighed, accepted, changes
    cdef int tags, slack, doubt, trust, first, last, host, graft, outer, inner
    cdef bint plain, guided, forcing

    cdef int below(self, int limit) noexcept
    cdef bint bernoulli(self, int percent) noexcept
    cdef void attempt(self, int kind, int word, long long threshold) noexcept
    cdef void settle(self, int old) noexcept
    @cython.locals(lost=bint)
    cdef bint hopeless(self, int change) noexcept
    cdef int node_at(self, int word, bint leaves) noexcept
    cdef int cover(self, int first, int last) noexcept
    cdef int sentence_of(self, int word) noexcept
    cdef int kind_of(self, int node) noexcept
    cdef int draw_label(self, int mark) noexcept
    cdef int choose(self, int label, int mark, int policy) noexcept
    cdef int any_policy(self) noexcept
    cdef void merge(self, int word) noexcept
    cdef void hive(self, int word) noexcept
    @cython.locals(cut=int)
    cdef void divide(self, int word) noexcept
    cdef void wrap(self, int mother, int start, int stop) noexcept
    cdef void relabel(self, int node, int label) noexcept
    @cython.locals(rank=int)
    cdef void retag(self, int word) noexcept
    cdef int arch_node(self, int first, int last, bint leftwards) noexcept
    cdef void reattach(self, int word, bint relabel) noexcept
    cdef void arch(self, int word) noexcept
    cdef void adjoin(self, int word) noexcept
    cdef void propose(self, int word) noexcept
    cdef void split(self, int word) noexcept
    @cython.locals(label=int, sentence=int, top=int)
    cdef void join(self, int word) noexcept
    @cython.locals(exists=bint, inside=bint)
    cdef void bracket(self, int first, int last, int label, int host) noexcept
    cdef void gather(self, int node) noexcept
    cdef void transplant(self, int host) noexcept
    @cython.locals(due=bint, holds_host=bint)
    cdef void rebuild(self, int node) noexcept
    cdef void arrive(self, int word) noexcept
    cdef void propose_favoured(self, int word) noexcept

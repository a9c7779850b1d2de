cimport cython

from april_stream.anneal.moves cimport Moves
from april_stream.anneal.tree cimport WindowTree

cdef int DRAWS, UNIT, MASK, NO_NODE, SLIGHT, GRAVE, SPARE_RUNS


@cython.final
cdef class Mender:
    cdef WindowTree tree
    cdef Moves moves
    cdef const int[::1] kinds, thresholds
    cdef int[::1] focus, spent
    cdef long long moves_per_run, moves_per_nat, temperature
    cdef int slack, focused

    cdef bint is_needed(self, WindowTree owner, int node) noexcept
    cdef list mended(self, frozen, int origin, unsigned long long rng_state)
    cdef int worst(self, int node) noexcept
    @cython.locals(fault=int)
    cdef bint is_owed_moves(self, int node) noexcept
    cdef void focus_on(self, int node) noexcept
    @cython.locals(word=int)
    cdef void add_edge(self, int position) noexcept
    @cython.locals(left=cython.longlong)
    cdef list anneal(self, list best)

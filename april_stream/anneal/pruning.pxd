cimport cython

cdef int REACH, LABELS
cdef float NEVER, NEGLIGIBLE, SUREST
cdef double UNLISTED

@cython.locals(values='float[:, ::1]')
cpdef tag_values(const float[:, ::1] logits, const short[:, ::1] symbols, const float[::1] priors,
                 float share)

@cython.locals(joined='float[::1]')
cpdef running_joins(const float[::1] earlier, const float[::1] starts)

cpdef Py_ssize_t earliest_opener(const float[::1] joined, float floor)

@cython.locals(table='long long[:, ::1]', first=Py_ssize_t, last=Py_ssize_t)
cpdef distances(Py_ssize_t closers, const float[::1] joined, float floor)

@cython.locals(count=int, first=Py_ssize_t, places='long long[:, ::1]', scores='float[:, ::1]',
               log_prob=float)
cpdef tuple candidate_spans(const float[:, ::1] rough, const float[::1] joined, float floor)

@cython.locals(present='float[::1]', kept='int[::1]', rows='int[:, ::1]', labels='int[:, ::1]',
               numbers='float[:, :, ::1]', weights='float[::1]')
cpdef listed_spans(const long long[:, :] places, const float[:, :] scores,
                   const float[:] corrections, const float[:, ::1] logits,
                   const float[:, ::1] functions, float floor, float bias)

cpdef double calibrated(double odds, double slope, double intercept) noexcept

@cython.locals(probability=double)
cpdef list confidences(list brackets, double slope, double intercept)

@cython.locals(count=int, place=int)
cdef int _likeliest_first(const long long[:, :] places, const float[:, :] scores,
                          const float[:] corrections, float least, float[::1] present,
                          int[::1] kept) noexcept

@cython.locals(total=float, least=float, weight=float, place=int)
cdef float _best_labels(const float[:, ::1] logits, Py_ssize_t row, int[::1] labels,
                        float[::1] weights) noexcept

@cython.locals(best=Py_ssize_t, most=float)
cdef Py_ssize_t _best(const float[:, ::1] logits, Py_ssize_t row) noexcept

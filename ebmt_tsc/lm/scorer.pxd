cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef enum:
    UNKNOWN = 0
    BEGIN = 1
    END = 2
    FIRST_WORD = 3
    MAX_CONTEXT = 5

cdef struct Entry:
    uint64_t key
    float log_probability
    float log_backoff

cdef struct Memo:
    uint64_t key
    float score

@cython.final
cdef class Scorer:
    cdef readonly int order
    cdef object table, fallback
    cdef const Entry* entries
    cdef uint64_t slots
    cdef vector[Memo] memos

    cdef float score(self, const int* word, int context) except? 1
    cdef float sentence(self, const int* words, int length) except? 1
    cdef const Entry* _find(self, uint64_t key) noexcept
    cdef float _backed_off(self, const int* word, int context) noexcept

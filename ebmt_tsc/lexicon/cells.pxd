from libc.stdint cimport uint64_t
from libcpp.vector cimport vector


cdef class Cells:
    cdef int sentences, pairs, longest
    cdef const int* start[2]
    cdef const int* word[2]
    cdef int words[2]
    cdef vector[size_t] first
    cdef vector[int] pair
    cdef vector[uint64_t] keys
    cdef vector[int] slots
    cdef int shift
    cdef object kept

    cdef size_t _slot(self, uint64_t key) noexcept
    cdef int _grow(self) except -1
    cdef int find(self, int source, int target) noexcept
    cdef void drop_keys(self) noexcept

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef struct Slot:
    uint64_t key
    void* value

@cython.final
cdef class PatternTable:
    cdef vector[Slot] slots
    cdef list values

    cdef void expect(self, uint64_t key) noexcept
    cdef void* get(self, uint64_t key) noexcept
    cdef int put(self, uint64_t key, value) except -1
    cdef int clear(self) except -1
    cdef Slot* _slot(self, uint64_t key) noexcept

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.vector cimport vector

cdef struct Ancestor:
    int key
    float information
    float sense_information

cdef struct Remembered:
    uint64_t key
    float similarity

@cython.final
cdef class Lin:
    cdef object arrays
    cdef int words
    cdef const int* kind
    cdef const int* start
    cdef const int* ancestor
    cdef const float* ancestor_information
    cdef const float* sense_information
    cdef vector[vector[Ancestor]] input_profiles
    cdef vector[uint8_t] input_filters
    cdef vector[int] input_words
    cdef vector[uint64_t] input_keys
    cdef vector[Remembered] remembered

    cdef int read(self, list keys, list tags, const vector[int]& words) except -1
    cdef void expect(self, int position, int word) noexcept
    cdef float similarity(self, int position, int word) noexcept
    cdef int _read(self, list keys, list tags, const vector[int]& words) except -1
    cdef inline float _of_the_best_senses(self, int position, int word) noexcept

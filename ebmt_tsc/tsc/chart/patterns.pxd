from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.sentence cimport Sentence

cdef enum:
    MAX_GAPS = 2

cdef struct Pattern:
    int cell
    int words
    int gaps
    int gap[MAX_GAPS]
    int anchor
    int anchor_length
    uint64_t key

cdef int list_patterns(Sentence sentence, int most_gaps, bint flexible, vector[vector[Pattern]]& by_cell) except -1

cimport cython
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.extraction cimport Context, Tscs
from ebmt_tsc.tsc.chart.nearest cimport Nearest
from ebmt_tsc.tsc.chart.patterns cimport Pattern
from ebmt_tsc.tsc.chart.sentence cimport Sentence

cdef enum:
    LIKENESSES = 4

cdef struct Evidence:
    float votes[LIKENESSES]
    float similarity
    float best_vote
    int best_use
    short other_root
    short other_gaps

@cython.final
cdef class Likeness:
    cdef Sentence sentence
    cdef Nearest nearest
    cdef Context own
    cdef vector[Evidence] by_match, by_string
    cdef float totals[LIKENESSES]

    cdef int weigh(self, const Pattern* pattern, Tscs tscs) except -1
    cdef void set_features(self, const Pattern* pattern, Tscs tscs, int string, float* features) noexcept
    cdef void _describe(self, const Pattern* pattern) noexcept
    cdef void _compare(self, int gaps, const Context* context, Evidence* evidence) noexcept

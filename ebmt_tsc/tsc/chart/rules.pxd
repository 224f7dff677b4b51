cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.extraction cimport Extractor, Tscs
from ebmt_tsc.tsc.chart.features cimport FEATURES, RULE_FEATURES
from ebmt_tsc.tsc.chart.likeness cimport Likeness
from ebmt_tsc.tsc.chart.nearest cimport Nearest
from ebmt_tsc.tsc.chart.patterns cimport Pattern
from ebmt_tsc.tsc.chart.retrieval cimport Match
from ebmt_tsc.tsc.chart.sentence cimport Sentence

cdef struct Rule:
    const Pattern* pattern
    const Match* match
    void* tscs
    int string
    bint is_preferred
    short before
    short after
    int start
    int length
    float score
    float features[RULE_FEATURES]

cdef struct Edge:
    int first_rule
    int rules

@cython.final
cdef class Rules:
    cdef Corpus corpus
    cdef Sentence sentence
    cdef Nearest nearest
    cdef Extractor extractor
    cdef Likeness likeness
    cdef object dictionary, inference
    cdef list guesses
    cdef float weights[FEATURES]
    cdef int most_strings, most_gaps
    cdef bint flexible

    cdef vector[vector[Pattern]] patterns
    cdef vector[Pattern] single_words, preferred
    cdef vector[vector[Edge]] edges
    cdef vector[Rule] rules
    cdef vector[int] symbols

    cdef vector[Rule] candidates
    cdef vector[pair[float, int]] ranking
    cdef vector[void*] extracted

    cdef int collect(self, preferences) except -1
    cdef int _extract(self, int cell) except -1
    cdef int _add_preference(self, int number, preference) except -1
    cdef int _cell(self, int first, int end) noexcept
    cdef int _add_tscs(self, const Pattern* pattern, Tscs tscs) except -1
    cdef int _add_joins(self, const Pattern* pattern) except -1
    cdef int _add_own_translations(self, int cell, bint needed) except -1
    cdef int _add_back_off(self, const Pattern* pattern, vector[int]& symbols, int feature, float probability, float swaps) except -1

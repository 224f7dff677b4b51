cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.patterns cimport MAX_GAPS, Pattern
from ebmt_tsc.tsc.chart.sentence cimport Sentence

cdef struct Match:
    int example
    int first
    int end
    int root
    int gap[MAX_GAPS]
    int target_first
    int target_end

@cython.final
cdef class Retriever:
    cdef Corpus corpus
    cdef int tries
    cdef size_t sample
    cdef size_t samples[MAX_GAPS + 1]
    cdef vector[Match] matches
    cdef int placements
    cdef float scale
    cdef int work

    cdef vector[int] symbols, gap_number, rows
    cdef int anchor, anchor_position, sentence_first, sentence_end
    cdef bint open_ended
    cdef Match match

    cdef int retrieve(self, Sentence sentence, const Pattern* pattern) except -1
    cdef int _by_words(self, Sentence sentence, const Pattern* pattern) except -1
    cdef inline void _enter(self, int position) noexcept
    cdef inline bint _has_room(self, int anchor_length) noexcept
    cdef int _scan(self, int low, int high, int stride, uint64_t before, uint64_t after) noexcept
    cdef int _by_labels(self, int left, int right) except -1
    cdef int _rightwards(self, int symbol, int position) except -1
    cdef int _leftwards(self, int symbol, int position) except -1
    cdef int _placed(self) except -1

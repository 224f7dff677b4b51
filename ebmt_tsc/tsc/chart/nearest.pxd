cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.sentence cimport Sentence

@cython.final
cdef class Nearest:
    cdef Corpus corpus
    cdef int commonest
    cdef vector[float] similarity
    cdef vector[pair[float, int]] examples
    cdef vector[float] word_share
    cdef vector[int] touched
    cdef vector[float] row

    cdef int find(self, Sentence sentence) except -1
    cdef int _overlap(self, Sentence sentence) except -1
    cdef float _in_order(self, Sentence sentence, int example) noexcept

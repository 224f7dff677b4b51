from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.store.spans cimport Span
from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.lin cimport Lin

cdef class Sentence:
    cdef Corpus corpus
    cdef Lin lin
    cdef readonly list leaves, keys
    cdef int length
    cdef vector[int] words, tags
    cdef vector[Span] cells
    cdef vector[vector[int]] cells_from
    cdef vector[vector[pair[int, int]]] runs

    cdef int read(self, tree) except -1
    cdef int cell(self, int first, int end) noexcept

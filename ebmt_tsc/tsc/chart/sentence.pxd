from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.lin cimport Lin

cdef struct Cell:
    int first
    int end
    int label
    int head
    int head_tag

cdef class Sentence:
    cdef Corpus corpus
    cdef Lin lin
    cdef readonly list leaves, keys
    cdef int length
    cdef vector[int] words, tags
    cdef vector[Cell] cells
    cdef vector[vector[int]] cells_from
    cdef vector[vector[pair[int, int]]] runs

    cdef int read(self, tree) except -1
    cdef int _add_cells(self, tree) except -1

cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.lexicon.lin cimport Lin
from ebmt_tsc.tsc.chart.corpus cimport Corpus

cdef struct Cell:
    int first
    int end
    int label
    int head
    int head_tag

@cython.final
cdef class Sentence:
    cdef Corpus corpus
    cdef Lin lin
    cdef readonly list leaves, keys
    cdef int length
    cdef vector[int] words, tags
    cdef vector[Cell] cells
    cdef vector[vector[int]] cells_from
    cdef vector[vector[pair[int, int]]] runs
    cdef vector[float] swap_odds, swap_sums
    cdef bint is_unparsed

    cdef int read(self, tree, preferences) except -1
    cdef int _number_words(self) except -1
    cdef int _add_unparsed_cells(self, tree, preferences) except -1
    cdef int _sum_swaps(self) except -1
    cdef float swapping(self, int first, int end, int later_first, int later_end) noexcept
    cdef int _add_cells(self, tree) except -1

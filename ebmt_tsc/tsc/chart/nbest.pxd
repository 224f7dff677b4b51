cimport cython
from libc.stdint cimport uint64_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.patterns cimport MAX_GAPS
from ebmt_tsc.tsc.chart.search cimport Chart

cdef struct Path:
    int arc
    int rank[MAX_GAPS]
    int child[MAX_GAPS]
    int last_raised
    float score
    uint64_t spelling
    uint64_t power

@cython.final
cdef class Nbest:
    cdef Chart chart
    cdef vector[Path] paths
    cdef vector[vector[int]] found
    cdef vector[vector[pair[float, int]]] queues
    cdef vector[int] waiting

    cdef int reset(self) except -1
    cdef int path(self, int vertex, int rank) except -2
    cdef int words(self, int path, vector[int]& words) except -1
    cdef void add_features(self, int path, float* features) noexcept
    cdef int _push(self, int vertex, Path path) except -1
    cdef int _push_successors(self, int vertex, Path path) except -1
    cdef int _spell(self, int number) except -1

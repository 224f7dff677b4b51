cimport cython
from libc.stdint cimport uint64_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.lm.scorer cimport MAX_CONTEXT, Scorer
from ebmt_tsc.tsc.chart.patterns cimport MAX_GAPS
from ebmt_tsc.tsc.chart.rules cimport Rules

cdef struct State:
    int length
    int left[MAX_CONTEXT]
    int right[MAX_CONTEXT]
    float guess

cdef struct Arc:
    int rule
    int child[MAX_GAPS]
    float score
    int next

cdef struct Vertex:
    State state
    float score
    int first_arc

cdef struct Candidate:
    Arc arc
    State state
    int edge
    int rank[MAX_GAPS + 1]
    int last_raised

@cython.final
cdef class Chart:
    cdef Rules rules
    cdef Scorer model
    cdef int beam
    cdef vector[Vertex] vertices
    cdef vector[Arc] arcs
    cdef vector[vector[int]] beams

    cdef vector[Candidate] candidates
    cdef vector[pair[float, int]] queue
    cdef vector[uint64_t] keys
    cdef vector[int] ids

    cdef int search(self) except -1
    cdef int _fill(self, int cell, bint is_root) except -1
    cdef int _push(self, int cell, Candidate candidate, bint is_root) except -1
    cdef int _score(self, int cell, Candidate* candidate, bint is_root) except -1
    cdef float _language_model(self, Candidate* candidate, bint is_root) except? 1
    cdef int _recombine(self, int cell, const Candidate* candidate) except -1

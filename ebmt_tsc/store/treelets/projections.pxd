from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

cdef struct Entry:
    int link
    int begin
    int end
    int parses
    int shape

cdef struct Edge:
    int parent
    Entry entry

cdef struct Kind:
    int shape
    unsigned int parents
    uint64_t nodes

cdef class Projections:
    cdef vector[Entry] entries
    cdef vector[int] shape_start
    cdef unordered_map[uint64_t, int] numbers
    cdef vector[vector[int]] nodes, shapes
    cdef vector[vector[Kind]] kinds

    cdef int _read(self, int link, int child, edges, vector[Edge]& found) except -1
    cdef int _shape(self, vector[Entry]& entries) except -1

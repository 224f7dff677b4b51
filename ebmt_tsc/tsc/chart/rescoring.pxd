cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ebmt_tsc.lm.scorer cimport Scorer
from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.nbest cimport Nbest
from ebmt_tsc.tsc.chart.rules cimport Rules

cdef struct Finalist:
    int path
    float score
    float nearest_unigrams
    float nearest_ngrams
    float class_model
    int words
    float agreement
    int first_ngram
    int units

cdef struct Ngram:
    uint64_t key
    int sentence
    int last_holder
    float nearest
    float expected

@cython.final
cdef class ClassScorer:
    cdef Scorer scorer
    cdef const int* class_id
    cdef const float* alone
    cdef int copy
    cdef vector[int] ids

    cdef float score(self, const int* words, int length) except? 1e9

@cython.final
cdef class Rescorer:
    cdef ClassScorer classes
    cdef Corpus corpus
    cdef Rules rules
    cdef Nbest nbest
    cdef vector[Finalist] finalists
    cdef vector[Ngram] table
    cdef vector[int] words, units, ngrams
    cdef int sentence, holder

    cdef int rescore(self, int root, int count) except -1
    cdef float unit_model(self, const int* words, int length) except? 1
    cdef float _unit_model(self) except? 1
    cdef int _set_units(self, const int* words, int length) except -1
    cdef int _list_ngrams(self) except -1
    cdef int _add_agreement(self) except -1

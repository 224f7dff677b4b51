cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.features cimport FEATURES
from ebmt_tsc.tsc.chart.pattern_table cimport PatternTable
from ebmt_tsc.tsc.chart.patterns cimport MAX_GAPS, Pattern
from ebmt_tsc.tsc.chart.retrieval cimport Match, Retriever
from ebmt_tsc.tsc.chart.sentence cimport Sentence

cdef enum:
    NO_LABEL = -9
    ORDERED_PARTS = 11  # of a pattern's words and gaps, as many as have their pairs in 64 bits
    EDGE = -2  # the word and the tag beyond either end of a sentence

cdef struct Filler:
    short label
    short head_tag
    int headword

cdef struct Context:
    int example
    int word_before
    int word_after
    short tag_before
    short tag_after
    Filler root
    Filler gap[MAX_GAPS]

cdef struct Use:
    int match
    int string
    short before
    short after

cdef struct String:
    int start
    short length
    short units
    short unlinked_target
    short unlinked_source
    bint reordered
    float count
    float boundary_words
    float forward
    float backward
    float lexical_forward
    float lexical_backward
    float translation_probability
    float stem_forward
    float stem_backward
    float invented
    float dropped
    uint64_t swapped
    float score
    float outlook

cdef class Tscs:
    cdef vector[Match] matches
    cdef vector[Context] contexts
    cdef vector[Use] uses
    cdef vector[String] strings
    cdef vector[int] symbols
    cdef float coherence

@cython.final
cdef class Extractor:
    cdef Corpus corpus
    cdef Retriever retriever
    cdef Tscs growing
    cdef PatternTable kept, older, recent
    cdef list spare
    cdef size_t kept_size
    cdef vector[int] positions, ids, slots
    cdef vector[uint64_t] keys
    cdef float weights[FEATURES]

    cdef int start_sentence(self) except -1
    cdef Tscs extract(self, Sentence sentence, const Pattern* pattern)
    cdef int _from_matches(self, const Pattern* pattern) except -1
    cdef int _add_match(self, Tscs tscs, int number, const Pattern* pattern) except -1
    cdef int _string(self, Tscs tscs, int first, int end) except -1

cdef int target_positions(
    Corpus corpus, const Match* match, int gaps, int before, int after, vector[int]& positions
) except -1
cdef void set_string_features(Tscs tscs, const String* string, const Pattern* pattern, float* features) noexcept

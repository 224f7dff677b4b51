cimport cython
from libc.stdint cimport uint64_t

from ebmt_tsc.lm.scorer cimport Scorer
from ebmt_tsc.store.spans cimport ExampleSpan

@cython.final
cdef class Corpus:
    cdef readonly object store, tables
    cdef readonly Scorer word_model, unit_model
    cdef int examples, source_words, target_words, target_length, labels

    cdef const int* source_start
    cdef const int* source_word
    cdef const int* source_link_start
    cdef const int* source_links
    cdef const int* target_start
    cdef const int* target_word
    cdef const int* target_link_start
    cdef const int* target_links

    cdef const int* example
    cdef const int* word_start
    cdef const int* suffixes
    cdef const int* bit
    cdef const uint64_t* signatures
    cdef const int* holder_start
    cdef const int* holders
    cdef const float* word_weight
    cdef const float* example_weight

    cdef const int* tag
    cdef const ExampleSpan* spans
    cdef const int* first_start
    cdef const int* end_start
    cdef const int* by_end
    cdef const int* label_start
    cdef const int* by_label

    cdef const float* leaf_log_probability
    cdef const float* source_given_target
    cdef const float* target_given_source
    cdef const int* target_ngram_count

    cdef const float* source_stem_score
    cdef const float* target_stem_score

    cdef const int* model_id
    cdef const int* unit_start
    cdef const int* unit_ids

    cdef (int, int) narrow(self, int low, int high, int depth, int word) noexcept
    cdef int _word_at(self, int row, int depth) noexcept

"""The store as raw pointers. The fields are those of the `store` package's dataclasses."""

from ebmt_tsc.pointers cimport address, floats, ints


cdef class Corpus:
    """Keeps `store` alive for as long as its pointers are in use."""

    def __init__(self, store, tables, Scorer word_model):
        self.store, self.tables = store, tables
        self.word_model = word_model
        self.unit_model = Scorer(store.models.tables.units)
        source, target, words, spans = store.source, store.target, store.words, store.spans
        self.examples = len(source.start) - 1
        self.source_words = len(words.bit)
        self.target_words = len(store.target_words)
        self.target_length = len(target.word)
        self.labels = len(spans.label_start) - 1

        self.source_start, self.source_word = ints(source.start), ints(source.word)
        self.source_link_start, self.source_links = ints(source.link_start), ints(source.links)
        self.target_start, self.target_word = ints(target.start), ints(target.word)
        self.target_link_start, self.target_links = ints(target.link_start), ints(target.links)

        self.example, self.bit = ints(words.example), ints(words.bit)
        self.word_start, self.suffixes = ints(words.word_start), ints(words.suffixes)
        self.signatures = <const uint64_t*>address(words.signatures, "uint64")
        self.holder_start, self.holders = ints(words.holder_start), ints(words.holders)
        self.word_weight, self.example_weight = floats(words.weight), floats(words.example_weight)

        self.tag, self.spans = ints(spans.tag), <const ExampleSpan*>ints(spans.rows)
        if len(tables.stand_ins.tag_at):
            self.tag = ints(tables.stand_ins.tag_at)
        self.first_start = ints(spans.first_start)
        self.end_start, self.by_end = ints(spans.end_start), ints(spans.by_end)
        self.label_start, self.by_label = ints(spans.label_start), ints(spans.by_label)

        self.leaf_log_probability = floats(store.leaf_log_probability)
        self.source_given_target = floats(store.scores.source_given_target)
        self.target_given_source = floats(store.scores.target_given_source)
        self.target_ngram_count = ints(store.scores.target_ngram_count)

        self.source_stem_score, self.target_stem_score = floats(tables.source_scores), floats(tables.target_scores)

        self.model_id = ints(store.models.word_id)
        self.unit_start, self.unit_ids = ints(store.models.unit_start), ints(store.models.unit_ids)

    cdef (int, int) narrow(self, int low, int high, int depth, int word) noexcept:
        """Of suffixes that share `depth` words, return those that go on with `word`; -1 ends."""
        if depth == 0:
            return self.word_start[word], self.word_start[word + 1]
        cdef int middle, top = high
        while low < top:
            middle = low + (top - low) // 2
            if self._word_at(middle, depth) < word:
                low = middle + 1
            else:
                top = middle
        while top < high:
            middle = top + (high - top) // 2
            if self._word_at(middle, depth) <= word:
                top = middle + 1
            else:
                high = middle
        return low, high

    cdef int _word_at(self, int row, int depth) noexcept:
        cdef int position = self.suffixes[row]
        if position + depth >= self.source_start[self.example[position] + 1]:
            return -1
        return self.source_word[position + depth]

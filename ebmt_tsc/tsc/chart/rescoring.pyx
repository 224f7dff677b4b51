"""The features that need a whole translation, added to the n-best list.

They look at units (`text.scripts.units`), because a word boundary in Chinese or Japanese is a
guess that differs between examples.
"""

from libc.math cimport INFINITY, expf
from libcpp.algorithm cimport stable_sort

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.lm.scorer cimport BEGIN, END, UNKNOWN
from ebmt_tsc.pointers cimport floats, ints
from ebmt_tsc.tsc.chart cimport features as f

cdef int ORDER = 4
cdef float COST_OF_AN_NGRAM = 0.2  # an n-gram adds to the agreement only if it is likelier than this


cdef bint better(const Finalist& a, const Finalist& b) noexcept:
    return a.score > b.score


cdef class ClassScorer:
    """Scores words by a `ClassModel`, which must outlive it."""

    def __init__(self, model):
        self.scorer = Scorer(model.table)
        self.class_id, self.alone, self.copy = ints(model.class_id), floats(model.alone), len(model.class_id) - 1

    cdef float score(self, const int* words, int length) except? 1e9:
        cdef float alone = 0
        cdef int n
        if self.copy < 0:
            return 0
        self.ids.assign(1, BEGIN)
        for n in range(length):
            self.ids.push_back(self.class_id[min(words[n], self.copy)])
            alone += self.alone[min(words[n], self.copy)]
        self.ids.push_back(END)
        return self.scorer.sentence(self.ids.data(), self.ids.size()) - alone


cdef class Rescorer:
    """After `rescore`, `finalists` holds the translations, the best first."""

    def __init__(self, Nbest nbest):
        self.nbest = nbest
        self.rules = nbest.chart.rules
        self.corpus = self.rules.corpus
        self.classes = ClassScorer(self.corpus.tables.classes)

    cdef int rescore(self, int root, int count) except -1:
        cdef Corpus corpus = self.corpus
        cdef const float* weights = self.rules.weights
        cdef Finalist finalist
        cdef int n, rank, first
        cdef size_t size = 0
        self.nbest.reset()
        self.finalists.clear()
        self.words.clear()
        cdef vector[int] starts
        for rank in range(count):
            finalist.path = self.nbest.path(root, rank)
            if finalist.path < 0:
                break
            starts.push_back(self.words.size())
            self.nbest.words(finalist.path, self.words)
            self.finalists.push_back(finalist)
        starts.push_back(self.words.size())

        for n in self.words:
            size += corpus.unit_start[n + 1] - corpus.unit_start[n] if n < corpus.target_words else 1
        for entry in self.rules.nearest.examples:
            for n in range(corpus.target_start[entry.second], corpus.target_start[entry.second + 1]):
                size += corpus.unit_start[corpus.target_word[n] + 1] - corpus.unit_start[corpus.target_word[n]]
        size = ORDER * (size + 2 * count + 2 * self.rules.nearest.examples.size())
        while self.table.size() <= size:
            self.table.resize(max(<size_t>1 << 13, 2 * self.table.size()))
        self.sentence += 1
        self.holder = 0

        for entry in self.rules.nearest.examples:
            first = corpus.target_start[entry.second]
            self._set_units(corpus.target_word + first, corpus.target_start[entry.second + 1] - first)
            self.ngrams.clear()
            self._list_ngrams()
            for n in self.ngrams:
                if n >= 0:
                    self.table[n].nearest += entry.first

        cdef Finalist* one
        cdef float unit_model
        self.ngrams.clear()
        for rank in range(<int>self.finalists.size()):
            one = &self.finalists[rank]
            self._set_units(self.words.data() + starts[rank], starts[rank + 1] - starts[rank])
            unit_model = self._unit_model() if weights[<int>f.UNIT_MODEL] else 0
            one.words = starts[rank + 1] - starts[rank]
            one.class_model = self.classes.score(self.words.data() + starts[rank], one.words)
            one.first_ngram, one.units = self.ngrams.size(), self.units.size()
            one.nearest_unigrams = one.nearest_ngrams = 0
            self._list_ngrams()
            for n in range(ORDER * one.units):
                if self.ngrams[one.first_ngram + n] >= 0:
                    if n % ORDER:
                        one.nearest_ngrams += self.table[self.ngrams[one.first_ngram + n]].nearest
                    else:
                        one.nearest_unigrams += self.table[self.ngrams[one.first_ngram + n]].nearest
            one.score = (
                self.nbest.paths[one.path].score
                + weights[<int>f.UNIT_MODEL] * unit_model
                + weights[<int>f.NEAREST_UNIGRAMS] * one.nearest_unigrams
                + weights[<int>f.NEAREST_NGRAMS] * one.nearest_ngrams
                + weights[<int>f.CLASS_MODEL] * one.class_model
                + weights[<int>f.FINAL_WORDS] * one.words
            )
        self._add_agreement()
        stable_sort(self.finalists.begin(), self.finalists.end(), better)
        return 0

    cdef float unit_model(self, const int* words, int length) except? 1:
        """This large model's default weight is zero, so a finalist does not keep its score."""
        self._set_units(words, length)
        return self._unit_model()

    cdef float _unit_model(self) except? 1:
        return self.corpus.unit_model.sentence(self.units.data(), self.units.size())

    cdef int _set_units(self, const int* words, int length) except -1:
        cdef int n, k
        self.units.assign(1, BEGIN)
        for n in range(length):
            if words[n] >= self.corpus.target_words:
                self.units.push_back(UNKNOWN)
                continue
            for k in range(self.corpus.unit_start[words[n]], self.corpus.unit_start[words[n] + 1]):
                self.units.push_back(self.corpus.unit_ids[k])
        self.units.push_back(END)
        return 0

    cdef int _list_ngrams(self) except -1:
        """Append the slot of each n-gram from each unit; -1 past the end and for a repeat."""
        cdef int start, n, length = self.units.size()
        cdef size_t slot, mask = self.table.size() - 1
        cdef uint64_t key
        cdef Ngram* table = self.table.data()
        self.holder += 1
        for start in range(length):
            key = 0
            for n in range(start, start + ORDER):
                if n >= length or start == 0 or n == length - 1:
                    self.ngrams.push_back(-1)
                    continue
                key = (key + self.units[n] + 1) * MULTIPLIER
                slot = (key >> 32) & mask
                while table[slot].sentence == self.sentence and table[slot].key != key:
                    slot = (slot + 1) & mask
                if table[slot].sentence != self.sentence:
                    table[slot] = Ngram(key, self.sentence, 0, 0, 0)
                self.ngrams.push_back(-1 if table[slot].last_holder == self.holder else <int>slot)
                table[slot].last_holder = self.holder
        return 0

    cdef int _add_agreement(self) except -1:
        """Minimum risk (Tromble et al. 2008): reward the n-grams that the list as a whole expects."""
        cdef Finalist* one
        cdef float share, best = -INFINITY, total = 0
        cdef int rank, n
        for rank in range(<int>self.finalists.size()):
            best = max(best, self.finalists[rank].score)
        for rank in range(<int>self.finalists.size()):
            one = &self.finalists[rank]
            share = expf(one.score - best)
            total += share
            for n in range(one.first_ngram, one.first_ngram + ORDER * one.units):
                if self.ngrams[n] >= 0:
                    self.table[self.ngrams[n]].expected += share
        for rank in range(<int>self.finalists.size()):
            one = &self.finalists[rank]
            one.agreement = -COST_OF_AN_NGRAM * ORDER * one.units
            for n in range(one.first_ngram, one.first_ngram + ORDER * one.units):
                if self.ngrams[n] >= 0:
                    one.agreement += self.table[self.ngrams[n]].expected / total
            one.score += self.rules.weights[<int>f.AGREEMENT] * one.agreement
        return 0

"""Lin's similarity between words (Liu et al. 2005, equation 3), from their `profiles`."""

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.lists cimport empty_lists
from ebmt_tsc.pointers cimport floats, ints
from ebmt_tsc.prefetch cimport prefetch

import numpy as np

from ebmt_tsc.lexicon.profiles import profile
from ebmt_tsc.lexicon.wordnet import part_of_speech

cdef float FLOOR = 0.01  # of unrelated words and function words; zero would be fatal in a product
cdef float SAME_KIND = 0.6
cdef int MEMO_BITS = 16

cdef enum:
    FILTER_SLOTS = 1024  # a table of which keys an input word's ancestors may have


cdef class Lin:
    """WordSim between the words of the current input and those of the corpus.

    Where there is no WordNet, two words of one of the induced `kinds` are somewhat similar.
    """

    def __init__(self, profiles, kinds=()):
        self.arrays = profiles, kinds
        self.kind = ints(kinds) if len(kinds) else NULL
        self.words = len(profiles.start) - 1
        self.start, self.ancestor = ints(profiles.start), ints(profiles.ancestor)
        self.ancestor_information = floats(profiles.ancestor_information)
        self.sense_information = floats(profiles.sense_information)

    def to_every_word(self, key, tag, int word):
        """Return the similarity of one word, whose number may be -1, to each that has a profile."""
        row = np.full(self.words, FLOOR, np.float32)
        cdef float[::1] values = row
        cdef int other
        self._read([key], [tag], [word if word < self.words else -1])
        for other in range(0 if self.input_profiles[0].empty() else self.words):
            values[other] = self._of_the_best_senses(0, other)
        if 0 <= word < self.words:
            values[word] = 1
        return row

    def between(self, key, tag, int word, int other):
        """Return one entry of `to_every_word`."""
        if word == other:
            return 1.0
        self._read([key], [tag], [word if word < self.words else -1])
        return FLOOR if self.input_profiles[0].empty() else self._of_the_best_senses(0, other)

    cdef int read(self, list keys, list tags, const vector[int]& words) except -1:
        """Take the input's words, which `similarity` then knows by their positions."""
        self.remembered.resize(1 << MEMO_BITS)
        return self._read(keys, tags, words)

    cdef int _read(self, list keys, list tags, const vector[int]& words) except -1:
        cdef int position, word, n
        cdef bint is_verb
        self.input_words = words
        empty_lists(self.input_profiles, words.size())
        self.input_keys.assign(words.size(), 0)
        for position in range(<int>words.size()):
            pos, word = part_of_speech(tags[position]), words[position]
            if pos not in ("n", "v") or not self.start[self.words]:
                continue
            is_verb = pos == "v"
            self.input_keys[position] = <long long>hash((keys[position], pos))
            if word < 0:
                for key, (shared, own) in profile(keys[position], pos).items():
                    self.input_profiles[position].push_back(Ancestor(key, shared, own))
                continue
            for n in range(self.start[word], self.start[word + 1]):
                if self.ancestor[n] % 2 == is_verb:
                    self.input_profiles[position].push_back(
                        Ancestor(self.ancestor[n], self.ancestor_information[n], self.sense_information[n])
                    )
        self.input_filters.assign(words.size() * FILTER_SLOTS, False)
        for position in range(<int>words.size()):
            for ancestor in self.input_profiles[position]:
                self.input_filters[position * FILTER_SLOTS + <unsigned>ancestor.key % FILTER_SLOTS] = True
        return 0

    cdef void expect(self, int position, int word) noexcept:
        """Ask for the memory that `similarity` will read first."""
        if not self.input_profiles[position].empty():
            prefetch(&self.remembered[(self.input_keys[position] + word) * MULTIPLIER >> (64 - MEMO_BITS)])
            prefetch(self.ancestor + self.start[word])
            prefetch(self.sense_information + self.start[word])

    cdef float similarity(self, int position, int word) noexcept:
        if word == self.input_words[position]:
            return 1
        if self.input_profiles[position].empty():
            if self.kind and self.input_words[position] >= 0 and self.kind[word] == self.kind[self.input_words[position]]:
                return SAME_KIND
            return FLOOR
        cdef uint64_t key = (self.input_keys[position] + word) * MULTIPLIER
        cdef Remembered* memo = &self.remembered[key >> (64 - MEMO_BITS)]
        if memo.key != key:
            memo[0] = Remembered(key, self._of_the_best_senses(position, word))
        return memo.similarity

    cdef inline float _of_the_best_senses(self, int position, int word) noexcept:
        cdef const Ancestor* ours = self.input_profiles[position].data()
        cdef const uint8_t* may_hold = self.input_filters.data() + position * FILTER_SLOTS
        cdef const Ancestor* last = ours + self.input_profiles[position].size() - 1
        cdef int theirs
        cdef float best = FLOOR
        for theirs in range(self.start[word], self.start[word + 1]):
            if not may_hold[<unsigned>self.ancestor[theirs] % FILTER_SLOTS]:
                continue
            while ours < last and ours.key < self.ancestor[theirs]:
                ours += 1
            if ours.key == self.ancestor[theirs]:
                best = max(best, 2 * ours.information / (ours.sense_information + self.sense_information[theirs]))
        return best

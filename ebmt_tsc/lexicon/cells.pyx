"""Every meeting of a source and a target word in some sentence pairs, numbered once."""

cimport cython

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.pointers cimport ints

import numpy as np


cdef inline uint64_t key_of(int source, int target) noexcept:
    return (<uint64_t>source << 32 | target) * MULTIPLIER


@cython.final
cdef class Cells:
    """In sentence pair n, with I source words, source word i and target word j are the pair of
    words `pair[first[n] + j * I + i]`. Side 0 is the source; its words are below `words[0]`.

    Pairs are numbered as they are met. So the frequent ones lie together, and the many that occur
    once lie in the order in which a sweep wants them.
    """

    def __init__(self, source, target):
        cdef int side, n, i, j
        cdef uint64_t key
        cdef size_t slot, cell = 0
        self.kept, self.sentences = (source, target), len(source.start) - 1
        for side in range(2):
            self.start[side], self.word[side] = ints(self.kept[side].start), ints(self.kept[side].word)
            self.words[side] = self.kept[side].word.max(initial=0) + 1
            self.longest = max(self.longest, np.diff(self.kept[side].start).max(initial=0))
        self.first = np.cumsum([0, *(np.diff(source.start).astype(np.int64) * np.diff(target.start))])
        self.pair.resize(self.first.back())
        self.shift = 56
        self._grow()
        for n in range(self.sentences):
            for j in range(self.start[1][n], self.start[1][n + 1]):
                for i in range(self.start[0][n], self.start[0][n + 1]):
                    key = key_of(self.word[0][i], self.word[1][j])
                    slot = self._slot(key)
                    if self.slots[slot] < 0:
                        self.slots[slot] = self.keys.size()
                        self.keys.push_back(key)
                    self.pair[cell] = self.slots[slot]
                    cell += 1
                    if 2 * self.keys.size() > self.slots.size():
                        self._grow()
        self.pairs = self.keys.size()

    cdef int find(self, int source, int target) noexcept:
        """Return the number of a pair of words; -1 if they never meet."""
        return self.slots[self._slot(key_of(source, target))]

    cdef void drop_keys(self) noexcept:
        """Free the memory that only `find` needs."""
        vector[uint64_t]().swap(self.keys)
        vector[int]().swap(self.slots)

    cdef size_t _slot(self, uint64_t key) noexcept:
        cdef size_t slot = key >> self.shift
        while self.slots[slot] >= 0 and self.keys[self.slots[slot]] != key:
            slot = (slot + 1) & (self.slots.size() - 1)
        return slot

    cdef int _grow(self) except -1:
        cdef size_t n, slot
        self.shift -= 1
        self.slots.assign(<size_t>1 << (64 - self.shift), -1)
        for n in range(self.keys.size()):
            slot = self.keys[n] >> self.shift
            while self.slots[slot] >= 0:
                slot = (slot + 1) & (self.slots.size() - 1)
            self.slots[slot] = n
        return 0

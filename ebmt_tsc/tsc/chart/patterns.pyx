"""The input's side of every TSC that might apply.

A pattern is a cell with some smaller cells cut out as substitution nodes, here called gaps: the
frontier of a composed TSC over the binarised tree. What lies between root and frontier need not
match an example, so neither a flat phrase nor a parse error blocks it. A pattern's `anchor` is the
position of its rarest run of words, and its `key` is the same wherever it may match the same.
"""

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.lists cimport empty_lists

cdef int MOST_WORDS_BESIDE_GAPS = 12


cdef inline uint64_t mixed(uint64_t key, int value) noexcept:
    return ((key ^ key >> 31) + value + 2) * MULTIPLIER


cdef int list_patterns(Sentence sentence, int most_gaps, bint flexible, vector[vector[Pattern]]& by_cell) except -1:
    """List each cell's patterns. Those without words have two gaps and are keyed by their labels."""
    cdef _Lister lister = _Lister.__new__(_Lister)
    cdef Pattern empty
    cdef int first
    empty.words = empty.gaps = empty.anchor_length = empty.key = 0
    empty_lists(by_cell, sentence.cells.size())
    lister.sentence, lister.most_gaps, lister.by_cell = sentence, most_gaps, by_cell.data()
    lister.flexible = flexible
    for first in range(sentence.length):
        lister.first = first
        lister.add_run(empty, first)
        lister.add_gap(empty, first)
    return 0


cdef class _Lister:
    """Grows the patterns that begin at `first`, by a run of words or a gap at a time."""

    cdef Sentence sentence
    cdef int most_gaps, first
    cdef bint flexible
    cdef vector[Pattern]* by_cell

    cdef int add_run(self, Pattern pattern, int position) except -1:
        cdef Sentence sentence = self.sentence
        cdef int length
        cdef Pattern longer
        if position == sentence.length or pattern.gaps > self.most_gaps:
            return 0
        for length in range(1, <int>sentence.runs[position].size() + 1):
            pattern.words += 1
            pattern.key = mixed(pattern.key, sentence.words[position + length - 1])
            if pattern.gaps and pattern.words > MOST_WORDS_BESIDE_GAPS:
                break
            longer = pattern
            if not pattern.anchor_length or _count(sentence, position, length) < _count(sentence, pattern.anchor, pattern.anchor_length):
                longer.anchor, longer.anchor_length = position, length
            self.offer(longer, position + length)
            self.add_gap(longer, position + length)
        return 0

    cdef int add_gap(self, Pattern pattern, int position) except -1:
        cdef int cell, end
        if pattern.gaps == (self.most_gaps if pattern.words else MAX_GAPS) or pattern.words > MOST_WORDS_BESIDE_GAPS:
            return 0
        pattern.gaps += 1
        pattern.key = mixed(pattern.key, -1)
        for cell in self.sentence.cells_from[position]:
            pattern.gap[pattern.gaps - 1], end = cell, self.sentence.cells[cell].end
            if pattern.words or pattern.gaps == 2:
                self.offer(pattern, end)
            self.add_run(pattern, end)
            self.add_gap(pattern, end)
        return 0

    cdef int offer(self, Pattern pattern, int end) except -1:
        """Keep a pattern that ends at `end` for each cell that it covers."""
        cdef int n
        for n in range(0 if pattern.words else 2):
            pattern.key = mixed(pattern.key, -100 - self.sentence.cells[pattern.gap[n]].label)
        if pattern.words and not self.admits(&pattern):
            return 0
        for n in self.sentence.cells_from[self.first]:
            if self.sentence.cells[n].end == end:
                pattern.cell = n
                self.by_cell[n].push_back(pattern)
        return 0

    cdef bint admits(self, const Pattern* pattern) noexcept:
        """A gap of one word is a word matched by its tag (Cromieres and Kurohashi, section 6)."""
        cdef int n, by_tag = 0
        for n in range(pattern.gaps):
            by_tag += self.sentence.cells[pattern.gap[n]].end - self.sentence.cells[pattern.gap[n]].first == 1
        if by_tag == 2 and self.sentence.cells[pattern.gap[0]].end == self.sentence.cells[pattern.gap[1]].first:
            return False
        return self.flexible or not by_tag


cdef inline int _count(Sentence sentence, int position, int length) noexcept:
    return sentence.runs[position][length - 1].second - sentence.runs[position][length - 1].first

"""N-gram scores for compiled code, from a table or from any function."""

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.pointers cimport address
from ebmt_tsc.prefetch cimport prefetch

cdef int MEMO_BITS = 16


cdef inline uint64_t key_of(const int* last, int length) noexcept:
    cdef uint64_t key = 0
    cdef int n
    for n in range(1 - length, 1):
        key = (key + last[n] + 1) * MULTIPLIER
    return key


cdef inline const Entry* first_slot(Scorer scorer, uint64_t key) noexcept:
    return scorer.entries + (((key >> 32) * scorer.slots) >> 32)


cdef class Scorer:
    """Scores word ids, remembering recent n-grams.

    `fallback`, given a list of ids, returns the last one's score after the others; it stands in
    for a table where the model is the user's own.
    """

    def __init__(self, table, fallback=None, order=0):
        self.table = table
        self.fallback = fallback
        self.order = order or table.shape[0]
        self.slots = table.shape[1]
        self.entries = <const Entry*>address(table.entries.view("uint64"), "uint64")
        self.memos.resize(1 << (MEMO_BITS + 4 * (fallback is not None)))

    def score_sentence(self, words):
        """Return the natural log probability of a list of ids, as a whole sentence."""
        cdef vector[int] ids = [BEGIN, *words, END]
        return self.sentence(ids.data(), ids.size())

    def score_after(self, context, words):
        """Return the natural log probability of some ids after some others."""
        cdef vector[int] ids = context
        cdef size_t n, first = ids.size()
        cdef float total = 0
        for word in words:
            ids.push_back(word)
        for n in range(first, ids.size()):
            total += self.score(ids.data() + n, n)
        return total

    cdef float score(self, const int* word, int context) except? 1:
        """Return ln p(word[0] | up to `context` ids before it)."""
        context = min(context, self.order - 1)
        cdef uint64_t key = key_of(word, context + 1)
        cdef Memo* memo = &self.memos[(key >> 40) & (self.memos.size() - 1)]
        if memo.key != key:
            if self.fallback is None:
                memo.score = self._backed_off(word, context)
            else:
                memo.score = self.fallback([word[n] for n in range(-context, 1)])
            memo.key = key
        return memo.score

    cdef float sentence(self, const int* words, int length) except? 1:
        """Score all but the first of `words`, which holds the markers."""
        cdef float total = 0
        cdef int n
        for n in range(1, length):
            total += self.score(words + n, n)
        return total

    cdef const Entry* _find(self, uint64_t key) noexcept:
        cdef const Entry* entry = first_slot(self, key)
        while entry.key and entry.key < key:  # the entries are sorted
            entry += 1
        return entry if entry.key == key else NULL

    cdef float _backed_off(self, const int* word, int context) noexcept:
        cdef uint64_t ngrams[<int>MAX_CONTEXT + 1]
        cdef uint64_t contexts[<int>MAX_CONTEXT + 1]
        cdef int n
        for n in range(context + 1):  # each probe would wait for memory, so all are asked for first
            contexts[n] = key_of(word - 1, n)
            ngrams[n] = (contexts[n] + word[0] + 1) * MULTIPLIER
            prefetch(first_slot(self, contexts[n]))
            prefetch(first_slot(self, ngrams[n]))
        cdef float total = 0
        cdef const Entry* entry = self._find(ngrams[context])
        while entry == NULL and context:
            entry = self._find(contexts[context])
            if entry != NULL:
                total += entry.log_backoff
            context -= 1
            entry = self._find(ngrams[context])
        return total + (entry.log_probability if entry != NULL else -100)

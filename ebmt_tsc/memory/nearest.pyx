"""The examples whose sources are nearest to a sentence, by edit distance in words."""

from libc.math cimport ceil
from libc.string cimport memset
from libcpp.algorithm cimport make_heap, nth_element, pop_heap, sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.pointers cimport ints
from ebmt_tsc.prefetch cimport prefetch

cdef int MOST_POSTINGS = 12000, MOST_BOUNDED = 600, MOST_COMPARED = 200
cdef double ROUNDING = 1e-6


cdef class NearestSources:
    """Counts shared words through the inverted index, rarest first, then compares the best.

    The count bounds an example's similarity, so the search is exact unless it meets one of the
    limits above. They keep its cost flat, and a near match has rare words in common.
    """

    cdef object store
    cdef const int* start
    cdef const int* word
    cdef const int* holder_start
    cdef const int* holders
    cdef int examples
    cdef vector[unsigned char] shared
    cdef vector[int] row

    def __init__(self, store, int examples):
        self.store, self.examples = store, examples
        self.start, self.word = ints(store.source.start), ints(store.source.word)
        self.holder_start, self.holders = ints(store.words.holder_start), ints(store.words.holders)
        self.shared.resize(len(store.source.start))

    def find(self, vector[int] words, int count, bint ties_only=False):
        """Return (similarity, example) for the `count` nearest. An unknown word is -1.

        With `ties_only`, which is faster, they are all as near as the first.
        """
        cdef vector[pair[int, int]] by_rarity
        cdef vector[pair[float, int]] bounds
        cdef vector[int] touched
        cdef unsigned char* shared = self.shared.data()
        cdef int word, example, n, first, end, size, postings = 0, unseen = 0, length = words.size()
        for word in words:
            if word >= 0:
                by_rarity.push_back(pair[int, int](self.holder_start[word + 1] - self.holder_start[word], word))
        sort(by_rarity.begin(), by_rarity.end())
        for entry in by_rarity:
            if postings and postings + entry.first > MOST_POSTINGS:
                unseen += 1
                continue
            first = self.holder_start[entry.second]
            end = min(self.holder_start[entry.second + 1], first + MOST_POSTINGS)
            postings += entry.first
            size = touched.size()
            touched.resize(size + end - first)
            for n in range(first, end):
                touched[size] = example = self.holders[n]
                if example >= self.examples:
                    break
                size += not shared[example]  # a branch here would often be mispredicted
                shared[example] += shared[example] < 255
            touched.resize(size)
        cdef int with_count[256]
        cdef int needed = 256, counted = 0
        memset(with_count, 0, sizeof(with_count))
        cdef vector[int] repeated = vector[int](touched.size() + 1)
        size = 0
        for example in touched:
            repeated[size] = example
            size += shared[example] > 1
        repeated.resize(size)
        for example in repeated:
            with_count[shared[example]] += 1
        while needed > 1 and counted < MOST_BOUNDED:
            needed -= 1
            counted += with_count[needed]
        if needed > 1:  # most share only one word, and are now passed over
            for example in touched:
                shared[example] *= shared[example] > 1
            touched.swap(repeated)
        cdef float bound, lowest = 0
        for example in touched:
            n, shared[example] = shared[example], 0
            if n < needed:
                continue
            size = self.start[example + 1] - self.start[example]
            bound = min(n + unseen, size) / <float>max(size, length)
            if bound > lowest:
                bounds.push_back(pair[float, int](bound, example))
            if <int>bounds.size() == 2 * MOST_COMPARED:  # only the best can ever be compared
                nth_element(bounds.begin(), bounds.end() - MOST_COMPARED, bounds.end())
                bounds.erase(bounds.begin(), bounds.end() - MOST_COMPARED)
                lowest = bounds.front().first
                needed = max(needed, <int>ceil(lowest * length - 0.01) - unseen)
        if <int>bounds.size() > MOST_COMPARED:
            nth_element(bounds.begin(), bounds.end() - MOST_COMPARED, bounds.end())
            bounds.erase(bounds.begin(), bounds.end() - MOST_COMPARED)
        for candidate in bounds:
            prefetch(self.word + self.start[candidate.second])
        make_heap(bounds.begin(), bounds.end())
        cdef double least = 0, similarity
        found = []
        while not bounds.empty() and bounds.front().first > <float>least:
            example = bounds.front().second
            pop_heap(bounds.begin(), bounds.end())
            bounds.pop_back()
            similarity = self._similarity(words, example)
            if similarity > least:
                found.append((similarity, example))
                found.sort(reverse=True)
                del found[count:]
                if ties_only:
                    least = found[0][0] - ROUNDING
                    found = [entry for entry in found if entry[0] > least]
                if len(found) == count:
                    least = found[count - 1][0]
        return found

    cdef double _similarity(self, vector[int]& words, int example) noexcept:
        cdef int first = self.start[example], size = self.start[example + 1] - first
        cdef int i, j, diagonal, above, length = words.size()
        self.row.resize(length + 1)
        cdef int* row = self.row.data()
        for j in range(length + 1):
            row[j] = j
        for i in range(size):
            diagonal, row[0] = i, i + 1
            for j in range(length):
                above = row[j + 1]
                row[j + 1] = min(diagonal + (self.word[first + i] != words[j]), min(above, row[j]) + 1)
                diagonal = above
        return 1 - row[length] / <double>max(size, length)

"""The examples whose sources are nearest to a sentence, by edit distance in words."""

from libcpp.algorithm cimport make_heap, pop_heap, sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ebmt_tsc.pointers cimport ints

cdef int MOST_POSTINGS = 12000, MOST_COMPARED = 200


cdef class NearestSources:
    """Counts shared words through the inverted index, rarest first, then compares the best.

    The count bounds an example's similarity, so the search is exact unless it meets one of the two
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

    def find(self, vector[int] words, int count):
        """Return (similarity, example) for the `count` nearest. An unknown word is -1."""
        cdef vector[pair[int, int]] by_rarity
        cdef vector[pair[float, int]] bounds
        cdef vector[int] touched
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
            for n in range(first, end):
                example = self.holders[n]
                if example >= self.examples:
                    break
                if not self.shared[example]:
                    touched.push_back(example)
                self.shared[example] += self.shared[example] < 255
        bounds.reserve(touched.size())
        for example in touched:
            size = self.start[example + 1] - self.start[example]
            bounds.push_back(pair[float, int](min(self.shared[example] + unseen, size) / <float>max(size, length), example))
            self.shared[example] = 0
        make_heap(bounds.begin(), bounds.end())
        cdef float least = 0, similarity
        found = []
        for _ in range(min(MOST_COMPARED, <int>bounds.size())):
            if bounds.front().first <= least:
                break
            example = bounds.front().second
            pop_heap(bounds.begin(), bounds.end())
            bounds.pop_back()
            similarity = self._similarity(words, example)
            if similarity > least:
                found.append((similarity, example))
                found.sort(reverse=True)
                del found[count:]
                if len(found) == count:
                    least = found[count - 1][0]
        return found

    cdef float _similarity(self, vector[int]& words, int example) noexcept:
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
        return (max(size, length) - row[length]) / <float>max(size, length)

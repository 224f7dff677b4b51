"""How like the input each example's own sentence is, and which examples are nearest."""

from libc.math cimport expf
from libcpp.algorithm cimport pop_heap, push_heap, sort

cdef int SHORTLIST = 30, NEAREST = 10
cdef float SHARPNESS = 6  # an example's weight falls by this power of e from a perfect match to none
cdef float NO_EXAMPLE = 0.05  # the weight left to no example, so that distant ones count for little


cdef class Nearest:
    """After `find`, for the current input:

    - `similarity[e]` is Dice's coefficient of its words and example e's, weighted by rarity;
    - `examples` holds the nearest, as (weight, example), where word order counts too;
    - `word_share[w]` sums the weights of those whose translation has target word w.

    Words held by more than `commonest` examples are passed over, so that the cost stays flat.
    """

    def __init__(self, Corpus corpus, int commonest):
        self.commonest = commonest
        self.corpus = corpus
        self.similarity.resize(corpus.examples)
        self.word_share.resize(corpus.target_words)

    cdef int find(self, Sentence sentence) except -1:
        cdef Corpus corpus = self.corpus
        cdef int example, n, m, size
        cdef float total = NO_EXAMPLE, least = 0
        for entry in self.examples:
            for n in range(corpus.target_start[entry.second], corpus.target_start[entry.second + 1]):
                self.word_share[corpus.target_word[n]] = 0
        self._overlap(sentence)
        self.examples.clear()
        for example in self.touched:
            if self.similarity[example] >= least:
                self.examples.push_back(pair[float, int](-self.similarity[example], example))
                push_heap(self.examples.begin(), self.examples.end())
                if <int>self.examples.size() > SHORTLIST:
                    pop_heap(self.examples.begin(), self.examples.end())
                    self.examples.pop_back()
                    least = -self.examples.front().first
        size = self.examples.size()
        for n in range(size):
            self.examples[n].first = (self.examples[n].first - self._in_order(sentence, self.examples[n].second)) / 2
        sort(self.examples.begin(), self.examples.end())
        self.examples.resize(min(size, NEAREST))
        for n in range(<int>self.examples.size()):
            self.examples[n].first = expf(-SHARPNESS * (self.examples[n].first + 1))
            total += self.examples[n].first
        for n in range(<int>self.examples.size()):
            self.examples[n].first /= total
            example = self.examples[n].second
            for m in range(corpus.target_start[example], corpus.target_start[example + 1]):
                if _is_first(corpus.target_word, corpus.target_start[example], m):
                    self.word_share[corpus.target_word[m]] += self.examples[n].first
        return 0

    cdef int _overlap(self, Sentence sentence) except -1:
        cdef Corpus corpus = self.corpus
        cdef float* similarity = self.similarity.data()
        cdef int* touched
        cdef int example, position, word, n, count
        cdef float weight, total = 0
        for example in self.touched:
            similarity[example] = 0
        self.touched.clear()
        for position in range(sentence.length):
            word = sentence.words[position]
            if word < 0 or not _is_first(sentence.words.data(), 0, position):
                continue
            weight = corpus.word_weight[word]
            total += weight
            if corpus.holder_start[word + 1] - corpus.holder_start[word] > self.commonest:
                continue
            count = self.touched.size()
            self.touched.resize(count + corpus.holder_start[word + 1] - corpus.holder_start[word])
            touched = self.touched.data()
            for n in range(corpus.holder_start[word], corpus.holder_start[word + 1]):
                touched[count] = example = corpus.holders[n]
                count += similarity[example] == 0  # a branch here would often be mispredicted
                similarity[example] += weight
            self.touched.resize(count)
        for example in self.touched:
            similarity[example] *= 2 / (total + corpus.example_weight[example])
        return 0

    cdef float _in_order(self, Sentence sentence, int example) noexcept:
        """Return the share of both sentences that is their longest common subsequence."""
        cdef int first = self.corpus.source_start[example], end = self.corpus.source_start[example + 1]
        cdef int i, j
        cdef float diagonal, above
        self.row.assign(sentence.length + 1, 0)
        for i in range(first, end):
            diagonal = 0
            for j in range(sentence.length):
                above = self.row[j + 1]
                if self.corpus.source_word[i] == sentence.words[j]:
                    self.row[j + 1] = diagonal + 1
                else:
                    self.row[j + 1] = max(above, self.row[j])
                diagonal = above
        return 2 * self.row[sentence.length] / (end - first + sentence.length)


cdef inline bint _is_first(const int* words, int start, int position) noexcept:
    cdef int n
    for n in range(start, position):
        if words[n] == words[position]:
            return False
    return True

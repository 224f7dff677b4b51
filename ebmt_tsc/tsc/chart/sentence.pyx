"""The input as the chart sees it: numbered words, cells, and where its runs of words occur."""

from libcpp.algorithm cimport stable_sort

from ebmt_tsc.lists cimport empty_lists
from ebmt_tsc.pointers cimport floats
from ebmt_tsc.store.generalising.pair_model cimport REACH, score_pairs
from ebmt_tsc.store.spans cimport Span, list_spans

from ebmt_tsc.store.spans import WIDEST_RUN
from ebmt_tsc.syntax.heads import head_child
from ebmt_tsc.syntax.punctuation import raise_punctuation
from ebmt_tsc.syntax.tree import ROOT
from ebmt_tsc.text.tokenise import matching_key
from ebmt_tsc.tsc.chart.unparsed import cells_of, tags_of

cdef float FADING = 0.5  # the share of the last odds in reach that a pair beyond it has


cdef bint narrower(const Cell& a, const Cell& b) noexcept:
    if a.end - a.first != b.end - b.first:
        return a.end - a.first < b.end - b.first
    return a.first < b.first or (a.first == b.first and a.label < b.label)


cdef class _Nodes:
    """A tree in the layout of `store.nodes`."""

    cdef dict categories
    cdef list leaves
    cdef vector[int] category, head, size, first, end

    cdef int visit(self, tree) except -1:
        cdef int node = self.size.size(), first = len(self.leaves)
        cdef vector[int] children
        self.category.push_back(self.categories.get(tree.category, -1))
        self.first.push_back(first)
        self.head.push_back(first)
        self.size.push_back(0)
        self.end.push_back(0)
        if tree.children:
            for child in tree.children:
                children.push_back(self.visit(child))
            names = tuple([child.category for child in tree.children])
            self.head[node] = self.head[children[head_child(tree.category, names)]]
        else:
            self.leaves.append(tree)
        self.size[node], self.end[node] = self.size.size() - node, len(self.leaves)
        return node


cdef class Sentence:
    """`cells` come narrowest first, so the last is the whole sentence. They are the labelled spans
    of all the parses, each once: a packed forest.

    `runs[i][n]` delimits the suffixes that begin with the n + 1 words from i, while there are any.
    A word that is not in the corpus is -1. If the corpus had no parser, the tree gives only the
    words, and the tags and cells are those of `unparsed`.
    """

    def __init__(self, Corpus corpus):
        self.corpus = corpus
        self.lin = Lin(corpus.store.profiles, corpus.tables.stand_ins.kinds.of_word)
        self.is_unparsed = len(corpus.tables.stand_ins.tag_at) > 0

    cdef int read(self, tree, preferences) except -1:
        cdef int n, first, low, high
        self.cells.clear()
        if self.is_unparsed:
            self._add_unparsed_cells(tree, preferences)
        else:
            for parse in reversed(tree.parses()):  # the first comes last, and leaves its leaves
                self._add_cells(parse)
            self._number_words()
        self._sum_swaps()
        self.lin.read(self.keys, [leaf.category for leaf in self.leaves], self.words)

        empty_lists(self.runs, self.length)
        for first in range(self.length):
            low = high = 0
            for n in range(first, self.length):
                if self.words[n] < 0:
                    break
                low, high = self.corpus.narrow(low, high, n - first, self.words[n])
                if low == high:
                    break
                self.runs[first].push_back(pair[int, int](low, high))

        stable_sort(self.cells.begin(), self.cells.end(), narrower)
        cdef int kept = 0
        for n in range(<int>self.cells.size()):  # of equal cells keep the last, and only one root
            if n + 1 == <int>self.cells.size() or (
                narrower(self.cells[n], self.cells[n + 1]) and self.cells[n].end - self.cells[n].first < self.length
            ):
                self.cells[kept] = self.cells[n]
                kept += 1
        self.cells.resize(kept)
        empty_lists(self.cells_from, self.length + 1)
        for n in range(kept):
            self.cells_from[self.cells[n].first].push_back(n)
        return 0

    cdef float swapping(self, int first, int end, int later_first, int later_end) noexcept:
        """Return the summed log odds that the words of a span go after those of a later one."""
        cdef const float* above = self.swap_sums.data() + first * (self.length + 1)
        cdef const float* below = self.swap_sums.data() + end * (self.length + 1)
        return (below[later_end] - below[later_first]) - (above[later_end] - above[later_first])

    cdef int _sum_swaps(self) except -1:
        """Entry (i, j) of `swap_sums` sums over the pairs of a word before i and one before j."""
        cdef int i, j, width = self.length + 1
        cdef float row
        weights = self.corpus.tables.swaps
        self.swap_sums.assign(width * width, 0)
        if not len(weights):
            return 0
        self.swap_odds.resize(self.length * REACH)
        score_pairs(floats(weights), len(weights), self.words.data(), self.tags.data(), self.length, self.swap_odds.data())
        for i in range(self.length):
            row = 0
            for j in range(i + 1, self.length):
                if j - i <= REACH:
                    row += self.swap_odds[i * REACH + j - i - 1]
                else:
                    row += FADING * min(self.swap_odds[i * REACH + REACH - 1], 0)
                self.swap_sums[(i + 1) * width + j + 1] = self.swap_sums[i * width + j + 1] + row
            for j in range(i + 2):
                self.swap_sums[(i + 1) * width + j] = self.swap_sums[i * width + j]
        return 0

    cdef int _number_words(self) except -1:
        cdef int word
        ids = self.corpus.store.source_words.ids
        self.keys = [matching_key(leaf.headword) for leaf in self.leaves]
        self.words.clear()
        for key in self.keys:
            word = ids.get(key, -1)
            self.words.push_back(word if word < self.corpus.source_words else -1)
        return 0

    cdef int _add_unparsed_cells(self, tree, preferences) except -1:
        cdef int first, end, label
        self.leaves = list(tree.leaves())
        self.length = len(self.leaves)
        self._number_words()
        stand_ins, words = self.corpus.tables.stand_ins, self.words
        self.tags = tags = tags_of(stand_ins, self.keys, words)
        wanted = [span for p in preferences for span in ((p.start, p.end), *p.gaps)]
        for first, end, label in cells_of(stand_ins, words, tags, wanted):
            self.cells.push_back(Cell(first, end, label, end - 1, self.tags[end - 1]))
        return 0

    cdef int _add_cells(self, tree) except -1:
        cdef _Nodes nodes = _Nodes()
        cdef vector[Span] spans
        nodes.categories, nodes.leaves = self.corpus.store.categories.ids, []
        nodes.visit(raise_punctuation(tree))
        self.leaves, self.length = nodes.leaves, len(nodes.leaves)
        self.tags = [nodes.categories.get(leaf.category, -1) for leaf in self.leaves]
        list_spans(
            spans, nodes.size.size(), nodes.category.data(), nodes.head.data(), nodes.size.data(),
            nodes.first.data(), nodes.end.data(), nodes.categories[ROOT], WIDEST_RUN,
        )
        for span in spans:
            self.cells.push_back(Cell(span.first, span.end, span.label, span.head, self.tags[span.head]))
        return 0

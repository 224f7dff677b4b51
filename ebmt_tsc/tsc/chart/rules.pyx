"""The scored rules of one input: its patterns' best TSCs, and the back-offs."""

from libc.math cimport logf
from libc.stdint cimport uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport partial_sort

from ebmt_tsc.lists cimport empty_lists
from ebmt_tsc.prefetch cimport prefetch
from ebmt_tsc.tsc.chart cimport features as f
from ebmt_tsc.tsc.chart.extraction cimport ORDERED_PARTS, Context, String, Use, set_string_features
from ebmt_tsc.tsc.chart.features cimport STRING_FEATURES, weighted
from ebmt_tsc.tsc.chart.patterns cimport MAX_GAPS, list_patterns
from ebmt_tsc.tsc.chart.sentence cimport Cell

from ebmt_tsc.decoding.derivation import ENFORCED

cdef int FEW_EXAMPLES = 3
cdef vector[int] IN_ORDER = [-1, -2], SWAPPED = [-2, -1]


cdef void set_bounds(Sentence sentence, const Pattern* pattern, int* bounds) noexcept:
    """Set where each of a pattern's words and gaps begins, and where the last ends."""
    cdef int n, gap = 0
    bounds[0] = sentence.cells[pattern.cell].first
    for n in range(min(pattern.words + pattern.gaps, <int>ORDERED_PARTS)):
        bounds[n + 1] = bounds[n] + 1
        if gap < pattern.gaps and bounds[n] == sentence.cells[pattern.gap[gap]].first:
            bounds[n + 1] = sentence.cells[pattern.gap[gap]].end
            gap += 1


cdef inline float swap_odds(Sentence sentence, const int* bounds, uint64_t swapped) noexcept:
    cdef float total = 0
    cdef int i, j = 0
    while swapped:
        j += 1
        for i in range(j):
            if swapped >> i & 1:
                total += sentence.swapping(bounds[i], bounds[i + 1], bounds[j], bounds[j + 1])
        swapped >>= j
    return total


cdef inline void prefetch_all(const void* start, size_t size) noexcept:
    cdef size_t line
    for line in range(min((size + 63) // 64, <size_t>8)):
        prefetch(<const char*>start + 64 * line)


cdef class Rules:
    """After `collect`, each cell has `edges`: runs of `rules` with one pattern, the best first.

    A rule's symbols are as in `extraction`; the number of target words plus i copies input word i.
    A rule with a `match` is that `string` of its `tscs`. A preferred rule's `string` is the number
    of its preference, and its `score` is the margin until the search sets it; these edges come
    last. Any other rule is a back-off, and an inferred one's `string` is its place in `guesses`.
    """

    def __init__(self, Sentence sentence, Nearest nearest, dictionary, inference, weights, effort):
        self.corpus = sentence.corpus
        self.sentence = sentence
        self.nearest = nearest
        self.extractor = Extractor(self.corpus, weights, effort)
        self.likeness = Likeness(sentence, nearest)
        self.dictionary, self.inference = dictionary, inference
        self.weights = weights
        self.most_strings, self.most_gaps = effort.strings, effort.gaps
        self.flexible = effort.flexible

    cdef int collect(self, preferences) except -1:
        cdef Sentence sentence = self.sentence
        cdef const Pattern* pattern
        cdef Tscs tscs
        cdef int cell, n, examples
        self.guesses = []
        self.extractor.start_sentence()
        list_patterns(sentence, self.most_gaps, self.flexible, self.patterns)
        self.single_words.resize(sentence.cells.size())
        empty_lists(self.edges, sentence.cells.size())
        self.rules.clear()
        self.symbols.clear()
        for cell in range(<int>sentence.cells.size()):
            examples = 0
            self._extract(cell)
            for n in range(<int>self.patterns[cell].size()):
                pattern, tscs = &self.patterns[cell][n], <Tscs>self.extracted[n]
                if tscs is not None and self._add_tscs(pattern, tscs):
                    examples += tscs.matches.size()
                if not pattern.words:
                    self._add_joins(pattern)
            if sentence.cells[cell].end == sentence.cells[cell].first + 1 and examples < FEW_EXAMPLES:
                self._add_own_translations(cell, examples == 0)
        self.preferred.resize(len(preferences))
        for n, preference in enumerate(preferences):
            self._add_preference(n, preference)
        return 0

    cdef int _extract(self, int cell) except -1:
        """List the TSCs of a cell's patterns. Those that were kept are far off in memory."""
        cdef Tscs tscs
        cdef size_t n, count = self.patterns[cell].size()
        self.extracted.clear()
        for n in range(count):
            self.extractor.kept.expect(self.patterns[cell][n].key)
        for n in range(count):
            tscs = self.extractor.extract(self.sentence, &self.patterns[cell][n])
            self.extracted.push_back(<void*>tscs)
            prefetch(<char*>self.extracted.back() + 64)
        for n in range(count):
            tscs = <Tscs>self.extracted[n]
            if tscs is not None:
                prefetch_all(tscs.contexts.data(), tscs.contexts.size() * sizeof(Context))
                prefetch_all(tscs.uses.data(), tscs.uses.size() * sizeof(Use))
                prefetch(tscs.strings.data())
                prefetch(tscs.symbols.data())
        return 0

    cdef int _add_preference(self, int number, preference) except -1:
        """A word that the corpus lacks stands in the search as a copy, which is unknown too.

        But new wording that is enforced stands there as the usual translation of the phrase's head,
        so that it gets the neighbours which suit that, such as a measure word.
        """
        cdef Pattern* pattern = &self.preferred[number]
        cdef Rule rule
        cdef int n
        cells = [self._cell(a, b) for a, b in ((preference.start, preference.end), *preference.gaps)]
        if min(cells) < 0 or len(preference.gaps) > MAX_GAPS:
            return 0
        pattern.cell, pattern.gaps = cells[0], len(preference.gaps)
        for n in range(pattern.gaps):
            pattern.gap[n] = cells[n + 1]
        memset(&rule, 0, sizeof(Rule))
        ids, copy = self.corpus.store.target_words.ids, self.corpus.target_words + preference.start
        symbols = [-1 - part if isinstance(part, int) else ids.get(part.text, copy) for part in preference.parts]
        is_new = copy in symbols or len(symbols) > preference.end - preference.start
        if is_new and preference.margin >= ENFORCED and not pattern.gaps:
            n = self.sentence.cells[pattern.cell].head
            for words, _ in self.dictionary.choices(self.sentence.keys[n], self.sentence.leaves[n].category)[:1]:
                symbols = [ids[word] for word in words] or symbols
        rule.pattern, rule.start, rule.length = pattern, self.symbols.size(), len(symbols)
        rule.is_preferred, rule.string, rule.score = True, number, preference.margin
        for n in symbols:
            self.symbols.push_back(n)
        self.edges[pattern.cell].push_back(Edge(self.rules.size(), 1))
        self.rules.push_back(rule)
        return 0

    cdef int _cell(self, int first, int end) noexcept:
        cdef int cell
        for cell in self.sentence.cells_from[first]:
            if self.sentence.cells[cell].end == end:
                return cell
        return -1

    cdef int _add_tscs(self, const Pattern* pattern, Tscs tscs) except -1:
        """Add an edge with the best strings of `tscs`; return how many there are."""
        cdef const String* string
        cdef const Use* use
        cdef Rule* rule
        cdef int n, number
        cdef int bounds[<int>ORDERED_PARTS + 1]
        set_bounds(self.sentence, pattern, bounds)
        self.likeness.weigh(pattern, tscs)
        if self.candidates.size() < tscs.strings.size():
            self.candidates.resize(tscs.strings.size())
        self.ranking.clear()
        for n in range(<int>tscs.strings.size()):
            string, rule = &tscs.strings[n], &self.candidates[n]
            if string.length == 0 and (string.count < FEW_EXAMPLES or self.sentence.length == 1):
                continue
            self.likeness.set_features(pattern, tscs, n, rule.features)
            rule.features[<int>f.SWAPS] = swap_odds(self.sentence, bounds, string.swapped)
            rule.score = string.score + weighted(self.weights, rule.features, STRING_FEATURES, f.JOINS)
            self.ranking.push_back(pair[float, int](-rule.score - string.outlook, n))
        cdef int kept = min(self.most_strings, <int>self.ranking.size())
        partial_sort(self.ranking.begin(), self.ranking.begin() + kept, self.ranking.end())
        if kept:
            self.edges[pattern.cell].push_back(Edge(self.rules.size(), kept))
        for n in range(kept):
            number = self.ranking[n].second
            string, rule = &tscs.strings[number], &self.candidates[number]
            use = &tscs.uses[self.likeness.by_string[number].best_use]
            rule.pattern, rule.match = pattern, &tscs.matches[use.match]
            rule.tscs, rule.string, rule.is_preferred = <void*>tscs, number, False
            rule.before, rule.after = use.before, use.after
            rule.start, rule.length = self.symbols.size(), string.length
            set_string_features(tscs, string, pattern, rule.features)
            self.rules.push_back(rule[0])
            for number in range(string.start, string.start + string.length):
                self.symbols.push_back(tscs.symbols[number])
        return kept

    cdef int _add_joins(self, const Pattern* pattern) except -1:
        """Two cells may always be joined in order, and swapped where that is the likelier."""
        cdef const Cell* left = &self.sentence.cells[pattern.gap[0]]
        cdef const Cell* right = &self.sentence.cells[pattern.gap[1]]
        cdef float odds = self.sentence.swapping(left.first, left.end, right.first, right.end)
        self._add_back_off(pattern, IN_ORDER, f.JOINS, 1, 0)
        if odds > 0 and self.weights[<int>f.SWAPS]:
            self._add_back_off(pattern, SWAPPED, f.JOINS, 1, odds)
        return 0

    cdef int _add_own_translations(self, int cell, bint needed) except -1:
        """Add what the dictionary has for a word and its other forms; or, if `needed`, its copy."""
        cdef Pattern* pattern = &self.single_words[cell]
        cdef int position = self.sentence.cells[cell].first
        cdef vector[int] symbols
        pattern.cell, pattern.words, pattern.gaps = cell, 1, 0
        ids, key, leaf = self.corpus.store.target_words.ids, self.sentence.keys[position], self.sentence.leaves[position]
        for words, probability in self.dictionary.listed(key):
            if words:
                needed = False
                symbols = [ids[word] for word in words]
                self._add_back_off(pattern, symbols, f.DICTIONARY, probability, 0)
        if needed or self.weights[<int>f.INFERRED]:
            for guess in self.inference.guesses(leaf.headword, key, leaf.category):
                needed = False
                symbols = [ids[word] for word in guess.words]
                self._add_back_off(pattern, symbols, f.INFERRED, guess.probability, 0)
                self.rules.back().string = len(self.guesses)
                self.guesses.append(guess)
        if needed:
            symbols.assign(1, self.corpus.target_words + position)
            self._add_back_off(pattern, symbols, f.COPIES, 1, 0)
        return 0

    cdef int _add_back_off(self, const Pattern* pattern, vector[int]& symbols, int feature, float probability, float swaps) except -1:
        cdef Rule rule
        cdef float* features = rule.features
        cdef int symbol
        memset(&rule, 0, sizeof(Rule))
        rule.pattern, rule.start, rule.length = pattern, self.symbols.size(), symbols.size()
        features[<int>f.DICTIONARY] = feature == f.INFERRED
        features[feature], features[<int>f.SWAPS] = 1, swaps
        features[<int>f.FORWARD] = features[<int>f.LEXICAL_FORWARD] = logf(probability)
        features[<int>f.TRANSLATION_PROBABILITY] = features[<int>f.STEM_FORWARD] = logf(probability)
        for symbol in symbols:
            self.symbols.push_back(symbol)
            if 0 <= symbol < self.corpus.target_words:
                features[<int>f.WORDS] += 1
                features[<int>f.UNITS] += self.corpus.unit_start[symbol + 1] - self.corpus.unit_start[symbol]
                features[<int>f.NEAREST_WORDS] += self.nearest.word_share[symbol]
        rule.score = weighted(self.weights, features, 0, RULE_FEATURES)
        self.edges[pattern.cell].push_back(Edge(self.rules.size(), 1))
        self.rules.push_back(rule)
        return 0

"""The compiled search from end to end, and its results as Python objects."""

from libc.string cimport memset
from libcpp.vector cimport vector

from ebmt_tsc.lm.scorer cimport BEGIN, END, UNKNOWN
from ebmt_tsc.tsc.chart cimport features as f
from ebmt_tsc.tsc.chart.corpus cimport Corpus
from ebmt_tsc.tsc.chart.extraction cimport Tscs, target_positions
from ebmt_tsc.tsc.chart.nbest cimport Nbest
from ebmt_tsc.tsc.chart.nearest cimport Nearest
from ebmt_tsc.tsc.chart.rescoring cimport Finalist, Rescorer
from ebmt_tsc.tsc.chart.rules cimport Rule, Rules
from ebmt_tsc.tsc.chart.search cimport Chart
from ebmt_tsc.tsc.chart.sentence cimport Cell, Sentence

from ebmt_tsc.result import Method
from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS

cdef list FEATURE_NAMES = list(DEFAULT_WEIGHTS)
cdef object TSC = Method.TSC
cdef int MOST_OTHER_EXAMPLES = 3


cdef class Engine:
    """`search` a tree, then ask about its translations by rank."""

    cdef Corpus corpus
    cdef Sentence sentence
    cdef Nearest nearest
    cdef Rules rules
    cdef Chart chart
    cdef Nbest nbest
    cdef Rescorer rescorer
    cdef list target_words, categories
    cdef object preferences

    def __init__(self, Corpus corpus, dictionary, inference, weights, effort):
        self.corpus = corpus
        self.sentence = Sentence(corpus)
        self.nearest = Nearest(corpus, effort.commonest)
        self.rules = Rules(self.sentence, self.nearest, dictionary, inference, weights, effort)
        self.chart = Chart(self.rules, effort.pops)
        self.nbest = Nbest(self.chart)
        self.rescorer = Rescorer(self.nbest)
        self.target_words = corpus.store.target_words.words
        self.categories = corpus.store.categories.words

    def search(self, tree, int count, preferences):
        """Return the scores of up to `count` translations that differ in their words."""
        self.sentence.read(tree, preferences)
        self.nearest.find(self.sentence)
        self.preferences = preferences
        self.rules.collect(preferences)
        self.rescorer.rescore(self.chart.search(), count)
        return [finalist.score for finalist in self.rescorer.finalists]

    def words(self, size_t rank):
        cdef vector[int] words
        self.nbest.words(self.rescorer.finalists.at(rank).path, words)
        return [self._word(word) for word in words]

    def features(self, size_t rank):
        cdef Finalist finalist = self.rescorer.finalists.at(rank)
        cdef float features[<int>f.FEATURES]
        cdef vector[int] ids = [BEGIN]
        cdef size_t n
        memset(features, 0, sizeof(features))
        self.nbest.add_features(finalist.path, features)
        self.nbest.words(finalist.path, ids)
        features[<int>f.UNIT_MODEL] = self.rescorer.unit_model(ids.data() + 1, ids.size() - 1)
        for n in range(1, ids.size()):
            ids[n] = self.corpus.model_id[ids[n]] if ids[n] < self.corpus.target_words else UNKNOWN
        ids.push_back(END)
        features[<int>f.LANGUAGE_MODEL] = self.corpus.word_model.sentence(ids.data(), ids.size())
        features[<int>f.NEAREST_UNIGRAMS] = finalist.nearest_unigrams
        features[<int>f.NEAREST_NGRAMS] = finalist.nearest_ngrams
        features[<int>f.CLASS_MODEL] = finalist.class_model
        features[<int>f.FINAL_WORDS] = finalist.words
        features[<int>f.AGREEMENT] = finalist.agreement
        return features

    def derivation(self, size_t rank):
        whole = self._derivation(self.rescorer.finalists.at(rank).path)
        whole.scores.update(zip(FEATURE_NAMES[<int>f.RULE_FEATURES:], self.features(rank)[<int>f.RULE_FEATURES:]))
        return whole

    cdef str _word(self, int symbol):
        if symbol < self.corpus.target_words:
            return self.target_words[symbol]
        return self.sentence.leaves[symbol - self.corpus.target_words].headword

    cdef _derivation(self, int path):
        cdef const Rule* rule = &self.rules.rules[self.chart.arcs[self.nbest.paths[path].arc].rule]
        cdef Cell span = self.sentence.cells[rule.pattern.cell]
        cdef vector[int] positions
        cdef int n, symbol
        category, reason = "", ""
        if span.label >= 0 and not self.sentence.is_unparsed:
            category = ("@" if span.label % 3 else "") + self.categories[span.label // 3]
        if rule.is_preferred:
            below = [self._derivation(self.nbest.paths[path].child[n]) for n in range(rule.pattern.gaps)]
            return self.preferences[rule.string].filled(category, below)
        example, others, scores = None, (), {"total": rule.score}
        for n in range(<int>f.RULE_FEATURES):
            if rule.features[n]:
                scores[FEATURE_NAMES[n]] = rule.features[n]
        if rule.match != NULL:
            method, example, others = TSC, rule.match.example, self._other_examples(rule)
            scores["examples"] = (<Tscs>rule.tscs).strings[rule.string].count
            target_positions(self.corpus, rule.match, rule.pattern.gaps, rule.before, rule.after, positions)
        elif rule.pattern.gaps:
            method = Method.JOIN
        elif rule.features[<int>f.INFERRED]:
            method, reason = Method.INFERRED, self.rules.guesses[rule.string].reason()
        else:
            method = Method.COPY if rule.features[<int>f.COPIES] else Method.DICTIONARY
        parts = []
        for n in range(rule.length):
            symbol = self.rules.symbols[rule.start + n]
            if symbol < 0:
                parts.append(self._derivation(self.nbest.paths[path].child[-1 - symbol]))
            elif rule.match == NULL:
                parts.append(TargetWord(self._word(symbol), (span.first,), False))
            else:
                is_boundary_word = n < rule.before or n >= rule.length - rule.after
                fields = self._word(symbol), self._sources(rule, positions[n]), is_boundary_word, -1, None
                parts.append(tuple.__new__(TargetWord, fields))
        fields = method, category, span.first, span.end, example, tuple(parts), scores, others, (), reason
        return tuple.__new__(Derivation, fields)

    cdef list _other_examples(self, const Rule* rule):
        cdef Tscs tscs = <Tscs>rule.tscs
        cdef int example
        found = []
        for use in tscs.uses:
            example = tscs.matches[use.match].example
            if use.string == rule.string and example != rule.match.example and example not in found:
                found.append(example)
                if len(found) == MOST_OTHER_EXAMPLES:
                    break
        return found

    cdef tuple _sources(self, const Rule* rule, int position):
        """Return the input positions that correspond to the links of an example's target word."""
        cdef int n, gap, theirs, shift
        sources = []
        for n in range(self.corpus.target_link_start[position], self.corpus.target_link_start[position + 1]):
            theirs = self.corpus.target_links[n]
            shift = self.sentence.cells[rule.pattern.cell].first - rule.match.first
            for gap in range(rule.pattern.gaps):
                if self.corpus.spans[rule.match.gap[gap]].end <= theirs:
                    shift = self.sentence.cells[rule.pattern.gap[gap]].end - self.corpus.spans[rule.match.gap[gap]].end
            sources.append(theirs + shift)
        return tuple(sources)

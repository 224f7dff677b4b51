"""How like the input each example is: what a rule table has forgotten.

A rule table gives a target string the same probability everywhere. Here each example votes for its
strings, four times over: by how like the input it is in syntax, in the words around the match, in
its whole sentence, and in all three together with the Lin similarity of its substituted headwords.
A feature is the log of a string's share of such votes over its share of the examples.
"""

from libc.math cimport logf

from ebmt_tsc.prefetch cimport prefetch
from ebmt_tsc.tsc.chart cimport features as f
from ebmt_tsc.tsc.chart.extraction cimport EDGE, Filler
from ebmt_tsc.tsc.chart.sentence cimport Cell

# What is left of a vote for each difference from the input.
cdef float OTHER_ROOT_LABEL = 0.4, OTHER_ROOT_TAG = 0.5, OTHER_GAP_LABEL = 0.3, OTHER_GAP_TAG = 0.7
cdef float OTHER_NEIGHBOUR = 0.35, OTHER_NEIGHBOUR_TAG = 0.15, UNRELATED_HEADWORD = 0.3
cdef float UNRELATED_SENTENCE = 0.003, UNRELATED_SENTENCE_IN_ALL = 0.023
# Votes that are spread as the examples are, so that a few faint ones decide nothing.
cdef float[4] PRIOR_VOTES = [1, 0.5, 0.2, 0.05]


cdef inline float neighbour_vote(int word, int tag, int own_word, int own_tag) noexcept:
    return 1 if word == own_word else OTHER_NEIGHBOUR if tag == own_tag else OTHER_NEIGHBOUR_TAG


cdef class Likeness:
    """`weigh` a pattern's TSCs, then read the evidence `by_string`."""

    def __init__(self, Sentence sentence, Nearest nearest):
        self.sentence = sentence
        self.nearest = nearest

    cdef int weigh(self, const Pattern* pattern, Tscs tscs) except -1:
        cdef Evidence* theirs
        cdef Evidence* summed
        cdef int n, k, seen = 0
        self._describe(pattern)
        for k in range(LIKENESSES):
            self.totals[k] = PRIOR_VOTES[k]
        if self.by_match.size() < tscs.matches.size():
            self.by_match.resize(tscs.matches.size())
        if self.by_string.size() < tscs.strings.size():
            self.by_string.resize(tscs.strings.size())
        for n in range(<int>tscs.matches.size()):
            prefetch(&self.nearest.similarity[tscs.contexts[n].example])
            for k in range(pattern.gaps):
                if tscs.contexts[n].gap[k].head_tag == self.own.gap[k].head_tag:
                    self.sentence.lin.expect(self.own.gap[k].headword, tscs.contexts[n].gap[k].headword)
        for n in range(<int>tscs.matches.size()):
            self._compare(pattern.gaps, &tscs.contexts[n], &self.by_match[n])
            for k in range(LIKENESSES):
                self.totals[k] += self.by_match[n].votes[k]
        for n in range(<int>tscs.uses.size()):
            theirs, summed = &self.by_match[tscs.uses[n].match], &self.by_string[tscs.uses[n].string]
            if tscs.uses[n].string == seen:  # strings are numbered by their first use
                summed[0] = theirs[0]
                summed.best_use = n
                seen += 1
                continue
            for k in range(LIKENESSES):
                summed.votes[k] += theirs.votes[k]
            summed.similarity = max(summed.similarity, theirs.similarity)
            summed.other_root = min(summed.other_root, theirs.other_root)
            summed.other_gaps = min(summed.other_gaps, theirs.other_gaps)
            if theirs.best_vote > summed.best_vote:
                summed.best_vote, summed.best_use = theirs.best_vote, n
        return 0

    cdef void set_features(self, const Pattern* pattern, Tscs tscs, int string, float* features) noexcept:
        cdef const Evidence* evidence = &self.by_string[string]
        cdef float rarity = tscs.matches.size() / tscs.strings[string].count
        cdef int k
        features[<int>f.MATCHING_SCORE] = logf(pattern.words + evidence.similarity)
        features[<int>f.LIN_SIMILARITY] = (evidence.similarity - 1 - pattern.gaps) / (1 + pattern.words + pattern.gaps)
        for k in range(LIKENESSES):
            features[<int>f.LIKE_SYNTAX + k] = logf((evidence.votes[k] * rarity + PRIOR_VOTES[k]) / self.totals[k])
        features[<int>f.OTHER_ROOT] = evidence.other_root
        features[<int>f.OTHER_SUBSTITUTION] = evidence.other_gaps
        features[<int>f.NEAREST_WORDS] = 0
        for k in range(tscs.strings[string].start, tscs.strings[string].start + tscs.strings[string].length):
            if tscs.symbols[k] >= 0:
                features[<int>f.NEAREST_WORDS] += self.nearest.word_share[tscs.symbols[k]]

    cdef void _describe(self, const Pattern* pattern) noexcept:
        """Set the input's `own` context. Its gaps hold their headwords' positions."""
        cdef Sentence sentence = self.sentence
        cdef const Cell* span = &sentence.cells[pattern.cell]
        cdef int n
        self.own.word_before = sentence.words[span.first - 1] if span.first else EDGE
        self.own.tag_before = sentence.tags[span.first - 1] if span.first else EDGE
        self.own.word_after = sentence.words[span.end] if span.end < sentence.length else EDGE
        self.own.tag_after = sentence.tags[span.end] if span.end < sentence.length else EDGE
        self.own.root = Filler(span.label, span.head_tag, sentence.words[span.head])
        for n in range(pattern.gaps):
            span = &sentence.cells[pattern.gap[n]]
            self.own.gap[n] = Filler(span.label, span.head_tag, span.head)

    cdef void _compare(self, int gaps, const Context* context, Evidence* evidence) noexcept:
        """Judge one example. `similarity` sums equation 2 over the root and the gaps.

        Headwords count as related only under the same tag, which saves most of the look-ups.
        """
        cdef const Context* own = &self.own
        cdef float meaning = 1, similarity
        cdef int n, other_gaps = 0
        cdef bint other_root = context.root.label != own.root.label
        cdef float syntax = (OTHER_ROOT_LABEL if other_root else 1) * (
            OTHER_ROOT_TAG if context.root.head_tag != own.root.head_tag else 1
        )
        evidence.similarity = 1 if context.root.headword == own.root.headword else 0.01
        for n in range(gaps):
            if context.gap[n].label != own.gap[n].label:
                other_gaps += 1
                syntax *= OTHER_GAP_LABEL
            if context.gap[n].head_tag != own.gap[n].head_tag:
                syntax *= OTHER_GAP_TAG
                similarity = 0
            else:
                similarity = self.sentence.lin.similarity(own.gap[n].headword, context.gap[n].headword)
            evidence.similarity += similarity
            meaning *= UNRELATED_HEADWORD + (1 - UNRELATED_HEADWORD) * similarity * similarity
        cdef float surroundings = (
            neighbour_vote(context.word_before, context.tag_before, own.word_before, own.tag_before)
            * neighbour_vote(context.word_after, context.tag_after, own.word_after, own.tag_after)
        )
        similarity = self.nearest.similarity[context.example]
        similarity *= similarity * similarity
        evidence.other_root, evidence.other_gaps = other_root, other_gaps
        evidence.votes[0], evidence.votes[1] = syntax, surroundings
        evidence.votes[2] = UNRELATED_SENTENCE + similarity
        evidence.votes[3] = syntax * surroundings * meaning * (UNRELATED_SENTENCE_IN_ALL + similarity)
        evidence.best_vote = evidence.votes[3]

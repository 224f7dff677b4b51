"""A pattern's matches to its TSCs: the distinct target strings, and the examples of each.

A string's symbols are target words, and -1 - n for gap n. Each choice of boundary words is a
string of its own. Nothing here depends on the rest of the input, so frequent patterns are kept.
"""

from libc.math cimport logf

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.store.spans cimport ExampleSpan
from ebmt_tsc.tsc.chart cimport features as f
from ebmt_tsc.tsc.chart.features cimport STRING_FEATURES, weighted

cdef int MOST_BOUNDARY_WORDS = 2
cdef int MOST_SPARE = 256  # forgotten TSCs whose memory is used again
cdef size_t MOST_KEPT_BYTES = 18 << 20  # in each of two generations
cdef float DISCOUNT = 0.5  # taken from a string's count and added to the total that divides it


cdef class Tscs:
    """A `Use` says that a match yields a string, with so many boundary words before and after.

    A string's `score` weighs its own features; its `outlook` is its words' weighted language
    model score. Bit j (j - 1) / 2 + i of `swapped` says that the pattern's parts i and j, which are
    its words and gaps, change places.
    """


cdef int target_positions(
    Corpus corpus, const Match* match, int gaps, int before, int after, vector[int]& positions
) except -1:
    """List a match's string as positions in the corpus, and -1 - n for gap n."""
    cdef int n, position = match.target_first - before
    positions.clear()
    while position < match.target_end + after:
        for n in range(gaps):
            if position == corpus.spans[match.gap[n]].target_first:
                positions.push_back(-1 - n)
                position = corpus.spans[match.gap[n]].target_end
                break
        else:
            positions.push_back(position)
            position += 1
    return 0


cdef void set_string_features(Tscs tscs, const String* string, const Pattern* pattern, float* features) noexcept:
    features[<int>f.TRANSLATION_PROBABILITY] = string.translation_probability
    features[<int>f.FORWARD] = string.forward
    features[<int>f.BACKWARD] = string.backward
    features[<int>f.LEXICAL_FORWARD] = string.lexical_forward
    features[<int>f.LEXICAL_BACKWARD] = string.lexical_backward
    features[<int>f.COHERENCE] = tscs.coherence
    features[<int>f.RARE_STRING] = 1 / string.count
    features[<int>f.RARE_PATTERN] = 1 / <float>tscs.matches.size()
    features[<int>f.WORDS] = string.length - pattern.gaps
    features[<int>f.UNITS] = string.units
    features[<int>f.BOUNDARY_WORDS] = string.boundary_words
    features[<int>f.UNLINKED_TARGET] = string.unlinked_target
    features[<int>f.UNLINKED_SOURCE] = string.unlinked_source
    features[<int>f.TSCS] = 1
    features[<int>f.SUBSTITUTIONS] = pattern.gaps
    features[<int>f.WORDLESS] = not pattern.words
    features[<int>f.REORDERED] = string.reordered
    features[<int>f.STEM_FORWARD] = string.stem_forward
    features[<int>f.STEM_BACKWARD] = string.stem_backward
    features[<int>f.INVENTED] = string.invented
    features[<int>f.DROPPED] = string.dropped


cdef float outlook_of(Corpus corpus, const int* symbols, int length, vector[int]& ids) except? 1:
    """Return the language model's score of a string's own words, each run by itself."""
    cdef float total = 0
    cdef int n
    ids.clear()
    for n in range(length):
        if symbols[n] < 0:
            ids.clear()
        else:
            ids.push_back(corpus.model_id[symbols[n]])
            total += corpus.word_model.score(&ids.back(), ids.size() - 1)
    return total


cdef inline bint is_linked(const int* link_start, int position) noexcept:
    return link_start[position + 1] > link_start[position]


cdef inline uint64_t swaps_of(const int* places, int parts) noexcept:
    """`places` has where each part's translation begins, or -1."""
    cdef uint64_t swapped = 0
    cdef int i, j
    for j in range(1, parts):
        for i in range(j if places[j] >= 0 else 0):
            swapped |= <uint64_t>(places[i] > places[j]) << (j * (j - 1) // 2 + i)
    return swapped


cdef inline Filler filler_of(const ExampleSpan* span) noexcept:
    return Filler(span.label, span.head_tag, span.headword)


cdef Tscs tight_copy(Tscs tscs):
    """Return a copy that takes no spare memory."""
    cdef Tscs done = Tscs.__new__(Tscs)
    done.matches = tscs.matches
    done.contexts = tscs.contexts
    done.uses = tscs.uses
    done.strings = tscs.strings
    done.symbols = tscs.symbols
    done.coherence = tscs.coherence
    return done


cdef class Extractor:
    def __init__(self, Corpus corpus, weights, effort):
        self.corpus = corpus
        self.retriever = Retriever(corpus, effort)
        self.kept, self.older, self.recent = PatternTable(), PatternTable(), PatternTable()
        self.growing, self.spare = Tscs(), []
        self.weights = weights

    cdef int start_sentence(self) except -1:
        """Forget the last sentence's rare patterns; until then, pointers into them hold."""
        for tscs in self.recent.values:
            if tscs is not None and len(self.spare) < MOST_SPARE:
                self.spare.append(tscs)
        self.recent.clear()
        if self.kept_size > MOST_KEPT_BYTES:
            self.kept, self.older, self.kept_size = PatternTable(), self.kept, 0
        return 0

    cdef Tscs extract(self, Sentence sentence, const Pattern* pattern):
        """Return the TSCs of `pattern`, or None if it has none."""
        cdef void* found = self.kept.get(pattern.key)
        cdef Tscs tscs = None
        if not found:
            found = self.recent.get(pattern.key)
        if found:
            return <Tscs>found
        found = self.older.get(pattern.key)
        if found:
            tscs = <Tscs>found
        else:
            self.retriever.retrieve(sentence, pattern)
            if not self.retriever.matches.empty():
                self._from_matches(pattern)
                tscs = self.growing
            if self.retriever.work < <int>self.retriever.sample // 2:
                if tscs is not None:
                    self.growing = self.spare.pop() if self.spare else Tscs.__new__(Tscs)
                self.recent.put(pattern.key, tscs)
                return tscs
            if tscs is not None:
                tscs = tight_copy(tscs)
        self.kept.put(pattern.key, tscs)
        self.kept_size += 128
        if tscs is not None:
            self.kept_size += (
                tscs.matches.size() * (sizeof(Match) + sizeof(Context)) + tscs.uses.size() * sizeof(Use)
                + tscs.strings.size() * sizeof(String) + tscs.symbols.size() * sizeof(int)
            )
        return tscs

    cdef int _from_matches(self, const Pattern* pattern) except -1:
        """Make the TSCs in `growing`."""
        cdef Tscs tscs = self.growing
        cdef String* string
        cdef float features[<int>STRING_FEATURES]
        cdef float discounted
        cdef int n, matches = self.retriever.matches.size()
        cdef size_t slots = 16
        tscs.matches = self.retriever.matches
        tscs.coherence = logf((matches + 1.0) / (self.retriever.placements + 1.0))
        tscs.contexts.resize(matches)
        tscs.uses.clear()
        tscs.strings.clear()
        tscs.symbols.clear()
        while slots <= <size_t>(matches * (MOST_BOUNDARY_WORDS + 1) * (MOST_BOUNDARY_WORDS + 1)):
            slots *= 2
        self.slots.assign(slots, -1)
        self.keys.clear()
        for n in range(matches):
            self._add_match(tscs, n, pattern)
        for n in range(<int>tscs.strings.size()):
            string = &tscs.strings[n]
            discounted = string.count - DISCOUNT
            string.boundary_words /= string.count
            string.forward = logf(discounted / (matches + DISCOUNT))
            string.backward = min(0, logf(discounted * self.retriever.scale / (string.backward + DISCOUNT)))
            set_string_features(tscs, string, pattern, features)
            string.score = weighted(self.weights, features, 0, STRING_FEATURES)
            string.outlook = self.weights[<int>f.LANGUAGE_MODEL] * outlook_of(
                self.corpus, tscs.symbols.data() + string.start, string.length, self.ids
            )
        return 0

    cdef int _add_match(self, Tscs tscs, int number, const Pattern* pattern) except -1:
        cdef Corpus corpus = self.corpus
        cdef const Match* match = &tscs.matches[number]
        cdef Context* context = &tscs.contexts[number]
        cdef bint at_start = match.first == corpus.source_start[match.example]
        cdef bint at_end = match.end == corpus.source_start[match.example + 1]
        cdef int n, gap = 0, position = match.first, unlinked = 0
        cdef float backward = 0, translation = 0, stem_backward = 0, dropped = 0, forward, stem_forward, invented
        cdef int places[<int>ORDERED_PARTS + 1]
        cdef int parts = 0
        context.example = match.example
        context.word_before = EDGE if at_start else corpus.source_word[match.first - 1]
        context.tag_before = EDGE if at_start else corpus.tag[match.first - 1]
        context.word_after = EDGE if at_end else corpus.source_word[match.end]
        context.tag_after = EDGE if at_end else corpus.tag[match.end]
        if match.root >= 0:
            context.root = filler_of(&corpus.spans[match.root])
        else:
            context.root = Filler(NO_LABEL, corpus.tag[match.end - 1], corpus.source_word[match.end - 1])
        while position < match.end:
            if gap < pattern.gaps and position == corpus.spans[match.gap[gap]].first:
                context.gap[gap] = filler_of(&corpus.spans[match.gap[gap]])
                places[parts] = corpus.spans[match.gap[gap]].target_first
                position = corpus.spans[match.gap[gap]].end
                gap += 1
            else:
                backward += corpus.source_given_target[position]
                translation += corpus.leaf_log_probability[position] / pattern.words
                if is_linked(corpus.source_link_start, position):
                    stem_backward += corpus.source_stem_score[position]
                    places[parts] = corpus.source_links[corpus.source_link_start[position]]
                else:
                    dropped += corpus.source_stem_score[position]
                    places[parts] = -1
                    unlinked += 1
                position += 1
            parts = min(parts + 1, <int>ORDERED_PARTS)

        cdef int most_before = 0, most_after = 0, before, after, first, end
        if match.target_end:
            while (
                most_before < MOST_BOUNDARY_WORDS
                and match.target_first - most_before > corpus.target_start[match.example]
                and not is_linked(corpus.target_link_start, match.target_first - most_before - 1)
            ):
                most_before += 1
            while (
                most_after < MOST_BOUNDARY_WORDS
                and match.target_end + most_after < corpus.target_start[match.example + 1]
                and not is_linked(corpus.target_link_start, match.target_end + most_after)
            ):
                most_after += 1
        target_positions(corpus, match, pattern.gaps, most_before, most_after, self.positions)

        cdef String* string
        cdef int unlinked_target
        for before in range(most_before + 1):
            for after in range(most_after + 1):
                first, end = most_before - before, self.positions.size() - most_after + after
                tscs.uses.push_back(Use(number, self._string(tscs, first, end), before, after))
                string = &tscs.strings[tscs.uses.back().string]
                forward = stem_forward = invented = unlinked_target = 0
                for n in range(first, end):
                    if self.positions[n] >= 0:
                        forward += corpus.target_given_source[self.positions[n]]
                        if is_linked(corpus.target_link_start, self.positions[n]):
                            stem_forward += corpus.target_stem_score[self.positions[n]]
                        else:
                            invented += corpus.target_stem_score[self.positions[n]]
                            unlinked_target += 1
                if string.count == 0 or forward + backward > string.lexical_forward + string.lexical_backward:
                    string.lexical_forward, string.lexical_backward = forward, backward
                    string.translation_probability = translation
                    string.unlinked_target, string.unlinked_source = unlinked_target, unlinked
                    string.stem_forward, string.stem_backward = stem_forward, stem_backward
                    string.invented, string.dropped = invented, dropped
                    string.swapped = swaps_of(places, parts)
                string.count += 1
                string.boundary_words += before + after
        return 0

    cdef int _string(self, Tscs tscs, int first, int end) except -1:
        """Return the number of the string that `positions[first:end]` spells, adding it if new.

        A new string's `backward` is for now an estimate of how often its words occur together.
        """
        cdef Corpus corpus = self.corpus
        cdef uint64_t key = 1
        cdef int n, position, symbol, run = 0, last_gap = 0
        for n in range(first, end):
            position = self.positions[n]
            key = ((key ^ key >> 31) + (position if position < 0 else corpus.target_word[position]) + 9) * MULTIPLIER
        cdef size_t slot = (key >> 32) & (self.slots.size() - 1)
        while self.slots[slot] >= 0:
            if self.keys[self.slots[slot]] == key:
                return self.slots[slot]
            slot = (slot + 1) & (self.slots.size() - 1)
        self.slots[slot] = self.keys.size()
        self.keys.push_back(key)

        cdef String string
        string.start, string.length = tscs.symbols.size(), end - first
        string.count = string.boundary_words = string.units = string.reordered = 0
        string.backward = corpus.examples
        for n in range(first, end):
            symbol = position = self.positions[n]
            if position < 0:
                string.reordered |= position > last_gap
                last_gap = position
            else:
                symbol = corpus.target_word[position]
                string.units += corpus.unit_start[symbol + 1] - corpus.unit_start[symbol]
                run += 1
                if run == 4 or n + 1 == end or self.positions[n + 1] < 0:
                    string.backward *= <float>corpus.target_ngram_count[4 * (position - run + 1) + run - 1] / corpus.examples
                    run = 0
            tscs.symbols.push_back(symbol)
        string.backward = max(string.backward, 1)
        tscs.strings.push_back(string)
        return self.slots[slot]

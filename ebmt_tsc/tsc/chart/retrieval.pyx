"""Finding a pattern in the examples.

A pattern matches where its words stand in order and each gap covers a span of the example's
binarised tree. A match needs a target span that is consistent with the links; only a single word
may match with none. Frequent patterns are sampled, always alike, so the cost stays flat.
"""

from ebmt_tsc.prefetch cimport prefetch

cdef enum:
    BATCH = 16  # places whose memory is asked for together; in a large store, waiting is the cost

cdef int GAP = -1
cdef int SCANS_PER_SAMPLE = 200
cdef int LEAST_SAMPLE = 8


cdef inline int scattering_step(int count) noexcept:
    """Return a step that visits all of range(count) so that any first few are evenly spread."""
    cdef int a, b, step = <int>(count * 0.618)
    while True:
        step += 1
        a, b = count, step
        while b:
            a, b = b, a % b
        if a == 1 or count == 0:
            return step


cdef inline void prefetch_around(Corpus corpus, const int* positions, int count) noexcept:
    """Ask for what matching reads at some positions: first the arrays, then what they point to."""
    cdef int n, row, position
    for n in range(count):
        position = positions[n]
        prefetch(corpus.example + position)
        prefetch(corpus.source_word + position)
        prefetch(corpus.first_start + position)
        prefetch(corpus.end_start + position)
        prefetch(corpus.source_link_start + position)
    for n in range(count):
        position = positions[n]
        prefetch(corpus.source_start + corpus.example[position])
        prefetch(corpus.by_end + corpus.end_start[position])
        prefetch(corpus.source_links + corpus.source_link_start[position])
        for row in range(-6, 7, 2):
            prefetch(corpus.spans + corpus.first_start[position] + row)


cdef inline void prefetch_for_extraction(Corpus corpus, const Match* match) noexcept:
    prefetch(corpus.tag + match.first)
    prefetch(corpus.source_given_target + match.first)
    prefetch(corpus.source_stem_score + match.first)
    prefetch(corpus.target_stem_score + match.target_first)
    prefetch(corpus.leaf_log_probability + match.first)
    prefetch(corpus.target_start + match.example)
    prefetch(corpus.target_word + match.target_first)
    prefetch(corpus.target_link_start + match.target_first)
    prefetch(corpus.target_given_source + match.target_first)
    prefetch(corpus.target_ngram_count + 4 * match.target_first)


cdef class Retriever:
    """After `retrieve`, `matches` holds about `sample` matches at most.

    They came from `placements` places where the source side fitted, and stand for `scale` times
    as many in the corpus. A match's `root` and gaps are rows of the span index; `root` is -1 where
    the match is no span of the example's tree.
    """

    def __init__(self, Corpus corpus, effort):
        self.corpus, self.tries, sample = corpus, effort.tries, effort.sample
        for gaps, share in enumerate(effort.shares):
            self.samples[gaps] = max(round(share * sample), min(sample, LEAST_SAMPLE))
        self.rows.resize(SCANS_PER_SAMPLE * sample + 1)

    cdef int retrieve(self, Sentence sentence, const Pattern* pattern) except -1:
        self.matches.clear()
        self.placements, self.scale, self.work = 0, 1, 0
        self.sample = self.samples[pattern.gaps if pattern.words else 1]
        if pattern.words:
            return self._by_words(sentence, pattern)
        return self._by_labels(sentence.cells[pattern.gap[0]].label, sentence.cells[pattern.gap[1]].label)

    cdef int _by_words(self, Sentence sentence, const Pattern* pattern) except -1:
        cdef Corpus corpus = self.corpus
        cdef uint64_t before = 0, after = 0
        cdef int gaps = 0, position = sentence.cells[pattern.cell].first
        self.symbols.clear()
        self.gap_number.clear()
        while position < sentence.cells[pattern.cell].end:
            self.gap_number.push_back(gaps)
            if gaps < pattern.gaps and position == sentence.cells[pattern.gap[gaps]].first:
                self.symbols.push_back(GAP)
                position = sentence.cells[pattern.gap[gaps]].end
                gaps += 1
                continue
            if position < pattern.anchor:
                before |= 1ULL << corpus.bit[sentence.words[position]]
            elif position == pattern.anchor:
                self.anchor = self.symbols.size()
            else:
                after |= 1ULL << corpus.bit[sentence.words[position]]
            self.symbols.push_back(sentence.words[position])
            position += 1
        self.open_ended = self.symbols.front() == GAP or self.symbols.back() == GAP

        # A thin scan first; a thicker one only if that finds too few places to try.
        cdef int low = sentence.runs[pattern.anchor][pattern.anchor_length - 1].first
        cdef int high = sentence.runs[pattern.anchor][pattern.anchor_length - 1].second
        cdef int most = self.tries * self.sample
        cdef int stride = 1 + (high - low) // (2 * most)
        cdef int count = self._scan(low, high, stride, before, after)
        cdef int thicker = max(1 + (high - low) // (SCANS_PER_SAMPLE * <int>self.sample), stride * count // most)
        if 2 * thicker <= stride:
            stride = thicker
            count = self._scan(low, high, stride, before, after)

        cdef int n, size, kept, tried = 0, index = 0, step = scattering_step(count)
        most = min(count, most)
        cdef int batch[<int>BATCH]
        cdef int tried_by[<int>BATCH]
        while tried < most and self.matches.size() < self.sample:
            size, kept = min(<int>BATCH, most - tried), 0
            for n in range(size):
                batch[n] = corpus.suffixes[self.rows[index]]
                index = (index + step) % count
                prefetch(corpus.example + batch[n])
                prefetch(corpus.source_word + batch[n])
            for n in range(size):
                tried += 1
                self._enter(batch[n])
                if self._has_room(pattern.anchor_length):
                    batch[kept], tried_by[kept] = batch[n], tried
                    kept += 1
            prefetch_around(corpus, batch, kept)
            for n in range(kept):
                self._enter(batch[n])
                self._rightwards(self.anchor + pattern.anchor_length, self.anchor_position + pattern.anchor_length)
                if self.matches.size() >= self.sample:
                    tried = tried_by[n]
                    break
        self.scale = <float>stride * count / max(tried, 1)
        self.work += tried
        return 0

    cdef inline void _enter(self, int position) noexcept:
        """Put the anchor at a position of the corpus."""
        self.anchor_position = position
        self.match.example = self.corpus.example[position]
        self.sentence_first = self.corpus.source_start[self.match.example]
        self.sentence_end = self.corpus.source_start[self.match.example + 1]

    cdef inline bint _has_room(self, int anchor_length) noexcept:
        """Return whether the other words stand in order around the anchor, with one for each gap.

        Most places fail here, before any of their spans has been read.
        """
        cdef const int* words = self.corpus.source_word
        cdef int n, position = self.anchor_position + anchor_length
        for n in range(self.anchor + anchor_length, <int>self.symbols.size()):
            while position < self.sentence_end and self.symbols[n] != GAP and words[position] != self.symbols[n]:
                position += 1
            position += 1
        if position > self.sentence_end:
            return False
        position = self.anchor_position
        for n in range(self.anchor - 1, -1, -1):
            position -= 1
            while position >= self.sentence_first and self.symbols[n] != GAP and words[position] != self.symbols[n]:
                position -= 1
        return position >= self.sentence_first

    cdef int _scan(self, int low, int high, int stride, uint64_t before, uint64_t after) noexcept:
        """Put in `rows` the suffixes whose signatures have the wanted bits; return how many."""
        cdef const uint64_t* signatures = self.corpus.signatures
        cdef int* rows = self.rows.data()
        cdef int count = 0
        self.work += (high - low) // stride // 16
        while low < high:
            prefetch(signatures + 2 * (low + <size_t>BATCH * stride))
            rows[count] = low
            count += not ((before & ~signatures[2 * low]) | (after & ~signatures[2 * low + 1]))
            low += stride
        return count

    cdef int _by_labels(self, int left, int right) except -1:
        cdef Corpus corpus = self.corpus
        if left < 0 or right < 0:
            return 0
        cdef int count = corpus.label_start[left + 1] - corpus.label_start[left]
        cdef int others = corpus.label_start[right + 1] - corpus.label_start[right]
        cdef bint from_left = count <= others
        cdef const int* rows = corpus.by_label + corpus.label_start[left if from_left else right]
        count = min(count, others)
        cdef int n, row, index = 0, step = scattering_step(count)
        cdef int batch[<int>BATCH]
        cdef int edges[<int>BATCH]
        self.open_ended = True
        while self.work < min(count, 8 * self.tries * <int>self.sample) and self.matches.size() < self.sample:
            if self.work % BATCH == 0:
                for n in range(BATCH):
                    batch[n], index = rows[index], (index + step) % count
                for n in range(BATCH):
                    edges[n] = corpus.spans[batch[n]].end - 1 if from_left else corpus.spans[batch[n]].first
                prefetch_around(corpus, edges, BATCH)
            row = batch[self.work % BATCH]
            self.match.example = corpus.example[corpus.spans[row].first]
            if from_left:
                self.match.gap[0], self.match.first = row, corpus.spans[row].first
                for n in range(corpus.first_start[corpus.spans[row].end], corpus.first_start[corpus.spans[row].end + 1]):
                    if corpus.spans[n].label == right:
                        self.match.gap[1], self.match.end = n, corpus.spans[n].end
                        self._placed()
            else:
                self.match.gap[1], self.match.end = row, corpus.spans[row].end
                for n in range(corpus.end_start[corpus.spans[row].first], corpus.end_start[corpus.spans[row].first + 1]):
                    if corpus.spans[corpus.by_end[n]].label == left:
                        self.match.gap[0], self.match.first = corpus.by_end[n], corpus.spans[corpus.by_end[n]].first
                        self._placed()
            self.work += 1
        self.scale = <float>count / max(self.work, 1)
        return 0

    cdef int _rightwards(self, int symbol, int position) except -1:
        cdef int row
        if symbol == <int>self.symbols.size():
            self.match.end = position
            return self._leftwards(self.anchor - 1, self.anchor_position)
        if position == self.sentence_end:
            return 0
        if self.symbols[symbol] == GAP:
            for row in range(self.corpus.first_start[position], self.corpus.first_start[position + 1]):
                self.match.gap[self.gap_number[symbol]] = row
                self._rightwards(symbol + 1, self.corpus.spans[row].end)
        elif self.corpus.source_word[position] == self.symbols[symbol]:
            self._rightwards(symbol + 1, position + 1)
        return 0

    cdef int _leftwards(self, int symbol, int position) except -1:
        cdef int n
        if symbol < 0:
            self.match.first = position
            return self._placed()
        if position == self.sentence_first:
            return 0
        if self.symbols[symbol] == GAP:
            for n in range(self.corpus.end_start[position], self.corpus.end_start[position + 1]):
                self.match.gap[self.gap_number[symbol]] = self.corpus.by_end[n]
                self._leftwards(symbol - 1, self.corpus.spans[self.corpus.by_end[n]].first)
        elif self.corpus.source_word[position - 1] == self.symbols[symbol]:
            self._leftwards(symbol - 1, position - 1)
        return 0

    cdef int _placed(self) except -1:
        """Keep the current placement if its links allow.

        A gap at the pattern's edge could end anywhere, so there the whole must be a span too.
        """
        cdef Corpus corpus = self.corpus
        cdef Match* match = &self.match
        cdef int n, links
        if self.matches.size() >= 2 * self.sample:
            return 0
        for n in range(corpus.first_start[match.first], corpus.first_start[match.first + 1]):
            if corpus.spans[n].end == match.end:
                match.root = n
                match.target_first, match.target_end = corpus.spans[n].target_first, corpus.spans[n].target_end
                self.placements += 1
                self.matches.push_back(match[0])
                prefetch_for_extraction(corpus, match)
                return 0
        if self.open_ended:
            return 0
        self.placements += 1
        match.root, match.target_first, match.target_end = -1, corpus.target_length, 0
        for n in range(corpus.source_link_start[match.first], corpus.source_link_start[match.end]):
            match.target_first = min(match.target_first, corpus.source_links[n])
            match.target_end = max(match.target_end, corpus.source_links[n] + 1)
        links = corpus.source_link_start[match.end] - corpus.source_link_start[match.first]
        if links == 0:
            match.target_first = 0
            if self.symbols.size() == 1:
                self.matches.push_back(match[0])
        elif links == corpus.target_link_start[match.target_end] - corpus.target_link_start[match.target_first]:
            self.matches.push_back(match[0])
            prefetch_for_extraction(corpus, match)
        return 0

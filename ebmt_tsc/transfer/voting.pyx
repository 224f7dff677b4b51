"""Choosing one occurrence of each retrieved treelet, by a vote of all occurrences.

SimTran cannot choose among equally similar examples, and word links are often wrong. So every
occurrence votes on three questions about each input word that it matches: its translation, its side
of its head in the target, and the unlinked words that go with it. A vote counts for more if the
treelet is large, its words are rare, and the example's sentence is like the input. An occurrence's
*doubt* is how far its own answers fall behind the winning ones.
"""

from libc.math cimport exp, log
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.lexicon.lin cimport Lin
from ebmt_tsc.pointers cimport floats, ints
from ebmt_tsc.prefetch cimport prefetch

cdef enum:
    TRANSLATION, SIDE, UNLINKED, QUESTIONS

cdef struct Word:  # a node of the dependency index
    int size
    int position
    int example
    int word
    int tag
    int label
    int partner  # the position of a word that is linked to one of the same target words, or -1
    int translation  # a hash of the target words that are linked to it; 0 for none
    int unlinked  # a hash of the common unlinked words that it owns
    int noise  # how many other unlinked words it owns
    float place
    float log_probability

cdef struct Given:
    int word
    int tag
    int label
    bint has_senses  # it is a noun or a verb

cdef struct Member:  # a node of a treelet
    int node
    int parent
    int sibling  # the member before it with the same parent, or -1
    bint by_tag

cdef struct Occurrence:
    int first  # where its words are in `matched`
    float weight
    uint64_t kind

cdef struct Overlap:
    int round
    float value

cdef struct Ballot:
    int node
    int previous  # the same word's ballot for another input node, or -1
    const Word* word
    const Word* head
    float for_word
    float for_arc

cdef struct Tally:
    float votes
    int position

cdef struct Weights:
    float word
    float rarity
    float arc
    float tag
    float likeness
    float sentence
    float other_label
    float noise
    float links
    float prior
    float no_translation
    float no_unlinked
    float translation_doubt
    float side_doubt
    float unlinked_doubt
    float share_doubt
    float tied_doubt


cdef class Poll:
    """Holds one vote at a time. Input nodes are numbered as in the query."""

    cdef object arrays
    cdef const Word* words
    cdef const int* text
    cdef const int* start
    cdef const float* rarity
    cdef const float* example_rarity
    cdef Weights weights
    cdef Lin lin

    cdef vector[Given] given
    cdef vector[int] held, counted
    cdef float given_rarity
    cdef int round, stamp
    cdef vector[Overlap] overlaps
    cdef vector[vector[Member]] treelets
    cdef vector[vector[Occurrence]] occurrences
    cdef vector[const Word*] matched, placed
    cdef vector[Ballot] ballots
    cdef vector[int] last_ballot  # by index node; left stale between votes, and checked when read
    cdef vector[unordered_map[int, Tally]] tallies
    cdef vector[float] leads

    def __init__(self, records, store, weights):
        """`records` has a `Word` in each row, and `weights` is a dict of the fields of `Weights`."""
        self.arrays = records, store
        self.words = <const Word*>ints(records)
        self.text, self.start = ints(store.source.word), ints(store.source.start)
        self.rarity, self.example_rarity = floats(store.words.weight), floats(store.words.example_weight)
        self.held.resize(len(store.words.weight))
        self.counted.resize(len(store.words.weight))
        self.overlaps.resize(len(store.words.example_weight))
        self.last_ballot.resize(len(records))
        self.weights = weights
        self.lin = Lin(store.profiles)

    def hold(self, list nodes, list parents, list treelets):
        """Return each treelet's best occurrence, and the votes on each node's target words.

        `nodes` are (word, tag, label, has senses, the word's text, the tag's). An occurrence is
        (nodes, positions, doubt, tied nodes), and a vote is (a position with that answer, its weight).
        A node's votes are two lists: on its translation, and on its unlinked words.
        """
        cdef vector[int] parent = parents
        cdef vector[int] roots
        cdef size_t n
        cdef int root
        self._begin(nodes)
        for treelet in treelets:
            self._read(treelet.root, treelet.arcs, treelet.by_tag, parent)
            roots = treelet.roots
            for root in roots:
                prefetch(self.words + root)
                prefetch(self.words + root + 2)
            for root in roots:
                self.placed[0] = self.words + root
                if self._place(self.treelets.back(), 1):
                    self._weigh(self.treelets.back())
            self._cast(self.treelets.back(), self.occurrences.back())
        self._count()
        winners = [self._winner(n) for n in range(self.treelets.size()) if not self.occurrences[n].empty()]
        return winners, [(self._votes(n, TRANSLATION), self._votes(n, UNLINKED)) for n in range(self.given.size())]

    cdef list _votes(self, int node, int question):
        return [(each.second.position, each.second.votes) for each in self.tallies[QUESTIONS * node + question] if each.second.votes]

    cdef int _begin(self, list nodes) except -1:
        cdef int word
        self.given.clear()
        self.round += 1
        self.given_rarity = 0
        self.lin.read([n[4] for n in nodes], [n[5] for n in nodes], [n[0] for n in nodes])
        for word, tag, label, has_senses, _, _ in nodes:
            self.given.push_back(Given(word, tag, label, has_senses))
            if word >= 0 and self.held[word] != self.round:
                self.held[word] = self.round
                self.given_rarity += self.rarity[word]
        self.placed.resize(self.given.size())
        self.treelets.clear()
        self.occurrences.clear()
        self.matched.clear()
        self.ballots.clear()
        return 0

    cdef int _read(self, int root, tuple arcs, tuple by_tag, const vector[int]& parent) except -1:
        """Arc n leads to node n + 1."""
        cdef vector[Member] members
        cdef Member member
        cdef int arc, n
        members.push_back(Member(root, -1, -1, root in by_tag))
        for arc in arcs:
            member = Member(arc + 1, 0, -1, arc + 1 in by_tag)
            for n in range(<int>members.size()):
                if members[n].node == parent[member.node]:
                    member.parent = n
                elif parent[members[n].node] == parent[member.node]:
                    member.sibling = n
            members.push_back(member)
        self.treelets.push_back(members)
        self.occurrences.push_back(vector[Occurrence]())
        return 0

    cdef bint _place(self, const vector[Member]& members, size_t n) noexcept:
        """Match the members from `n` on. The index does not know a dependent's side; this does."""
        if n == members.size():
            return True
        cdef const Given* ours = &self.given[members[n].node]
        cdef const Word* head = self.placed[members[n].parent]
        cdef const Word* word = head + 1
        if members[n].sibling >= 0:
            word = self.placed[members[n].sibling] + self.placed[members[n].sibling].size
        while word < head + head.size:
            if (word.label ^ ours.label) & 1 == 0 and (word.tag == ours.tag if members[n].by_tag else word.word == ours.word):
                self.placed[n] = word
                if self._place(members, n + 1):
                    return True
            word += word.size
        return False

    cdef int _weigh(self, const vector[Member]& members) except -1:
        """Keep the occurrence that was placed, unless its words' translations cannot be told apart."""
        cdef size_t n, k
        cdef const Word* word
        cdef const Given* ours
        cdef float score = 0
        cdef uint64_t kind = 0
        cdef int rank
        cdef bint is_whole
        for n in range(members.size()):
            word, ours = self.placed[n], &self.given[members[n].node]
            rank, is_whole = 0, word.partner < 0
            for k in range(members.size()):
                rank += self.placed[k].place < word.place
                is_whole |= self.placed[k].position == word.partner and self.placed[k].word == self.given[members[k].node].word
            if word.word == ours.word:
                if not is_whole:
                    return 0
                score += self.weights.links * word.log_probability
                kind = (kind + word.translation) * MULTIPLIER
            elif word.partner >= 0 or not word.translation:
                return 0
            elif ours.has_senses:
                score += self.weights.likeness * self.lin.similarity(members[n].node, word.word)
            if n:
                score -= self.weights.other_label * (word.label != ours.label) + self.weights.noise * word.noise
                kind = (kind + word.unlinked) * MULTIPLIER
            kind = (kind + rank) * MULTIPLIER
        score += self.weights.sentence * self._overlap(self.placed[0].example)
        self.occurrences.back().push_back(Occurrence(self.matched.size(), _weight(score), kind))
        for n in range(members.size()):
            self.matched.push_back(self.placed[n])
        return 0

    cdef float _overlap(self, int example) noexcept:
        """Return the Dice coefficient of an example's words and the input's, weighted by rarity."""
        cdef Overlap* known = &self.overlaps[example]
        cdef int position, word
        if known.round != self.round:
            known[0] = Overlap(self.round, 0)
            self.stamp += 1
            for position in range(self.start[example], self.start[example + 1]):
                word = self.text[position]
                if self.held[word] == self.round and self.counted[word] != self.stamp:
                    self.counted[word] = self.stamp
                    known.value += 2 * self.rarity[word] / (self.given_rarity + self.example_rarity[example])
        return known.value

    cdef int _cast(self, const vector[Member]& members, const vector[Occurrence]& found) except -1:
        """An example's word has one ballot for an input word, with the weight of its best treelet."""
        cdef vector[float] worth
        cdef float size = 0, for_word, for_arc
        cdef size_t n, k
        cdef const Word* word
        cdef Ballot* ballot
        if found.empty():
            return 0
        for n in range(members.size()):
            worth.push_back(
                self.weights.tag if members[n].by_tag
                else self.weights.word + self.weights.rarity * self.rarity[self.matched[found[0].first + n].word]
            )
            size += worth.back()
        for n in range(members.size()):
            for_arc = _weight(size + self.weights.arc * (n and not (members[n].by_tag or members[members[n].parent].by_tag)))
            for_word, for_arc = _weight(size - worth[n]) / (found.size() + 2), for_arc / (found.size() + 2)
            for k in range(found.size()):
                word = self.matched[found[k].first + n]
                ballot = self._ballot(members[n].node, word)
                ballot.for_word = max(ballot.for_word, for_word * found[k].weight)
                if n:
                    ballot.head = self.matched[found[k].first + members[n].parent]
                    ballot.for_arc = max(ballot.for_arc, for_arc * found[k].weight)
        return 0

    cdef Ballot* _ballot(self, int node, const Word* word) except NULL:
        cdef int* last = &self.last_ballot[word - self.words]
        cdef int first = last[0] if last[0] < <int>self.ballots.size() and self.ballots[last[0]].word == word else -1
        cdef int number = first
        while number >= 0 and self.ballots[number].node != node:
            number = self.ballots[number].previous
        if number < 0:
            number = last[0] = self.ballots.size()
            self.ballots.push_back(Ballot(node, first, word, NULL, 0, 0))
        return &self.ballots[number]

    cdef int _count(self) except -1:
        cdef Ballot ballot
        cdef const Word* word
        self.tallies.clear()
        self.tallies.resize(QUESTIONS * self.given.size())
        self.leads.assign(self.tallies.size(), 0)
        for ballot in self.ballots:
            word = ballot.word
            if word.word == self.given[ballot.node].word and word.partner < 0:
                self._add(ballot, TRANSLATION, word.translation, ballot.for_word * (1 if word.translation else self.weights.no_translation))
            if ballot.head != NULL:
                self._add(ballot, SIDE, word.place < ballot.head.place, ballot.for_arc)
                self._add(ballot, UNLINKED, word.unlinked, ballot.for_arc * (1 if word.unlinked else self.weights.no_unlinked))
        return 0

    cdef void _add(self, const Ballot& ballot, int question, int answer, float votes) noexcept:
        cdef size_t n = QUESTIONS * ballot.node + question
        cdef Tally* tally = &self.tallies[n][answer]
        tally.votes += votes
        tally.position = ballot.word.position
        self.leads[n] = max(self.leads[n], tally.votes)

    cdef float _behind(self, int node, int question, int answer) noexcept:
        cdef size_t n = QUESTIONS * node + question
        return log((self.leads[n] + self.weights.prior) / (self.tallies[n][answer].votes + self.weights.prior))

    cdef tuple _winner(self, size_t number):
        cdef vector[Member]* members = &self.treelets[number]
        cdef vector[Occurrence] kinds  # the weightiest occurrence of each
        cdef vector[float] support
        cdef Occurrence each, best
        cdef const Word* word
        cdef float total = 0, doubt, least = 0
        cdef size_t n, k
        cdef int node
        for each in self.occurrences[number]:
            k = 0
            while k < kinds.size() and kinds[k].kind != each.kind:
                k += 1
            if k == kinds.size():
                kinds.push_back(each)
                support.push_back(0)
            elif each.weight > kinds[k].weight:
                kinds[k] = each
            support[k] += each.weight
            total += each.weight
        best.first = -1
        for k in range(kinds.size()):
            each = kinds[k]
            doubt = self.weights.share_doubt * log((total + total / self.occurrences[number].size()) / support[k])
            for n in range(members.size()):
                word, node = self.matched[each.first + n], members[0][n].node
                if word.partner >= 0:
                    doubt -= self.weights.tied_doubt * word.log_probability
                elif word.word == self.given[node].word:
                    doubt += self.weights.translation_doubt * self._behind(node, TRANSLATION, word.translation)
                if n:
                    doubt += self.weights.side_doubt * self._behind(node, SIDE, word.place < self.matched[each.first + members[0][n].parent].place)
                    doubt += self.weights.unlinked_doubt * self._behind(node, UNLINKED, word.unlinked)
            if best.first < 0 or doubt < least:
                best, least = each, doubt
        return (
            [members[0][n].node for n in range(members.size())],
            [self.matched[best.first + n].position for n in range(members.size())],
            least,
            [members[0][n].node for n in range(members.size()) if self.matched[best.first + n].partner >= 0],
        )


cdef inline float _weight(float score) noexcept:
    """Bounded, so that a product of two neither overflows nor vanishes."""
    return exp(max(-30, min(30, score)))

"""Collapsed Gibbs sampling of word links, with the model of Östling and Tiedemann (2016).

In each direction, every produced word is linked to one given word or to none. A link's weight is
the product of a word translation probability, the probabilities of the jumps to it and from it, and
the given word's fertility, all under sparse Dirichlet priors. The two directions are sampled side
by side, and each favours the links that the other holds.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.vector cimport vector

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.lexicon.cells cimport Cells
from ebmt_tsc.pointers cimport array_of

cdef enum:
    UNLINKED = -1
    FERTILITIES = 8

cdef enum Model:
    WORDS_ALONE
    WITH_JUMPS
    WITH_FERTILITY

cdef float WORD_PRIOR = 0.001, JUMP_PRIOR = 0.5, FERTILITY_PRIOR = 4
cdef float IN_ORDER_PRIOR = 20  # so that a corpus too small to show otherwise keeps its word order
cdef float UNLINKED_WEIGHT = 0.2
cdef float AGREEMENT = 30  # the factor for a link that the other direction holds
cdef float OVERFULL = 0.25  # the factor for each link beyond the fertilities that are counted
# A link whose alternatives have probability p together is left alone for RESTING / p sweeps.
cdef float RESTING = 0.05, LONGEST_REST = 8


cdef inline float uniform(uint64_t* state) noexcept:
    """Return a number from 0 up to 1."""
    state[0] = state[0] * 6364136223846793005ULL + MULTIPLIER
    return <int>(state[0] >> 40) * <float>(1.0 / (1 << 24))


@cython.final
cdef class Direction:
    """The links of the produced side's words, and all the counts that follow from them."""

    cdef Cells cells
    cdef int given, produced
    cdef float prior_total, unlinked_total
    cdef vector[int] link
    cdef vector[float] together, total, unlinked, fertilities
    cdef vector[float] jump, jump_back
    cdef float fertility_prior[<int>FERTILITIES]
    cdef vector[uint8_t] votes, rest
    # For the sentence at hand:
    cdef vector[int] fertility, following, first_opposite, next_opposite
    cdef vector[float] share, weight

    def __init__(self, Cells cells, int given, int vocabulary):
        self.cells, self.given, self.produced = cells, given, 1 - given
        self.prior_total = WORD_PRIOR * vocabulary
        self.link.resize(cells.start[self.produced][cells.sentences])
        self.votes.resize(cells.pair.size())
        self.together.resize(cells.pairs)
        self.total.resize(cells.words[given])
        self.unlinked.resize(cells.words[self.produced])
        self.fertility.resize(cells.longest)
        self.following.resize(cells.longest)
        self.first_opposite.resize(cells.longest)
        self.next_opposite.resize(cells.longest)
        self.share.resize(cells.longest)
        self.weight.resize(cells.longest)

    cdef int add_counts(self, counts) except -1:
        """Count in other shards' links. A produced word of -1 is one that this shard lacks."""
        cdef const int[::1] given = counts.given, produced = counts.produced, count = counts.times
        cdef Py_ssize_t n
        cdef int pair
        cdef int word[2]
        for n in range(count.shape[0]):
            word[self.given], word[self.produced] = given[n], produced[n]
            if given[n] == UNLINKED:
                self.unlinked_total += count[n]
                if 0 <= produced[n] < <int>self.unlinked.size():
                    self.unlinked[produced[n]] += count[n]
            elif given[n] < <int>self.total.size():
                self.total[given[n]] += count[n]
                if produced[n] >= 0 and (pair := self.cells.find(word[0], word[1])) >= 0:
                    self.together[pair] += count[n]
        return 0

    cdef inline size_t cell(self, int n, int i, int j) noexcept:
        """Return the cell of given word i and produced word j of sentence pair n."""
        cdef int sources = self.cells.start[0][n + 1] - self.cells.start[0][n]
        return self.cells.first[n] + (i * sources + j if self.given else j * sources + i)

    cdef inline int length(self, int side, int n) noexcept:
        return self.cells.start[side][n + 1] - self.cells.start[side][n]

    cdef void scatter(self, uint64_t* random) noexcept:
        """Link every word at random."""
        cdef int n, j
        for n in range(self.cells.sentences):
            for j in range(self.cells.start[self.produced][n], self.cells.start[self.produced][n + 1]):
                self.link[j] = <int>(uniform(random) * (self.length(self.given, n) + 1)) - 1

    cdef void count_links(self, float change) noexcept:
        """Add the present links to the counts, or with -1 take them out."""
        cdef int n, i, j, start
        for n in range(self.cells.sentences):
            start = self.cells.start[self.produced][n]
            for j in range(self.length(self.produced, n)):
                i = self.link[start + j]
                if i == UNLINKED:
                    self.unlinked[self.cells.word[self.produced][start + j]] += change
                    self.unlinked_total += change
                else:
                    self.together[self.cells.pair[self.cell(n, i, j)]] += change
                    self.total[self.cells.word[self.given][self.cells.start[self.given][n] + i]] += change

    cdef int prepare(self, Model model, bint is_new) except -1:
        """Get ready for a sweep."""
        if is_new:
            self.rest.assign(self.link.size(), 0)
        if model == WORDS_ALONE:
            self.jump.assign(2 * self.cells.longest + 3, 1)
            self.jump_back = self.jump
        else:
            self.estimate_jumps()
        if is_new and model == WITH_FERTILITY:
            self.count_fertilities()
        return 0

    cdef int estimate_jumps(self) except -1:
        """Jumps are so many that it is enough to count them before each sweep."""
        cdef int n, j, last, middle = self.cells.longest + 1
        cdef vector[double] counts = vector[double](2 * middle + 1, JUMP_PRIOR)
        cdef double total = 0
        counts[middle + 1] += IN_ORDER_PRIOR
        for n in range(self.cells.sentences):
            last = -1
            for j in range(self.cells.start[self.produced][n], self.cells.start[self.produced][n + 1]):
                if self.link[j] != UNLINKED:
                    counts[middle + self.link[j] - last] += 1
                    last = self.link[j]
            counts[middle + self.length(self.given, n) - last] += 1
        for n in range(2 * middle + 1):
            total += counts[n]
        self.jump.resize(counts.size())
        self.jump_back.resize(counts.size())
        for n in range(2 * middle + 1):
            self.jump[n] = self.jump_back[2 * middle - n] = counts[n] / total
        return 0

    cdef int count_fertilities(self) except -1:
        """A rare word's fertility is expected to be like all words'."""
        cdef int n, words = self.cells.start[self.given][self.cells.sentences]
        cdef double counts[<int>FERTILITIES]
        self.fertilities.assign(self.total.size() * FERTILITIES, 0)
        for n in range(self.cells.sentences):
            self.read_fertilities(n)
            self.change_fertilities(n, 1)
        for n in range(FERTILITIES):
            counts[n] = 1
        for n in range(<int>self.fertilities.size()):
            counts[n % FERTILITIES] += self.fertilities[n]
        for n in range(FERTILITIES):
            self.fertility_prior[n] = FERTILITY_PRIOR * counts[n] / (words + FERTILITIES)
        return 0

    cdef inline void read_fertilities(self, int n) noexcept:
        cdef int i, j
        for i in range(self.length(self.given, n)):
            self.fertility[i] = 0
        for j in range(self.cells.start[self.produced][n], self.cells.start[self.produced][n + 1]):
            if self.link[j] != UNLINKED:
                self.fertility[self.link[j]] += 1

    cdef inline void change_fertilities(self, int n, float change) noexcept:
        cdef const int* words = self.cells.word[self.given] + self.cells.start[self.given][n]
        cdef int i
        for i in range(self.length(self.given, n)):
            self.fertilities[words[i] * FERTILITIES + min(self.fertility[i], FERTILITIES - 1)] += change

    cdef inline void set_share(self, int i, int word, Model model) noexcept:
        """Work out the part of a link's weight that depends on its given word alone."""
        cdef float above = 1, below = self.total[word] + self.prior_total
        cdef int now = min(self.fertility[i], FERTILITIES - 2)
        if model == WITH_FERTILITY:
            above = self.fertilities[word * FERTILITIES + now + 1] + self.fertility_prior[now + 1]
            below *= self.fertilities[word * FERTILITIES + now] + self.fertility_prior[now]
            if self.fertility[i] > now:
                above, below = OVERFULL, self.total[word] + self.prior_total
        self.share[i] = above / below

    cdef void resample(self, int n, Model model, const int* opposite, uint64_t* random) noexcept:
        """Draw each link of sentence pair n again. `opposite` are the other direction's links."""
        cdef int size = self.length(self.given, n), length = self.length(self.produced, n)
        cdef const int* given = self.cells.word[self.given] + self.cells.start[self.given][n]
        cdef const int* produced = self.cells.word[self.produced] + self.cells.start[self.produced][n]
        cdef int* link = self.link.data() + self.cells.start[self.produced][n]
        cdef float* together = self.together.data()
        cdef float* weight = self.weight.data()
        cdef const float* share = self.share.data()
        cdef const float* to_it
        cdef const float* from_it
        cdef const int* pair
        cdef int i, j, last = -1, after = size, middle = self.cells.longest + 1
        cdef int stride = length if self.given else 1
        cdef float summed, of_none, prior = WORD_PRIOR
        cdef uint8_t* rest = self.rest.data() + self.cells.start[self.produced][n]
        opposite += self.cells.start[self.given][n]
        self.read_fertilities(n)
        if model == WITH_FERTILITY:
            self.change_fertilities(n, -1)
        for i in range(size):
            self.set_share(i, given[i], model)
        for j in range(length - 1, -1, -1):
            self.following[j] = after
            after = after if link[j] == UNLINKED else link[j]
            self.first_opposite[j] = UNLINKED
        for i in range(0 if model == WORDS_ALONE else size):
            if opposite[i] != UNLINKED:
                self.next_opposite[i], self.first_opposite[opposite[i]] = self.first_opposite[opposite[i]], i

        for j in range(length):
            if rest[j]:
                rest[j] -= 1
                last = link[j]
                continue
            pair, i = self.cells.pair.data() + self.cell(n, 0, j), link[j]
            if i == UNLINKED:
                self.unlinked[produced[j]] -= 1
                self.unlinked_total -= 1
            else:
                together[pair[i * stride]] -= 1
                self.total[given[i]] -= 1
                self.fertility[i] -= 1
                self.set_share(i, given[i], model)
            of_none = UNLINKED_WEIGHT * (self.unlinked[produced[j]] + prior) / (self.unlinked_total + self.prior_total)
            to_it = self.jump.data() + middle - last
            from_it = self.jump_back.data() + middle - self.following[j]
            of_none *= to_it[self.following[j]]
            summed = 0
            for i in range(size):
                weight[i] = (together[pair[i * stride]] + prior) * share[i] * (to_it[i] * from_it[i])
                summed += weight[i]
            i = self.first_opposite[j]
            while i != UNLINKED:
                summed += weight[i] * (AGREEMENT - 1)
                weight[i] *= AGREEMENT
                i = self.next_opposite[i]
            summed += of_none
            link[j] = i = draw(weight, size, link[j], uniform(random) * summed)
            if i == UNLINKED:
                self.unlinked[produced[j]] += 1
                self.unlinked_total += 1
                continue
            last = i
            rest[j] = <int>(RESTING * summed / (summed - weight[i] + summed * (RESTING / LONGEST_REST)))
            together[pair[i * stride]] += 1
            self.total[given[i]] += 1
            self.fertility[i] += 1
            self.set_share(i, given[i], model)
        if model == WITH_FERTILITY:
            self.change_fertilities(n, 1)

    cdef void vote(self) noexcept:
        cdef int n, j, start
        for n in range(self.cells.sentences):
            start = self.cells.start[self.produced][n]
            for j in range(self.length(self.produced, n)):
                if self.link[start + j] != UNLINKED:
                    self.votes[self.cell(n, self.link[start + j], j)] += 1

    cdef elected(self, int ballots):
        """Return for each produced word the link that was drawn most often."""
        cdef int n, i, j, votes, most, left
        cdef int* link = self.link.data()
        for n in range(self.cells.sentences):
            for j in range(self.length(self.produced, n)):
                most, left = 0, ballots
                for i in range(self.length(self.given, n)):
                    votes = self.votes[self.cell(n, i, j)]
                    left -= votes
                    if votes > most:
                        most, link[0] = votes, i
                if left > most:
                    link[0] = UNLINKED
                link += 1
        return array_of(self.link)


cdef inline int draw(float* weight, int size, int likeliest, float drawn) noexcept:
    """Return where `drawn` falls among the weights laid end to end, the likeliest first."""
    cdef int i
    if likeliest != UNLINKED:
        if drawn < weight[likeliest]:
            return likeliest
        drawn -= weight[likeliest]
        weight[likeliest] = 0
    for i in range(size):
        if drawn < weight[i]:
            return i
        drawn -= weight[i]
    return UNLINKED


def sample_links(source, target, vocabularies, schedule, counts, start):
    """Return each target word's source position and each source word's target position; -1 for none.

    Any `counts` are added to the sentences' own in each direction. Each chain goes on from the links
    `start`, or else begins with the simpler models.
    """
    cdef Cells cells = Cells(source, target)
    cdef Direction forward = Direction(cells, 0, vocabularies[1]), backward = Direction(cells, 1, vocabularies[0])
    cdef Direction way
    cdef uint64_t random = 1
    cdef Model model
    cdef int n, ballots = 0
    for way, others in zip((forward, backward), counts):
        way.add_counts(others)
    cells.drop_keys()
    models = [] if start else [WORDS_ALONE] * schedule.simple + [WITH_JUMPS] * schedule.simple
    models += [WITH_FERTILITY] * schedule.full
    for _ in range(schedule.chains):
        for n, way in enumerate((forward, backward)):
            if start:
                way.link = start[n].tolist()
            else:
                way.scatter(&random)
            way.count_links(1)
        for sweep, model in enumerate(models):
            for way in (forward, backward):
                way.prepare(model, sweep == 0 or model != models[sweep - 1])
            for n in range(cells.sentences):
                forward.resample(n, model, backward.link.data(), &random)
                backward.resample(n, model, forward.link.data(), &random)
            if len(models) - sweep <= schedule.voting:
                forward.vote()
                backward.vote()
                ballots += 1
        forward.count_links(-1)
        backward.count_links(-1)
    return forward.elected(ballots), backward.elected(ballots)

"""Cube pruning with language model state recombination (Chiang 2007).

A translation's `State` is its first and last words, as many as the model's context; `length` stops
counting there. Those first words have been scored without their context, and that `guess` is
corrected when the translation is substituted.
"""

from libc.string cimport memset
from libcpp.algorithm cimport pop_heap, push_heap

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.lists cimport empty_lists
from ebmt_tsc.lm.scorer cimport BEGIN, END, UNKNOWN
from ebmt_tsc.tsc.chart.features cimport LANGUAGE_MODEL
from ebmt_tsc.tsc.chart.rules cimport Edge, Rule


cdef class Chart:
    """After `search`, a hypergraph: each vertex has a list of arcs, each with its best score.

    A cell's `beams` lists its vertices, the best first. The whole sentence has just one.
    """

    def __init__(self, Rules rules, int beam):
        self.rules = rules
        self.model = rules.corpus.word_model
        self.beam = beam

    cdef int search(self) except -1:
        """Return the root's vertex."""
        cdef int cell, cells = self.rules.edges.size()
        self.vertices.clear()
        self.arcs.clear()
        empty_lists(self.beams, cells)
        for cell in range(cells):
            self._fill(cell, cell == cells - 1)
        return self.beams[cells - 1][0]

    cdef int _fill(self, int cell, bint is_root) except -1:
        cdef Candidate candidate
        cdef const Edge* edge
        cdef Rule* rule
        cdef Candidate trial
        cdef float rival = 0
        cdef int n, k, vertex, size
        self.candidates.clear()
        self.queue.clear()
        self.keys.clear()
        memset(&candidate, 0, sizeof(Candidate))
        for n in range(<int>self.rules.edges[cell].size()):
            candidate.edge = n
            rule = &self.rules.rules[self.rules.edges[cell][n].first_rule]
            if rule.is_preferred:  # its score is its margin, and becomes what puts it that far ahead
                trial = candidate
                self._score(cell, &trial, is_root)
                rule.score += rival - (trial.arc.score - rule.score)
            self._push(cell, candidate, is_root)
            if not rule.is_preferred:
                rival = self.queue.front().first
        for _ in range(self.beam * (2 if is_root else 1)):
            if self.queue.empty():
                break
            pop_heap(self.queue.begin(), self.queue.end())
            candidate = self.candidates[self.queue.back().second]
            self.queue.pop_back()
            self._recombine(cell, &candidate)
            # Raising only the last raised dimension or a later one reaches each corner just once.
            edge, rule = &self.rules.edges[cell][candidate.edge], &self.rules.rules[candidate.arc.rule]
            for n in range(candidate.last_raised, rule.pattern.gaps + 1):
                size = edge.rules if n == 0 else self.beams[rule.pattern.gap[n - 1]].size()
                if candidate.rank[n] + 1 < size:
                    candidate.rank[n] += 1
                    candidate.last_raised = n
                    self._push(cell, candidate, is_root)
                    candidate.rank[n] -= 1
        cdef int* beam = self.beams[cell].data()
        for n in range(1, <int>self.beams[cell].size()):  # insertion, as they are nearly sorted
            vertex, k = beam[n], n
            while k and self.vertices[beam[k - 1]].score < self.vertices[vertex].score:
                beam[k] = beam[k - 1]
                k -= 1
            beam[k] = vertex
        return 0

    cdef int _push(self, int cell, Candidate candidate, bint is_root) except -1:
        self._score(cell, &candidate, is_root)
        self.queue.push_back(pair[float, int](candidate.arc.score, self.candidates.size()))
        push_heap(self.queue.begin(), self.queue.end())
        self.candidates.push_back(candidate)
        return 0

    cdef int _score(self, int cell, Candidate* candidate, bint is_root) except -1:
        cdef int n
        candidate.arc.rule = self.rules.edges[cell][candidate.edge].first_rule + candidate.rank[0]
        cdef const Rule* rule = &self.rules.rules[candidate.arc.rule]
        candidate.arc.score = rule.score
        for n in range(rule.pattern.gaps):
            candidate.arc.child[n] = self.beams[rule.pattern.gap[n]][candidate.rank[n + 1]]
            candidate.arc.score += self.vertices[candidate.arc.child[n]].score
        candidate.arc.score += self.rules.weights[<int>LANGUAGE_MODEL] * self._language_model(candidate, is_root)
        return 0

    cdef float _language_model(self, Candidate* candidate, bint is_root) except? 1:
        """Set the candidate's state, and return what the model adds to its children's scores."""
        cdef const Rule* rule = &self.rules.rules[candidate.arc.rule]
        cdef const int* symbols = self.rules.symbols.data() + rule.start
        cdef State* state = &candidate.state
        cdef const State* child
        cdef int n, k, count = 0, context = self.model.order - 1
        cdef float score, total = 0
        if self.ids.size() < <size_t>(rule.length + 2 * MAX_GAPS * MAX_CONTEXT + 2):
            self.ids.resize(rule.length + 2 * MAX_GAPS * MAX_CONTEXT + 2)
        cdef int* ids = self.ids.data()
        state.guess = 0
        if is_root:
            ids[0], count = BEGIN, 1
        for n in range(rule.length):
            if symbols[n] >= 0:
                ids[count] = self.rules.corpus.model_id[symbols[n]] if symbols[n] < self.rules.corpus.target_words else UNKNOWN
                score = self.model.score(ids + count, count)
                total += score
                state.guess += score if count < context else 0
                count += 1
                continue
            child = &self.vertices[candidate.arc.child[-1 - symbols[n]]].state
            if count == 0:
                state.guess = child.guess
                for count in range(child.length):
                    ids[count] = child.left[count]
                count = child.length
            else:
                total -= child.guess
                for k in range(child.length):
                    ids[count] = child.left[k]
                    score = self.model.score(ids + count, count)
                    total += score
                    state.guess += score if count < context else 0
                    count += 1
            if child.length == context:
                for k in range(context):
                    ids[count] = child.right[k]
                    count += 1
        if is_root:
            ids[count], state.length = END, 0
            return total + self.model.score(ids + count, count)
        state.length = min(count, context)
        for n in range(state.length):
            state.left[n], state.right[n] = ids[n], ids[count - state.length + n]
        return total

    cdef int _recombine(self, int cell, const Candidate* candidate) except -1:
        """Add the candidate's arc to the cell's vertex that has its state, or to a new one."""
        cdef uint64_t key = 1
        cdef size_t place = 0
        cdef int n
        for n in range(candidate.state.length):
            key = (key ^ key >> 31) * MULTIPLIER + (<uint64_t>candidate.state.left[n] << 32) + candidate.state.right[n]
        while place < self.keys.size() and self.keys[place] != key:
            place += 1
        if place == self.keys.size():
            self.keys.push_back(key)
            self.beams[cell].push_back(self.vertices.size())
            self.vertices.push_back(Vertex(candidate.state, candidate.arc.score, -1))
        cdef Vertex* vertex = &self.vertices[self.beams[cell][place]]
        self.arcs.push_back(candidate.arc)
        self.arcs.back().next = vertex.first_arc
        vertex.first_arc, vertex.score = self.arcs.size() - 1, max(vertex.score, candidate.arc.score)
        return 0

"""The best derivations that differ in their words, found lazily (Huang and Chiang 2005)."""

from libc.string cimport memset
from libcpp.algorithm cimport pop_heap, push_heap

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.tsc.chart.features cimport RULE_FEATURES
from ebmt_tsc.tsc.chart.rules cimport Rule
from ebmt_tsc.tsc.chart.search cimport Arc

cdef int UNSTARTED = -2, NOTHING = -1


cdef class Nbest:
    """A `Path` is a derivation: an arc, and the rank of a path for each of its children.

    Its `spelling` hashes its words. `waiting[v]` is the path of vertex v that was taken last and
    whose successors have not been queued yet.
    """

    def __init__(self, Chart chart):
        self.chart = chart

    cdef int reset(self) except -1:
        cdef size_t vertices = self.chart.vertices.size()
        self.paths.clear()
        self.waiting.assign(vertices, UNSTARTED)
        if self.found.size() < vertices:
            self.found.resize(vertices)
            self.queues.resize(vertices)
        return 0

    cdef int path(self, int vertex, int rank) except -2:
        """Return the number of a vertex's path at `rank`, from 0; or -1 if it has too few."""
        cdef Path path
        cdef int number, other
        if self.waiting[vertex] == UNSTARTED:
            self.waiting[vertex] = NOTHING
            self.found[vertex].clear()
            self.queues[vertex].clear()
            memset(&path, 0, sizeof(Path))
            path.arc = self.chart.vertices[vertex].first_arc
            while path.arc >= 0:
                path.score = self.chart.arcs[path.arc].score
                self._push(vertex, path)
                path.arc = self.chart.arcs[path.arc].next
        while <int>self.found[vertex].size() <= rank:
            if self.waiting[vertex] != NOTHING:
                self._push_successors(vertex, self.paths[self.waiting[vertex]])
                self.waiting[vertex] = NOTHING
            if self.queues[vertex].empty():
                return -1
            pop_heap(self.queues[vertex].begin(), self.queues[vertex].end())
            self.waiting[vertex] = number = self.queues[vertex].back().second
            self.queues[vertex].pop_back()
            self._spell(number)
            for other in self.found[vertex]:
                if self.paths[other].spelling == self.paths[number].spelling:
                    break
            else:
                self.found[vertex].push_back(number)
        return self.found[vertex][rank]

    cdef int words(self, int path, vector[int]& words) except -1:
        """Append a path's words."""
        cdef const Rule* rule = &self.chart.rules.rules[self.chart.arcs[self.paths[path].arc].rule]
        cdef int n, symbol
        for n in range(rule.start, rule.start + rule.length):
            symbol = self.chart.rules.symbols[n]
            if symbol >= 0:
                words.push_back(symbol)
            else:
                self.words(self.paths[path].child[-1 - symbol], words)
        return 0

    cdef void add_features(self, int path, float* features) noexcept:
        """Add the features of a path's rules."""
        cdef const Rule* rule = &self.chart.rules.rules[self.chart.arcs[self.paths[path].arc].rule]
        cdef int n
        for n in range(RULE_FEATURES):
            features[n] += rule.features[n]
        for n in range(rule.pattern.gaps):
            self.add_features(self.paths[path].child[n], features)

    cdef int _push(self, int vertex, Path path) except -1:
        self.queues[vertex].push_back(pair[float, int](path.score, self.paths.size()))
        push_heap(self.queues[vertex].begin(), self.queues[vertex].end())
        self.paths.push_back(path)
        return 0

    cdef int _push_successors(self, int vertex, Path path) except -1:
        cdef const Arc* arc = &self.chart.arcs[path.arc]
        cdef Path worse
        cdef int n, child
        for n in range(path.last_raised, self.chart.rules.rules[arc.rule].pattern.gaps):
            child = self.path(arc.child[n], path.rank[n] + 1)
            if child >= 0:
                worse = path
                worse.rank[n] += 1
                worse.last_raised = n
                worse.score += self.paths[child].score - self.paths[path.child[n]].score
                self._push(vertex, worse)
        return 0

    cdef int _spell(self, int number) except -1:
        cdef Path path = self.paths[number]
        cdef const Arc* arc = &self.chart.arcs[path.arc]
        cdef const Rule* rule = &self.chart.rules.rules[arc.rule]
        cdef const Path* child
        cdef int n, symbol
        for n in range(rule.pattern.gaps):
            path.child[n] = self.path(arc.child[n], path.rank[n])
        path.spelling, path.power = 0, 1
        for n in range(rule.start, rule.start + rule.length):
            symbol = self.chart.rules.symbols[n]
            if symbol >= 0:
                path.spelling, path.power = path.spelling * MULTIPLIER + symbol + 1, path.power * MULTIPLIER
            else:
                child = &self.paths[path.child[-1 - symbol]]
                path.spelling, path.power = path.spelling * child.power + child.spelling, path.power * child.power
        self.paths[number] = path
        return 0

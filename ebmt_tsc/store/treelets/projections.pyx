"""Intersecting occurrence lists, once for each query node, in postorder.

An item is a query node with one of its tests, and a link is an arc between two items. All that
matters about an occurrence of an item is its *shape*: which links lead down from it, in what order,
to what shapes. A million occurrences have a few hundred shapes, so every treelet's exact count
follows from the shapes and how many nodes have each. Shape 0 has no entries.
"""

from cython.operator cimport dereference
from libcpp.algorithm cimport stable_sort

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.pointers cimport array_of, ints



cdef bint by_parent(const Edge& a, const Edge& b) noexcept:
    return a.parent < b.parent


cdef class Projections:
    """For each item, the `nodes` of other shapes than 0, ascending, and their `shapes`."""

    def __init__(self, int items):
        self.shape_start = [0, 0]
        self.nodes.resize(items)
        self.shapes.resize(items)
        self.kinds.resize(items)

    def join(self, int item, list below):
        """Merge the (link, child item, edges) `below` an item. Its children must be joined already."""
        cdef vector[vector[Edge]] lists = vector[vector[Edge]](len(below))
        cdef vector[size_t] places = vector[size_t](len(below), 0)
        cdef vector[Entry] entries
        cdef size_t n
        cdef int parent
        for n, (link, child, edges) in enumerate(below):
            self._read(link, child, edges, lists[n])
        while True:
            parent = -1
            for n in range(lists.size()):
                if places[n] < lists[n].size() and (parent < 0 or lists[n][places[n]].parent < parent):
                    parent = lists[n][places[n]].parent
            if parent < 0:
                return
            entries.clear()
            for n in range(lists.size()):
                while places[n] < lists[n].size() and lists[n][places[n]].parent == parent:
                    entries.push_back(lists[n][places[n]].entry)
                    places[n] += 1
            self.nodes[item].push_back(parent)
            self.shapes[item].push_back(self._shape(entries))

    def group(self, int item, uint64_t total, list above):
        """Sort an item's `total` nodes into `kinds`: by shape, and by the links that lead up.

        `above` has the children of each such link's edges, and `parents` a bit for each.
        """
        cdef const vector[int]* nodes = &self.nodes[item]
        cdef vector[unsigned int] parents
        cdef Kind plain = Kind(0, 0, total - nodes.size())
        cdef const int* child
        cdef size_t place, covered
        cdef int bit, n
        parents.resize(nodes.size())
        for bit, children in enumerate(above):
            child, place, covered = ints(children), 0, 0
            for n in range(len(children)):
                while place < nodes.size() and nodes[0][place] < child[n]:
                    place += 1
                if place < nodes.size() and nodes[0][place] == child[n]:
                    parents[place] |= 1U << bit
                elif n == 0 or child[n] != child[n - 1]:
                    covered += 1
            plain.parents |= <unsigned int>(covered == plain.nodes) << bit
        cdef unordered_map[uint64_t, size_t] rows
        cdef uint64_t key
        for place in range(nodes.size()):
            key = <uint64_t>self.shapes[item][place] << 32 | parents[place]
            found = rows.find(key)
            if found == rows.end():
                rows[key] = self.kinds[item].size()
                self.kinds[item].push_back(Kind(self.shapes[item][place], parents[place], 1))
            else:
                self.kinds[item][dereference(found).second].nodes += 1
        if plain.nodes:
            self.kinds[item].push_back(plain)

    def shaped(self, size_t item):
        """Return an item's `nodes` and `shapes` as arrays."""
        return array_of(self.nodes.at(item)), array_of(self.shapes.at(item))

    def entries_of(self, size_t shape):
        """Return a shape as (link, begin, end, parses, shape below), from left to right."""
        cdef int n
        return [
            (self.entries[n].link, self.entries[n].begin, self.entries[n].end, self.entries[n].parses, self.entries[n].shape)
            for n in range(self.shape_start.at(shape), self.shape_start.at(shape + 1))
        ]

    cdef int _read(self, int link, int item, edges, vector[Edge]& found) except -1:
        """List a link's edges by parent, each with its child's shape."""
        cdef const int* parent = ints(edges.parent)
        cdef const int* child = ints(edges.child)
        cdef const int* begin = ints(edges.begin)
        cdef const int* end = ints(edges.end)
        cdef const int* parses = ints(edges.parses)
        cdef const vector[int]* nodes = &self.nodes[item]
        cdef size_t n, k, place = 0, moves = 0, count = len(edges.child)
        cdef Edge edge
        found.resize(count)
        for n in range(count):
            while place < nodes.size() and nodes[0][place] < child[n]:
                place += 1
            edge = Edge(parent[n], Entry(link, begin[n], end[n], parses[n], 0))
            if place < nodes.size() and nodes[0][place] == child[n]:
                edge.entry.shape = self.shapes[item][place]
            k = n  # sorted by child is nearly sorted by parent, unless there are forests
            while k and moves < count and found[k - 1].parent > edge.parent:
                found[k] = found[k - 1]
                k, moves = k - 1, moves + 1
            found[k] = edge
        if moves >= count:
            stable_sort(found.begin(), found.end(), by_parent)
        return 0

    cdef int _shape(self, vector[Entry]& entries) except -1:
        """Return the number of a shape. Positions become ranks, so that only their order counts."""
        cdef int n, k, count = entries.size(), rank = -1, last = -1
        cdef uint64_t key = 0
        cdef Entry entry
        for n in range(1, count):
            entry, k = entries[n], n
            while k and entries[k - 1].begin > entry.begin:
                entries[k] = entries[k - 1]
                k -= 1
            entries[k] = entry
        for n in range(count):
            entry = entries[n]
            if entry.begin != last:
                rank, last = n, entry.begin
            k = n + 1
            while k < count and entries[k].begin < entry.end:
                k += 1
            entries[n].begin, entries[n].end = rank, k
            key = ((key ^ key >> 29) + (<uint64_t>entry.link << 40 | <uint64_t>rank << 20 | k)) * MULTIPLIER
            key = ((key ^ key >> 29) + (<uint64_t>entry.parses << 32 | entry.shape)) * MULTIPLIER
        found = self.numbers.find(key)
        if found != self.numbers.end():
            return dereference(found).second
        self.entries.insert(self.entries.end(), entries.begin(), entries.end())
        self.shape_start.push_back(self.entries.size())
        self.numbers[key] = self.shape_start.size() - 2
        return self.shape_start.size() - 2

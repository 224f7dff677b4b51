"""Walking the inclusion DAG (section 3.3), with non-maximal treelets pruned (section 4.2).

From each root item a treelet grows to its immediate supertreelets, one node at a time in preorder,
so each is reached once and never by way of an empty one. A node that has been passed over can never
be added. If it would fit every occurrence, then this treelet and all that grow from it are
dominated, and the branch ends. So a query that is itself in the database adds just one long branch.

Only nodes matched by their own label dominate, since adding one costs no penalty.
"""

from libc.stdint cimport uint64_t
from libcpp.pair cimport pair
from libcpp.set cimport set as ordered_set
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from ebmt_tsc.store.treelets.projections cimport Entry, Kind, Projections

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.store.treelets.query import Treelet

cdef uint64_t MOST_WORK = 1_500_000_000
cdef size_t MOST_CELLS = 40_000_000
cdef size_t MOST_TREELETS = 2_000_000
cdef int ALL_PARSES = -1

cdef struct Link:
    int arc
    int parent
    int child
    int parses

cdef struct Member:
    int item
    int link
    int parent
    int parses

cdef struct Option:
    int left
    int right
    int last_row
    int last_certain_row
    int rows
    int certain_rows


cdef class Traversal:
    """Item 2n is query node n by its own test, and item 2n + 1 the same node by its tag.

    The current treelet is `members`. Each of its `rows` is a kind of root and an entry for every
    other member, and stands for as many occurrences as that kind has nodes.
    """

    cdef Projections projections
    cdef vector[Link] links
    cdef vector[vector[int]] links_from
    cdef bint maximal
    cdef int penalty
    cdef uint64_t work, most_work
    cdef size_t cells
    cdef list found
    cdef size_t most_roots
    cdef unordered_map[int, vector[int]] by_shape

    cdef const Kind* kinds
    cdef vector[Member] members
    cdef vector[vector[int]] rows
    cdef vector[vector[vector[pair[int, int]]]] extensions
    cdef vector[Option] options
    cdef vector[int] shared

    def __init__(self, Projections projections, list links, bint maximal, size_t most_roots=0, uint64_t most_work=0):
        """`links` are (arc, parent item, child item, parses).

        Each treelet that has an arc comes with up to `most_roots` of the nodes at which it occurs.
        """
        cdef size_t items = projections.kinds.size()
        self.projections = projections
        self.maximal = maximal
        self.most_roots, self.most_work = most_roots, most_work or MOST_WORK
        self.links_from.resize(items)
        for arc, parent, child, parses in links:
            self.links_from[parent].push_back(self.links.size())
            self.links.push_back(Link(arc, parent, child, parses))
        self.rows.resize(items // 2 + 2)
        self.extensions.resize(items // 2 + 2)
        self.options.resize(self.links.size())
        self.shared.resize(items // 2 + 1)

    def treelets(self, int item, int penalty):
        """Return the treelets rooted at `item` of which just `penalty` nodes match by tag."""
        self.penalty, self.found = penalty, []
        self.kinds = self.projections.kinds[item].data()
        self.members.assign(1, Member(item, -1, -1, ALL_PARSES))
        self.rows[1] = list(range(self.projections.kinds[item].size()))
        self.by_shape.clear()
        if not self.rows[1].empty() and item % 2 <= penalty:
            self._visit(item % 2)
        return self.found

    cdef int _visit(self, int penalty) except -1:
        cdef int width = self.members.size(), count = self.rows[width].size() // width
        cdef int last = self.members.back().item // 2, row, link
        cdef unsigned int parents = ~0U
        cdef uint64_t occurrences = 0
        cdef bint dominated = False
        for row in range(count):
            occurrences += self.kinds[self.rows[width][row * width]].nodes
            parents &= self.kinds[self.rows[width][row * width]].parents
        if self.maximal and parents:
            return 0
        cdef vector[int] open_links = self._open_links(penalty)
        self._find_extensions(count, last)
        for link in open_links:
            if self.maximal and self.links[link].child % 2 == 0:
                dominated |= self.options[link].rows == count
                if self.options[link].certain_rows == count and self.links[link].child // 2 < last:
                    return 0
        if not dominated and penalty == self.penalty:
            self._report(occurrences)
        for link in open_links:
            if not self.extensions[width][link].empty():
                self._grow(link, penalty + self.links[link].child % 2)
        return 0

    cdef vector[int] _open_links(self, int penalty) except *:
        """Return the links that could join the treelet, and set their neighbours in `options`.

        A link that cannot has a `left` of -1. A neighbour of 0 is none.
        """
        cdef vector[int] found
        cdef int width = self.members.size(), member, other, link, node
        cdef Option* option
        self.extensions[width].resize(self.links.size())
        for member in range(width):
            for link in self.links_from[self.members[member].item]:
                option, node = &self.options[link], self.links[link].child // 2
                option[0] = Option(0, 0, -1, -1, 0, 0)
                for other in range(member + 1, width):
                    if self.members[other].parent == member:
                        if self.members[other].item // 2 < node:
                            option.left = other
                        elif self.members[other].item // 2 == node:
                            option.left = -1
                            break
                        else:
                            option.right = other
                            break
                if penalty + self.links[link].child % 2 > self.penalty or not self.links[link].parses & self.members[member].parses:
                    option.left = -1
                if option.left >= 0:
                    found.push_back(link)
                    self.extensions[width][link].clear()
        return found

    cdef int _find_extensions(self, int count, int last) except -1:
        """Count the rows that each open link fits, and list how for the links after node `last`.

        A fit is certain if no later choice among a forest's parses can undo it.
        """
        cdef const Entry* entries = self.projections.entries.data()
        cdef const int* shape_start = self.projections.shape_start.data()
        cdef int width = self.members.size(), row, member, shape, n
        cdef const int* cells = self.rows[width].data()
        cdef int* shared = self.shared.data()
        cdef Option* option
        cdef size_t extensions = 0, treelets = len(self.found)
        for row in range(count):
            for member in range(width):
                shared[member] = ALL_PARSES
                if member:
                    shared[self.members[member].parent] &= entries[cells[member]].parses
            for member in range(width):
                shape = entries[cells[member]].shape if member else self.kinds[cells[0]].shape
                self.work += 1 + shape_start[shape + 1] - shape_start[shape]
                for n in range(shape_start[shape], shape_start[shape + 1]):
                    option = &self.options[entries[n].link]
                    if (
                        option.left < 0
                        or not entries[n].parses & shared[member]
                        or (option.left and entries[cells[option.left]].end > entries[n].begin)
                        or (option.right and entries[n].end > entries[cells[option.right]].begin)
                    ):
                        continue
                    option.rows += option.last_row != row
                    option.last_row = row
                    if self.links[entries[n].link].child // 2 > last:
                        self.extensions[width][entries[n].link].push_back(pair[int, int](row, n))
                        extensions += 1
                    elif not option.right or not (
                        shared[member] & ~entries[n].parses
                        or self.members[member].parses & ~self.links[entries[n].link].parses
                    ):
                        option.certain_rows += option.last_certain_row != row
                        option.last_certain_row = row
            cells += width
            if self.work > self.most_work or self.cells + extensions * width > MOST_CELLS or treelets > MOST_TREELETS:
                raise EbmtError("the query has too many treelets to list; search for a shorter part of it")
        return 0

    cdef int _grow(self, int link, int penalty) except -1:
        cdef int width = self.members.size(), parent = width - 1, n
        cdef size_t cells = self.extensions[width][link].size() * (width + 1)
        self.cells += cells
        while self.members[parent].item != self.links[link].parent:
            parent -= 1
        self.rows[width + 1].resize(cells)
        cdef int* grown = self.rows[width + 1].data()
        for extension in self.extensions[width][link]:
            for n in range(width):
                grown[n] = self.rows[width][extension.first * width + n]
            grown[width] = extension.second
            grown += width + 1
        cdef int parses = self.members[parent].parses
        self.members[parent].parses &= self.links[link].parses
        self.members.push_back(Member(self.links[link].child, link, parent, ALL_PARSES))
        self._visit(penalty)
        self.members.pop_back()
        self.members[parent].parses = parses
        self.cells -= cells
        return 0

    cdef int _report(self, uint64_t occurrences) except -1:
        arcs = tuple([self.links[member.link].arc for member in self.members if member.link >= 0])
        by_tag = tuple([member.item // 2 for member in self.members if member.item % 2]) if self.penalty else ()
        roots = self._roots() if self.most_roots and arcs else ()
        self.found.append(tuple.__new__(Treelet, (self.members[0].item // 2, arcs, by_tag, occurrences, roots)))
        return 0

    cdef tuple _roots(self):
        """Return an even sample of the current treelet's roots."""
        cdef int width = self.members.size(), item = self.members[0].item, shape
        cdef size_t n, total = 0, passed = 0, taken = 0, place
        if self.by_shape.empty():
            for n in range(self.projections.nodes[item].size()):
                self.by_shape[self.projections.shapes[item][n]].push_back(self.projections.nodes[item][n])
        cdef ordered_set[int] shapes
        for n in range(self.rows[width].size() // width):
            shapes.insert(self.kinds[self.rows[width][n * width]].shape)
        for shape in shapes:
            total += self.by_shape[shape].size()
        cdef size_t wanted = min(total, self.most_roots)
        cdef vector[int]* nodes
        cdef list roots = []
        for shape in shapes:
            nodes = &self.by_shape[shape]
            while taken < wanted:
                place = taken * total // wanted - passed
                if place >= nodes.size():
                    break
                roots.append(nodes[0][place])
                taken += 1
            passed += nodes.size()
        return tuple(roots)

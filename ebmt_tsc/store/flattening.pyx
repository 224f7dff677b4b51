"""The inner loop of `nodes.flatten`, which visits every node of a corpus."""

from libcpp.vector cimport vector

from ebmt_tsc.pointers cimport array_of

cdef enum:
    WIDTH = 5


def listed_nodes(trees, describe):
    """Return the rows of `FlatTrees`, and each tree's number of nodes.

    `describe` gives a node's production's number and which child is its head. It is asked once for
    each production.
    """
    cdef vector[int] rows
    cdef size_t before
    known, sizes = {}, []
    for tree in trees:
        before = rows.size()
        visit(tree, 0, rows, known, describe)
        sizes.append((rows.size() - before) // WIDTH)
    return array_of(rows).reshape(-1, WIDTH), sizes


cdef int visit(node, int first, vector[int]& rows, dict known, describe) except -1:
    """Append a subtree's rows, and return the position after its last word."""
    cdef tuple children = (<tuple>node)[2]
    cdef size_t row = rows.size(), child_row = row + WIDTH
    cdef int head, end = first if children else first + 1
    key = (<tuple>node)[0]
    if children:
        parts = [key]
        for child in children:
            parts.append((<tuple>child)[0])
            parts.append(not (<tuple>child)[2])
        key = tuple(parts)
    if (found := known.get(key)) is None:
        found = known[key] = describe(node)
    rows.resize(child_row)
    for child in children:
        end = visit(child, end, rows, known, describe)
    rows[row], head = found
    for _ in range(head):
        child_row += WIDTH * rows[child_row + 2]
    rows[row + 1] = rows[child_row + 1] if children else first
    rows[row + 2], rows[row + 3], rows[row + 4] = (rows.size() - row) // WIDTH, first, end
    return end

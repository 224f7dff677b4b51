"""Loops over all nodes of a tree database. Trees lie in preorder; a parent is `up` nodes back."""

import numpy as np

from libc.stdint cimport uint16_t
from libcpp.vector cimport vector

from ebmt_tsc.pointers cimport address, array_of, ints
from ebmt_tsc.prefetch cimport prefetch

cdef int AHEAD = 12


def ups_from_sizes(sizes):
    """Return each node's distance to its parent, and 0 for a root."""
    result = np.zeros(len(sizes), np.uint16)
    cdef uint16_t* up = <uint16_t*>address(result, "uint16")
    cdef const int* size = ints(sizes)
    cdef int node, child
    for node in range(len(sizes)):
        child = node + 1
        while child < node + size[node]:
            up[child] = child - node
            child += size[child]
    return result


def sizes_from_ups(ups):
    """Return the number of nodes in each node's subtree."""
    result = np.ones(len(ups), np.int32)
    cdef int* size = <int*>ints(result)
    cdef const uint16_t* up = <const uint16_t*>address(ups, "uint16")
    cdef int node
    for node in range(len(ups) - 1, -1, -1):
        if up[node]:
            size[node - up[node]] += size[node]
    return result


def lay_out(parents):
    """Return the nodes in preorder and their `up`s, given each one's parent or -1.

    Siblings, and roots, keep the order of their numbers.
    """
    cdef const int* parent = ints(parents)
    cdef int node, root, place = 0, count = len(parents)
    cdef vector[int] last_child = vector[int](count, -1), previous = vector[int](count, -1)
    cdef vector[int] placed = vector[int](count), stack
    nodes, ups = np.zeros(count, np.int32), np.zeros(count, np.uint16)
    cdef int* order = <int*>ints(nodes)
    cdef uint16_t* up = <uint16_t*>address(ups, "uint16")
    for node in range(count):
        if parent[node] >= 0:
            previous[node], last_child[parent[node]] = last_child[parent[node]], node
    for root in range(count):
        if parent[root] < 0:
            stack.push_back(root)
        while not stack.empty():
            node = stack.back()
            stack.pop_back()
            order[place], placed[node] = node, place
            up[place] = place - placed[parent[node]] if node != root else 0
            place += 1
            node = last_child[node]
            while node >= 0:
                stack.push_back(node)
                node = previous[node]
    return nodes, ups


def narrow_paths(paths, labels, ups, int height, int wanted):
    """Of `paths` that agree below `height`, return those with the label `wanted` there."""
    cdef const int* node = ints(paths)
    cdef const int* label = ints(labels)
    cdef const uint16_t* up = <const uint16_t*>address(ups, "uint16")
    cdef int low, high, middle, n
    bounds = []
    for n in range(2):
        low, high = 0, len(paths)
        while low < high:
            middle = low + (high - low) // 2
            if label_above(label, up, node[middle], height) < wanted + n:
                low = middle + 1
            else:
                high = middle
        bounds.append(low)
    return paths[bounds[0] : bounds[1]]


def with_parent(nodes, labels, ups, int wanted):
    """Return those of `nodes` whose parent has the label `wanted`."""
    cdef const int* node = ints(nodes)
    cdef const int* label = ints(labels)
    cdef const uint16_t* up = <const uint16_t*>address(ups, "uint16")
    cdef vector[int] found
    cdef int n, count = len(nodes)
    for n in range(count):
        if n + AHEAD < count:
            prefetch(up + node[n + AHEAD])
            prefetch(label + node[n + AHEAD])
        if label_above(label, up, node[n], 1) == wanted:
            found.push_back(node[n])
    return array_of(found)


def children_with(nodes, labels, ups, int wanted):
    """Return the children of `nodes` that have the label `wanted`."""
    cdef const int* node = ints(nodes)
    cdef const int* label = ints(labels)
    cdef const uint16_t* up = <const uint16_t*>address(ups, "uint16")
    cdef vector[int] found
    cdef int n, below, count = len(nodes), total = len(labels)
    for n in range(count):
        if n + AHEAD < count:
            prefetch(up + node[n + AHEAD])
            prefetch(label + node[n + AHEAD])
        below = node[n] + 1
        while below < total and 0 < up[below] <= below - node[n]:
            if up[below] == below - node[n] and label[below] == wanted:
                found.push_back(below)
            below += 1
    return array_of(found)


cdef inline int label_above(const int* label, const uint16_t* up, int node, int height) noexcept:
    """Return the label of the ancestor at `height`, or -1 past the root."""
    for _ in range(height):
        if not up[node]:
            return -1
        node -= up[node]
    return label[node]

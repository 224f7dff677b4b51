"""Grow-diag-final-and (Koehn et al. 2005): one set of links from those of two directions."""

from libcpp.pair cimport pair
from libcpp.vector cimport vector

cdef int[8] DOWN = [-1, 0, 1, 0, -1, -1, 1, 1]
cdef int[8] ACROSS = [0, -1, 0, 1, -1, 1, -1, 1]


def symmetrised(const int[::1] forward, const int[::1] backward):
    """Return the sorted links, given each target word's source and each source word's target.

    An unlinked word has -1.
    """
    cdef int sources = backward.shape[0], targets = forward.shape[0], i, j, n, a, b
    cdef vector[char] linked = vector[char](sources * targets)
    cdef vector[char] source_has = vector[char](sources), target_has = vector[char](targets)
    cdef vector[pair[int, int]] links
    cdef bint has_grown = True
    for j in range(targets):
        if forward[j] >= 0 and backward[forward[j]] == j:
            linked[forward[j] * targets + j] = source_has[forward[j]] = target_has[j] = True
    while has_grown:
        has_grown = False
        for i in range(sources):
            for j in range(targets):
                for n in range(8 if linked[i * targets + j] else 0):
                    a, b = i + DOWN[n], j + ACROSS[n]
                    if not (0 <= a < sources and 0 <= b < targets) or (source_has[a] and target_has[b]):
                        continue
                    if forward[b] == a or backward[a] == b:
                        linked[a * targets + b] = source_has[a] = target_has[b] = has_grown = True
    for n in range(targets + sources):
        if n < targets:
            i, j = forward[n], n
        else:
            i, j = n - targets, backward[n - targets]
        if i >= 0 and j >= 0 and not (source_has[i] or target_has[j]):
            linked[i * targets + j] = source_has[i] = target_has[j] = True
    for n in range(sources * targets):
        if linked[n]:
            links.push_back(pair[int, int](n // targets, n % targets))
    return links

"""Binarising a tree every way at once: its constituents, and runs of siblings within them.

A span's label is three times its category, plus 1 for a run of siblings that holds their head and
2 for one that does not. Of a chain of only children, the topmost below the root gives the label.
"""

import numpy as np

from ebmt_tsc.pointers cimport ints

WIDEST_RUN = 7


cdef int list_spans(
    vector[Span]& spans, int nodes, const int* category, const int* head, const int* size,
    const int* first, const int* end, int root, int widest_run,
) except -1:
    """Append the spans of trees in preorder.

    Runs of more than `widest_run` siblings must start at the first, so their number stays linear.
    """
    cdef vector[int] children
    cdef int node, child, a, b, last
    cdef bint headed, named = False
    for node in range(nodes):
        if node == 0 or first[node] != first[node - 1] or end[node] != end[node - 1]:
            named = False
        children.clear()
        child = node + 1
        while child < node + size[node]:
            children.push_back(child)
            child += size[child]
        last = <int>children.size() - 1
        if not named and (category[node] != root or last != 0):
            spans.push_back(Span(first[node], end[node], 3 * category[node], head[node]))
            named = True
        for a in range(last):
            for b in range(a + 1, last if a == 0 else min(last + 1, a + widest_run)):
                headed = first[children[a]] <= head[node] < end[children[b]]
                spans.push_back(
                    Span(
                        first[children[a]],
                        end[children[b]],
                        3 * category[node] + (1 if headed else 2),
                        head[node] if headed else head[children[b]],
                    )
                )
    return 0


def spans_of(category, head, size, first, end, int root):
    """Return a row (first word, end word, label, head position) for each span of some nodes."""
    cdef vector[Span] spans
    list_spans(spans, len(size), ints(category), ints(head), ints(size), ints(first), ints(end), root, WIDEST_RUN)
    return np.frombuffer((<char*>spans.data())[: spans.size() * sizeof(Span)], np.int32).reshape(-1, 4)

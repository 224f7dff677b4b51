"""Attention with several heads, for queries that each see some of the keys."""

import numpy as np

from libc.stdint cimport int32_t


cdef extern from "attention.h" namespace "attention":
    cdef struct Task:
        const float* queries
        const float* memory
        const int32_t* seen
        float* shares
        float* output
        size_t rows, heads, size, count

    void run "attention::attend"(const Task&) nogil


def attend(queries, const float[:, ::1] memory, const int32_t[:, ::1] seen, int heads, bias):
    """Return each query's mix of values, and the shares by query, head and place in `seen`.

    A row of `memory` is a key and then its value. Each query has `seen` some of those rows.
    `bias` is broadcast to the shares' shape.
    """
    cdef const float[:, ::1] given = np.ascontiguousarray(queries)
    cdef int rows = given.shape[0], width = given.shape[1], count = seen.shape[1], row, n
    if heads < 1 or not rows:
        raise ValueError("there must be a query and a head")
    if (memory.shape[1], seen.shape[0], width % heads) != (2 * width, rows, 0) or not count:
        raise ValueError("the queries, keys and heads do not fit each other")
    for row in range(rows):
        for n in range(count):
            if not 0 <= seen[row, n] < memory.shape[0]:
                raise IndexError(seen[row, n])
    mixed, weights = np.zeros((rows, width), np.float32), np.empty((rows, heads, count), np.float32)
    weights[...] = bias
    cdef float[:, ::1] output = mixed
    cdef float[:, :, ::1] shares = weights
    cdef Task task
    task.queries, task.memory, task.seen = &given[0, 0], &memory[0, 0], &seen[0, 0]
    task.shares, task.output = &shares[0, 0, 0], &output[0, 0]
    task.rows, task.heads, task.size, task.count = rows, heads, width // heads, count
    with nogil:
        run(task)
    return mixed, weights

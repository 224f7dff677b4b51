"""A linear layer with 8-bit weights."""

import numpy as np

from libc.stdint cimport int8_t


cdef extern from "products.h" namespace "products":
    cdef struct Task:
        const float* input
        const int8_t* weights
        const float* scales
        float* output
        int rows, inputs, outputs

    void multiply(const Task&) except + nogil


cdef class Linear:
    """`weights` has a row for each output, and each row is rounded on a scale of its own."""

    cdef const int8_t[:, ::1] weights
    cdef const float[::1] scales
    cdef object bias

    def __init__(self, weights, bias=None):
        scales = np.maximum(np.maximum(weights.max(axis=1), -weights.min(axis=1)), 1e-20) / 127
        rounded = np.empty(weights.shape, np.int8)
        for start in range(0, len(weights), 128):  # a block stays in the cache
            block = slice(start, start + 128)
            rounded[block] = np.rint(weights[block] / scales[block, None])
        self.weights, self.scales, self.bias = rounded, scales.astype(np.float32), bias

    def __call__(self, rows):
        cdef const float[:, ::1] given = np.ascontiguousarray(rows, np.float32)
        if given.shape[1] != self.weights.shape[1]:
            raise ValueError(f"{given.shape[1]} inputs for a layer of {self.weights.shape[1]}")
        result = np.empty((given.shape[0], self.weights.shape[0]), np.float32)
        cdef float[:, ::1] output = result
        cdef Task task
        task.input, task.output = &given[0, 0], &output[0, 0]
        task.weights, task.scales = &self.weights[0, 0], &self.scales[0]
        task.rows, task.inputs, task.outputs = given.shape[0], given.shape[1], output.shape[1]
        with nogil:
            multiply(task)
        if self.bias is not None:
            result += self.bias
        return result

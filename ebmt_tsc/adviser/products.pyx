"""The layers that a step of the network spends its time in, but for attention."""

import numpy as np

from libc.math cimport sqrt
from libc.stdint cimport int8_t


cdef extern from "products.h" namespace "products":
    enum: BLOCK

    cdef struct Task:
        const float* input
        const int8_t* weights
        const float* scales
        float* output
        int rows, inputs, outputs

    int best_instructions()
    void multiply(const Task&, int) except + nogil


INSTRUCTIONS = range(best_instructions() + 1)
"""The instruction sets that this processor has, the fastest last. All give the same result."""


cdef class Linear:
    """`weights` has a row for each output, and each row is rounded on a scale of its own."""

    cdef const int8_t[:, :, :, ::1] weights
    cdef const float[::1] scales
    cdef object bias
    cdef int inputs, instructions

    def __init__(self, weights, bias=None, instructions=INSTRUCTIONS.stop - 1):
        outputs, inputs = weights.shape
        scales = np.maximum(np.maximum(weights.max(axis=1), -weights.min(axis=1)), 1e-20) / 127
        packed = np.empty(((outputs + BLOCK - 1) // BLOCK, (inputs + 1) // 2, BLOCK), np.int16)
        rounded = np.zeros((BLOCK, inputs + inputs % 2), np.int8)
        for n, block in enumerate(packed):
            own = slice(n * BLOCK, (n + 1) * BLOCK)
            rounded[: len(scales[own]), :inputs] = np.rint(weights[own] / scales[own, None])
            block[:] = rounded.view(np.int16).T
        self.weights = packed.view(np.int8).reshape(*packed.shape, 2)
        self.scales, self.bias = scales.astype(np.float32), bias
        self.inputs, self.instructions = inputs, INSTRUCTIONS.index(instructions)

    def __call__(self, rows):
        cdef const float[:, ::1] given = np.ascontiguousarray(rows, np.float32)
        if given.shape[1] != self.inputs:
            raise ValueError(f"{given.shape[1]} inputs for a layer of {self.inputs}")
        result = np.empty((given.shape[0], self.scales.shape[0]), np.float32)
        cdef float[:, ::1] output = result
        cdef Task task
        task.input, task.output = &given[0, 0], &output[0, 0]
        task.weights, task.scales = &self.weights[0, 0, 0, 0], &self.scales[0]
        task.rows, task.inputs, task.outputs = given.shape[0], given.shape[1], output.shape[1]
        with nogil:
            multiply(task, self.instructions)
        if self.bias is not None:
            result += self.bias
        return result


def normalised(const float[:, ::1] rows, const float[::1] gain, double epsilon):
    """Divide each row by its root mean square, and multiply it by `gain`."""
    cdef Py_ssize_t width = gain.shape[0], row, k
    cdef float total
    if rows.shape[1] != width:
        raise ValueError(f"{rows.shape[1]} inputs for a layer of {width}")
    result = np.empty((rows.shape[0], width), np.float32)
    cdef float[:, ::1] output = result
    for row in range(rows.shape[0]):
        total = 0
        for k in range(width):
            total += rows[row, k] * rows[row, k]
        total = 1 / sqrt(total / width + epsilon)
        for k in range(width):
            output[row, k] = rows[row, k] * total * gain[k]
    return result

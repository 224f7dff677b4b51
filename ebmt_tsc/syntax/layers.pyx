"""Linear and recurrent layers over many sentences at once."""

cimport cython
from libc.string cimport memcpy

import numpy as np

INSTRUCTIONS = ("portable", "avx2", "avx512")[: <int>best_instructions() + 1]
"""The kernels that this processor can run, slowest first. The portable ones multiply with BLAS."""

cdef Instructions chosen = best_instructions()
cdef unsigned long long multiplications = 0


def use_instructions(name):
    """Have the layers that are made from now on use these of `INSTRUCTIONS`."""
    global chosen
    chosen = <Instructions><int>INSTRUCTIONS.index(name)


def multiplications_done():
    """Return how many multiplications this process's matrix products have taken."""
    return multiplications


cpdef aligned(Py_ssize_t rows, Py_ssize_t columns):
    """Return an unfilled matrix that begins at a cache line."""
    cdef Py_ssize_t size = rows * columns
    room = np.empty(size + 16, np.float32)
    cdef float[::1] view = room
    cdef Py_ssize_t skipped = (-<size_t>&view[0] & 63) // sizeof(float)
    return room[skipped : skipped + size].reshape(rows, columns)


@cython.final
cdef class Linear:
    """x W' + b, for a weight matrix of outputs x inputs, as torch keeps it."""

    def __init__(self, weights, bias=None):
        self.outputs, self.inputs = weights.shape
        if not weights.size:
            raise ValueError("a layer is empty")
        self.instructions = chosen
        width = (self.outputs + PANEL - 1) // PANEL * PANEL
        self.bias = np.zeros(width, np.float32)
        if bias is not None:
            self.bias[: self.outputs] = bias
        if chosen == PORTABLE:
            self.weights = np.array(weights.T, np.float32, order="C")
            return
        padded = np.zeros((width, self.inputs), np.float32)
        padded[: self.outputs] = weights
        self.weights = aligned(width // PANEL * self.inputs, PANEL)
        by_panel = padded.reshape(-1, PANEL, self.inputs).transpose(0, 2, 1)
        self.weights.reshape(by_panel.shape)[:] = by_panel
        cdef const float[:, ::1] panels = self.weights
        cdef const float[::1] offsets = self.bias
        self.matrix = Matrix(&panels[0, 0], &offsets[0], self.inputs, self.outputs)

    def __call__(self, const float[:, ::1] inputs not None):
        """Return a row of outputs for each row of inputs."""
        if inputs.shape[1] != self.inputs:
            raise ValueError(f"a layer of {self.inputs} inputs is given {inputs.shape[1]}")
        result = aligned(inputs.shape[0], self.outputs)
        cdef float[:, ::1] outputs = result
        cdef vector[Row] rows
        cdef Py_ssize_t n
        for n in range(inputs.shape[0]):
            rows.push_back(Row(&inputs[n, 0], &outputs[n, 0]))
        self.apply(rows)
        return result

    cdef int apply(self, vector[Row]& rows) except -1:
        """Fill in the outputs of `rows`, and empty it."""
        global multiplications
        multiplications += rows.size() * self.inputs * self.outputs
        if self.instructions != PORTABLE:
            multiply(self.instructions, self.matrix, rows.data(), rows.size())
        elif not rows.empty():
            self._apply_with_blas(rows)
        rows.clear()
        return 0

    cdef int _apply_with_blas(self, vector[Row]& rows) except -1:
        gathered = np.empty((rows.size(), self.inputs), np.float32)
        cdef float[:, ::1] inputs = gathered
        cdef size_t n
        cdef int column
        for n in range(rows.size()):
            memcpy(&inputs[n, 0], rows[n].input, self.inputs * sizeof(float))
        with np.errstate(invalid="ignore"):  # some BLAS kernels raise this flag on sound input
            product = gathered.dot(self.weights)
        cdef const float[:, ::1] outputs = product
        cdef const float[::1] bias = self.bias
        for n in range(rows.size()):
            for column in range(self.outputs):
                rows[n].output[column] = outputs[n, column] + bias[column]
        return 0


@cython.final
cdef class BiLstm:
    """One layer of a two-way LSTM, among torch's `weights` under the name `prefix`.

    `project` gives an input's share of the gates. That does not depend on the input's neighbours,
    so a caller may keep it.
    """

    cdef readonly Linear project
    cdef Linear forward, backward
    cdef int size

    def __init__(self, weights, prefix, layer=0):
        def both(name):
            return [weights[f"{prefix}.{name}_l{layer}{way}"] for way in ("", "_reverse")]

        bias = np.concatenate(both("bias_ih")) + np.concatenate(both("bias_hh"))
        self.project = Linear(np.concatenate(both("weight_ih")), bias)
        self.forward, self.backward = map(Linear, both("weight_hh"))
        self.size = self.forward.inputs
        shapes = self.backward.inputs, self.forward.outputs, self.backward.outputs
        if (*shapes, self.project.outputs) != tuple([n * self.size for n in (1, 4, 4, 8)]):
            raise ValueError(f"the parts of {prefix} do not fit together")

    def __call__(self, const float[:, ::1] projected not None, vector[int] rows, vector[int] lengths):
        """Return the forward and backward outputs for sequences that lie end to end.

        Item n's projection is at the start of `projected[rows[n]]`.
        """
        cdef int size = self.size, longest = 0, length, row, way, step, at
        cdef size_t n, total = 0
        cdef vector[int] starts
        for length in lengths:
            if length < 0:
                raise ValueError("a length is negative")
            starts.push_back(total)
            total += length
            longest = max(longest, length)
        if total != rows.size() or projected.shape[1] < 8 * size:
            raise ValueError("the projections do not fit the sequences")
        for row in rows:
            if not 0 <= row < projected.shape[0]:
                raise IndexError(row)
        result = aligned(total, 2 * size)
        cdef float[:, ::1] outputs = result
        # For each sequence: its recurrent gates, and its cell after even and after odd steps.
        room = aligned(lengths.size(), 6 * size)
        cdef float[:, ::1] states = room
        cdef vector[Row] waiting
        cdef Linear recurrent
        for way in range(2):
            recurrent = self.backward if way else self.forward
            room.fill(0)
            for step in range(longest):
                for n in range(lengths.size()):
                    if step >= lengths[n]:
                        continue
                    at = starts[n] + (lengths[n] - 1 - step if way else step)
                    cell(
                        recurrent.instructions,
                        size,
                        &projected[rows[at], 4 * size * way],
                        &states[n, 0],
                        &states[n, (4 + step % 2) * size],
                        &states[n, (5 - step % 2) * size],
                        &outputs[at, size * way],
                    )
                    if step + 1 < lengths[n]:
                        waiting.push_back(Row(&outputs[at, size * way], &states[n, 0]))
                recurrent.apply(waiting)
        return result

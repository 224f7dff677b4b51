from libcpp.vector cimport vector


cdef extern from "kernels.h" namespace "kernels" nogil:
    enum Instructions:
        PORTABLE

    enum:
        PANEL

    struct Row:
        const float* input
        float* output

    struct Matrix:
        const float* panels
        const float* bias
        int inputs
        int outputs

    Instructions best_instructions()
    void cell(Instructions, int, const float*, const float*, const float*, float*, float*)
    void multiply(Instructions, const Matrix&, const Row*, int)


cdef class Linear:
    cdef readonly int inputs, outputs
    cdef Instructions instructions
    cdef Matrix matrix
    cdef object weights, bias

    cdef int apply(self, vector[Row]& rows) except -1
    cdef int _apply_with_blas(self, vector[Row]& rows) except -1

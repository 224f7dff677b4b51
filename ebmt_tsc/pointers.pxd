# Raw access to NumPy arrays. Whoever keeps a pointer must keep its array too.

from libc.string cimport memcpy
from libcpp.vector cimport vector


cdef inline const void* address(array, str dtype) except NULL:
    if array.dtype != dtype or not array.flags.c_contiguous:
        raise TypeError(f"expected a contiguous array of {dtype}")
    return <const void*><size_t>array.__array_interface__["data"][0]


cdef inline const int* ints(array) except NULL:
    return <const int*>address(array, "int32")


cdef inline const float* floats(array) except NULL:
    return <const float*>address(array, "float32")


cdef inline array_of(vector[int]& values):
    import numpy
    array = numpy.empty(values.size(), numpy.int32)
    if values.size():
        memcpy(<void*>ints(array), values.data(), values.size() * sizeof(int))
    return array

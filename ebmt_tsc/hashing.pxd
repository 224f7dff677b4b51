from libc.stdint cimport uint64_t

cdef extern from *:
    # 2^64 over the golden ratio. Stored language model tables depend on it; see lm/table.py.
    const uint64_t MULTIPLIER "0x9E3779B97F4A7C15ULL"

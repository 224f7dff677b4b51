cdef enum:
    REACH = 10  # a word is paired with this many that follow it

cdef void score_pairs(
    const float* weights, size_t size, const int* words, const int* tags, int length, float* scores
) noexcept

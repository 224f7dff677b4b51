"""Logistic regression on two words of a sentence, by them, their tags and what is around them.

Features are hashed into a table of weights, whose size is a power of two. Pairs are laid out as
rows: entry d of row i is words i and i + d + 1.
"""

import numpy as np

from libc.math cimport expf, sqrtf
from libc.stdint cimport int8_t, uint64_t
from libcpp.vector cimport vector

from ebmt_tsc.hashing cimport MULTIPLIER
from ebmt_tsc.pointers cimport floats

PAIR_REACH = REACH

cdef enum:
    EDGE = -2
    MOST_FEATURES = 16 + 2 * REACH

cdef float RATE = 0.12, FIRST_SQUARE = 0.5  # of AdaGrad


cdef inline uint64_t key(int template, int a, int b, int c) noexcept:
    return ((((template + 1) * MULTIPLIER + a) * MULTIPLIER + b) * MULTIPLIER + c) * MULTIPLIER >> 36


cdef inline int list_features(const int* w, const int* t, int length, int i, int j, uint64_t* keys) noexcept:
    cdef int n, far = min(j - i, 3) + (j - i > 5)
    cdef int w_before = w[i - 1] if i else EDGE, t_before = t[i - 1] if i else EDGE
    cdef int w_after = w[j + 1] if j + 1 < length else EDGE, t_after = t[j + 1] if j + 1 < length else EDGE
    keys[0], keys[1] = key(0, j - i, i == 0, 0), key(1, t[i], t[j], far)
    keys[2], keys[3] = key(2, w[i], far > 1, 0), key(3, w[j], far > 1, 0)
    keys[4], keys[5], keys[6] = key(4, w[i], t[j], 0), key(5, t[i], w[j], 0), key(6, w[i], w[j], 0)
    keys[7], keys[8] = key(7, w[i], t_before, 0), key(8, w[j], t_after, 0)
    keys[9], keys[10] = key(9, t_before, t[i], t[j]), key(10, t[i], t[j], t_after)
    keys[11], keys[12] = key(11, t[i], t[i + 1], t[j]), key(12, t[i], t[j - 1], t[j])
    keys[13], keys[14] = key(13, w_before, t[i], 0), key(14, w_after, t[j], 0)
    keys[15] = key(15, t_before, t[i], t[i + 1])
    for n in range(i + 1, j):
        keys[14 + 2 * (n - i)], keys[15 + 2 * (n - i)] = key(16, t[i], w[n], 0), key(17, t[n], t[j], 0)
    return 14 + 2 * (j - i)


cdef inline float summed(const float* weights, size_t size, const uint64_t* keys, int count) noexcept:
    cdef float score = 0
    cdef int n
    for n in range(count):
        score += weights[keys[n] & (size - 1)]
    return score


cdef void score_pairs(
    const float* weights, size_t size, const int* words, const int* tags, int length, float* scores
) noexcept:
    """Set the log odds of each pair of one sentence."""
    cdef uint64_t keys[<int>MOST_FEATURES]
    cdef int i, j
    for i in range(length):
        for j in range(i + 1, min(length, i + 1 + REACH)):
            scores[i * REACH + j - i - 1] = summed(weights, size, keys, list_features(words, tags, length, i, j, keys))


def pair_scores(weights, vector[int] words, vector[int] tags):
    """Return the log odds of one sentence's pairs, row after row."""
    cdef vector[float] scores = vector[float](words.size() * REACH)
    score_pairs(floats(weights), len(weights), words.data(), tags.data(), words.size(), scores.data())
    return scores


def fit_pairs(
    const int[::1] start, const int[::1] words, const int[::1] tags, const int8_t[:, ::1] answers,
    const int[::1] visits, size_t size,
):
    """Return the weights after the sentences `visits`. An answer is 1, 0, or -1 to pass a pair over."""
    found = np.zeros(size, np.float32)
    cdef float[::1] weights = found
    cdef vector[float] squares = vector[float](size, FIRST_SQUARE)
    cdef uint64_t keys[<int>MOST_FEATURES]
    cdef int visit, first, length, i, j, n, count
    cdef size_t slot
    cdef float error
    for visit in range(visits.shape[0]):
        first = start[visits[visit]]
        length = start[visits[visit] + 1] - first
        for i in range(length):
            for j in range(i + 1, min(length, i + 1 + REACH)):
                if answers[first + i, j - i - 1] < 0:
                    continue
                count = list_features(&words[first], &tags[first], length, i, j, keys)
                error = answers[first + i, j - i - 1] - 1 / (1 + expf(-summed(&weights[0], size, keys, count)))
                for n in range(count if abs(error) > 0.01 else 0):
                    slot = keys[n] & (size - 1)
                    squares[slot] += error * error
                    weights[slot] += RATE * error / sqrtf(squares[slot])
    return found

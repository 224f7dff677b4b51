// Dot-product attention, where each query names the rows of keys and values that it sees.
//
// The translations in a beam share their beginnings, so nothing is copied when the beam is reordered.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC push_options
#pragma GCC optimize("O3")
#endif
#if defined(__x86_64__) && defined(__GNUC__) && defined(__GLIBC__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default")))
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#define FOR_EACH_PROCESSOR
#endif

namespace attention {

// The terms are added in one order with any instructions.
ALWAYS_INLINE float dot(const float* one, const float* other, size_t size) {
    size_t k = 0;
#if defined(__GNUC__)
    typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));
    Eight sums = {};
    for (; k + 8 <= size; k += 8) sums += *(const Eight*)(one + k) * *(const Eight*)(other + k);
#else
    float sums[8] = {};
    for (; k + 8 <= size; k += 8)
        for (size_t n = 0; n < 8; n++) sums[n] += one[k + n] * other[k + n];
#endif
    float sum = ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
    for (; k < size; k++) sum += one[k] * other[k];
    return sum;
}

struct Task {
    const float* queries;  // rows x width, where a head has `size` of the width
    const float* memory;   // each row is a key and then its value
    const int32_t* seen;   // rows x count
    float* shares;         // rows x heads x count, which come in as the bias
    float* output;         // rows x width, which comes in as zeros
    size_t rows, heads, size, count;
};

FOR_EACH_PROCESSOR static void attend(const Task& task) {
    const size_t rows = task.rows, heads = task.heads, size = task.size, count = task.count;
    const size_t width = heads * size;
    for (size_t n = 0; n < count; n++)  // outermost, so that a shared key is fetched once
        for (size_t row = 0; row < rows; row++) {
            const float* key = task.memory + task.seen[row * count + n] * 2 * width;
            for (size_t head = 0; head < heads; head++)
                task.shares[(row * heads + head) * count + n] +=
                    dot(task.queries + row * width + head * size, key + head * size, size);
        }
    for (float* shares = task.shares; shares < task.shares + rows * heads * count; shares += count) {
        float top = -INFINITY, total = 0;
        for (size_t n = 0; n < count; n++) top = shares[n] > top ? shares[n] : top;
        for (size_t n = 0; n < count; n++) total += shares[n] = shares[n] < top - 12 ? 0 : expf(shares[n] - top);
        for (size_t n = 0; n < count; n++) shares[n] /= total;
    }
    for (size_t n = 0; n < count; n++)
        for (size_t row = 0; row < rows; row++)
            for (size_t head = 0; head < heads; head++) {
                const float share = task.shares[(row * heads + head) * count + n];
                const float* __restrict value = task.memory + (task.seen[row * count + n] * 2 + 1) * width + head * size;
                float* __restrict output = task.output + row * width + head * size;
                if (share != 0)
                    for (size_t k = 0; k < size; k++) output[k] += share * value[k];
            }
}

}  // namespace attention

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC pop_options
#endif

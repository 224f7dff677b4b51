// Rows of floats times a matrix of 8-bit weights.
//
// A step of the search reads every weight for a handful of rows, so its cost is the matrix's size in
// bytes. Inputs are rounded to 16 bits, not 8, because a few of T5's are far larger than the rest.
// The sums are of integers, and so are the same with any instructions.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC push_options
#pragma GCC optimize("O3")
#endif
#if defined(__x86_64__) && defined(__GNUC__)
#define X86_PRODUCTS
#define INLINE inline __attribute__((always_inline))
#else
#define INLINE inline
#endif

namespace products {

enum { TILE = 6 };

struct Task {
    const float* input;     // rows x inputs
    const int8_t* weights;  // outputs x inputs
    const float* scales;    // one for each output
    float* output;          // rows x outputs
    int rows, inputs, outputs;
};

// Returns what the rounded row must be multiplied by. No sum of its products can overflow.
static INLINE float round_row(const float* row, int inputs, int16_t* rounded) {
    float largest[16] = {1e-20f};
    int k = 0;
    for (; k + 16 <= inputs; k += 16)
        for (int n = 0; n < 16; n++) {
            const float size = row[k + n] < 0 ? -row[k + n] : row[k + n];
            largest[n] = size > largest[n] ? size : largest[n];
        }
    for (; k < inputs; k++) largest[0] = std::max(largest[0], std::fabs(row[k]));
    const float limit = std::min(32000, INT32_MAX / 128 / inputs);
    const float factor = limit / *std::max_element(largest, largest + 16);
    for (k = 0; k < inputs; k++) rounded[k] = int16_t(int32_t(row[k] * factor + 32768.5f) - 32768);
    return 1 / factor;
}

static INLINE void multiply_here(const Task& task) {
    const size_t inputs = task.inputs, padded = (task.rows + TILE - 1) / TILE * TILE;
    std::vector<int16_t> space(padded * inputs + 32);
    int16_t* rounded = space.data() + (-reinterpret_cast<uintptr_t>(space.data()) & 63) / 2;
    std::vector<float> scales(task.rows);
    for (int row = 0; row < task.rows; row++)
        scales[row] = round_row(task.input + row * inputs, inputs, rounded + row * inputs);
    for (int first = 0; first < task.outputs; first += 2) {
        const int second = std::min(first + 1, task.outputs - 1);
        const int8_t *one = task.weights + first * inputs, *other = task.weights + second * inputs;
#if defined(__GNUC__)
        for (size_t k = 0; k < 2 * inputs; k += 64) __builtin_prefetch(one + 4096 + k);
#endif
        for (int top = 0; top < task.rows; top += TILE) {
            const int16_t* tile = rounded + top * inputs;
            int32_t ones[TILE] = {}, others[TILE] = {};
            for (size_t k = 0; k < inputs; k++)
                for (int row = 0; row < TILE; row++) {
                    ones[row] += tile[row * inputs + k] * int16_t(one[k]);
                    others[row] += tile[row * inputs + k] * int16_t(other[k]);
                }
            for (int row = 0; row < TILE && top + row < task.rows; row++) {
                float* output = task.output + size_t(top + row) * task.outputs;
                output[first] = ones[row] * scales[top + row] * task.scales[first];
                output[second] = others[row] * scales[top + row] * task.scales[second];
            }
        }
    }
}

#ifdef X86_PRODUCTS
__attribute__((target("avx2"))) static void multiply_avx2(const Task& task) { multiply_here(task); }
__attribute__((target("avx512bw,avx512vl,avx512vnni"))) static void multiply_vnni(const Task& task) {
    multiply_here(task);
}
#endif

static void multiply(const Task& task) {
#ifdef X86_PRODUCTS
    if (__builtin_cpu_supports("avx512vnni")) return multiply_vnni(task);
    if (__builtin_cpu_supports("avx2")) return multiply_avx2(task);
#endif
    multiply_here(task);
}

}  // namespace products

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC pop_options
#endif

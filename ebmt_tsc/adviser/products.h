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
#include <cstring>
#include <vector>

#if defined(__x86_64__) && defined(__GNUC__)
#define X86_PRODUCTS
#include <immintrin.h>
#endif

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC push_options
#pragma GCC optimize("O3")
#endif

namespace products {

enum { TILE = 6, BLOCK = 32, PAGE = 4096, LINE = 64 };
enum Instructions { PORTABLE, AVX2, VNNI };

struct Task {
    const float* input;     // rows x inputs
    const int8_t* weights;  // blocks of outputs x pairs of inputs x BLOCK x 2, padded
    const float* scales;    // one for each output
    float* output;          // rows x outputs
    int rows, inputs, outputs;
};

// Returns what the rounded row must be multiplied by. No sum of its products can overflow.
static float round_row(const float* row, int inputs, int16_t* rounded) {
    int32_t bits = 0;  // without their signs, floats are ordered as their bits are
    for (int k = 0; k < inputs; k++) {
        int32_t own;
        std::memcpy(&own, row + k, 4);
        own &= INT32_MAX;
        bits = own > bits ? own : bits;
    }
    float largest;
    std::memcpy(&largest, &bits, 4);
    const float factor = std::min(32000, INT32_MAX / 128 / inputs) / std::max(largest, 1e-20f);
    for (int k = 0; k < inputs; k++) rounded[k] = int16_t(int32_t(row[k] * factor + 32768.5f) - 32768);
    return 1 / factor;
}

// Each of these gives the TILE x BLOCK sums of a tile of rows and a block of outputs.
static void sums_portable(const int16_t* tile, const int8_t* block, size_t pairs, int32_t* sums) {
    std::fill_n(sums, TILE * BLOCK, 0);
    for (size_t k = 0; k < pairs; k++, block += 2 * BLOCK) {
        int16_t even[BLOCK], odd[BLOCK];
        for (int n = 0; n < BLOCK; n++) even[n] = block[2 * n], odd[n] = block[2 * n + 1];
        for (int row = 0; row < TILE; row++) {
            const int16_t one = tile[2 * (row * pairs + k)], other = tile[2 * (row * pairs + k) + 1];
            for (int n = 0; n < BLOCK; n++) sums[row * BLOCK + n] += one * even[n] + other * odd[n];
        }
    }
}

#ifdef X86_PRODUCTS
static inline int32_t pair_at(const int16_t* tile, size_t k) {
    int32_t both;
    std::memcpy(&both, tile + 2 * k, 4);
    return both;
}

// Memory is quicker when four pages are read side by side.
static inline __attribute__((always_inline)) void fetch_ahead(const int8_t* block, size_t line) {
    __builtin_prefetch(block + (line / 256 + 1) * 4 * PAGE + line % 4 * PAGE + line % 256 / 4 * LINE, 0, 2);
}

__attribute__((target("avx2")))
static void sums_avx2(const int16_t* tile, const int8_t* block, size_t pairs, int32_t* sums) {
    for (int half = 0; half < 2; half++) {
        __m256i low[TILE] = {}, high[TILE] = {};
        for (size_t k = 0; k < pairs; k++) {
            const int8_t* at = block + (2 * k + half) * BLOCK;
            if (k % 2) fetch_ahead(block, (half * pairs + k) / 2);
            const __m256i one = _mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i*)at));
            const __m256i other = _mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i*)at + 1));
#pragma GCC unroll 6
            for (int row = 0; row < TILE; row++) {
                const __m256i x = _mm256_set1_epi32(pair_at(tile, row * pairs + k));
                low[row] = _mm256_add_epi32(low[row], _mm256_madd_epi16(x, one));
                high[row] = _mm256_add_epi32(high[row], _mm256_madd_epi16(x, other));
            }
        }
#pragma GCC unroll 6
        for (int row = 0; row < TILE; row++) {
            _mm256_storeu_si256((__m256i*)(sums + row * BLOCK) + 2 * half, low[row]);
            _mm256_storeu_si256((__m256i*)(sums + row * BLOCK) + 2 * half + 1, high[row]);
        }
    }
}

__attribute__((target("avx512bw,avx512vnni")))
static void sums_vnni(const int16_t* tile, const int8_t* block, size_t pairs, int32_t* sums) {
    __m512i low[TILE] = {}, high[TILE] = {};
    for (size_t k = 0; k < pairs; k++) {
        fetch_ahead(block, k);
        const __m512i one = _mm512_cvtepi8_epi16(_mm256_loadu_si256((const __m256i*)block + 2 * k));
        const __m512i other = _mm512_cvtepi8_epi16(_mm256_loadu_si256((const __m256i*)block + 2 * k + 1));
#pragma GCC unroll 6
        for (int row = 0; row < TILE; row++) {
            const __m512i x = _mm512_set1_epi32(pair_at(tile, row * pairs + k));
            low[row] = _mm512_dpwssd_epi32(low[row], x, one);
            high[row] = _mm512_dpwssd_epi32(high[row], x, other);
        }
    }
#pragma GCC unroll 6
    for (int row = 0; row < TILE; row++) {
        _mm512_storeu_si512(sums + row * BLOCK, low[row]);
        _mm512_storeu_si512(sums + row * BLOCK + BLOCK / 2, high[row]);
    }
}
#endif

static int best_instructions() {
#ifdef X86_PRODUCTS
    if (__builtin_cpu_supports("avx2")) return __builtin_cpu_supports("avx512vnni") ? VNNI : AVX2;
#endif
    return PORTABLE;
}

static void multiply(const Task& task, int instructions) {
    auto sums_of = sums_portable;
#ifdef X86_PRODUCTS
    if (instructions != PORTABLE) sums_of = instructions == VNNI ? sums_vnni : sums_avx2;
#endif
    const size_t inputs = task.inputs, pairs = (inputs + 1) / 2;
    std::vector<int16_t> rounded((task.rows + TILE - 1) / TILE * TILE * 2 * pairs);
    std::vector<float> scales(task.rows);
    for (int row = 0; row < task.rows; row++)
        scales[row] = round_row(task.input + row * inputs, inputs, &rounded[row * 2 * pairs]);
    for (int first = 0; first < task.outputs; first += BLOCK)
        for (int top = 0; top < task.rows; top += TILE) {
            int32_t sums[TILE * BLOCK];
            sums_of(&rounded[top * 2 * pairs], task.weights + first * 2 * pairs, pairs, sums);
            const int width = std::min<int>(BLOCK, task.outputs - first);
            for (int row = top; row < std::min(top + TILE, task.rows); row++) {
                float* output = task.output + size_t(row) * task.outputs + first;
                const float scale = scales[row];
                for (int n = 0; n < width; n++)
                    output[n] = sums[(row - top) * BLOCK + n] * scale * task.scales[first + n];
            }
        }
}

}  // namespace products

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC pop_options
#endif

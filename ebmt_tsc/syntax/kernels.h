// The arithmetic of the compact parser's layers, for each width of vector instructions.
//
// BLAS rearranges a matrix at every product, which costs more than the product itself when there
// are only a few rows. Here it is rearranged once, into panels of PANEL columns. Each sum is taken
// in the same order whatever the instructions and the number of rows, and so rounds alike.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define X86_KERNELS
#define INLINE inline __attribute__((always_inline))
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#define FOR_AVX512 __attribute__((target("avx512f")))
#else
#define INLINE inline
#endif

namespace kernels {

enum Instructions { PORTABLE, AVX2, AVX512 };
enum { PANEL = 64, TILE_ROWS = 6 };

// One vector to multiply, and the place for its product.
struct Row {
    const float* input;
    float* output;
};

// `panels` is panel x input x PANEL, aligned to 64 bytes. It and `bias` are padded with zeros.
struct Matrix {
    const float* panels;
    const float* bias;
    int inputs, outputs;
};

// exp(-x), to about 1e-7, in steps that a compiler can vectorise. Two of them multiply safely.
static INLINE float decay(float x) {
    x = x < -30.f ? -30.f : x;
    x = x > 30.f ? 30.f : x;
    // exp(-x) = 2^n exp(r). Adding 1.5 * 2^23 rounds n, and leaves it in the lowest bits.
    const float rounder = 12582912.f, shifted = x * -1.44269504f + rounder;
    const float r = (shifted - rounder) * -0.693147181f - x;
    const float tail = 1.f / 6 + r * (1.f / 24 + r * (1.f / 120 + r * (1.f / 720)));
    float value = 1.f + r * (1.f + r * (0.5f + r * tail));
    uint32_t n, bits;
    std::memcpy(&n, &shifted, sizeof n);
    std::memcpy(&bits, &value, sizeof bits);
    bits += n << 23;
    std::memcpy(&value, &bits, sizeof value);
    return value;
}

// logistic(gate) tanh(x), with one division.
static INLINE float gated(float gate, float x) {
    const float twice = decay(x + x);
    return (1.f - twice) / ((1.f + twice) * (1.f + decay(gate)));
}

#define CELL_PARAMETERS                                                                      \
    int size, const float *__restrict own, const float *__restrict recurrent,                \
        const float *__restrict before, float *__restrict cell, float *__restrict output
#define CELL_ARGUMENTS size, own, recurrent, before, cell, output

// An LSTM's step. Its gates are `own` + `recurrent`, in torch's order: input, forget, cell, output.
// Python compiles with -fwrapv, under which `int` indexes would be loaded one at a time.
static INLINE void cell_portable(CELL_PARAMETERS) {
    for (std::ptrdiff_t i = 0, f = size; i < size; i++, f++)
        cell[i] = before[i] / (1.f + decay(own[f] + recurrent[f]));
    for (std::ptrdiff_t i = 0, g = 2 * size; i < size; i++, g++)
        cell[i] += gated(own[i] + recurrent[i], own[g] + recurrent[g]);
    for (std::ptrdiff_t i = 0, o = 3 * size; i < size; i++, o++)
        output[i] = gated(own[o] + recurrent[o], cell[i]);
}

#ifdef X86_KERNELS

FOR_AVX2 static void cell_avx2(CELL_PARAMETERS) { cell_portable(CELL_ARGUMENTS); }
FOR_AVX512 static void cell_avx512(CELL_PARAMETERS) { cell_portable(CELL_ARGUMENTS); }

// Defines NAME<ROWS>, which multiplies ROWS rows by one panel, keeping ROWS x VECTORS sums in
// registers, and writes them from `column` on.
#define DEFINE_TILE(NAME, TARGET, Vector, OP, LANES, VECTORS)                                 \
    template <int ROWS>                                                                       \
    TARGET static void NAME(const float* panel, const float* bias, int inputs,                \
                            const Row* rows, int column) {                                    \
        for (int first = 0; first < PANEL; first += LANES * VECTORS) {                        \
            Vector sums[ROWS][VECTORS], weights[VECTORS];                                     \
            for (int r = 0; r < ROWS; r++)                                                    \
                for (int v = 0; v < VECTORS; v++)                                             \
                    sums[r][v] = OP##_loadu_ps(bias + first + v * LANES);                     \
            for (std::ptrdiff_t k = 0; k < inputs; k++) {                                     \
                for (int v = 0; v < VECTORS; v++)                                             \
                    weights[v] = OP##_load_ps(panel + k * PANEL + first + v * LANES);         \
                for (int r = 0; r < ROWS; r++) {                                              \
                    const Vector x = OP##_set1_ps(rows[r].input[k]);                          \
                    for (int v = 0; v < VECTORS; v++)                                         \
                        sums[r][v] = OP##_fmadd_ps(x, weights[v], sums[r][v]);                \
                }                                                                             \
            }                                                                                 \
            for (int r = 0; r < ROWS; r++)                                                    \
                for (int v = 0; v < VECTORS; v++)                                             \
                    OP##_storeu_ps(rows[r].output + column + first + v * LANES, sums[r][v]);  \
        }                                                                                     \
    }

DEFINE_TILE(tile_avx2, FOR_AVX2, __m256, _mm256, 8, (ROWS == 1 ? 8 : ROWS == 2 ? 4 : 2))
DEFINE_TILE(tile_avx512, FOR_AVX512, __m512, _mm512, 16, 4)

using Tile = void (*)(const float*, const float*, int, const Row*, int);
static const Tile TILES[][TILE_ROWS] = {
    {tile_avx2<1>, tile_avx2<2>, tile_avx2<3>, tile_avx2<4>, tile_avx2<5>, tile_avx2<6>},
    {tile_avx512<1>, tile_avx512<2>, tile_avx512<3>, tile_avx512<4>, tile_avx512<5>,
     tile_avx512<6>},
};

static inline Instructions best_instructions() {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return PORTABLE;
    return __builtin_cpu_supports("avx512f") ? AVX512 : AVX2;
}

static inline void cell(Instructions with, CELL_PARAMETERS) {
    (with == AVX512 ? cell_avx512 : with == AVX2 ? cell_avx2 : cell_portable)(CELL_ARGUMENTS);
}

// Sets each row's output to input x matrix + bias. Not for PORTABLE, whose products are BLAS's.
static inline void multiply(Instructions with, const Matrix& matrix, const Row* rows, int count) {
    const int block = 16 * TILE_ROWS;  // so many inputs stay in the cache for all the panels
    float padded[TILE_ROWS][PANEL];
    Row aside[TILE_ROWS];
    for (int start = 0; start < count; start += block)
        for (int column = 0; column < matrix.outputs; column += PANEL) {
            const float* panel = matrix.panels + std::ptrdiff_t(column) * matrix.inputs;
            const int width = matrix.outputs - column, end = std::min(count, start + block);
            for (int first = start; first < end; first += TILE_ROWS) {
                const int height = std::min<int>(TILE_ROWS, end - first);
                const Tile tile = TILES[with - AVX2][height - 1];
                if (width >= PANEL) {
                    tile(panel, matrix.bias + column, matrix.inputs, rows + first, column);
                    continue;
                }
                for (int r = 0; r < height; r++) aside[r] = {rows[first + r].input, padded[r]};
                tile(panel, matrix.bias + column, matrix.inputs, aside, 0);
                for (int r = 0; r < height; r++)
                    std::copy_n(padded[r], width, rows[first + r].output + column);
            }
        }
}

#else

static inline Instructions best_instructions() { return PORTABLE; }
static inline void cell(Instructions, CELL_PARAMETERS) { cell_portable(CELL_ARGUMENTS); }
static inline void multiply(Instructions, const Matrix&, const Row*, int) {}

#endif

}  // namespace kernels

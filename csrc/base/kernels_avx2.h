/* The kernels of kernels.h with AVX2 and FMA. Included by kernels.c alone. */
#ifndef GBI_KERNELS_AVX2_H
#define GBI_KERNELS_AVX2_H

#include <immintrin.h>
#include <math.h>

#include "compiler.h"
#include "kernels.h"

typedef __m256d Four;

#define LOAD _mm256_loadu_pd
#define STORE _mm256_storeu_pd
#define SPREAD _mm256_set1_pd
#define ADD_PRODUCT(sum, a, b) _mm256_fmadd_pd(a, b, sum)
#define SUBTRACT_PRODUCT(sum, a, b) _mm256_fnmadd_pd(a, b, sum)

/* The larger, or the smaller, of |a| and b. Where a is NaN, that is b. */
GBI_AVX2 GBI_INLINE Four extreme(Four a, Four b, bool largest)
{
    a = _mm256_andnot_pd(SPREAD(-0.0), a);
    return largest ? _mm256_max_pd(a, b) : _mm256_min_pd(a, b);
}

GBI_AVX2 GBI_INLINE double extreme_lane(Four a, bool largest)
{
    a = extreme(a, _mm256_permute2f128_pd(a, a, 1), largest);
    return extreme(a, _mm256_permute_pd(a, 1), largest)[0];
}

/* n is a multiple of 4. */
GBI_AVX2 static double largest_ratio_avx2(int n, const Scalar *x, const double *y, double shift)
{
    Four most = SPREAD(0.0);
    for (int k = 0; k < n; k += 4)
        most = extreme(LOAD(x + k) / (LOAD(y + k) + SPREAD(shift)), most, true);
    return extreme_lane(most, true);
}

GBI_AVX2 static double largest_avx2(int n, const Scalar *x)
{
    Four even = SPREAD(0.0), odd = even;
    int i = 0;
    for (; i + 8 <= n; i += 8) {
        even = extreme(LOAD(x + i), even, true);
        odd = extreme(LOAD(x + i + 4), odd, true);
    }
    for (; i < n; i++)
        even = extreme(SPREAD(x[i]), even, true);
    return extreme_lane(extreme(even, odd, true), true);
}

/* n is a multiple of 8. A zero is made NaN, so that the minimum passes over it. */
GBI_AVX2 static Range range_avx2(int n, const Scalar *x)
{
    Four least = SPREAD(INFINITY), most = SPREAD(0.0), zeros = most, nans = most;
    for (int i = 0; i < n; i += 8) {
        Four a = LOAD(x + i), b = LOAD(x + i + 4);
        Four a_zero = _mm256_cmp_pd(a, SPREAD(0.0), _CMP_EQ_OQ),
             b_zero = _mm256_cmp_pd(b, SPREAD(0.0), _CMP_EQ_OQ);
        least = extreme(_mm256_or_pd(a, a_zero), extreme(_mm256_or_pd(b, b_zero), least, false), false);
        most = extreme(a, extreme(b, most, true), true);
        zeros = _mm256_or_pd(zeros, _mm256_or_pd(a_zero, b_zero));
        nans = _mm256_or_pd(nans, _mm256_cmp_pd(a, b, _CMP_UNORD_Q));
    }
    return (Range){extreme_lane(least, false), _mm256_movemask_pd(nans) ? INFINITY : extreme_lane(most, true),
                   _mm256_movemask_pd(zeros) != 0};
}

/* With y_is_zero, y is not read. */
GBI_AVX2 static double dot_avx2(int n, const Scalar *x, const Scalar *y, bool y_is_zero)
{
    Four zero = SPREAD(0.0), part[4] = {zero, zero, zero, zero};
    int i = 0;
    for (; i + 16 <= n; i += 16)
        for (int k = 0; k < 4; k++)
            part[k] = ADD_PRODUCT(part[k], LOAD(x + i + 4 * k), y_is_zero ? zero : LOAD(y + i + 4 * k));
    for (; i + 4 <= n; i += 4)
        part[0] = ADD_PRODUCT(part[0], LOAD(x + i), y_is_zero ? zero : LOAD(y + i));
    Four all = (part[0] + part[1]) + (part[2] + part[3]);
    double sum = (all[0] + all[1]) + (all[2] + all[3]);
    for (; i < n; i++)
        sum += x[i] * (y_is_zero ? 0.0 : y[i]);
    return sum;
}

/* n is a multiple of 8. */
GBI_AVX2 static Scalar dot_and_largest_avx2(int n, const Scalar *x, const Scalar *y, double *largest)
{
    Four sum[2] = {SPREAD(0.0), SPREAD(0.0)}, most[2] = {SPREAD(0.0), SPREAD(0.0)};
    for (int i = 0; i < n; i += 8)
        for (int k = 0; k < 2; k++) {
            sum[k] = ADD_PRODUCT(sum[k], LOAD(x + i + 4 * k), LOAD(y + i + 4 * k));
            most[k] = extreme(LOAD(y + i + 4 * k), most[k], true);
        }
    *largest = extreme_lane(extreme(most[0], most[1], true), true);
    Four all = sum[0] + sum[1];
    return (all[0] + all[1]) + (all[2] + all[3]);
}

/* The positions of the bits of each 4-bit mask. */
static const int set_bits[16][4] = {{0, 0, 0, 0}, {0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0},
                                    {2, 0, 0, 0}, {0, 2, 0, 0}, {1, 2, 0, 0}, {0, 1, 2, 0},
                                    {3, 0, 0, 0}, {0, 3, 0, 0}, {1, 3, 0, 0}, {0, 1, 3, 0},
                                    {2, 3, 0, 0}, {0, 2, 3, 0}, {1, 2, 3, 0}, {0, 1, 2, 3}};

GBI_AVX2 GBI_INLINE Four nonzero_lanes(Four x)
{
    return _mm256_cmp_pd(x, SPREAD(0.0), _CMP_NEQ_UQ);
}

/* Writes first + the positions in mask, and up to four entries in all. */
GBI_AVX2 GBI_INLINE void list_lanes(int mask, int first, int *index)
{
    __m128i lanes = _mm_loadu_si128((const __m128i *)set_bits[mask]);
    _mm_storeu_si128((__m128i *)index, _mm_add_epi32(lanes, _mm_set1_epi32(first)));
}

/* In these two, n is a multiple of 4. */
GBI_AVX2 static int list_nonzeros_avx2(int n, const Scalar *x, int *index)
{
    int count = 0;
    for (int k = 0; k < n; k += 4) {
        int mask = _mm256_movemask_pd(nonzero_lanes(LOAD(x + k)));
        list_lanes(mask, k, index + count);
        count += __builtin_popcount((unsigned)mask);
    }
    return count;
}

GBI_AVX2 static int gather_avx2(int n, const Scalar *x, const int *from, const Scalar *scale, int *index,
                                Scalar *y)
{
    int count = 0;
    for (int k = 0; k < n; k += 4) {
        Four found =
            _mm256_set_pd(x[from[k + 3]], x[from[k + 2]], x[from[k + 1]], x[from[k]]) * LOAD(scale + k);
        Four keep = nonzero_lanes(found);
        STORE(y + k, _mm256_and_pd(found, keep));
        int mask = _mm256_movemask_pd(keep);
        list_lanes(mask, k, index + count);
        count += __builtin_popcount((unsigned)mask);
    }
    return count;
}

GBI_AVX2 static void subtract_multiple_avx2(int n, double a, const Scalar *x, Scalar *y)
{
    int i = 0;
    for (; i + 4 <= n; i += 4)
        STORE(y + i, SUBTRACT_PRODUCT(LOAD(y + i), SPREAD(a), LOAD(x + i)));
    for (; i < n; i++)
        y[i] = fma(-a, x[i], y[i]);
}

GBI_AVX2 static void rotate_avx2(int n, double c, double s, Scalar *x, Scalar *y)
{
    int i = 0;
    for (; i + 4 <= n; i += 4) {
        Four first = LOAD(x + i), second = LOAD(y + i);
        STORE(x + i, ADD_PRODUCT(SPREAD(c) * first, SPREAD(s), second));
        STORE(y + i, SUBTRACT_PRODUCT(SPREAD(c) * second, SPREAD(s), first));
    }
    for (; i < n; i++) {
        double old = x[i];
        x[i] = fma(s, y[i], c * old);
        y[i] = fma(-s, old, c * y[i]);
    }
}

GBI_AVX2 static void subtract_columns_avx2(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x,
                                           Scalar *y)
{
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
        double x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
        if (fabs(x0) + fabs(x1) + fabs(x2) + fabs(x3) == 0.0)
            continue;
        const double *a0 = a + j * ld, *a1 = a0 + ld, *a2 = a1 + ld, *a3 = a2 + ld;
        int i = 0;
        for (; i + 4 <= rows; i += 4) {
            Four sum = SUBTRACT_PRODUCT(LOAD(y + i), SPREAD(x0), LOAD(a0 + i));
            sum = SUBTRACT_PRODUCT(sum, SPREAD(x1), LOAD(a1 + i));
            sum = SUBTRACT_PRODUCT(sum, SPREAD(x2), LOAD(a2 + i));
            STORE(y + i, SUBTRACT_PRODUCT(sum, SPREAD(x3), LOAD(a3 + i)));
        }
        for (; i < rows; i++)
            y[i] = fma(-x3, a3[i], fma(-x2, a2[i], fma(-x1, a1[i], fma(-x0, a0[i], y[i]))));
    }
    for (; j < columns; j++)
        if (x[j] != 0.0)
            subtract_multiple_avx2(rows, x[j], a + j * ld, y);
}

GBI_AVX2 static void subtract_dots_avx2(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x,
                                        Scalar *y)
{
    for (int j = 0; j < columns; j += 4) {
        int count = min_int(4, columns - j); /* a short last group repeats its first column */
        const double *a0 = a + j * ld, *a1 = a0 + (count > 1) * ld;
        const double *a2 = a0 + (count > 2) * 2 * ld, *a3 = a0 + (count > 3) * 3 * ld;
        Four s0 = SPREAD(0.0), s1 = s0, s2 = s0, s3 = s0;
        int i = 0;
        for (; i + 4 <= rows; i += 4) {
            Four part = LOAD(x + i);
            s0 = ADD_PRODUCT(s0, part, LOAD(a0 + i));
            s1 = ADD_PRODUCT(s1, part, LOAD(a1 + i));
            s2 = ADD_PRODUCT(s2, part, LOAD(a2 + i));
            s3 = ADD_PRODUCT(s3, part, LOAD(a3 + i));
        }
        Four front = _mm256_hadd_pd(s0, s1), back = _mm256_hadd_pd(s2, s3);
        Four sums = _mm256_permute2f128_pd(front, back, 0x20) + _mm256_permute2f128_pd(front, back, 0x31);
        for (; i < rows; i++)
            sums = ADD_PRODUCT(sums, SPREAD(x[i]), _mm256_set_pd(a3[i], a2[i], a1[i], a0[i]));
        for (int k = 0; k < count; k++)
            y[j + k] -= sums[k];
    }
}

/* A tile of C stays in 12 registers; a chunk of A, packed tile by tile, stays in the first cache. A small A
 * does so unpacked. */
enum { TILE_ROWS = 12, TILE_COLUMNS = 4, CHUNK_ROWS = 8 * TILE_ROWS, UNPACKED_ENTRIES = 1024 };

/* For a tile of that many registers in height. */
GBI_AVX2 GBI_INLINE void subtract_tile(int height, int depth, const Scalar *a, size_t a_ld, const Scalar *b,
                                       Scalar *c, size_t ld)
{
    Four sum[TILE_COLUMNS][3];
    for (int j = 0; j < TILE_COLUMNS; j++)
        for (int i = 0; i < height; i++)
            sum[j][i] = LOAD(c + j * ld + 4 * i);
    for (int k = 0; k < depth; k++, a += a_ld)
#pragma GCC unroll 4
        for (int j = 0; j < TILE_COLUMNS; j++)
#pragma GCC unroll 3
            for (int i = 0; i < height; i++)
                sum[j][i] = SUBTRACT_PRODUCT(sum[j][i], SPREAD(b[j * ld + k]), LOAD(a + 4 * i));
    for (int j = 0; j < TILE_COLUMNS; j++)
        for (int i = 0; i < height; i++)
            STORE(c + j * ld + 4 * i, sum[j][i]);
}

/* The tiles of some columns of C. Those of A are tile_step apart. */
GBI_AVX2 GBI_INLINE void subtract_tiles(int rows, int columns, int depth, const Scalar *a, size_t a_ld,
                                        int tile_step, const Scalar *b, Scalar *c, size_t ld)
{
    for (int j = 0; j < columns; j += TILE_COLUMNS, b += TILE_COLUMNS * ld, c += TILE_COLUMNS * ld) {
        const double *tile = a;
        int i = 0;
        for (; i + TILE_ROWS <= rows; i += TILE_ROWS, tile += tile_step)
            subtract_tile(3, depth, tile, a_ld, b, c + i, ld);
        if (rows - i == 8)
            subtract_tile(2, depth, tile, a_ld, b, c + i, ld);
        else if (rows - i == 4)
            subtract_tile(1, depth, tile, a_ld, b, c + i, ld);
    }
}

GBI_AVX2 static void subtract_product_avx2(int rows, int columns, int depth, const Scalar *a, const Scalar *b,
                                           Scalar *c, size_t ld)
{
    _Alignas(32) double packed[CHUNK_ROWS * GBI_PANEL];
    int tiled = columns - columns % TILE_COLUMNS;
    if (rows * depth <= UNPACKED_ENTRIES)
        subtract_tiles(rows, tiled, depth, a, ld, TILE_ROWS, b, c, ld);
    for (int top = 0; top < rows && rows * depth > UNPACKED_ENTRIES; top += CHUNK_ROWS) {
        int height = min_int(CHUNK_ROWS, rows - top);
        for (int k = 0; k < depth; k++)
            for (int i = 0; i < height; i += TILE_ROWS)
                for (int part = 0; part < min_int(TILE_ROWS, height - i); part += 4)
                    STORE(packed + i * depth + k * TILE_ROWS + part, LOAD(a + k * ld + top + i + part));
        subtract_tiles(height, tiled, depth, packed, TILE_ROWS, TILE_ROWS * depth, b, c + top, ld);
    }
    for (int j = tiled; j < columns; j++)
        subtract_columns_avx2(rows, depth, a, ld, b + j * ld, c + j * ld);
}

#endif

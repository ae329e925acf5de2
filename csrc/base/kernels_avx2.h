/* The kernels of kernels.h with AVX2 and FMA. Included by kernels.c alone. */
#ifndef GBI_KERNELS_AVX2_H
#define GBI_KERNELS_AVX2_H

#include "kernels.h"
#include "pack.h"
#include "pair.h"

GBI_AVX2 static double largest_avx2(int n, const Scalar *x)
{
    Pack even = SPREAD(0.0), odd = even;
    int i = 0;
    for (; i + 2 * PACK <= n; i += 2 * PACK) {
        even = extreme(sizes_of(load_pack(x + i)), even, true);
        odd = extreme(sizes_of(load_pack(x + i + PACK)), odd, true);
    }
    for (; i < n; i++)
        even = extreme(SPREAD(size_of(x[i])), even, true);
    return extreme_lane(extreme(even, odd, true), true);
}

/* n is a multiple of 8. A zero is made NaN, so that the minimum passes over it. */
GBI_AVX2 static Range range_avx2(int n, const Scalar *x)
{
    Pack least = SPREAD(INFINITY), most = SPREAD(0.0), zeros = most, nans = most;
    for (int i = 0; i < n; i += 2 * PACK) {
        Pack a = sizes_of(load_pack(x + i)), b = sizes_of(load_pack(x + i + PACK));
        Pack a_zero = _mm256_cmp_pd(a, SPREAD(0.0), _CMP_EQ_OQ),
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
GBI_AVX2 static Scalar dot_avx2(int n, const Scalar *x, const Scalar *y, bool y_is_zero)
{
    Pack zero = SPREAD(0.0), part[4] = {zero, zero, zero, zero};
    int i = 0;
    for (; i + 4 * PACK <= n; i += 4 * PACK)
        for (int k = 0; k < 4; k++)
            part[k] = plus_products(part[k], load_pack(x + i + PACK * k),
                                    y_is_zero ? zero : load_pack(y + i + PACK * k));
    for (; i + PACK <= n; i += PACK)
        part[0] = plus_products(part[0], load_pack(x + i), y_is_zero ? zero : load_pack(y + i));
    Scalar sum = sum_of((part[0] + part[1]) + (part[2] + part[3]));
    for (; i < n; i++)
        sum += x[i] * (y_is_zero ? 0.0 : y[i]);
    return sum;
}

/* n is a multiple of 8. */
GBI_AVX2 static Scalar dot_and_largest_avx2(int n, const Scalar *x, const Scalar *y, double *largest)
{
    Pack sum[2] = {SPREAD(0.0), SPREAD(0.0)}, most[2] = {SPREAD(0.0), SPREAD(0.0)};
    for (int i = 0; i < n; i += 2 * PACK)
        for (int k = 0; k < 2; k++) {
            sum[k] = plus_products(sum[k], load_pack(x + i + PACK * k), load_pack(y + i + PACK * k));
            most[k] = extreme(sizes_of(load_pack(y + i + PACK * k)), most[k], true);
        }
    *largest = extreme_lane(extreme(most[0], most[1], true), true);
    return sum_of(sum[0] + sum[1]);
}

GBI_AVX2 GBI_INLINE Pack nonzero_lanes(Pack x)
{
    return _mm256_cmp_pd(x, SPREAD(0.0), _CMP_NEQ_UQ);
}

/* n is a multiple of 4. */
GBI_AVX2 static int count_nonzeros_avx2(int n, const Scalar *x)
{
    int lanes = 0;
    for (int k = 0; k < n; k += PACK)
        lanes += __builtin_popcount((unsigned)_mm256_movemask_pd(nonzero_lanes(sizes_of(load_pack(x + k)))));
    return lanes / (4 / PACK);
}

#ifndef GBI_COMPLEX /* these pair each value with one index */

/* For each mask of eight bits, the positions of those that are set, a byte each. */
#define PUSH(rest, mask, k) ((rest) << 8 * ((mask) >> k & 1) | k * ((mask) >> k & 1))
#define BITS(m)                                                                                              \
    PUSH(PUSH(PUSH(PUSH(PUSH(PUSH(PUSH(PUSH(0ull, m, 7), m, 6), m, 5), m, 4), m, 3), m, 2), m, 1), m, 0)
#define BITS_4(m) BITS(m), BITS(m + 1), BITS(m + 2), BITS(m + 3)
#define BITS_16(m) BITS_4(m), BITS_4(m + 4), BITS_4(m + 8), BITS_4(m + 12)
#define BITS_64(m) BITS_16(m), BITS_16(m + 16), BITS_16(m + 32), BITS_16(m + 48)
static const uint64_t set_bits[256] = {BITS_64(0), BITS_64(64), BITS_64(128), BITS_64(192)};

GBI_AVX2 GBI_INLINE unsigned char nonzero_mask(Pack front, Pack back)
{
    int low = _mm256_movemask_pd(nonzero_lanes(front)), high = _mm256_movemask_pd(nonzero_lanes(back));
    return (unsigned char)(low | high << 4);
}

/* The sum turns -0 into 0. */
GBI_AVX2 GBI_INLINE Pack gather_scaled(const Scalar *x, const int *from, const Scalar *scale, Scalar *y)
{
    Pack found = _mm256_set_m128d(gather_pair(x, places_at(from + 2)), gather_pair(x, places_at(from)));
    store_pack(y, found = plus_products(SPREAD(0.0), found, load_pack(scale)));
    return found;
}

/* Lists the non-zeros of x, or those of the y that it gathers. n is a multiple of 8. A stretch of masks comes
 * first, since stores whose place depends on the values would hold up the loads. */
GBI_AVX2 GBI_INLINE int list_by_masks(int n, const Scalar *x, const int *from, const Scalar *scale,
                                      int *index, Scalar *y, bool gathers)
{
    enum { STRETCH = 256 };
    unsigned char mask[STRETCH];
    int *next = index;
    __m256i first = _mm256_setzero_si256();
    for (ptrdiff_t k = 0; k < n;) {
        ptrdiff_t count = min_int((int)(n - k) / 8, STRETCH);
        for (ptrdiff_t t = 0; t < count; t++, k += 8)
            mask[t] = gathers ? nonzero_mask(gather_scaled(x, from + k, scale + k, y + k),
                                             gather_scaled(x, from + k + 4, scale + k + 4, y + k + 4))
                              : nonzero_mask(load_pack(x + k), load_pack(x + k + 4));
        for (ptrdiff_t t = 0; t < count; t++) {
            __m256i positions = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)(set_bits + mask[t])));
            unsigned found = (unsigned)__builtin_popcount(mask[t]);
            _mm256_storeu_si256((__m256i *)next, _mm256_add_epi32(first, positions));
            first = _mm256_add_epi32(first, _mm256_set1_epi32(8));
            next += found;
        }
    }
    return (int)(next - index);
}

GBI_AVX2 static int list_nonzeros_avx2(int n, const Scalar *x, int *index)
{
    return list_by_masks(n, x, NULL, NULL, index, NULL, false);
}

GBI_AVX2 static int gather_avx2(int n, const Scalar *x, const int *from, const Scalar *scale, int *index,
                                Scalar *y)
{
    return list_by_masks(n, x, from, scale, index, y, true);
}

#endif

GBI_AVX2 static void subtract_multiple_avx2(int n, Scalar a, const Scalar *x, Scalar *y)
{
    int i = 0;
    for (; i + PACK <= n; i += PACK)
        store_pack(y + i, minus_multiple(load_pack(y + i), a, load_pack(x + i)));
    for (; i < n; i++)
        y[i] = minus_product(y[i], a, x[i]);
}

/* n is a multiple of 4. */
GBI_AVX2 static void rotate_avx2(int n, Scalar c, Scalar s, Scalar *x, Scalar *y)
{
    for (int i = 0; i < n; i += PACK) {
        Pack first = load_pack(x + i), second = load_pack(y + i), zero = SPREAD(0.0);
        store_pack(x + i, minus_multiple(minus_multiple(zero, -c, first), -s, second));
        store_pack(y + i, minus_multiple(minus_multiple(zero, -conjugate(c), second), conjugate(s), first));
    }
}

GBI_AVX2 static void subtract_columns_avx2(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x,
                                           Scalar *y)
{
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
        Scalar x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
        if (size_of(x0) + size_of(x1) + size_of(x2) + size_of(x3) == 0.0)
            continue;
        const Scalar *a0 = a + j * ld, *a1 = a0 + ld, *a2 = a1 + ld, *a3 = a2 + ld;
        int i = 0;
        for (; i + PACK <= rows; i += PACK) {
            Pack sum = minus_multiple(load_pack(y + i), x0, load_pack(a0 + i));
            sum = minus_multiple(sum, x1, load_pack(a1 + i));
            sum = minus_multiple(sum, x2, load_pack(a2 + i));
            store_pack(y + i, minus_multiple(sum, x3, load_pack(a3 + i)));
        }
        for (; i < rows; i++) {
            Scalar sum = minus_product(minus_product(y[i], x0, a0[i]), x1, a1[i]);
            y[i] = minus_product(minus_product(sum, x2, a2[i]), x3, a3[i]);
        }
    }
    for (; j < columns; j++)
        if (x[j] != 0.0)
            subtract_multiple_avx2(rows, x[j], a + j * ld, y);
}

GBI_AVX2 static void subtract_dots_avx2(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x,
                                        Scalar *y)
{
    for (int j = 0; j < columns; j += 4) {
        int count = min_int(4, columns - j), i = 0;
        const Scalar *column[4];
        Pack part[4];
        Scalar sum[4];
        for (int k = 0; k < 4; k++) { /* a short last group repeats its first column */
            column[k] = a + (j + (k < count ? k : 0)) * ld;
            part[k] = SPREAD(0.0);
        }
        for (; i + PACK <= rows; i += PACK)
            for (int k = 0; k < 4; k++)
                part[k] = plus_products(part[k], load_pack(x + i), load_pack(column[k] + i));
        store_sums(sum, part);
        for (; i < rows; i++)
            for (int k = 0; k < 4; k++)
                sum[k] = minus_product(sum[k], -x[i], column[k][i]);
        for (int k = 0; k < count; k++)
            y[j + k] -= sum[k];
    }
}

/* A tile of C stays in registers; a chunk of A, packed tile by tile, stays in the first cache. A small A
 * does so unpacked. */
enum {
    TILE_ROWS = TILE_PACKS * PACK,
    TILE_COLUMNS = 4,
    CHUNK_ROWS = 24 * PACK,
    UNPACKED_ENTRIES = 256 * PACK
};

/* For a tile of that many registers in height. */
GBI_AVX2 GBI_INLINE void subtract_tile(int height, int depth, const Scalar *a, size_t a_ld, const Scalar *b,
                                       Scalar *c, size_t ld)
{
    Pack sum[TILE_COLUMNS][3];
    for (int j = 0; j < TILE_COLUMNS; j++)
        for (int i = 0; i < height; i++)
            sum[j][i] = load_pack(c + j * ld + PACK * i);
    for (int k = 0; k < depth; k++, a += a_ld)
#pragma GCC unroll 4
        for (int j = 0; j < TILE_COLUMNS; j++)
#pragma GCC unroll 3
            for (int i = 0; i < height; i++)
                sum[j][i] = minus_multiple(sum[j][i], b[j * ld + k], load_pack(a + PACK * i));
    for (int j = 0; j < TILE_COLUMNS; j++)
        for (int i = 0; i < height; i++)
            store_pack(c + j * ld + PACK * i, sum[j][i]);
}

/* The tiles of some columns of C. Those of A are tile_step apart. */
GBI_AVX2 GBI_INLINE void subtract_tiles(int rows, int columns, int depth, const Scalar *a, size_t a_ld,
                                        int tile_step, const Scalar *b, Scalar *c, size_t ld)
{
    for (int j = 0; j < columns; j += TILE_COLUMNS, b += TILE_COLUMNS * ld, c += TILE_COLUMNS * ld) {
        const Scalar *tile = a;
        int i = 0;
        for (; i + TILE_ROWS <= rows; i += TILE_ROWS, tile += tile_step)
            subtract_tile(TILE_PACKS, depth, tile, a_ld, b, c + i, ld);
        if (rows - i == 2 * PACK)
            subtract_tile(2, depth, tile, a_ld, b, c + i, ld);
        else if (rows - i == PACK)
            subtract_tile(1, depth, tile, a_ld, b, c + i, ld);
    }
}

GBI_AVX2 static void subtract_product_avx2(int rows, int columns, int depth, const Scalar *a, const Scalar *b,
                                           Scalar *c, size_t ld)
{
    _Alignas(32) Scalar packed[CHUNK_ROWS * GBI_PANEL];
    int tiled = columns - columns % TILE_COLUMNS;
    if (rows * depth <= UNPACKED_ENTRIES)
        subtract_tiles(rows, tiled, depth, a, ld, TILE_ROWS, b, c, ld);
    for (int top = 0; top < rows && rows * depth > UNPACKED_ENTRIES; top += CHUNK_ROWS) {
        int height = min_int(CHUNK_ROWS, rows - top);
        for (int k = 0; k < depth; k++)
            for (int i = 0; i < height; i += TILE_ROWS)
                for (int part = 0; part < min_int(TILE_ROWS, height - i); part += PACK)
                    store_pack(packed + i * depth + k * TILE_ROWS + part,
                               load_pack(a + k * ld + top + i + part));
        subtract_tiles(height, tiled, depth, packed, TILE_ROWS, TILE_ROWS * depth, b, c + top, ld);
    }
    for (int j = tiled; j < columns; j++)
        subtract_columns_avx2(rows, depth, a, ld, b + j * ld, c + j * ld);
}

#endif

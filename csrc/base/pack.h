/* A register of AVX2 as four real or two complex values. */
#ifndef GBI_PACK_H
#define GBI_PACK_H

#include <immintrin.h>

#include "scalar.h"

typedef __m256d Pack;
enum { PACK = sizeof(Pack) / sizeof(Scalar) };

#define SPREAD _mm256_set1_pd

GBI_AVX2 GBI_INLINE Pack load_pack(const Scalar *x)
{
    return _mm256_loadu_pd((const double *)x);
}

GBI_AVX2 GBI_INLINE void store_pack(Scalar *x, Pack values)
{
    _mm256_storeu_pd((double *)x, values);
}

/* Where a is NaN, that is b. */
GBI_AVX2 GBI_INLINE Pack extreme(Pack a, Pack b, bool largest)
{
    return largest ? _mm256_max_pd(a, b) : _mm256_min_pd(a, b);
}

GBI_AVX2 GBI_INLINE double extreme_lane(Pack a, bool largest)
{
    a = extreme(a, _mm256_permute2f128_pd(a, a, 1), largest);
    return extreme(a, _mm256_permute_pd(a, 1), largest)[0];
}

/* All bits set in the values from the given one on, which may lie outside the pack. */
GBI_AVX2 GBI_INLINE Pack values_from(int first)
{
    __m256i number = PACK == 4 ? _mm256_set_epi64x(4, 3, 2, 1) : _mm256_set_epi64x(2, 2, 1, 1);
    return _mm256_castsi256_pd(_mm256_cmpgt_epi64(number, _mm256_set1_epi64x(first)));
}

#ifndef GBI_COMPLEX

/* A tile of a matrix product that is four values by so many packs fills the registers. */
enum { TILE_PACKS = 3 };

GBI_AVX2 GBI_INLINE Pack sizes_of(Pack x)
{
    return _mm256_andnot_pd(SPREAD(-0.0), x);
}

/* sum - a x */
GBI_AVX2 GBI_INLINE Pack minus_multiple(Pack sum, Scalar a, Pack x)
{
    return _mm256_fnmadd_pd(SPREAD(a), x, sum);
}

/* The same for one value, with the same rounding. */
GBI_AVX2 GBI_INLINE Scalar minus_product(Scalar sum, Scalar a, Scalar x)
{
    return fma(-a, x, sum);
}

GBI_AVX2 GBI_INLINE Pack quotients(Pack x, Scalar divisor)
{
    return x / SPREAD(divisor);
}

/* sum + x y, value by value */
GBI_AVX2 GBI_INLINE Pack plus_products(Pack sum, Pack x, Pack y)
{
    return _mm256_fmadd_pd(x, y, sum);
}

GBI_AVX2 GBI_INLINE Scalar sum_of(Pack x)
{
    return (x[0] + x[1]) + (x[2] + x[3]);
}

/* Of four packs. */
GBI_AVX2 GBI_INLINE void store_sums(Scalar *sum, const Pack *x)
{
    Pack front = _mm256_hadd_pd(x[0], x[1]), back = _mm256_hadd_pd(x[2], x[3]);
    store_pack(sum, _mm256_permute2f128_pd(front, back, 0x20) + _mm256_permute2f128_pd(front, back, 0x31));
}

#else

enum { TILE_PACKS = 2 };

/* Each size comes twice. */
GBI_AVX2 GBI_INLINE Pack sizes_of(Pack x)
{
    x = _mm256_andnot_pd(SPREAD(-0.0), x);
    return x + _mm256_permute_pd(x, 5);
}

GBI_AVX2 GBI_INLINE Pack times_i(Pack x)
{
    return _mm256_xor_pd(_mm256_permute_pd(x, 5), _mm256_set_pd(0.0, -0.0, 0.0, -0.0));
}

GBI_AVX2 GBI_INLINE Pack minus_multiple(Pack sum, Scalar a, Pack x)
{
    return _mm256_fnmadd_pd(SPREAD(cimag(a)), times_i(x), _mm256_fnmadd_pd(SPREAD(creal(a)), x, sum));
}

GBI_AVX2 GBI_INLINE Scalar minus_product(Scalar sum, Scalar a, Scalar x)
{
    return from_parts(fma(cimag(a), cimag(x), fma(-creal(a), creal(x), creal(sum))),
                      fma(-cimag(a), creal(x), fma(-creal(a), cimag(x), cimag(sum))));
}

GBI_AVX2 GBI_INLINE Pack quotients(Pack x, Scalar divisor)
{
    return minus_multiple(SPREAD(0.0), -1.0 / divisor, x);
}

GBI_AVX2 GBI_INLINE Pack plus_products(Pack sum, Pack x, Pack y)
{
    return _mm256_fmadd_pd(_mm256_permute_pd(x, 15), times_i(y),
                           _mm256_fmadd_pd(_mm256_movedup_pd(x), y, sum));
}

GBI_AVX2 GBI_INLINE Scalar sum_of(Pack x)
{
    return from_parts(x[0] + x[2], x[1] + x[3]);
}

GBI_AVX2 GBI_INLINE void store_sums(Scalar *sum, const Pack *x)
{
    for (int k = 0; k < 4; k++)
        sum[k] = sum_of(x[k]);
}

#endif

#endif

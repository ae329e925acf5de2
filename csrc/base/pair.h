/* Two values that go through a sparse loop together: in one register where the compiler can be told so. Each
 * is rounded as it would be alone. */
#ifndef GBI_PAIR_H
#define GBI_PAIR_H

#include <stddef.h>

#include "scalar.h"

typedef struct {
    size_t first, second;
} Places;

/* A sum, and the sum of the sizes of its terms. */
typedef struct {
    Scalar sum;
    double size;
} Tally;

#if defined(GBI_GNU) && !defined(GBI_COMPLEX) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ &&                \
    __SIZEOF_INT__ == 4

typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

/* Two indices that are not negative. Loads are what these loops wait for, so they share one. */
GBI_INLINE Places places_at(const int *index)
{
    uint64_t both;
    memcpy(&both, index, sizeof both);
    return (Places){(uint32_t)both, (size_t)(both >> 32)};
}

GBI_INLINE Pair pair_of(Scalar first, Scalar second)
{
    return (Pair){first, second};
}

GBI_INLINE Scalar half_of(Pair x, int which)
{
    return x[which];
}

/* sum - a x and sum + a x */
GBI_INLINE Pair pair_minus(Pair sum, Pair a, Pair x)
{
    return sum - a * x;
}

GBI_INLINE Pair pair_plus(Pair sum, Pair a, Pair x)
{
    return sum + a * x;
}

GBI_INLINE Pair pair_times(Pair a, Pair x)
{
    return a * x;
}

GBI_INLINE Pair pair_over(Pair x, Pair divisors)
{
    return x / divisors;
}

typedef uint64_t Bits __attribute__((vector_size(sizeof(Pair))));

/* The largest size so far. Starts as all zero. */
typedef Pair Largest;

GBI_INLINE Largest with_sizes(Largest largest, Pair x)
{
    x = (Pair)((Bits)x & INT64_MAX);
#ifdef GBI_AVX2
    return __builtin_ia32_maxpd(x, largest); /* its header would double the time to compile a short file */
#else
    return pair_of(larger(x[0], largest[0]), larger(x[1], largest[1]));
#endif
}

GBI_INLINE double largest_of(Largest largest)
{
    return larger(largest[0], largest[1]);
}

GBI_INLINE void subtract_term(Tally *tally, Scalar term)
{
    Pair both;
    memcpy(&both, tally, sizeof both);
    both -= (Pair)((Bits)pair_of(term, term) | (Bits){0, (uint64_t)1 << 63});
    memcpy(tally, &both, sizeof both);
}

#else

typedef struct {
    Scalar half[2];
} Pair;

GBI_INLINE Places places_at(const int *index)
{
    return (Places){(size_t)index[0], (size_t)index[1]};
}

GBI_INLINE Pair pair_of(Scalar first, Scalar second)
{
    return (Pair){{first, second}};
}

GBI_INLINE Scalar half_of(Pair x, int which)
{
    return x.half[which];
}

GBI_INLINE Pair pair_minus(Pair sum, Pair a, Pair x)
{
    return pair_of(sum.half[0] - a.half[0] * x.half[0], sum.half[1] - a.half[1] * x.half[1]);
}

GBI_INLINE Pair pair_plus(Pair sum, Pair a, Pair x)
{
    return pair_of(sum.half[0] + a.half[0] * x.half[0], sum.half[1] + a.half[1] * x.half[1]);
}

GBI_INLINE Pair pair_times(Pair a, Pair x)
{
    return pair_of(a.half[0] * x.half[0], a.half[1] * x.half[1]);
}

GBI_INLINE Pair pair_over(Pair x, Pair divisors)
{
    return pair_of(x.half[0] / divisors.half[0], x.half[1] / divisors.half[1]);
}

typedef double Largest;

GBI_INLINE Largest with_sizes(Largest largest, Pair x)
{
    return larger(size_of(x.half[0]), larger(size_of(x.half[1]), largest));
}

GBI_INLINE double largest_of(Largest largest)
{
    return largest;
}

GBI_INLINE void subtract_term(Tally *tally, Scalar term)
{
    tally->sum -= term;
    tally->size += size_of(term);
}

#endif

GBI_INLINE Pair pair_at(const Scalar *x)
{
    return pair_of(x[0], x[1]);
}

GBI_INLINE void store_pair(Scalar *x, Pair values)
{
    memcpy(x, &values, sizeof values);
}

GBI_INLINE Pair gather_pair(const Scalar *x, Places places)
{
    return pair_of(x[places.first], x[places.second]);
}

GBI_INLINE void scatter_pair(Scalar *x, Places places, Pair values)
{
    x[places.first] = half_of(values, 0);
    x[places.second] = half_of(values, 1);
}

/* x, or zero if its size is below the limit; and a - b, or zero if that is below this share of b. Where
 * values cancel is unpredictable, and compilers would branch. */
#if defined(GBI_AVX2) && !defined(GBI_COMPLEX)

GBI_INLINE Scalar first_above(Pair x, Pair limit)
{
    return ((Pair)((Bits)x & ~((Pair)((Bits)x & INT64_MAX) < limit)))[0];
}

GBI_INLINE Scalar zero_below(Scalar x, double limit)
{
    return first_above((Pair){x, x}, (Pair){limit, limit});
}

GBI_INLINE Scalar difference_above(Scalar a, Scalar b, double share)
{
    Pair term = {b, b};
    return first_above((Pair){a, a} - term, share * (Pair)((Bits)term & INT64_MAX));
}

#else

GBI_INLINE Scalar zero_below(Scalar x, double limit)
{
    return size_of(x) < limit ? 0.0 : x;
}

GBI_INLINE Scalar difference_above(Scalar a, Scalar b, double share)
{
    return zero_below(a - b, share * size_of(b));
}

#endif

#endif

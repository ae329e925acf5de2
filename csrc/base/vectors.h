/* Small routines on dense vectors, which are not worth a kernel. */
#ifndef GBI_VECTORS_H
#define GBI_VECTORS_H

#include <math.h>
#include <stdint.h>

#include "scalar.h"

/* Infinite if there is a NaN. */
static inline double norm_1(int n, const Scalar *x)
{
    double sum = 0.0;
    for (int k = 0; k < n; k++)
        sum += modulus(x[k]);
    return isnan(sum) ? INFINITY : sum;
}

static inline double norm_2(int n, const Scalar *x)
{
    double sum = 0.0;
    for (int k = 0; k < n; k++)
        sum += square_of(x[k]);
    return sqrt(sum);
}

static inline void conjugate_all(int n, Scalar *x)
{
    for (int k = 0; k < n; k++)
        x[k] = conjugate(x[k]);
}

static inline int place_of_largest(int n, const Scalar *x)
{
    int place = 0;
    for (int k = 1; k < n; k++)
        if (modulus(x[k]) > modulus(x[place]))
            place = k;
    return place;
}

/* Term k of a fixed sequence that looks random, of sizes from 1 to 2 and either sign. */
static inline double random_term(int k)
{
    uint32_t bits = (uint32_t)(k + 1) * 2654435761u;
    bits = (bits ^ bits >> 15) * 2246822519u;
    double unit = (int)((bits ^ bits >> 13) >> 1) * (0x1p-30 - 0x1p-62) - 1.0;
    return unit + copysign(1.0, unit);
}

static inline void fill_random(int n, Scalar *x)
{
    for (int k = 0; k < n; k++)
        x[k] = random_term(k);
}

#endif

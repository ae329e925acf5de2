/* Small routines on dense vectors, which are not worth a kernel. */
#ifndef GBI_VECTORS_H
#define GBI_VECTORS_H

#include <math.h>
#include <stdint.h>

/* Infinite if there is a NaN. */
static inline double norm_1(int n, const double *x)
{
    double sum = 0.0;
    for (int k = 0; k < n; k++)
        sum += fabs(x[k]);
    return isnan(sum) ? INFINITY : sum;
}

static inline int place_of_largest(int n, const double *x)
{
    int place = 0;
    for (int k = 1; k < n; k++)
        if (fabs(x[k]) > fabs(x[place]))
            place = k;
    return place;
}

/* A fixed sequence that looks random, of sizes from 1 to 2 and either sign. */
static inline void fill_random(int n, double *x)
{
    uint32_t state = 1;
    for (int k = 0; k < n; k++) {
        state = state * 1664525u + 1013904223u;
        double unit = state * 0x1p-31 - 1.0;
        x[k] = unit + copysign(1.0, unit);
    }
}

#endif

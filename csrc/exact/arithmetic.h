/* Arithmetic that rounds as GLPK's does: each product and each sum by itself, in a stated order.
 *
 * Including this header turns fused multiply-add off for the rest of the file. Inline functions of other
 * headers may have been read before it, so they must not be used to multiply and add. */
#ifndef GBI_ARITHMETIC_H
#define GBI_ARITHMETIC_H

#include "../base/sparse.h"

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=off") /* GCC ignores the standard's pragma */
#else
#pragma STDC FP_CONTRACT OFF
#endif

/* x -= a v */
GBI_INLINE void scatter(Sparse v, double a, double *restrict x)
{
    int e = 0;
    for (; e + 4 <= v.len; e += 4) {
        const int *i = v.index + e;
        const double *value = v.value + e;
        double rest[4] = {x[i[0]] - value[0] * a, x[i[1]] - value[1] * a, x[i[2]] - value[2] * a,
                          x[i[3]] - value[3] * a};
        x[i[0]] = rest[0], x[i[1]] = rest[1], x[i[2]] = rest[2], x[i[3]] = rest[3];
    }
    for (; e < v.len; e++)
        x[v.index[e]] -= v.value[e] * a;
}

/* sum + v'x, adding in stored order from entry `first` on. */
GBI_INLINE double running_sum(double sum, Sparse v, int first, const double *x)
{
    for (int e = first; e < v.len; e++)
        sum += v.value[e] * x[v.index[e]];
    return sum;
}

/* rest - v'x, subtracting in stored order. */
GBI_INLINE double running_difference(double rest, Sparse v, const double *x)
{
    for (int e = 0; e < v.len; e++)
        rest -= v.value[e] * x[v.index[e]];
    return rest;
}

/* The 1-norm of x[0..n), adding in ascending index. */
static inline double sum_of_sizes(int n, const double *x)
{
    double sum = 0.0;
    for (int k = 0; k < n; k++)
        sum += fabs(x[k]);
    return sum;
}

GBI_INLINE bool is_plus_zero(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits == 0;
}

/* zero / pivot, with its sign, but without the cost of a division. */
GBI_INLINE double zero_over(double zero, double pivot)
{
    return zero * pivot;
}

#endif

/* Sums of products as if in twice the precision (Ogita, Rump and Oishi), and solves refined with them.
 *
 * A precise vector of length n is an array of 2 n numbers: its entries rounded, then what rounding left. */
#ifndef GBI_LP_PRECISE_H
#define GBI_LP_PRECISE_H

#include "tableau.h"

typedef struct {
    double high, low; /* the sum rounded, and the rest */
    double error;     /* bounds the error of high + low, unless a term underflows */
    double size;      /* the sum of the terms' sizes */
    double least;     /* the size of the smallest term whose factors are not zero, or infinity */
} gbi_lp_sum;

/* sums[i] := start[i] + the sum of entry[k] x[source[k]] over all k < count with target[k] = i, for i < m.
 * x is precise and of length n. start may be NULL for zeros. */
void gbi_lp_multiply(int count, const double *entry, const int *target, const int *source, int n,
                     const double *x, int m, const double *start, gbi_lp_sum *sums);

/* Sets the basic entries of the precise vector value, which must be zero, so that [A I] value = 0.
 * reach[j] := about how far entry j would move if each term changed by its own size. sums has room for m. */
gb_status gbi_lp_precise_values(gbi_lp_tableau *t, double *value, double *reach, gbi_lp_sum *sums);
/* The same for the y with B' y = cost[basic]. */
gb_status gbi_lp_precise_duals(gbi_lp_tableau *t, const double *cost, double *y, double *reach,
                               gbi_lp_sum *sums);

#endif

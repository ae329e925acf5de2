/* Least squares with some independent columns of B, by Cholesky's factorization of B'B with a unit diagonal.
 * Refinement with residuals from B itself wins back the digits that B'B loses, if it is not too ill
 * conditioned. For Python. */
#ifndef GBI_NORMAL_EQUATIONS_H
#define GBI_NORMAL_EQUATIONS_H

#include "glpkbasis.h"

typedef struct gbi_normal gbi_normal;

/* Divides a matrix by the power of two that brings its largest entry just below 1. Returns GB_INVALID unless
 * start rises from 0 to `entries`, the indices of each column rise below m, and the values are finite. */
gb_status gbi_normal_prepare(int m, int n, int entries, const int *start, const int *index, double *value,
                             int *exponent);
/* The rows of a sound matrix. row_start has m + 2 places. */
void gbi_normal_transpose(int m, int n, const int *start, const int *index, const double *value,
                          int *row_start, int *row_index, double *row_value);

/* B has no duplicates and entries of moderate size, and its arrays must outlive the result. Returns
 * GB_TOO_LARGE if B'B is too full, or its factorization would take more than `most_flops`. */
gb_status gbi_normal_analyze(gbi_normal **normal, int m, int n, const int *start, const int *index,
                             const double *value, double most_flops, const gb_options *options);
/* `used` has a 1 for each column that may be used, and with `may_skip` loses it if the column seems
 * dependent. Returns GB_SINGULAR if the others are too ill conditioned. May be called again. */
gb_status gbi_normal_factorize(gbi_normal *normal, unsigned char *used, int may_skip, int *rank);
/* After that, with the same `used`: the number of columns that have entries and were skipped. It is -1 if the
 * others may have a singular value below `tol` times the largest, or if rook pivoting would be quicker than
 * the next function. */
int gbi_normal_nullity(const gbi_normal *normal, const unsigned char *used, double tol);
/* Fills Q with that many orthonormal vectors of length n. Returns GB_SINGULAR unless they are null vectors to
 * within `tol`. work has 2 m + 3 n entries. */
gb_status gbi_normal_null_space(gbi_normal *normal, const unsigned char *used, double tol, double *Q,
                                double *work);
/* x := pinv(C) b, or pinv(C') b, where C is B with zeros in the columns not used. work has m + 3 n entries;
 * in the first case it starts with b - B x afterwards. Threads may share `normal`. */
void gbi_normal_solve(const gbi_normal *normal, gb_trans trans, const double *b, double *x, double *work);
void gbi_normal_free(gbi_normal *normal);

#endif

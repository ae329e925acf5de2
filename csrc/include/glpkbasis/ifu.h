/* Factors F C = U of a small dense matrix C that grows by a row and a column at a time. F is square
 * and U upper triangular. */
#ifndef GLPKBASIS_IFU_H
#define GLPKBASIS_IFU_H

#include "common.h"

#define ifu_expand GB_NAME(ifu_expand)
#define ifu_bg_update GB_NAME(ifu_bg_update)
#define ifu_gr_update GB_NAME(ifu_gr_update)
#define ifu_a_solve GB_NAME(ifu_a_solve)
#define ifu_at_solve GB_NAME(ifu_at_solve)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct IFU {
    int n_max, n;
    double *f, *u; /* from 0, by rows, n_max apart */
} IFU;

/* Borders C with column c, row r and corner d, which leaves a spike in the last row of U.
 * Returns 0, or GB_GLPK_INVALID if n is n_max. */
int ifu_expand(IFU *ifu, double c[], double r[], double d);

/* ifu_expand, then removes the spike by elimination with row interchanges (Bartels and Golub) or by
 * Givens rotations. Returns 1 if a pivot on the way is below 1e-5, and 2 if the last one is; the
 * factors are then unusable. */
int ifu_bg_update(IFU *ifu, double c[], double r[], double d);
int ifu_gr_update(IFU *ifu, double c[], double r[], double d);

/* x := inv(C) x and x := inv(C') x. w is a work array of n entries. */
void ifu_a_solve(IFU *ifu, double x[], double w[]);
void ifu_at_solve(IFU *ifu, double x[], double w[]);

#ifdef __cplusplus
}
#endif

#endif

/* Tuniev's A = L U for given sets, a row at a time. Row t of U is row t of A, made orthogonal to the pivot
 * vectors before it; its own is its part in set t. Single columns give the LU with those pivots. For Python.
 */
#ifndef GBI_GENERALIZED_LU_H
#define GBI_GENERALIZED_LU_H

#include "glpkbasis.h"

/* A is m by n, and neither it nor the sets are checked. */
typedef struct {
    int m, n;
    const int *start, *index; /* A by rows */
    const double *value;
    const int *set_start, *set_index; /* likewise; a row with an empty set is dependent, and zero in U */
    double negligible;                /* an entry up to this size counts as zero */
    int compensated;                  /* whether to accumulate in twice the precision */
} gbi_lu_problem;

/* Gives L and U by rows, in no order within a row of U, and in peaks[t] the largest entry that row t held.
 * The caller frees both matrices, also after a failure. */
gb_status gbi_generalized_lu(const gbi_lu_problem *problem, const gb_options *options, gb_matrix *lower,
                             gb_matrix *upper, double *peaks);

#endif

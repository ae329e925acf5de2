/* A + u v' is singular if 1 + v' inv(A) u is zero. Where that sum cancels, the entries of the new matrix are
 * what rounding left, and a factorization could not tell them from given ones. So the sum is judged here,
 * on the old matrix, in the way of cancellation.c. */
#include <string.h>

#include "../base/vectors.h"
#include "handle.h"

/* The entries of a matrix carry the rounding errors of earlier changes, whose terms may have been larger. So
 * a rank-one change must leave this share of the terms it cancels, more than rounding alone would ask. */
#define LEAST_REMAINDER 1e-12

static gb_status solve_for(gb_factor *f, gb_trans trans, Sparse b, double *x, double *scratch)
{
    memset(x, 0, (size_t)f->matrix.now.n * sizeof *x);
    scatter_subtract(b, -1.0, x);
    return gbi_solve_checked(f, trans, x, scratch);
}

gb_status gbi_check_rank_one(gb_factor *f, Sparse u, Sparse v)
{
    const Columns a = matrix_columns(&f->matrix);
    double *x;
    TRY(gbi_scratch_vectors(f, 2 + REFINEMENT_VECTORS, &x));
    double *y = x + a.n;
    TRY(solve_for(f, GB_NOTRANS, u, x, y + a.n));
    TRY(solve_for(f, GB_TRANS, v, y, y + a.n));
    Terms local = terms_of(v, x, NULL), whole = {0.0, 0.0}; /* v'x and y'A x */
    for (int j = 0; j < a.n; j++) {
        Terms product = terms_of(column_of(&a, j), y, NULL);
        whole.sum += product.sum * x[j];
        whole.size += product.size * fabs(x[j]);
    }
    double sum = (1.0 + local.sum) + (gather_dot(u, y) - whole.sum);
    if (!(fabs(sum) <= CANCELLED * whole.size + LEAST_REMAINDER * (1.0 + local.size)) || !isfinite(sum))
        return GB_OK;
    return gbi_report_defect(f, a.n, 1, &(int){place_of_largest(a.n, y)}, &(int){place_of_largest(a.n, x)});
}

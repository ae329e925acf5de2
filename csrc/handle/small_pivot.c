/* Whether a change with a small pivot makes the matrix singular, by tests that do not depend on its units. */
#include <string.h>

#include "handle.h"

/* The pivot of the border p, q, h is h - q'x - y'p + y'A x, for A x = p and A'y = q. Errors of x and y enter
 * that only as a product. */
gb_status gbi_check_pivot(gb_factor *f, const Change *change, bool *regular)
{
    TRY(gbi_residual_reserve(&f->memory, &f->residual, &f->matrix));
    gb_vector *x = &f->residual.correction, *y = &f->residual.r;
    gbi_basis_solve_sparse(&f->basis, GB_NOTRANS, change->column, x);
    gbi_basis_solve_sparse(&f->basis, GB_TRANS, change->row, y);
    const Columns a = matrix_columns(&f->matrix);
    Terms qx = terms_of(change->row, x->value, NULL), yp = terms_of(change->column, y->value, NULL);
    Terms yax = {0.0, 0.0, 0.0};
    double size = fabs(change->corner) + qx.size + yp.size;
    for (int t = 0; t < x->count; t++) {
        int j = x->index[t];
        Terms product = terms_of(column_of(&a, j), y->value, NULL);
        add_term(&yax, total(product) * x->value[j]);
        size += product.size * fabs(x->value[j]);
    }
    double pivot = fabs(change->corner - total(qx) - total(yp) + total(yax));
    double disagreement = fabs(total(qx) - total(yax)) + fabs(total(yp) - total(yax));
    *regular = pivot > SURE_SHARE * size && disagreement < SURE_AGREEMENT * pivot;
    return GB_OK;
}

/* Solves, with the new factors, for the sizes of b with the signs of `signs`, or with its own if that is
 * NULL. */
static void solve_for(gb_factor *f, gb_trans trans, Sparse b, const Scalar *signs, Scalar *x)
{
    memset(x, 0, (size_t)f->matrix.now.n * sizeof *x);
    for (int k = 0; k < b.len; k++)
        x[b.index[k]] = signs ? copysign(b.value[k], signs[b.index[k]]) : b.value[k];
    gbi_basis_solve_spare(&f->basis, trans, x);
}

/* The position that weighs most in v'x. */
static int heaviest(Sparse v, const Scalar *x)
{
    int best = 0;
    for (int k = 1; k < v.len; k++)
        if (fabs(v.value[k] * x[v.index[k]]) > fabs(v.value[best] * x[v.index[best]]))
            best = k;
    return v.index[best];
}

/* An entry that A + u v' makes small carries the rounding errors of the larger terms that it came from, which
 * a factorization cannot know. So the sum also counts as singular if changing the last bits of the u(i) v(j)
 * can make it so. With signs s and t, the change c (s |u|) (t |v|)' does that if c (t |v|)' inv(A) (s |u|) =
 * -1. */
gb_status gbi_factorize_after_rank_one(gb_factor *f, Sparse u, Sparse v)
{
    int n = f->matrix.now.n;
    Pivoting pivoting = pivoting_for(f, &f->matrix);
    Scalar *x;
    TRY(gbi_prepare_factors(f, &f->basis, &f->matrix, &pivoting));
    TRY(gbi_scratch_vectors(f, 2, &x));
    Scalar *y = x + n;
    solve_for(f, GB_TRANS, v, NULL, y);
    solve_for(f, GB_NOTRANS, u, y, x);
    double sensitivity = terms_of(v, x, NULL).size;
    if (CANCELLED * sensitivity >= 1.0 && isfinite(sensitivity))
        return gbi_report_defect(f, n, 1, &(int){heaviest(u, y)}, &(int){heaviest(v, x)});
    return gbi_adopt_factors(f, BEST_FIT);
}

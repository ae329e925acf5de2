/* Whether a change with a small pivot makes the matrix singular, by tests that do not depend on its units. */
#include <string.h>

#include "handle.h"

/* The position that weighs most in v'x. */
static int heaviest(Sparse v, const Scalar *x)
{
    int best = 0;
    for (int k = 1; k < v.len; k++)
        if (size_of(v.value[k] * x[v.index[k]]) > size_of(v.value[best] * x[v.index[best]]))
            best = k;
    return v.index[best];
}

/* For A + u v' with the null vectors x and y. */
static gb_status report(gb_factor *f, Sparse u, Sparse v, const Scalar *x, const Scalar *y)
{
    return gbi_report_defect(f, f->matrix.now.n, 1, &(int){heaviest(u, y)}, &(int){heaviest(v, x)});
}

/* The pivot of the border p, q, h is h - q'x - y'p + y'A x, for A x = p and A'y = q. Errors of x and y enter
 * that only as a product. If changing the last bits of A can make it zero, so can changing those of A + u v'
 * and u v'. */
gb_status gbi_check_pivot(gb_factor *f, const Change *change, bool *regular)
{
    TRY(gbi_residual_reserve(&f->memory, &f->residual, &f->matrix));
    gb_vector *x = &f->residual.correction, *y = &f->residual.r;
    gbi_basis_solve_sparse(&f->basis, GB_NOTRANS, change->column, x);
    gbi_basis_solve_sparse(&f->basis, GB_TRANS, change->row, y);
    const Columns a = matrix_columns(&f->matrix);
    Terms qx = terms_of(change->row, x->value, NULL), yp = terms_of(change->column, y->value, NULL);
    Terms yax = {0.0, 0.0, 0.0};
    double size = 0.0;
    for (int t = 0; t < x->count; t++) {
        int j = x->index[t];
        Terms product = terms_of(column_of(&a, j), y->value, NULL);
        add_term(&yax, total(product) * x->value[j]);
        size += product.size * size_of(x->value[j]);
    }
    double pivot = size_of(change->corner - total(qx) - total(yp) + total(yax));
    double disagreement = size_of(total(qx) - total(yax)) + size_of(total(yp) - total(yax));
    *regular = pivot > SURE_SHARE * (size + size_of(change->corner) + qx.size + yp.size) &&
               disagreement < SURE_AGREEMENT * pivot;
    if (change->kind != RANK_ONE || !(pivot <= CANCELLED * size && pivot + disagreement <= VANISHING_PIVOT))
        return GB_OK;
    return report(f, change->column, change->row, x->value, y->value);
}

/* Solves, with the new factors, for the sizes of b with the conjugate signs of `signs`, or with its own if
 * that is NULL. */
static void solve_for(gb_factor *f, gb_trans trans, Sparse b, const Scalar *signs, Scalar *x)
{
    memset(x, 0, (size_t)f->matrix.now.n * sizeof *x);
    for (int k = 0; k < b.len; k++)
        x[b.index[k]] = signs ? with_sign_of(modulus(b.value[k]), conjugate(signs[b.index[k]])) : b.value[k];
    gbi_basis_solve_spare(&f->basis, trans, x);
}

/* An entry that A + u v' makes small carries the rounding errors of the larger terms that it came from, which
 * a factorization cannot know. So the sum also counts as singular if changing the last bits of the u(i) v(j)
 * can make it so. With signs s and t, the change c (s |u|) (t |v|)' does that if c (t |v|)' inv(A) (s |u|) =
 * -1. */
static gb_status judge_product(gb_factor *f, Sparse u, Sparse v)
{
    Scalar *x;
    TRY(gbi_scratch_vectors(f, 2, &x));
    Scalar *y = x + f->matrix.now.n;
    solve_for(f, GB_TRANS, v, NULL, y);
    solve_for(f, GB_NOTRANS, u, y, x);
    double sensitivity = terms_of(v, x, NULL).size;
    return CANCELLED * sensitivity >= 1.0 && isfinite(sensitivity) ? report(f, u, v, x, y) : GB_OK;
}

/* The vector that ends at *end in the pool, whose start becomes the new end. */
static Sparse last_vector(const Pool *pool, int *end)
{
    int len = 1;
    while (len < *end && pool->source[*end - 1 - len] == pool->source[*end - 1])
        len++;
    *end -= len;
    return (Sparse){len, pool->index + *end, pool->value + *end};
}

gb_status gbi_catch_up(gb_factor *f)
{
    Pivoting pivoting = pivoting_for(f, &f->matrix);
    TRY(gbi_prepare_factors(f, &f->basis, &f->matrix, &pivoting));
    for (int end = f->products.size, count = 0; end > f->state.first_product && count < JUDGED_PRODUCTS;
         count++) {
        Sparse v = last_vector(&f->products, &end), u = last_vector(&f->products, &end);
        TRY(judge_product(f, u, v));
    }
    return gbi_adopt_factors(f, BEST_FIT);
}

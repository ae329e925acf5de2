/* The public dense solve. It is refined where the factors alone may not be accurate enough. */
#include <string.h>

#include "../base/kernels.h"
#include "../base/vectors.h"
#include "handle.h"

/* Backward errors: the first is good, and above the second the updates give way to a factorization. */
#define GOOD_ERROR 1e-14
#define BAD_ERROR 1e-13
/* Fresh factors with less growth than this need no test. */
#define HARMLESS_GROWTH 16.0

enum { REFINEMENTS = 4, LEAST_FOR_LANES = 3 };

/* r := b - A x and size := |b| + |A| |x|, or the same with A'. weight[k] takes equation k to the scale that
 * the factors have. */
static void residual(const gb_factor *f, gb_trans trans, const double *b, const double *x, double *restrict r,
                     double *restrict size, double *restrict weight)
{
    const Columns a = matrix_columns(&f->matrix);
    const double *row_scale = f->basis.lu.rows.scale;
    for (int k = 0; k < a.n; k++) {
        r[k] = b[k];
        size[k] = fabs(b[k]);
        weight[k] = row_scale[k];
    }
    for (int j = 0; j < a.n; j++) {
        Sparse column = column_of(&a, j);
        if (trans == GB_TRANS) {
            Terms product = terms_of(column, x, NULL);
            r[j] -= product.sum;
            size[j] += product.size;
            weight[j] = 1.0 / largest_scaled(column, row_scale);
        } else if (x[j] != 0.0) {
            for (int k = 0; k < column.len; k++) {
                double term = column.value[k] * x[j];
                r[column.index[k]] -= term;
                size[column.index[k]] += fabs(term);
            }
        }
    }
}

/* The worse of the normwise backward errors in the user's scale and in that of the factors. Leaves the
 * residual at the start of scratch, which has three vectors. */
static double backward_error(const gb_factor *f, gb_trans trans, const double *b, const double *x,
                             double *scratch)
{
    int n = f->matrix.now.n;
    double *r = scratch, *size = r + n, *weight = size + n;
    residual(f, trans, b, x, r, size, weight);
    if (!gbi_all_finite(n, r))
        return INFINITY;
    double plain = gbi_largest(n, r);
    if (plain == 0.0)
        return 0.0;
    plain /= gbi_largest(n, size);
    for (int k = 0; k < n; k++) {
        size[k] *= weight[k];
        weight[k] *= r[k];
    }
    return larger(gbi_largest(n, weight) / gbi_largest(n, size), plain);
}

/* Improves x while that pays. Returns its backward error. */
static double refine(gb_factor *f, gb_trans trans, const double *b, double *x, double *scratch)
{
    double error = backward_error(f, trans, b, x, scratch), previous = INFINITY;
    for (int step = 0; step < REFINEMENTS && error > GOOD_ERROR && error < 0.5 * previous; step++) {
        gbi_basis_solve_dense(&f->basis, trans, scratch);
        gbi_subtract_multiple(f->matrix.now.n, -1.0, scratch, x);
        previous = error;
        error = backward_error(f, trans, b, x, scratch);
    }
    return error;
}

/* Makes x, which the factors gave for b, accurate. If refinement is not enough, the updates give way to a
 * factorization, and then the scales that regard the columns give way to plain ones. */
static gb_status settle(gb_factor *f, gb_trans trans, const double *b, double *x, double *scratch)
{
    while (refine(f, trans, b, x, scratch) > BAD_ERROR && gbi_all_finite(f->matrix.now.n, x)) {
        bool rescale = f->pending_updates == 0;
        if (rescale && (f->basis.lu.scaling != SCALED_WITH_COLUMNS || f->rescaling_tried))
            break;
        f->rescaling_tried = rescale;
        gb_status status = gbi_factorize_matrix(f, &f->matrix, rescale);
        if (status != GB_OK) /* on the edge of singularity, the old factors are the best there is */
            return status == GB_SINGULAR ? GB_OK : status;
        memcpy(x, b, (size_t)f->matrix.now.n * sizeof *x);
        gbi_basis_solve_dense(&f->basis, trans, x);
    }
    return GB_OK;
}

gb_status gbi_solve_checked(gb_factor *f, gb_trans trans, double *x, double *scratch)
{
    size_t n = (size_t)f->matrix.now.n;
    memcpy(scratch, x, n * sizeof *x);
    gbi_basis_solve_dense(&f->basis, trans, x);
    return settle(f, trans, scratch, x, scratch + n);
}

/* b is followed by scratch. */
static bool solves_well(gb_factor *f, gb_trans trans, double *b)
{
    int n = f->matrix.now.n;
    double *x = memcpy(b + n, b, (size_t)n * sizeof *x);
    gbi_basis_solve_dense(&f->basis, trans, x);
    return backward_error(f, trans, b, x, x + n) <= BAD_ERROR / 3;
}

/* Tries fresh factors on fixed right-hand sides, so that the verdict does not depend on the user's. If A is
 * nearly singular, a random one has a huge solution that hides the error, so the other has a random solution.
 */
static gb_status test_factors(gb_factor *f, gb_trans trans)
{
    const Lu *lu = &f->basis.lu;
    if (lu->risk < HARMLESS_GROWTH) {
        f->accuracy[trans] = ACCURATE;
        return GB_OK;
    }
    double *b;
    TRY(gbi_scratch_vectors(f, 1 + REFINEMENT_VECTORS, &b));
    size_t n = (size_t)lu->n;
    double *x = b + n, *zero = memset(x + n, 0, n * sizeof *x);
    fill_random(lu->n, x);
    residual(f, trans, zero, x, b, zero + n, zero + 2 * n);
    bool accurate = solves_well(f, trans, b);
    fill_random(lu->n, b);
    f->accuracy[trans] = accurate && solves_well(f, trans, b) ? ACCURATE : NEEDS_REFINEMENT;
    return GB_OK;
}

/* Solves for count columns. b, if not NULL, is scratch with which to refine them. */
static gb_status solve_group(gb_factor *f, gb_trans trans, int count, double *x, size_t ld, double *b)
{
    size_t n = (size_t)f->matrix.now.n;
    for (int k = 0; k < count && b; k++)
        memcpy(b + k * n, x + k * ld, n * sizeof *b);
    if (count > 1)
        gbi_basis_solve_lanes(&f->basis, trans, count, x, ld);
    else
        gbi_basis_solve_dense(&f->basis, trans, x);
    gb_status status = GB_OK;
    for (int k = 0; k < count && b && status == GB_OK; k++)
        status = settle(f, trans, b + k * n, x + k * ld, b + count * n);
    for (int k = 0; k < count && status != GB_OK; k++)
        memcpy(x + k * ld, b + k * n, n * sizeof *b);
    return status;
}

static gb_status solve_columns(gb_factor *f, gb_trans trans, int nrhs, double *x, size_t ld)
{
    if (f->pending_updates == 0 && f->accuracy[trans] == UNTESTED)
        TRY(test_factors(f, trans));
    bool checked = f->pending_updates > 0 || f->accuracy[trans] == NEEDS_REFINEMENT;
    for (int done = 0, count; done < nrhs; done += count) {
        count = nrhs - done < LEAST_FOR_LANES ? 1 : min_int(nrhs - done, LANES);
        double *scratch = NULL;
        if (checked)
            TRY(gbi_scratch_vectors(f, count - 1 + REFINEMENT_VECTORS, &scratch));
        if (count > 1)
            TRY(gbi_basis_reserve_lanes(&f->basis));
        TRY(solve_group(f, trans, count, x + done * ld, ld, scratch));
    }
    return GB_OK;
}

gb_status gb_solve(gb_factor *f, gb_trans trans, int nrhs, double *x, int ld)
{
    TRY(check_trans(f, trans));
    int n = f->matrix.now.n;
    if (nrhs < 0 || ld < n)
        return invalid(f, "nrhs is negative or ld is less than the order");
    if (n == 0 || nrhs == 0)
        return GB_OK;
    if (!x)
        return invalid(f, "x is NULL");
    for (int k = 0; k < nrhs; k++)
        if (!gbi_all_finite(n, x + (size_t)k * ld))
            return invalid(f, "the right-hand side has a value that is NaN or infinite");
    return conclude(f, solve_columns(f, trans, nrhs, x, (size_t)ld));
}

/* The public solves. Dense ones are refined where the factors alone may not be accurate enough. */
#include <stdlib.h>
#include <string.h>

#include "../base/kernels.h"
#include "handle.h"

/* Backward errors: the first is good, and above the second the updates give way to a factorization. */
#define GOOD_ERROR 1e-14
#define BAD_ERROR 1e-13
/* Fresh factors of an unscaled matrix with less growth than this need no test. */
#define HARMLESS_GROWTH 16.0

enum { REFINEMENTS = 4, LEAST_FOR_LANES = 3 };

gb_status gb_vector_init(gb_vector *v, int n)
{
    if (!v)
        return GB_INVALID;
    *v = (gb_vector){0};
    if (n < 0 || n > GB_MAX_ORDER)
        return n < 0 ? GB_INVALID : GB_TOO_LARGE;
    *v = (gb_vector){n, 0, calloc((size_t)n + 1, sizeof(int)), calloc((size_t)n + 1, sizeof(double))};
    if (v->index && v->value)
        return GB_OK;
    gb_vector_free(v);
    return GB_NO_MEMORY;
}

void gb_vector_free(gb_vector *v)
{
    if (!v)
        return;
    free(v->index);
    free(v->value);
    *v = (gb_vector){0};
}

static gb_status check_trans(gb_factor *f, gb_trans trans)
{
    if (!f)
        return GB_INVALID;
    return (unsigned)trans <= GB_TRANS ? GB_OK : invalid(f, "trans is neither GB_NOTRANS nor GB_TRANS");
}

static gb_status check_vector(gb_factor *f, const gb_vector *v)
{
    if (!v || !v->index || !v->value || v->count < 0 || v->count > v->n)
        return invalid(f, "a gb_vector is NULL, not initialized, or has a count out of range");
    return v->n >= f->matrix.now.n ? GB_OK : invalid(f, "a gb_vector is shorter than the order");
}

static const char bad_entry[] = "the right-hand side has an index out of range or a value that is not finite";

gb_status gb_solve_sparse(gb_factor *f, gb_trans trans, int len, const int *index, const double *value,
                          gb_vector *x)
{
    TRY(check_trans(f, trans));
    TRY(check_vector(f, x));
    if (len < 0 || (len > 0 && (!index || !value)))
        return invalid(f, "the right-hand side has a negative length or a NULL array");
    return gbi_basis_solve_sparse(&f->basis, trans, (Sparse){len, index, value}, x) ? GB_OK
                                                                                    : invalid(f, bad_entry);
}

gb_status gb_solve_vector(gb_factor *f, gb_trans trans, const gb_vector *b, gb_vector *x)
{
    TRY(check_trans(f, trans));
    TRY(check_vector(f, b));
    TRY(check_vector(f, x));
    return gbi_basis_solve_vector(&f->basis, trans, b, x) ? GB_OK : invalid(f, bad_entry);
}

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
            double sum = r[j], sizes = size[j], largest = 0.0;
            for (int k = 0; k < column.len; k++) {
                double term = column.value[k] * x[column.index[k]];
                sum -= term;
                sizes += fabs(term);
                largest = larger(fabs(column.value[k]) * row_scale[column.index[k]], largest);
            }
            r[j] = sum, size[j] = sizes, weight[j] = 1.0 / largest;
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

/* Makes x, which the factors gave for b, accurate. */
static gb_status settle(gb_factor *f, gb_trans trans, const double *b, double *x, double *scratch)
{
    if (refine(f, trans, b, x, scratch) <= BAD_ERROR || f->pending_updates == 0)
        return GB_OK;
    gb_status status = gbi_factorize_matrix(f, &f->matrix);
    if (status != GB_OK) /* on the edge of singularity, the updated factors are the best there is */
        return status == GB_SINGULAR ? GB_OK : status;
    memcpy(x, b, (size_t)f->matrix.now.n * sizeof *x);
    gbi_basis_solve_dense(&f->basis, trans, x);
    refine(f, trans, b, x, scratch);
    return GB_OK;
}

gb_status gbi_solve_checked(gb_factor *f, gb_trans trans, double *x, double *scratch)
{
    size_t n = (size_t)f->matrix.now.n;
    memcpy(scratch, x, n * sizeof *x);
    gbi_basis_solve_dense(&f->basis, trans, x);
    return settle(f, trans, scratch, x, scratch + n);
}

/* Tries fresh factors on a right-hand side of their own, so that the verdict does not depend on the user's.
 */
static gb_status test_factors(gb_factor *f, gb_trans trans)
{
    const Lu *lu = &f->basis.lu;
    if (!lu->scaled && lu->growth < HARMLESS_GROWTH) {
        f->accuracy[trans] = ACCURATE;
        return GB_OK;
    }
    double *b;
    TRY(gbi_scratch_vectors(f, 1 + REFINEMENT_VECTORS, &b));
    double *x = b + lu->n;
    uint32_t random = 1;
    for (int k = 0; k < lu->n; k++) {
        random = random * 1664525u + 1013904223u;
        x[k] = b[k] = random * 0x1p-31 - 1.0;
    }
    gbi_basis_solve_dense(&f->basis, trans, x);
    f->accuracy[trans] =
        backward_error(f, trans, b, x, x + lu->n) <= GOOD_ERROR ? ACCURATE : NEEDS_REFINEMENT;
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

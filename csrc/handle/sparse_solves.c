/* The public sparse solves. Where the factors could be inaccurate a checksum tests each result, and one that
 * fails is made again as a dense, refined solve. */
#include <string.h>

#include "../base/kernels.h"
#include "handle.h"

/* Factors that enlarge rounding errors less than this need no test. */
#define HARMLESS_RISK 200.0

static gb_status check_vector(gb_factor *f, const gb_vector *v)
{
    if (!v || !v->index || !v->value || v->count < 0 || v->count > v->n)
        return invalid(f, "a gb_vector is NULL, not initialized, or has a count out of range");
    return v->n >= f->matrix.now.n ? GB_OK : invalid(f, "a gb_vector is shorter than the order");
}

static const char bad_entry[] = "the right-hand side has an index out of range or a value that is not finite";

static bool is_risky(const gb_factor *f)
{
    return f->basis.lu.risk > HARMLESS_RISK;
}

static gb_status prepare_test(gb_factor *f)
{
    return f->checksums.valid || !is_risky(f)
               ? GB_OK
               : conclude(f, gbi_checksums_make(&f->memory, &f->checksums, &f->matrix));
}

/* In what follows, value e of b is b.value[e] if packed, else b.value[b.index[e]]. */

static gb_status solve_again(gb_factor *f, gb_trans trans, Sparse b, bool packed, gb_vector *x)
{
    int n = f->matrix.now.n;
    double *dense;
    TRY(gbi_scratch_vectors(f, 1 + REFINEMENT_VECTORS, &dense));
    memset(dense, 0, (size_t)n * sizeof *dense);
    for (int e = 0; e < b.len; e++)
        dense[b.index[e]] += b.value[packed ? e : b.index[e]];
    f->basis.lu.upkeep += 10.0 * (double)(gbi_lu_nonzeros(&f->basis.lu) + n);
    TRY(gbi_solve_checked(f, trans, dense, dense + n));
    memcpy(x->value, dense, (size_t)n * sizeof *dense);
    x->count = gbi_compress(n, x->value, 0.0, x->index, dense);
    return GB_OK;
}

static bool lies_in(const void *pointer, const void *array, size_t bytes)
{
    return (uintptr_t)pointer - (uintptr_t)array < bytes;
}

/* Whether the solve would overwrite b before the test has read it. */
static bool overlaps(Sparse b, const gb_vector *x)
{
    return lies_in(b.index, x->index, (size_t)x->n * sizeof(int)) ||
           lies_in(b.value, x->value, (size_t)x->n * sizeof(double));
}

static gb_status solve_with_copy(gb_factor *f, gb_trans trans, Sparse b, bool packed, gb_vector *x)
{
    Pool *copy = &f->cleaned;
    copy->size = 0;
    TRY(conclude(f, pool_reserve(&f->memory, copy, POOL_VALUES, b.len)));
    for (int e = 0; e < b.len; e++) {
        if ((unsigned)b.index[e] >= (unsigned)f->matrix.now.n)
            return invalid(f, bad_entry);
        copy->index[e] = b.index[e];
        copy->value[e] = b.value[packed ? e : b.index[e]];
    }
    return gb_solve_sparse(f, trans, b.len, copy->index, copy->value, x);
}

gb_status gb_solve_sparse(gb_factor *f, gb_trans trans, int len, const int *index, const double *value,
                          gb_vector *x)
{
    TRY(check_trans(f, trans));
    TRY(check_vector(f, x));
    if (len < 0 || (len > 0 && (!index || !value)))
        return invalid(f, "the right-hand side has a negative length or a NULL array");
    Sparse b = {len, index, value};
    if (is_risky(f) && overlaps(b, x))
        return solve_with_copy(f, trans, b, true, x);
    TRY(prepare_test(f));
    if (!gbi_basis_solve_sparse(&f->basis, trans, b, x))
        return invalid(f, bad_entry);
    if (!is_risky(f) || gbi_checksums_agree(&f->checksums, trans, f->matrix.now.n,
                                            gbi_weigh_sparse(f->checksums.weight, b), x))
        return GB_OK;
    return conclude(f, solve_again(f, trans, b, true, x));
}

gb_status gb_solve_vector(gb_factor *f, gb_trans trans, const gb_vector *b, gb_vector *x)
{
    TRY(check_trans(f, trans));
    TRY(check_vector(f, b));
    TRY(check_vector(f, x));
    Sparse listed = {b->count, b->index, b->value};
    int n = f->matrix.now.n;
    if (is_risky(f) && overlaps(listed, x))
        return solve_with_copy(f, trans, listed, false, x);
    TRY(prepare_test(f));
    if (!gbi_basis_solve_vector(&f->basis, trans, b, x))
        return invalid(f, bad_entry);
    if (!is_risky(f) ||
        gbi_checksums_agree(&f->checksums, trans, n, gbi_weigh_vector(f->checksums.weight, n, b), x))
        return GB_OK;
    return conclude(f, solve_again(f, trans, listed, false, x));
}

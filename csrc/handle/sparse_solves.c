/* The public sparse solves. Where units could matter, each result is refined. Where only the factors could be
 * inaccurate, a checksum tells whether that is worth a look. */
#include "../update/estimate.h"
#include "handle.h"

static gb_status check_vector(gb_factor *f, const gb_vector *v)
{
    if (!v || !v->index || !v->value || v->count < 0 || v->count > v->n)
        return invalid(f, "a gb_vector is NULL, not initialized, or has a count out of range");
    return v->n >= f->matrix.now.n ? GB_OK : invalid(f, "a gb_vector is shorter than the order");
}

static const char bad_entry[] = "the right-hand side has an index out of range or a value that is not finite";

static Check sparse_check_for(gb_factor *f)
{
    Lu *lu = &f->basis.lu;
    if (!lu->triangular && (is_badly_scaled(&f->matrix) || !(condition_of(lu) < HARMLESS_CONDITION)))
        return COMPONENTWISE;
    return (!lu->triangular && lu->risk > HARMLESS_RISK) || lu->longest > LONG_SUM ? NORMWISE : UNCHECKED;
}

/* In what follows, value e of b is b.value[e] if packed, else b.value[b.index[e]]. */

static bool lies_in(const void *pointer, const void *array, size_t bytes)
{
    return (uintptr_t)pointer - (uintptr_t)array < bytes;
}

/* Whether the solve would overwrite b before the test has read it. */
static bool overlaps(Sparse b, const gb_vector *x)
{
    return lies_in(b.index, x->index, (size_t)x->n * sizeof(int)) ||
           lies_in(b.value, x->value, (size_t)x->n * sizeof(Scalar));
}

/* Makes b a packed copy. */
static gb_status set_aside(gb_factor *f, Sparse *b, bool packed)
{
    Pool *copy = &f->cleaned;
    copy->size = 0;
    TRY(pool_reserve(&f->memory, copy, POOL_SOURCES, b->len));
    for (int e = 0; e < b->len; e++) {
        if ((unsigned)b->index[e] >= (unsigned)f->matrix.now.n)
            return invalid(f, bad_entry);
        copy->index[e] = b->index[e];
        copy->value[e] = b->value[packed ? e : b->index[e]];
    }
    *b = (Sparse){b->len, copy->index, copy->value};
    return GB_OK;
}

/* Sets *passed if x needs no look at its residual for a normwise check. */
static gb_status screen(gb_factor *f, gb_trans trans, Sparse b, const gb_vector *listed, const gb_vector *x,
                        bool *passed)
{
    const Lu *lu = &f->basis.lu;
    Checksums *sums = &f->checksums;
    *passed = lu->longest <= LONG_SUM || max_int(x->count, b.len) <= LONG_SUM;
    if (!*passed || lu->risk <= HARMLESS_RISK)
        return GB_OK;
    if (!sums->valid)
        TRY(gbi_checksums_make(&f->memory, sums, &f->matrix));
    Weighed weighed =
        listed ? gbi_weigh_vector(sums->weight, lu->n, listed) : gbi_weigh_sparse(sums->weight, b);
    *passed = gbi_checksums_agree(sums, trans, lu->n, weighed, x);
    return GB_OK;
}

/* Rotations mix the borders whatever their units. Where units drift, which shows in the condition, their
 * rounding errors may swamp small entries. */
static bool may_be_swamped(const gb_factor *f, const gb_vector *x)
{
    if (f->basis.schur.c.n < 2 || f->options.update != GB_UPDATE_GIVENS ||
        f->basis.lu.condition < HARMLESS_DRIFT)
        return false;
    double least = INFINITY, most = 0.0;
    for (int t = 0; t < x->count; t++) {
        least = smaller(size_of(x->value[x->index[t]]), least);
        most = larger(size_of(x->value[x->index[t]]), most);
    }
    return least < HARMLESS_GRADING * most;
}

/* listed is b as a gb_vector, or NULL if b is packed. */
static gb_status solve(gb_factor *f, gb_trans trans, Sparse b, const gb_vector *listed, gb_vector *x)
{
    TRY(prepare_to_solve(f, true));
    Check check = sparse_check_for(f);
    if (check != UNCHECKED && overlaps(b, x)) {
        TRY(set_aside(f, &b, !listed));
        listed = NULL;
    }
    if (!(listed ? gbi_basis_solve_vector(&f->basis, trans, listed, x)
                 : gbi_basis_solve_sparse(&f->basis, trans, b, x)))
        return invalid(f, bad_entry);
    if (check == NORMWISE && may_be_swamped(f, x))
        check = COMPONENTWISE;
    bool passed = check == UNCHECKED;
    if (check == NORMWISE)
        TRY(screen(f, trans, b, listed, x, &passed));
    if (passed)
        return GB_OK;
    if (listed)
        TRY(set_aside(f, &b, false));
    return gbi_settle(f, (System){trans, b, x}, check);
}

static gb_status solve_any(gb_factor *f, gb_trans trans, Sparse b, const gb_vector *listed, gb_vector *x)
{
    if (!conjugates(trans))
        return solve(f, direction_of(trans), b, listed, x);
    TRY(set_aside(f, &b, !listed));
    conjugate_all(b.len, f->cleaned.value);
    TRY(solve(f, GB_TRANS, b, NULL, x));
    for (int t = 0; t < x->count; t++)
        x->value[x->index[t]] = conjugate(x->value[x->index[t]]);
    return GB_OK;
}

gb_status gb_solve_sparse(gb_factor *f, gb_trans trans, int len, const int *index, const Scalar *value,
                          gb_vector *x)
{
    TRY(check_trans(f, trans));
    TRY(check_vector(f, x));
    if (len < 0 || (len > 0 && (!index || !value)))
        return invalid(f, "the right-hand side has a negative length or a NULL array");
    return conclude(f, solve_any(f, trans, (Sparse){len, index, value}, NULL, x));
}

gb_status gb_solve_vector(gb_factor *f, gb_trans trans, const gb_vector *b, gb_vector *x)
{
    TRY(check_trans(f, trans));
    TRY(check_vector(f, b));
    TRY(check_vector(f, x));
    return conclude(f, solve_any(f, trans, (Sparse){b->count, b->index, b->value}, b, x));
}

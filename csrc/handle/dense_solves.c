/* The public dense solve. It is refined where the factors alone may not be accurate enough. */
#include <string.h>

#include "../base/kernels.h"
#include "../base/vectors.h"
#include "handle.h"

/* Substitution with the entries of A themselves has a small componentwise error (Wilkinson 1961). */
static bool is_substitution(const Lu *lu)
{
    return lu->triangular && lu->longest <= LONG_SUM;
}

static Check check_for(const gb_factor *f, const Scalar *x)
{
    const Lu *lu = &f->basis.lu;
    if (f->state.pending_updates > 0 || is_badly_scaled(&f->matrix) || lu->trial_error > HARMLESS_TRIAL_ERROR)
        return COMPONENTWISE;
    Range range = gbi_range(lu->n, x);
    if (range.smallest < HARMLESS_GRADING * range.largest)
        return COMPONENTWISE;
    return lu->risk < HARMLESS_GROWTH && lu->longest <= LONG_SUM ? UNCHECKED : NORMWISE;
}

static gb_status solve_group(gb_factor *f, gb_trans trans, int count, Scalar *x, size_t ld)
{
    int n = f->matrix.now.n;
    Scalar *b = NULL;
    if (!is_substitution(&f->basis.lu))
        TRY(gbi_scratch_vectors(f, count > 1 ? count + LANE_SCRATCH : 1, &b));
    for (size_t k = 0; k < (size_t)count && b; k++)
        memcpy(b + k * n, x + k * ld, (size_t)n * sizeof *b);
    if (count > 1) {
        TRY(gbi_basis_reserve_lanes(&f->basis));
        gbi_basis_solve_lanes(&f->basis, trans, count, x, ld);
    } else {
        gbi_basis_solve_dense(&f->basis, trans, x);
    }
    Check check[LANES];
    int checked = 0;
    for (int k = 0; k < count && b; k++)
        checked += (check[k] = check_for(f, x + k * ld)) != UNCHECKED;
    if (checked >= LEAST_FOR_LANES && !has_long_sums(&f->matrix, f->basis.lu.longest))
        gbi_screen_lanes(f, &(Systems){trans, count, b, x, ld, b + (size_t)count * n}, check);
    gb_status status = GB_OK;
    for (size_t k = 0; k < (size_t)count && checked > 0 && status == GB_OK; k++) {
        System system = {trans, {n, NULL, b + k * n}, &(gb_vector){n, n, NULL, x + k * ld}};
        if (check[k] != UNCHECKED)
            status = gbi_settle(f, system, check[k]);
    }
    for (size_t k = 0; k < (size_t)count && status != GB_OK; k++)
        memcpy(x + k * ld, b + k * n, (size_t)n * sizeof *b);
    return status;
}

gb_status gbi_solve_columns(gb_factor *f, gb_trans trans, int nrhs, Scalar *x, size_t ld)
{
    TRY(prepare_to_solve(f, false));
    bool has_panels = f->basis.lu.panels.count > 0,
         in_lanes = nrhs >= (has_panels ? LEAST_TO_UNPACK : LEAST_FOR_LANES);
    TRY(prepare_to_solve(f, in_lanes || (trans == GB_TRANS && !has_panels)));
    for (int done = 0, count; done < nrhs; done += count) {
        count = !in_lanes || nrhs - done < LEAST_FOR_LANES ? 1 : min_int(nrhs - done, LANES);
        TRY(solve_group(f, trans, count, x + done * ld, ld));
    }
    return GB_OK;
}

gb_status gb_solve(gb_factor *f, gb_trans trans, int nrhs, Scalar *x, int ld)
{
    TRY(check_trans(f, trans));
    int n = f->matrix.now.n;
    if (nrhs < 0 || ld < n)
        return invalid(f, "nrhs is negative or ld is less than the order");
    if (n == 0 || nrhs == 0)
        return conclude(f, prepare_to_solve(f, false));
    if (!x)
        return invalid(f, "x is NULL");
    for (int k = 0; k < nrhs; k++)
        if (!gbi_all_finite(n, x + (size_t)k * ld))
            return invalid(f, "the right-hand side has a value that is NaN or infinite");
    for (int k = 0; k < nrhs && conjugates(trans); k++)
        conjugate_all(n, x + (size_t)k * ld);
    gb_status status = gbi_solve_columns(f, direction_of(trans), nrhs, x, (size_t)ld);
    for (int k = 0; k < nrhs && conjugates(trans); k++)
        conjugate_all(n, x + (size_t)k * ld);
    return conclude(f, status);
}

/* Iterative refinement in working precision (Skeel 1980), for dense and sparse solutions alike. Where it
 * fails, the factors give way to better ones. */
#include <string.h>

#include "../base/kernels.h"
#include "handle.h"

static Scalar corrected(Scalar old, Scalar correction)
{
    return zero_below(old + correction, CORRECTED_AWAY * size_of(old));
}

/* A correction has rounding errors too, in entries that should be zero. So every other one leaves zeros
 * alone. */
static void add_correction(gb_vector *x, const gb_vector *d, bool keep_zeros)
{
    bool vanished = false;
    for (int t = 0; t < d->count; t++) {
        int j = d->index[t];
        Scalar old = x->value[j];
        if (old == 0.0 && keep_zeros)
            continue;
        x->value[j] = corrected(old, d->value[j]);
        vanished |= x->value[j] == 0.0;
        if (x->index && old == 0.0)
            x->index[x->count++] = j;
    }
    if (x->index && vanished) {
        int kept = 0;
        for (int t = 0; t < x->count; t++)
            if (x->value[x->index[t]] != 0.0)
                x->index[kept++] = x->index[t];
        x->count = kept;
    }
}

/* Often few equations miss, and the correction is sparse. But a dense solve does not unpack panels for that.
 */
static void solve_for_correction(gb_factor *f, System system)
{
    gb_vector *r = &f->residual.r, *d = &f->residual.correction;
    if (system.x->index || f->basis.lu.panels.count == 0) {
        gbi_basis_solve_vector(&f->basis, system.trans, r, d);
        return;
    }
    gbi_basis_solve_dense(&f->basis, system.trans,
                          memcpy(d->value, r->value, (size_t)d->n * sizeof *d->value));
    d->count = gbi_list_nonzeros(system.x->n, d->value, d->index);
}

static gb_status refine(gb_factor *f, System system, Check check, BackwardError *error)
{
    Residual *residual = &f->residual;
    double previous = INFINITY, good = system.x->index ? BAD_NORMWISE : GOOD_NORMWISE;
    for (int step = 0;; step++) {
        TRY(gbi_residual(&f->memory, residual, &f->matrix, system, f->basis.lu.longest, error));
        if (check == NORMWISE)
            error->componentwise = 0.0;
        bool done = error->normwise <= good ? error->componentwise <= GOOD_COMPONENTWISE
                    : check == NORMWISE     ? !(error->normwise < 0.5 * previous)
                                            : error->normwise == INFINITY;
        if (done || step == REFINEMENTS)
            return GB_OK;
        previous = error->normwise;
        gbi_list_misses(residual);
        solve_for_correction(f, system);
        add_correction(system.x, &residual->correction, step % 2 == 1 && error->normwise <= good);
        if (system.x->index) /* a simplex run gains from new factors, if they spare it this */
            f->basis.lu.upkeep += 100.0 * residual->correction.count;
    }
}

void gbi_screen_lanes(gb_factor *f, const Systems *s, Check *check)
{
    size_t n = (size_t)f->matrix.now.n;
    for (int step = 0;; step++) {
        BackwardError error[LANES];
        int failing[LANES], count = 0;
        gbi_residual_lanes(&f->matrix, s, error);
        for (int k = 0; k < s->count; k++) {
            if (error[k].normwise <= GOOD_NORMWISE &&
                (check[k] == NORMWISE || error[k].componentwise <= GOOD_COMPONENTWISE))
                check[k] = UNCHECKED;
            if (check[k] != UNCHECKED && error[k].normwise < INFINITY)
                failing[count++] = k;
        }
        if (step > 0 || count < LEAST_FOR_LANES)
            return;
        for (int t = 0; t < count; t++)
            gbi_lane_misses(&f->matrix, s, failing[t], s->scratch + t * n);
        gbi_basis_solve_lanes(&f->basis, s->trans, count, s->scratch, n);
        for (int t = 0; t < count; t++)
            for (size_t i = 0; i < n; i++)
                s->x[failing[t] * s->ld + i] = corrected(s->x[failing[t] * s->ld + i], s->scratch[t * n + i]);
    }
}

static bool is_fresh(const gb_factor *f)
{
    return f->state.pending_updates == 0 && f->basis.lu.layout == 0;
}

/* Chooses how to scale the next factors. False if there is nothing left to try. */
static bool choose_remedy(gb_factor *f, BackwardError error, ScaleChoice *scales)
{
    ScaleKind kind = f->basis.lu.scaling;
    if (!is_fresh(f))
        *scales = BEST_FIT;
    else if (kind != SCALED_BY_MATCHING && !f->state.rescaled[MATCHED])
        *scales = MATCHED;
    else if (error.normwise > BAD_NORMWISE && kind >= SCALED_WITH_COLUMNS && !f->state.rescaled[ROWS_ONLY])
        *scales = ROWS_ONLY;
    else
        return false;
    return true;
}

gb_status gbi_settle(gb_factor *f, System system, Check check)
{
    gb_vector *x = system.x;
    for (;;) {
        BackwardError error;
        ScaleChoice scales;
        TRY(refine(f, system, check, &error));
        if (error.normwise <= BAD_NORMWISE && error.componentwise <= BAD_COMPONENTWISE)
            return GB_OK;
        if ((error.normwise == INFINITY && is_fresh(f)) || !choose_remedy(f, error, &scales))
            return GB_OK;
        f->state.rescaled[scales] = true;
        if (f->basis.lu.layout != 0) /* its pivots were not good enough */
            gbi_plan_release(&f->memory, &f->reuse.plan);
        gb_status status = gbi_factorize_matrix(f, &f->matrix, scales);
        if (status != GB_OK) /* on the edge of singularity, the old factors are the best there is */
            return status == GB_SINGULAR ? GB_OK : status;
        if (x->index)
            gbi_basis_solve_sparse(&f->basis, system.trans, system.b, x);
        else
            gbi_basis_solve_dense(&f->basis, system.trans,
                                  memcpy(x->value, system.b.value, (size_t)x->n * sizeof(Scalar)));
    }
}

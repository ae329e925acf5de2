/* Takes a whole matrix. If it has the pattern of the last, the old pivots are tried first. */
#include <limits.h>

#include "handle.h"

/* Whether a is as large as the last matrix given whole, and has an entry wherever the handle's matrix has. */
static bool repeats_pattern(const gb_factor *f, Compressed a)
{
    const Columns old = matrix_columns(&f->matrix);
    if (a.n == 0 || a.n != old.n || a.start[a.n] - a.start[0] != f->state.given_entries)
        return false;
    int *seen_by = memset(f->matrix.place, 0, (size_t)a.n * sizeof *seen_by), missing = 0;
    for (int j = 0; j < a.n && !missing; j++) {
        for (int k = a.start[j]; k < a.start[j + 1]; k++)
            seen_by[a.index[k]] = j + 1;
        Sparse column = column_of(&old, j);
        for (int k = 0; k < column.len; k++)
            missing |= seen_by[column.index[k]] != j + 1;
    }
    return !missing;
}

/* r += A x */
static void multiply_add(const Plan *plan, const Scalar *value, const Scalar *x, Scalar *restrict r)
{
    const int *index = plan->index, *source = plan->source;
    ptrdiff_t k = 0;
    for (; k + 2 <= plan->entries; k += 2) {
        Places rows = places_at(index + k), columns = places_at(source + k);
        Pair terms = pair_times(pair_at(value + k), pair_of(x[columns.first - 1], x[columns.second - 1]));
        r[rows.first] += half_of(terms, 0);
        r[rows.second] += half_of(terms, 1);
    }
    if (k < plan->entries)
        r[index[k]] += value[k] * x[source[k] - 1];
}

/* The trial of factor/regularity.c, with the spare factors and the plan's matrix: refinement for A x = 0 must
 * take a random x to zero, and fast. Anything else is left to a factorization to judge. */
static gb_status try_factors(gb_factor *f, const Scalar *value, bool *sound)
{
    const Plan *plan = &f->reuse.plan;
    Lu *lu = &f->basis.spare;
    int n = plan->n;
    Scalar *x;
    TRY(gbi_scratch_vectors(f, 2, &x));
    Scalar *restrict r = x + n;
    if (!f->reuse.needs_trial) {
        gbi_basis_solve_spare(&f->basis, GB_NOTRANS, memcpy(x, plan->random_side, (size_t)n * sizeof *x));
        double inverse =
            gbi_range(n, x).largest * plan->largest_product * larger(lu->longest / LONG_TERMS, 1.0);
        lu->trial_error = DBL_EPSILON * inverse;
        if (!(f->reuse.needs_trial = !(inverse < MODEST_INVERSE)))
            return GB_OK;
    }
    memcpy(x, plan->start_vector, (size_t)n * sizeof *x);
    double left = 1.0;
    for (int step = 0; left > VANISHED && *sound; step++) {
        memset(r, 0, (size_t)n * sizeof *r);
        multiply_add(plan, value, x, r);
        gbi_basis_solve_spare(&f->basis, GB_NOTRANS, r);
        for (int j = 0; j < n; j++)
            r[j] = (x[j] -= r[j]) * plan->column_size[j];
        double before = left;
        left = gbi_range(n, r).largest;
        if (step == 0)
            lu->trial_error = left;
        *sound = step == 0 ? left < INFINITY : left <= larger(REUSED_CONTRACTION * before, VANISHED);
    }
    return GB_OK;
}

static Progress progress_of(const gb_factor *f)
{
    return (Progress){.interrupt = f->options.interrupt, .context = f->options.interrupt_context};
}

/* If values keep calling for new pivots, plans would cost more than the factorizations. */
static void give_up_plan(gb_factor *f)
{
    Reuse *reuse = &f->reuse;
    reuse->calls_to_wait = reuse->uses > 1 ? 0 : reuse->pause;
    reuse->pause = reuse->uses > 1 ? 0 : min_int(2 * reuse->pause + 1, LONGEST_PAUSE);
    gbi_plan_release(&f->memory, &reuse->plan);
}

static gb_status make_plan(gb_factor *f, Compressed a)
{
    Reuse *reuse = &f->reuse;
    gbi_plan_release(&f->memory, &reuse->plan);
    if (f->state.pending_updates > 0 || f->trusting || !repeats_pattern(f, a))
        return GB_OK;
    if (reuse->calls_to_wait > 0) {
        reuse->calls_to_wait--;
        return GB_OK;
    }
    Progress progress = progress_of(f);
    reuse->uses = 0;
    reuse->needs_trial = false;
    reuse->plans += reuse->plans == UINT_MAX ? 2 : 1;
    TRY(gbi_plan_make(&f->memory, &progress, &reuse->plan, reuse->plans, a, &f->basis.lu));
    if (reuse->plan.number == 0)
        give_up_plan(f);
    return GB_OK;
}

/* Sets *done if the handle has factors with the pivots of the plan. */
static gb_status follow_plan(gb_factor *f, Compressed a, double largest, bool *done)
{
    Basis *basis = &f->basis;
    Progress progress = progress_of(f);
    const Scalar *value = a.value + a.start[0];
    TRY(gbi_refactor(&f->memory, &progress, &f->reuse.plan, value, largest, f->options.pivot_tol,
                     &basis->spare, done));
    TRY(gbi_work_reserve(&f->memory, &basis->work, basis->spare.capacity));
    if (*done && !basis->spare.triangular)
        TRY(try_factors(f, value, done));
    if (!*done) {
        give_up_plan(f);
        return GB_OK;
    }
    f->reuse.uses += f->reuse.uses < 2;
    return gbi_adopt_factors(f, BEST_FIT);
}

static gb_status factorize_afresh(gb_factor *f, Matrix *matrix)
{
    Pivoting pivoting = pivoting_for(f, matrix);
    pivoting.given_whole = true;
    if (f->state.factorizations == 0)
        TRY(gbi_expect(&f->memory, (size_t)smaller(FOOTPRINT * (double)f->memory.bytes, 1e9)));
    gb_status status = gbi_prepare_factors(f, &f->basis, matrix, &pivoting);
    if (status == GB_SINGULAR && f->options.repair)
        return gbi_repair(f, matrix);
    TRY(status);
    f->defect_count = 0;
    return gbi_adopt_factors(f, BEST_FIT);
}

static gb_status load_and_factorize(gb_factor *f, Compressed a, Matrix *matrix, bool may_plan)
{
    TRY(gbi_matrix_load(&f->memory, matrix, a.n, a.start, a.index, a.value, &f->error));
    if (may_plan && !gbi_plan_fits(&f->reuse.plan, a))
        TRY(make_plan(f, a));
    bool done = false;
    if (f->reuse.plan.number != 0)
        TRY(follow_plan(f, a, matrix->now.largest, &done));
    if (done)
        f->defect_count = 0;
    else if (a.n == 0 || a.start[a.n] - a.start[0] != f->state.given_entries)
        f->basis.approach = (Approach){.strategy = AUTOMATIC};
    return done ? GB_OK : factorize_afresh(f, matrix);
}

static gb_status set_matrix(gb_factor *f, Compressed a)
{
    const Plan *plan = &f->reuse.plan;
    bool done = false;
    bool in_place = !f->scope && gbi_plan_fits(plan, a) && !plan->duplicates &&
                    gbi_matrix_can_hold(&f->matrix, a.n, plan->entries);
    Range range = in_place ? gbi_range(plan->entries, a.value + a.start[0]) : (Range){0};
    if (in_place && range.largest < INFINITY)
        TRY(follow_plan(f, a, range.largest, &done));
    if (done) {
        gbi_matrix_refill(&f->matrix, a, plan->source, plan->number, range);
        f->defect_count = 0;
        return GB_OK;
    }
    Matrix matrix = {0};
    gb_status status = load_and_factorize(f, a, &matrix, !in_place);
    if (status == GB_OK)
        gbi_take_matrix(f, &matrix);
    else
        gbi_matrix_release(&f->memory, &matrix);
    return status;
}

gb_status gb_set_matrix(gb_factor *f, int n, const int *start, const int *index, const Scalar *value)
{
    if (!f)
        return GB_INVALID;
    bool only_empty_so_far = f->state.updates == 0 && f->state.factorizations == 1 && f->matrix.now.n == 0;
    TRY(conclude(f, set_matrix(f, (Compressed){n, start, index, value})));
    f->state.factorizations -= only_empty_so_far;
    f->state.given_entries = n > 0 ? start[n] - start[0] : 0;
    return GB_OK;
}

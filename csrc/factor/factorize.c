/* The driver: attempts under one strategy after another, until one finishes, and the judgement of its
 * factors. */
#include "factorize.h"

#include "attempt.h"
#include "cancellation.h"
#include "regularity.h"

/* Each strategy is slower and safer than the one before. After UNEQUAL_ROWS, all start again with damped
 * rows. */
static const struct {
    unsigned features;
    Strategy next[UNEQUAL_ROWS]; /* by Outcome */
} strategies[] = {
    /* clang-format off */
    /*                                                   GROWTH         WEAK_DIAGONAL WEAK_PAIRS */
    [AUTOMATIC]     = {DIAGONAL_FRONTS | PAIRED_FRONTS, {STRICT_PIVOTS, UNSYMMETRIC,  MARKOWITZ}},
    [UNSYMMETRIC]   = {PAIRED_FRONTS,                   {STRICT_PIVOTS, 0,            MARKOWITZ}},
    [MARKOWITZ]     = {0,                               {STRICT_PIVOTS}},
    [STRICT_PIVOTS] = {STRICT,                          {STRICTEST}},
    [STRICTEST]     = {STRICT | LONG_COLUMNS,           {0}}, /* always finishes */
    /* clang-format on */
};

/* The matrix as the attempts see it. */
typedef struct {
    ScaleKind scaling;
    Columns scaled;
    bool in_blocks;
    Columns blocks; /* the diagonal blocks of order above 1 */
} View;

typedef enum { WHOLE, WHOLE_UNLESS_REDUCIBLE, IN_BLOCKS } Form;

/* GB_SINGULAR if blocks are wanted and the pattern has no full matching. */
static gb_status make_view(Factorizer *f, const Columns *a, bool in_blocks, View *view)
{
    Elimination *e = &f->elimination;
    *view = (View){.scaling = UNSCALED, .scaled = *a};
    ScaleRequest request = {f->pivoting.scales, f->approach.damped, f->pivoting.moderate};
    if (!f->pivoting.well_scaled || request.damp || request.choice == MATCHED)
        TRY(gbi_equilibrate(e->memory, &e->progress, &f->scaling, request, &view->scaled, &view->scaling));
    if (in_blocks)
        TRY(gbi_block_form_split(e->memory, &f->form, &view->scaled, &view->blocks));
    view->in_blocks = in_blocks && f->form.count != 1;
    if (in_blocks && !view->in_blocks)
        gbi_block_form_release(e->memory, &f->form);
    return GB_OK;
}

static gb_status eliminate(Factorizer *f, const Columns *a, Form form, View *view, Lu *lu, int *rank)
{
    Elimination *e = &f->elimination;
    for (Approach *approach = &f->approach;;) {
        TRY(make_view(f, a, form == IN_BLOCKS, view));
        unsigned features = strategies[approach->strategy].features | (approach->damped ? DAMPED_ROWS : 0) |
                            (view->scaling == UNSCALED ? UNSCALED_ROWS : 0) |
                            (view->in_blocks ? NO_BLOCK : 0) | (f->pivoting.trusting ? NOISE_PIVOTS : 0) |
                            (f->pivoting.given_whole ? FEW_SOLVES : 0) |
                            (form == WHOLE_UNLESS_REDUCIBLE ? MAY_SPLIT : 0);
        e->strict = features & STRICT;
        e->pivot_tol = e->strict ? 1.0 : f->pivoting.pivot_tol;
        Outcome outcome;
        TRY(gbi_attempt(e, features, &approach->allowance, view->in_blocks ? &view->blocks : &view->scaled,
                        view->in_blocks ? &f->form.inner : lu, rank, &outcome));
        f->reducible = outcome == REDUCIBLE;
        if (outcome == FINISHED || outcome == REDUCIBLE)
            return GB_OK;
        if (outcome == UNEQUAL_ROWS)
            *approach = (Approach){AUTOMATIC, .damped = true};
        else
            approach->strategy = strategies[approach->strategy].next[outcome];
    }
}

static bool may_overflow(const Factorizer *f, const View *view)
{
    return !f->pivoting.well_scaled || view->scaling != UNSCALED;
}

/* Lowers *rank to the first pivot that is lost, and tries the factors up to there. One noisy trial is mostly
 * enough to clear all suspects, which would otherwise take two solves each. */
static gb_status try_pivots(Factorizer *f, Work *work, int *rank)
{
    Elimination *e = &f->elimination;
    if (e->suspects.size > 0 && !f->pivoting.trusting) {
        if (*rank == e->a.n)
            TRY(gbi_try_factors(e, *rank, true));
        if (*rank == e->a.n && e->lu->contraction <= SOUND_CONTRACTION)
            return GB_OK;
        TRY(gbi_find_lost_pivot(e, work, rank));
    }
    if (*rank < e->a.n)
        TRY(gbi_lu_unpack(e->memory, e->lu));
    return gbi_try_factors(e, *rank, false);
}

static gb_status judge(Factorizer *f, const View *view, Work *work, int *rank)
{
    Elimination *e = &f->elimination;
    if (e->lu->only_panels &&
        (view->in_blocks || (may_overflow(f, view) && !gbi_panels_are_finite(&e->lu->panels))))
        TRY(gbi_lu_unpack(e->memory, e->lu));
    if (!view->in_blocks || e->suspects.size > 0) {
        gbi_lu_survey(e->lu);
        TRY(gbi_work_reserve(e->memory, work, e->lu->capacity));
    }
    if (may_overflow(f, view))
        *rank = gbi_first_overflow(e->lu, *rank);
    TRY(try_pivots(f, work, rank));
    int known = f->defect.size;
    if (!f->pivoting.trusting && !(e->lu->contraction <= SOUND_CONTRACTION))
        TRY(gbi_find_null_vectors(e, *rank, &f->defect));
    e->lu->cost += e->progress.cost;
    if (f->defect.size > known)
        *rank = e->a.n;
    return *rank < e->a.n || f->defect.size > known ? GB_SINGULAR : GB_OK;
}

static gb_status join_blocks(Factorizer *f, const View *view, Work *work, Lu *lu)
{
    Memory *memory = f->elimination.memory;
    bool large = f->form.inner.arena.size > LARGE_SCRATCH;
    if (large) {
        gbi_elimination_release(&f->elimination);
        gbi_pool_release(memory, &f->form.entries);
    }
    TRY(gbi_block_form_join(memory, &f->form, &view->scaled, lu));
    if (large)
        gbi_block_form_release(memory, &f->form);
    gbi_lu_survey(lu);
    if (may_overflow(f, view) && gbi_first_overflow(lu, lu->base) < lu->base)
        return GB_SINGULAR;
    return gbi_work_reserve(memory, work, lu->capacity);
}

static gb_status factorize(Factorizer *f, const Columns *a, Form form, Work *work, Lu *lu, int *rank)
{
    View view;
    TRY(eliminate(f, a, form, &view, lu, rank));
    if (f->reducible)
        return GB_OK;
    TRY(judge(f, &view, work, rank));
    if (view.in_blocks)
        TRY(join_blocks(f, &view, work, lu));
    lu->scaling = view.scaling;
    lu->risk = view.scaling >= SCALED_WITH_COLUMNS || f->approach.damped ? INFINITY : lu->growth;
    if (view.scaling != UNSCALED) {
        for (int i = 0; i < a->n; i++)
            lu->rows.scale[i] = f->scaling.row_scale[i];
        lu->cost += 40.0 * a->nonzeros;
    }
    return f->pivoting.given_whole ? GB_OK : gbi_lu_add_rows(f->elimination.memory, lu);
}

gb_status gbi_factorize_once(Factorizer *f, const Columns *a, Work *work, Lu *lu, int *rank)
{
    bool may_split = f->defect.size == 0 && (f->pivoting.block_triangular || f->pivoting.may_split);
    if (may_split && !f->pivoting.block_triangular) {
        f->reducible = false;
        gb_status status = factorize(f, a, WHOLE_UNLESS_REDUCIBLE, work, lu, rank);
        if (!f->reducible)
            return status;
    }
    if (may_split) {
        gb_status status = factorize(f, a, IN_BLOCKS, work, lu, rank);
        if (status != GB_SINGULAR)
            return status;
        f->defect.size = 0; /* the ranks of the blocks do not add up to that of the matrix */
    }
    return factorize(f, a, WHOLE, work, lu, rank);
}

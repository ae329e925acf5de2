#include "factorize.h"

#include <string.h>

#include "cancellation.h"

/* Growth beyond this would cost more digits than the solves can spare; a strict elimination follows. */
#define GROWTH_LIMIT 3e4
/* After this many pivots in heavy rows, the elimination starts again with those rows damped. */
enum { HEAVY_PIVOTS = 4 };

static bool has_grown(const Lu *lu)
{
    return !(lu->growth <= GROWTH_LIMIT);
}

/* Each attempt is slower and safer than the one before. */
static gb_status eliminate_stably(Elimination *e, const Columns *a, Lu *lu, int *rank)
{
    e->strict = false;
    e->set_aside = true;
    e->frontal = FRONTS_ANY;
    gb_status status;
    FrontalChoice tried;
    do {
        tried = e->frontal;
        status = gbi_eliminate(e, a, lu, rank);
    } while (e->frontal != tried && !e->wants_row_scales &&
             (status == GB_OK ? has_grown(lu) : status == GB_TOO_LARGE));
    TRY(status);
    e->frontal = FRONTS_BARRED;
    if (has_grown(lu)) {
        e->strict = true;
        TRY(gbi_eliminate(e, a, lu, rank));
    }
    if (has_grown(lu) && e->active.heavy_count > 0) { /* nothing watches their growth */
        e->set_aside = false;
        TRY(gbi_eliminate(e, a, lu, rank));
    }
    return GB_OK;
}

static gb_status factorize_whole(Elimination *e, const Columns *a, Work *work, Lu *lu, int *rank)
{
    TRY(eliminate_stably(e, a, lu, rank));
    if (!e->sparse_only || e->suspects.size > 0) {
        TRY(gbi_lu_add_rows(e->memory, lu));
        TRY(gbi_work_reserve(e->memory, work, lu->capacity));
    }
    TRY(gbi_find_lost_pivot(e, work, rank));
    return *rank < a->n ? GB_SINGULAR : GB_OK;
}

/* Sets *done unless the matrix is one block. */
static gb_status factorize_blocks(Factorizer *factorizer, const Columns *a, Work *work, Lu *lu, bool *done)
{
    Elimination *e = &factorizer->elimination;
    BlockForm *form = &factorizer->form;
    Columns inner;
    int rank;
    TRY(gbi_block_form_split(e->memory, form, a, &inner));
    if (form->count == 1) {
        gbi_block_form_release(e->memory, form);
        return GB_OK;
    }
    e->sparse_only = *done = true;
    TRY(factorize_whole(e, &inner, work, &form->inner, &rank));
    bool large = form->inner.arena.size > LARGE_SCRATCH;
    if (large) {
        gbi_elimination_release(e);
        gbi_pool_release(e->memory, &form->entries);
    }
    TRY(gbi_block_form_join(e->memory, form, a, lu));
    if (large)
        gbi_block_form_release(e->memory, form);
    TRY(gbi_lu_add_rows(e->memory, lu));
    if (!e->pivoting.well_scaled && gbi_first_overflow(lu, lu->base) < lu->base)
        return GB_SINGULAR;
    return gbi_work_reserve(e->memory, work, lu->capacity);
}

static gb_status factorize_once(Factorizer *factorizer, const Columns *a, ScaleChoice choice, bool damp,
                                Work *work, Lu *lu, int *rank)
{
    Elimination *e = &factorizer->elimination;
    const Pivoting *pivoting = &e->pivoting;
    Columns view = *a;
    ScaleKind scaling = UNSCALED;
    e->heavy_pivots_left = damp ? -1 : HEAVY_PIVOTS;
    if (!pivoting->well_scaled || damp)
        TRY(gbi_equilibrate(e->memory, &factorizer->scaling, choice, damp, &view, &scaling));
    e->unscaled = scaling == UNSCALED;
    e->wants_row_scales = false;
    *rank = a->n;
    bool done = false;
    gb_status status =
        pivoting->block_triangular ? factorize_blocks(factorizer, &view, work, lu, &done) : GB_OK;
    e->sparse_only = false;
    /* The ranks of the blocks of a singular matrix do not add up to its rank. */
    if (status == GB_SINGULAR || (status == GB_OK && !done))
        status = factorize_whole(e, &view, work, lu, rank);
    lu->scaling = scaling;
    lu->risk = scaling == SCALED_WITH_COLUMNS || damp ? INFINITY : lu->growth;
    if (status == GB_OK && scaling != UNSCALED) {
        memcpy(lu->rows.scale, factorizer->scaling.row_scale, (size_t)a->n * sizeof(double));
        lu->cost += 40.0 * a->nonzeros;
    }
    return status;
}

static gb_status factorize_scaled(Factorizer *factorizer, const Columns *a, ScaleChoice choice, Work *work,
                                  Lu *lu, int *rank)
{
    gb_status status = factorize_once(factorizer, a, choice, false, work, lu, rank);
    if (status == GB_TOO_LARGE && factorizer->elimination.wants_row_scales)
        status = factorize_once(factorizer, a, choice, true, work, lu, rank);
    return status;
}

gb_status gbi_factorize(Memory *memory, Factorizer *factorizer, const Columns *a, const Pivoting *pivoting,
                        Work *work, Lu *lu, int *rank)
{
    factorizer->elimination.memory = memory;
    factorizer->elimination.pivoting = *pivoting;
    gb_status status =
        factorize_scaled(factorizer, a, pivoting->rows_only ? ROWS_ONLY : BEST_FIT, work, lu, rank);
    /* Badly scaled columns can mislead the pivoting into cancellation that the matrix does not have. */
    if (status == GB_SINGULAR && lu->scaling == SCALED_BY_ROWS && !pivoting->rows_only)
        status = factorize_scaled(factorizer, a, FAVOUR_COLUMNS, work, lu, rank);
    return status;
}

void gbi_factorizer_release(Memory *memory, Factorizer *factorizer)
{
    gbi_arena_release(memory, &factorizer->scaling.arena);
    gbi_pool_release(memory, &factorizer->scaling.entries);
    gbi_block_form_release(memory, &factorizer->form);
    gbi_elimination_release(&factorizer->elimination);
}

#include "factorize.h"

#include <string.h>

#include "cancellation.h"
#include "regularity.h"

/* Growth beyond this would cost more digits than the solves can spare; a strict elimination follows. */
#define GROWTH_LIMIT 3e4
/* After this many pivots in long rows, the elimination starts again with those rows damped. */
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
    if (has_grown(lu) && e->active.long_count > 0) { /* nothing watches their growth */
        e->set_aside = false;
        TRY(gbi_eliminate(e, a, lu, rank));
    }
    return GB_OK;
}

/* GB_SINGULAR with *rank at the order means that null vectors were found, and added to dependent. */
static gb_status factorize_whole(Elimination *e, const Columns *a, Work *work, Lu *lu, int *rank,
                                 Pool *dependent)
{
    TRY(eliminate_stably(e, a, lu, rank));
    if (!e->sparse_only || e->suspects.size > 0) {
        TRY(gbi_lu_add_rows(e->memory, lu));
        TRY(gbi_work_reserve(e->memory, work, lu->capacity));
    }
    TRY(gbi_find_lost_pivot(e, work, rank));
    int known = dependent->size;
    TRY(gbi_try_factors(e, *rank, dependent));
    if (dependent->size > known)
        *rank = a->n;
    return *rank < a->n || dependent->size > known ? GB_SINGULAR : GB_OK;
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
    TRY(factorize_whole(e, &inner, work, &form->inner, &rank, &factorizer->defect));
    bool large = form->inner.arena.size > LARGE_SCRATCH;
    if (large) {
        gbi_elimination_release(e);
        gbi_pool_release(e->memory, &form->entries);
    }
    TRY(gbi_block_form_join(e->memory, form, a, lu));
    if (large)
        gbi_block_form_release(e->memory, form);
    TRY(gbi_lu_add_rows(e->memory, lu));
    if ((!e->pivoting.well_scaled || !e->unscaled) && gbi_first_overflow(lu, lu->base) < lu->base)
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
    if (!pivoting->well_scaled || damp || choice == MATCHED)
        TRY(gbi_equilibrate(e->memory, &factorizer->scaling, choice, damp, &view, &scaling));
    e->unscaled = scaling == UNSCALED;
    e->wants_row_scales = false;
    *rank = a->n;
    bool done = false;
    int known = factorizer->defect.size;
    gb_status status = pivoting->block_triangular && known == 0
                           ? factorize_blocks(factorizer, &view, work, lu, &done)
                           : GB_OK;
    factorizer->defect.size = known;
    e->sparse_only = false;
    /* The ranks of the blocks of a singular matrix do not add up to its rank. */
    if (status == GB_SINGULAR || (status == GB_OK && !done))
        status = factorize_whole(e, &view, work, lu, rank, &factorizer->defect);
    lu->scaling = scaling;
    lu->risk = scaling >= SCALED_WITH_COLUMNS || damp ? INFINITY : lu->growth;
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

typedef struct {
    int n;
    Span *span;
    bool *row_is_out;
} Deflation;

static void lay_out_deflation(Arena *arena, void *owner)
{
    Deflation *deflation = owner;
    CARVE(arena, deflation->span, deflation->n);
    CARVE(arena, deflation->row_is_out, deflation->n);
}

/* out := a with a lone one in each row and column of the defect. */
static gb_status deflate(Memory *memory, Factorizer *factorizer, const Columns *a, Columns *out)
{
    const Pool *defect = &factorizer->defect;
    Pool *entries = &factorizer->deflated;
    Deflation d = {.n = a->n};
    entries->size = 0;
    TRY(gbi_arena_lay_out(memory, &factorizer->deflated_arena, lay_out_deflation, &d));
    TRY(pool_reserve(memory, entries, POOL_VALUES, (long long)a->nonzeros + defect->size));
    memset(factorizer->deflated_arena.base, 0, (size_t)factorizer->deflated_arena.used);
    for (int k = 0; k < defect->size; k++) {
        d.row_is_out[entries->index[k] = defect->index[k]] = true;
        entries->value[k] = 1.0;
        d.span[defect->source[k]] = (Span){entries->size++, 1};
    }
    for (int j = 0; j < a->n; j++) {
        if (d.span[j].len > 0)
            continue;
        Sparse column = column_of(a, j);
        int start = entries->size;
        for (int k = 0; k < column.len; k++) {
            entries->index[entries->size] = column.index[k];
            entries->value[entries->size] = column.value[k];
            entries->size += !d.row_is_out[column.index[k]];
        }
        d.span[j] = (Span){start, entries->size - start};
    }
    *out = (Columns){a->n, entries->size, d.span, entries->index, entries->value};
    return GB_OK;
}

/* Takes out dependent rows and columns until the pivots that are left belong to a regular matrix. */
static gb_status find_rank(Memory *memory, Factorizer *factorizer, const Columns *a, ScaleChoice choice,
                           Work *work, Lu *lu)
{
    Pool *defect = &factorizer->defect;
    Columns rest = *a;
    int rank;
    gb_status status;
    defect->size = 0;
    while ((status = factorize_scaled(factorizer, &rest, choice, work, lu, &rank)) == GB_SINGULAR &&
           rank == a->n)
        TRY(deflate(memory, factorizer, a, &rest));
    if (status != GB_SINGULAR)
        return status == GB_OK && defect->size > 0 ? GB_SINGULAR : status;
    TRY(pool_reserve(memory, defect, POOL_SOURCES, a->n - rank));
    for (int node = rank; node < a->n; node++)
        pool_push(defect, lu->columns.owner[node], lu->rows.owner[node], 0.0);
    return GB_SINGULAR;
}

static void swap_defects(Factorizer *factorizer)
{
    Pool old = factorizer->defect;
    factorizer->defect = factorizer->earlier_defect;
    factorizer->earlier_defect = old;
}

gb_status gbi_factorize(Memory *memory, Factorizer *factorizer, const Columns *a, const Pivoting *pivoting,
                        Work *work, Lu *lu)
{
    factorizer->elimination.memory = memory;
    factorizer->elimination.pivoting = *pivoting;
    factorizer->scaling.interrupt = pivoting->interrupt;
    factorizer->scaling.interrupt_context = pivoting->interrupt_context;
    gb_status first = find_rank(memory, factorizer, a, pivoting->scales, work, lu);
    if (pivoting->scales != BEST_FIT ||
        (first == GB_OK ? lu->contraction <= SOUND_CONTRACTION || pivoting->trusting : first != GB_SINGULAR))
        return first;
    /* A bad scaling can mislead the pivoting into cancellation that the matrix does not have. */
    bool poor = !(lu->trial_error < SOUND_CONTRACTION);
    swap_defects(factorizer);
    gb_status second = find_rank(memory, factorizer, a, MATCHED, work, lu);
    bool overflowed = second == GB_OK && lu->contraction == INFINITY;
    if (first == GB_OK ||
        (second == GB_SINGULAR ? factorizer->defect.size < factorizer->earlier_defect.size + poor
                               : !overflowed))
        return second;
    swap_defects(factorizer);
    return GB_SINGULAR;
}

void gbi_factorizer_release(Memory *memory, Factorizer *factorizer)
{
    gbi_arena_release(memory, &factorizer->scaling.arena);
    gbi_pool_release(memory, &factorizer->scaling.entries);
    gbi_pool_release(memory, &factorizer->defect);
    gbi_pool_release(memory, &factorizer->earlier_defect);
    gbi_pool_release(memory, &factorizer->deflated);
    gbi_arena_release(memory, &factorizer->deflated_arena);
    gbi_block_form_release(memory, &factorizer->form);
    gbi_elimination_release(&factorizer->elimination);
}

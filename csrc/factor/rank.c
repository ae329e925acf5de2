/* The verdict on singularity, and the rank. */
#include <string.h>

#include "factorize.h"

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
    *out = (Columns){a->n, entries->size, d.span, entries->index, entries->value, NULL};
    return GB_OK;
}

/* Takes out dependent rows and columns until the pivots that are left belong to a regular matrix. */
static gb_status find_rank(Memory *memory, Factorizer *factorizer, const Columns *a, Work *work, Lu *lu)
{
    Pool *defect = &factorizer->defect;
    Columns rest = *a;
    int rank;
    gb_status status;
    defect->size = 0;
    while ((status = gbi_factorize_once(factorizer, &rest, work, lu, &rank)) == GB_SINGULAR && rank == a->n)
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

/* A bad scaling can mislead the pivoting into cancellation that the matrix does not have. So factors that are
 * singular or unsound are made again, under scales that are the same in any units. */
static gb_status second_opinion(Memory *memory, Factorizer *factorizer, const Columns *a, gb_status first,
                                Work *work, Lu *lu)
{
    bool poor = !(lu->trial_error < SOUND_CONTRACTION); /* then another defect of the same size is welcome */
    swap_defects(factorizer);
    factorizer->pivoting.scales = MATCHED;
    factorizer->approach = (Approach){.strategy = AUTOMATIC};
    gb_status second = find_rank(memory, factorizer, a, work, lu);
    bool better = second == GB_SINGULAR ? factorizer->defect.size < factorizer->earlier_defect.size + poor
                                        : second != GB_OK || lu->contraction < INFINITY;
    if (first == GB_OK || better)
        return second;
    swap_defects(factorizer);
    return GB_SINGULAR;
}

gb_status gbi_factorize(Memory *memory, Factorizer *factorizer, const Columns *a, const Pivoting *pivoting,
                        Approach *approach, Work *work, Lu *lu)
{
    Elimination *e = &factorizer->elimination;
    e->memory = memory;
    e->search_limit = pivoting->search_limit;
    e->progress = (Progress){.interrupt = pivoting->interrupt, .context = pivoting->interrupt_context};
    factorizer->pivoting = *pivoting;
    factorizer->approach = *approach;
    gb_status status = find_rank(memory, factorizer, a, work, lu);
    if (status == GB_OK)
        *approach = factorizer->approach;
    bool doubtful =
        status == GB_OK ? lu->contraction > SOUND_CONTRACTION && !pivoting->trusting : status == GB_SINGULAR;
    return doubtful && pivoting->scales == BEST_FIT ? second_opinion(memory, factorizer, a, status, work, lu)
                                                    : status;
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

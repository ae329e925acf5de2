#include "lu.h"

#include <string.h>

static void lay_out(Arena *arena, void *owner)
{
    Lu *lu = owner;
    Side *sides[] = {&lu->rows, &lu->columns};
    Triangle *triangles[] = {&lu->L, &lu->Ut};
    for (int k = 0; k < 2; k++) {
        CARVE(arena, sides[k]->node, lu->capacity);
        CARVE(arena, sides[k]->scale, lu->capacity);
        CARVE(arena, sides[k]->owner, lu->capacity);
        CARVE(arena, triangles[k]->columns.vectors.span, lu->base + 1);
        CARVE(arena, triangles[k]->columns.long_node, lu->base + 1);
        CARVE(arena, triangles[k]->rows.vectors.span, lu->capacity);
        CARVE(arena, triangles[k]->rows.long_node, lu->base + 1);
        triangles[k]->added_rows.span = triangles[k]->rows.vectors.span;
        CARVE(arena, triangles[k]->probe, lu->capacity);
    }
    CARVE(arena, lu->column_size, lu->capacity);
}

static void lay_out_updates(Arena *arena, void *owner)
{
    Lu *lu = owner;
    CARVE(arena, lu->L.added_columns.span, lu->capacity);
    CARVE(arena, lu->Ut.added_columns.span, lu->capacity);
    CARVE(arena, lu->retired, lu->capacity);
    CARVE(arena, lu->retired_list, lu->capacity - lu->base);
}

enum { POOLS = 8 };

static Pool *pool_at(Lu *lu, int k)
{
    Triangle *triangle = k % 2 ? &lu->Ut : &lu->L;
    Pool *all[] = {&triangle->columns.vectors.pool, &triangle->rows.vectors.pool, &triangle->added_rows.pool,
                   &triangle->added_columns.links};
    return all[k / 2];
}

enum { PACKED = 4 };

static Slices *slices_at(Lu *lu, int k)
{
    return &packed_of(lu, k % 2, k / 2)->slices;
}

static PoolKind pool_kind(int k)
{
    return k / 2 < 3 ? POOL_SOURCES : POOL_PATTERN;
}

void gbi_lu_drop_copies(Lu *lu)
{
    lu->has_rows = false;
    for (int k = 0; k < PACKED; k++)
        slices_at(lu, k)->sweeps = slices_at(lu, k)->count = 0;
}

gb_status gbi_lu_reset(Memory *memory, Lu *lu, int n, int base)
{
    lu->n = n;
    lu->base = lu->size = base;
    lu->twins = base - n;
    lu->capacity = base + LEAST_UPDATES + base / 8;
    lu->block.order = lu->retired_count = 0;
    lu->retired = NULL;
    lu->only_panels = false;
    gbi_lu_drop_copies(lu);
    lu->panels.count = 0;
    lu->layout = 0;
    lu->scaling = UNSCALED;
    lu->blocks = n > 0;
    lu->growth = 1.0;
    lu->cost = lu->upkeep = lu->condition = lu->trial_error = lu->contraction = 0.0;
    for (int k = 0; k < POOLS; k++)
        pool_at(lu, k)->size = 0;
    return gbi_arena_lay_out(memory, &lu->arena, lay_out, lu);
}

/* Gives the vectors of the transpose their lengths. Returns the greatest length on either side. */
static int survey(const Lu *lu, Packed *from, Packed *to)
{
    const Pool in = from->vectors.pool;
    Span *span = memset(to->vectors.span, 0, (size_t)lu->base * sizeof *span);
    for (int e = 0; e < in.size; e++)
        span[in.index[e]].len++;
    gbi_survey_vectors(from, lu->base);
    int longest = from->longest;
    for (int k = 0; k < lu->base; k++)
        longest = max_int(span[k].len, longest);
    return longest;
}

static int survey_both(Lu *lu)
{
    return max_int(survey(lu, &lu->L.columns, &lu->L.rows), survey(lu, &lu->Ut.rows, &lu->Ut.columns));
}

/* Outside the dense block. */
static long long base_entries(const Lu *lu)
{
    return lu->only_panels ? lu->panels.nonzeros
                           : (long long)lu->L.columns.vectors.pool.size + lu->Ut.rows.vectors.pool.size;
}

void gbi_lu_survey(Lu *lu)
{
    lu->cost += 10.0 * (double)base_entries(lu);
    lu->longest = lu->block.order + (lu->only_panels
                                         ? gbi_panels_longest(&lu->panels, lu->base, lu->L.rows.vectors.span)
                                         : survey_both(lu));
}

gb_status gbi_lu_unpack(Memory *memory, Lu *lu)
{
    if (lu->only_panels) {
        TRY(gbi_panels_unpack(memory, &lu->panels, lu->base, &lu->L.columns.vectors, &lu->Ut.rows.vectors));
        lu->only_panels = false;
        survey_both(lu);
    }
    return GB_OK;
}

static gb_status transpose(Memory *memory, const Lu *lu, const Packed *from, Packed *to)
{
    const Pool in = from->vectors.pool;
    to->vectors.pool.size = 0;
    TRY(pool_reserve(memory, &to->vectors.pool, POOL_SOURCES, in.size));
    to->vectors.pool.size = in.size;
    const Pool out = to->vectors.pool;
    Span *span = to->vectors.span;
    int base = lu->base;
    for (int k = 0, end = 0; k < base; k++)
        span[k].start = end += span[k].len;
    for (int e = in.size - 1; e >= 0; e--) {
        int node = in.index[e], place = --span[node].start;
        out.source[place] = node;
        out.index[place] = in.source[e];
        out.value[place] = in.value[e];
    }
    gbi_survey_vectors(to, base);
    return GB_OK;
}

gb_status gbi_lu_add_rows(Memory *memory, Lu *lu)
{
    if (!lu->has_rows) {
        TRY(gbi_lu_unpack(memory, lu));
        TRY(transpose(memory, lu, &lu->L.columns, &lu->L.rows));
        TRY(transpose(memory, lu, &lu->Ut.rows, &lu->Ut.columns));
        lu->has_rows = true;
    }
    return GB_OK;
}

gb_status gbi_lu_slice(Memory *memory, Lu *lu)
{
    for (int k = 0; k < PACKED; k++) {
        bool upper = k % 2, forward = k / 2;
        Packed *packed = packed_of(lu, upper, forward);
        Slices *slices = &packed->slices;
        if (slices->sweeps < SWEEPS_BEFORE_SLICES)
            continue;
        slices->sweeps = 0;
        if (packed->vectors.pool.size <
            LEAST_TO_SLICE + LEAST_ROW_TO_SLICE * packed_of(lu, upper, !forward)->filled)
            continue;
        TRY(gbi_slices_make(memory, slices, &packed->vectors.pool, lu->base, forward));
        for (int t = 0; t < lu->retired_count && upper; t++)
            if (lu->retired_list[t] < lu->base)
                gbi_slices_erase(slices, lu->retired_list[t]);
    }
    return GB_OK;
}

gb_status gbi_lu_prepare_updates(Memory *memory, Lu *lu)
{
    gb_status status = gbi_arena_lay_out(memory, &lu->update_arena, lay_out_updates, lu);
    if (status == GB_OK)
        memset(lu->update_arena.base, 0, (size_t)lu->update_arena.used);
    else
        lu->retired = NULL;
    return status;
}

typedef struct {
    DenseBlock *block;
    int columns;
} BlockShape;

static void lay_out_block(Arena *arena, void *owner)
{
    BlockShape *shape = owner;
    CARVE(arena, shape->block->entry, (uint_least64_t)shape->block->ld * shape->columns);
}

gb_status gbi_dense_block_reserve(Memory *memory, DenseBlock *block, int rows, int columns)
{
    if ((long long)rows * columns > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    block->ld = dense_ld(rows);
    return gbi_arena_lay_out(memory, &block->arena, lay_out_block, &(BlockShape){block, columns});
}

static gb_status copy_arena(Memory *memory, Arena *copy, const Arena *arena, Layout *layout, void *owner)
{
    TRY(gbi_arena_lay_out(memory, copy, layout, owner));
    memcpy(copy->base, arena->base, (size_t)copy->used);
    return GB_OK;
}

gb_status gbi_lu_copy(Memory *memory, Lu *copy, const Lu *lu)
{
    Lu original = *copy = *lu;
    copy->layout = 0;
    copy->arena = copy->update_arena = copy->block.arena = (Arena){0};
    for (int k = 0; k < POOLS; k++)
        *pool_at(copy, k) = (Pool){0};
    for (int k = 0; k < PACKED; k++)
        *slices_at(copy, k) = (Slices){0};
    TRY(gbi_panels_copy(memory, &copy->panels, &lu->panels));
    for (int k = 0; k < POOLS; k++)
        TRY(gbi_pool_copy(memory, pool_at(copy, k), pool_kind(k), pool_at(&original, k)));
    if (lu->retired)
        TRY(copy_arena(memory, &copy->update_arena, &lu->update_arena, lay_out_updates, copy));
    if (lu->block.order > 0)
        TRY(copy_arena(memory, &copy->block.arena, &lu->block.arena, lay_out_block,
                       &(BlockShape){&copy->block, lu->block.order}));
    return copy_arena(memory, &copy->arena, &lu->arena, lay_out, copy);
}

void gbi_lu_release(Memory *memory, Lu *lu)
{
    lu->layout = 0;
    for (int k = 0; k < POOLS; k++)
        gbi_pool_release(memory, pool_at(lu, k));
    for (int k = 0; k < PACKED; k++)
        gbi_slices_release(memory, slices_at(lu, k));
    gbi_panels_release(memory, &lu->panels);
    gbi_arena_release(memory, &lu->arena);
    gbi_arena_release(memory, &lu->update_arena);
    gbi_arena_release(memory, &lu->block.arena);
}

long long gbi_lu_nonzeros(const Lu *lu)
{
    long long order = lu->block.order;
    return lu->size - 2LL * lu->twins + order * (order - 1) + base_entries(lu) + lu->L.added_rows.pool.size +
           lu->Ut.added_rows.pool.size;
}

#include "block_form.h"

#include "../order/blocks.h"

static void lay_out(Arena *arena, void *owner)
{
    BlockForm *form = owner;
    CARVE(arena, form->row_order, form->n);
    CARVE(arena, form->column_order, form->n);
    CARVE(arena, form->start, form->n + 1);
    CARVE(arena, form->span, form->n);
    CARVE(arena, form->work, GBI_BLOCKS_WORK(form->n));
}

gb_status gbi_block_form_split(Memory *memory, BlockForm *form, const Columns *a, Columns *inner)
{
    form->n = a->n;
    TRY(gbi_arena_lay_out(memory, &form->arena, lay_out, form));
    if (gbi_find_blocks(a->n, a->span, a->index, form->row_order, form->column_order, form->start,
                        &form->count, form->work) < a->n)
        return GB_SINGULAR;
    Pool *entries = &form->entries;
    entries->size = 0;
    TRY(pool_reserve(memory, entries, POOL_VALUES, a->nonzeros));
    int *position = form->work, order = 0;
    for (int k = 0; k < a->n; k++)
        position[form->row_order[k]] = k;
    for (int b = 0; b < form->count; b++) {
        int first = form->start[b], end = form->start[b + 1], shift = order - first;
        for (int k = first; k < end && end - first > 1; k++) {
            Sparse column = column_of(a, form->column_order[k]);
            int start = entries->size;
            for (int t = 0; t < column.len; t++) {
                entries->index[entries->size] = position[column.index[t]] + shift;
                entries->value[entries->size] = column.value[t];
                entries->size += position[column.index[t]] >= first;
            }
            form->span[order++] = (Span){start, entries->size - start};
        }
    }
    form->outside = a->nonzeros - entries->size;
    *inner = (Columns){order, entries->size, form->span, entries->index, entries->value, NULL};
    return GB_OK;
}

const int *gbi_block_form_steps(BlockForm *form, const int *column)
{
    int *step = form->work, *first_of = step + form->n, *next = first_of + form->n, count = 0;
    for (int b = 0; b < form->count; b++) {
        int order = form->start[b + 1] - form->start[b], first = count;
        next[first] = first;
        while (order > 1 && count < first + order)
            first_of[count++] = first;
    }
    for (int k = 0; k < count; k++)
        step[next[first_of[column[k]]]++] = k;
    return step;
}

typedef struct {
    const BlockForm *form;
    const Columns *a;
    Lu *lu;
    const int *step; /* of gbi_block_form_steps */
    int *outer; /* by inner node: its node for U; that for L lies as far from the other end of the block */
} Join;

/* Appends factor times the entries of column j in rows whose nodes are below first. */
static void add_entries_above(Join *join, int j, int first, int node, Scalar factor)
{
    Pool *pool = &join->lu->Ut.rows.vectors.pool;
    Sparse column = column_of(join->a, j);
    for (int t = 0; t < column.len; t++) {
        int target = join->lu->rows.node[column.index[t]];
        pool_push(pool, node, target, factor * column.value[t]);
        pool->size -= target >= first;
    }
}

static void close_vector(Lu *lu, int node, int start)
{
    Vectors *upper = &lu->Ut.rows.vectors;
    upper->span[node] = (Span){start, upper->pool.size - start};
}

static void join_singleton(Join *join, int position, int node)
{
    Lu *lu = join->lu;
    int i = join->form->row_order[position], j = join->form->column_order[position], place = 0;
    Sparse column = column_of(join->a, j);
    for (int t = 0; t < column.len; t++)
        if (column.index[t] == i)
            place = t;
    int start = lu->Ut.rows.vectors.pool.size;
    side_assign(&lu->rows, i, node, 1.0);
    side_assign(&lu->columns, j, node, 1.0 / column.value[place]);
    add_entries_above(join, j, node, node, lu->columns.scale[j]);
    close_vector(lu, node, start);
}

/* The block's positions start at `position`, its inner numbers at inner_first, and its nodes at first. */
static void join_block(Join *join, int position, int inner_first, int order, int first)
{
    Lu *lu = join->lu;
    const Lu *inner = &join->form->inner;
    Pool *pool = &lu->Ut.rows.vectors.pool;
    const int *step = join->step + inner_first;
    int mirror = 2 * (first + order) - 1, shift = position - inner_first;
    for (int k = 0; k < order; k++) {
        int node = join->outer[step[k]] = first + k, j = inner->columns.owner[step[k]];
        side_assign(&lu->rows, join->form->row_order[inner->rows.owner[step[k]] + shift], mirror - node, 1.0);
        side_assign(&lu->columns, join->form->column_order[j + shift], node, inner->columns.scale[j]);
        lu->rows.owner[node] = lu->columns.owner[mirror - node] = -1;
    }
    for (int k = 0; k < order; k++) {
        int node = first + k, j = lu->columns.owner[node], start = pool->size;
        Sparse column = vector_of(&inner->Ut.rows.vectors, step[k]);
        for (int t = 0; t < column.len; t++)
            pool_push(pool, node, join->outer[column.index[t]], column.value[t]);
        add_entries_above(join, j, first, node, lu->columns.scale[j]);
        close_vector(lu, node, start);
    }
    for (int k = order - 1; k >= 0; k--) {
        int node = mirror - (first + k), start = pool->size;
        Sparse column = vector_of(&inner->L.columns.vectors, step[k]);
        for (int t = 0; t < column.len; t++)
            pool_push(pool, node, mirror - join->outer[column.index[t]], column.value[t]);
        pool_push(pool, node, first + k, -1.0);
        close_vector(lu, node, start);
    }
}

gb_status gbi_block_form_join(Memory *memory, BlockForm *form, const Columns *a, Lu *lu)
{
    const Lu *inner = &form->inner;
    Join join = {form, a, lu, gbi_block_form_steps(form, inner->columns.owner), form->work + a->n};
    long long entries = gbi_lu_nonzeros(inner) + form->outside;
    if (entries > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    TRY(gbi_lu_reset(memory, lu, a->n, a->n + inner->n));
    TRY(pool_reserve(memory, &lu->Ut.rows.vectors.pool, POOL_SOURCES, entries));
    TRY(pool_reserve(memory, &lu->L.columns.vectors.pool, POOL_SOURCES, 0));
    for (int b = 0, inner_first = 0; b < form->count; b++) {
        int position = form->start[b], order = form->start[b + 1] - position;
        if (order == 1) {
            join_singleton(&join, position, position + inner_first);
        } else {
            join_block(&join, position, inner_first, order, position + inner_first);
            inner_first += order;
        }
    }
    for (int node = 0; node < lu->base; node++)
        lu->L.columns.vectors.span[node] = (Span){0, 0};
    lu->blocks = form->count;
    lu->growth = inner->growth;
    lu->trial_error = inner->trial_error;
    lu->contraction = inner->contraction;
    lu->triangular = inner->n == 0;
    lu->cost = inner->cost + (80.0 * a->n + 30.0 * a->nonzeros + 5.0 * (double)entries) * cache_penalty(a->n);
    return GB_OK;
}

void gbi_block_form_release(Memory *memory, BlockForm *form)
{
    gbi_arena_release(memory, &form->arena);
    gbi_pool_release(memory, &form->entries);
    gbi_lu_release(memory, &form->inner);
}

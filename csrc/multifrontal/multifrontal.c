#include "../base/kernels.h"
#include "steps.h"

static void lay_out(Arena *arena, void *owner)
{
    Fronts *fronts = owner;
    size_t order = (size_t)fronts->order;
    int **arrays[] = {&fronts->mate,  &fronts->variable, &fronts->sequence, &fronts->position,
                      &fronts->place, &fronts->row,      &fronts->column,   &fronts->listed};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        CARVE(arena, *arrays[k], order + 1);
    CARVE(arena, fronts->front, order + 1);
    CARVE(arena, fronts->contribution, order);
    CARVE(arena, fronts->spans, order);
    CARVE(arena, fronts->at, order);
    CARVE(arena, fronts->sizes, order);
    CARVE(arena, fronts->trial, order + 3);
}

gb_status gbi_pair(Elimination *e, Fronts *fronts, Pairing pairing, bool *paired)
{
    /* Empty columns go to the root, which has room for only a few. */
    int empty = e->a.n - e->steps - e->active.live_columns - e->active.long_count;
    fronts->symmetry = pairing == ALONG_DIAGONAL ? gbi_symmetry(e) : 0.0;
    *paired = empty <= e->active.long_len && (pairing != ALONG_DIAGONAL || fronts->symmetry > LEAST_SYMMETRY);
    if (!*paired)
        return GB_OK;
    fronts->order = e->active.order;
    fronts->pairing = pairing;
    TRY(gbi_arena_lay_out(e->memory, &fronts->arena, lay_out, fronts));
    if (pairing == BY_SIZE)
        return gbi_pair_by_size(e, fronts);
    if (pairing < ALONG_DIAGONAL)
        *paired = gbi_pair_in_band(e, fronts);
    else
        gbi_pair_along_diagonal(e, fronts);
    return GB_OK;
}

/* Sets *ordered, unless the factors would be too large. */
static gb_status order_by_fill(Elimination *e, Fronts *fronts, bool *ordered)
{
    Ordering *ordering = &fronts->ordering;
    TRY(gbi_make_graph(e, fronts));
    TRY(spend(e, 40.0 * (double)e->active.nonzeros));
    gbi_ordering_start(ordering);
    for (long long entries = 0; ordering->remaining > 0 && entries < GB_MAX_NONZEROS / 2;) {
        TRY(gbi_ordering_step(e->memory, ordering));
        Supernode supernode = ordering->supernode[ordering->supernodes - 1];
        entries += supernode_entries(supernode);
        TRY(spend(e, 200.0 + 60.0 * ordering->vertex[supernode.leader].len));
    }
    *ordered = ordering->remaining == 0;
    return GB_OK;
}

gb_status gbi_analyze(Elimination *e, Fronts *fronts, bool *planned)
{
    Ordering *ordering = &fronts->ordering;
    TRY(gbi_ordering_reset(e->memory, ordering, e->active.order));
    *planned = true;
    if (fronts->pairing < ALONG_DIAGONAL)
        gbi_order_band(e, fronts);
    else
        TRY(order_by_fill(e, fronts, planned));
    if (*planned)
        gbi_plan_fronts(e, fronts);
    gbi_arena_release(e->memory, &ordering->arena);
    gbi_pool_release(e->memory, &ordering->lists);
    return GB_OK;
}

/* Counts the cost of the next front. False if that is more than the plan allows. */
static bool can_afford(Fronts *fronts, int pivots, int border)
{
    double factors = 2.0 * (double)fronts->entries + (double)fronts->root * fronts->root;
    fronts->cost_left -= front_cost(pivots, border);
    return fronts->cost_left >= 0.0 && (double)(fronts->stack.size / sizeof(Scalar)) <= STACK_SHARE * factors;
}

/* The largest of the first count entries of a column, which are entries of U, is checked for growth. */
GBI_INLINE void note_upper(DenseLu *dense, int j, int count)
{
    const Scalar *x = dense->entry + j * dense->ld;
    double largest = count > 8 ? gbi_largest(count, x) : 0.0;
    for (int i = 0; i < count && count <= 8; i++)
        largest = larger(size_of(x[i]), largest);
    if (largest > dense->growth * dense->scale[j])
        dense->growth = largest / dense->scale[j];
}

/* No pivot of a front is suspect. */
static gb_status store_front(Elimination *e, Fronts *fronts, DenseLu *dense)
{
    int p = dense->rank, b = dense->rows - p;
    if (p > 0) {
        FrontPanel front;
        TRY(gbi_clear_the_way(e, fronts, p, b));
        TRY(gbi_panels_add(e->memory, &e->lu->panels, p, b, &front));
        copy_columns(p + b, p, dense->entry, dense->ld, front.L);
        copy_columns(p, b, dense->entry + p * dense->ld, dense->ld, front.U);
        for (int k = 0; k < p; k++) {
            note_upper(dense, k, k);
            record_pivot(e, e->active.row_name[dense->row[k]], e->active.column_name[dense->column[k]],
                         dense->entry[k * (dense->ld + 1)], e->lu->L.columns.vectors.pool.size);
        }
        for (int j = 0; j < b; j++) {
            note_upper(dense, p + j, p);
            front.rows[j] = dense->row[p + j];
            front.columns[j] = dense->column[p + j];
        }
    }
    e->active.growth = dense->growth;
    return GB_OK;
}

static gb_status prepare(Elimination *e, Fronts *fronts)
{
    FrontPanels *panels = &e->lu->panels;
    panels->first = panels->end = e->steps;
    panels->values.size = panels->shapes.size = panels->nodes.size = 0;
    fronts->cost_left = OVERRUN * fronts->cost;
    TRY(gbi_wake_long_columns(e));
    TRY(gbi_sort_entries(e, fronts));
    if ((size_t)e->active.columns.capacity * sizeof(Scalar) > LARGE_SCRATCH) {
        gbi_pool_release(e->memory, &e->active.columns);
        gbi_pool_release(e->memory, &e->active.rows);
    }
    int widest = min_int(fronts->widest, fronts->order);
    TRY(gbi_dense_block_reserve(e->memory, &fronts->spare, widest, widest + 1));
    TRY(gbi_dense_block_reserve(e->memory, &e->lu->block, max_int(widest, fronts->root),
                                max_int(widest, fronts->root) + 1));
    return pool_reserve(e->memory, &panels->nodes, POOL_PATTERN, 16LL * fronts->count);
}

gb_status gbi_eliminate_fronts(Elimination *e, Fronts *fronts, bool *finished)
{
    *finished = false;
    TRY(prepare(e, fronts));
    for (int f = 0; f < fronts->count; f++) {
        DenseLu dense;
        int fully_summed, order = gbi_list_variables(e, fronts, fronts->front[f], &fully_summed);
        if (!can_afford(fronts, fully_summed, order - fully_summed))
            return GB_OK;
        DenseBlock *block = (fronts->count - f) % 2 ? &fronts->spare : &e->lu->block;
        TRY(gbi_assemble_front(e, fronts, fronts->front[f], order, block, &dense));
        TRY(gbi_front_lu(&e->progress, &dense, fully_summed, front_threshold(e, fronts)));
        TRY(store_front(e, fronts, &dense));
        TRY(spend(e, front_cost(0, order)));
        bool parent_is_next = f + 1 == fronts->count || fronts->front[f + 1].children > 0;
        TRY(gbi_push_contribution(e, fronts, &dense, fully_summed, parent_is_next));
    }
    *finished = can_afford(fronts, e->a.n - e->steps, 0);
    return GB_OK;
}

gb_status gbi_assemble_root(Elimination *e, Fronts *fronts, DenseLu *dense)
{
    Front root = fronts->front[fronts->count];
    root.children = fronts->contributions;
    int fully_summed, order = gbi_list_variables(e, fronts, root, &fully_summed);
    TRY(gbi_assemble_front(e, fronts, root, order, &e->lu->block, dense));
    e->lu->block.ld = dense->ld;
    Stack *values = &e->lu->panels.values;
    return stack_resize(e->memory, values, values->size);
}

void gbi_fronts_release(Memory *memory, Fronts *fronts)
{
    gbi_arena_release(memory, &fronts->arena);
    gbi_arena_release(memory, &fronts->ordering.arena);
    gbi_arena_release(memory, &fronts->spare.arena);
    gbi_pool_release(memory, &fronts->ordering.lists);
    gbi_pool_release(memory, &fronts->variables);
    gbi_release(memory, fronts->stack.bytes);
    *fronts = (Fronts){0};
}

#include "steps.h"

static void lay_out(Arena *arena, void *owner)
{
    Fronts *fronts = owner;
    size_t order = (size_t)fronts->order;
    int **arrays[] = {&fronts->mate,  &fronts->variable, &fronts->sequence, &fronts->position,
                      &fronts->place, &fronts->row,      &fronts->column,   &fronts->relative};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        CARVE(arena, *arrays[k], order + 1);
    CARVE(arena, fronts->front, order);
    CARVE(arena, fronts->contribution, order);
    CARVE(arena, fronts->row_span, order);
    CARVE(arena, fronts->sizes, order);
    CARVE(arena, fronts->trial, order + 3);
}

gb_status gbi_pair(Elimination *e, Fronts *fronts, Pairing pairing, bool *paired)
{
    /* Empty columns go to the root, which has room for only a few. */
    int empty = e->a.n - e->steps - e->active.live_columns - e->active.long_count;
    *paired = empty <= e->active.long_len && (pairing == BY_SIZE || gbi_is_nearly_symmetric(e));
    if (!*paired)
        return GB_OK;
    fronts->order = e->active.order;
    TRY(gbi_arena_lay_out(e->memory, &fronts->arena, lay_out, fronts));
    if (pairing == BY_SIZE)
        return gbi_pair_by_size(e, fronts);
    gbi_pair_along_diagonal(e, fronts);
    return GB_OK;
}

gb_status gbi_analyze(Elimination *e, Fronts *fronts, bool *planned)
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
    if ((*planned = ordering->remaining == 0))
        gbi_plan_fronts(fronts, e->a.n - e->steps);
    return GB_OK;
}

/* Counts the cost of the next front. False if that is more than the plan allows. */
static bool can_afford(Fronts *fronts, int pivots, int border)
{
    double factors = 2.0 * (double)fronts->entries + (double)fronts->root * fronts->root;
    fronts->cost_left -= front_cost(pivots, border);
    return fronts->cost_left >= 0.0 && (double)fronts->stack_size <= STACK_SHARE * factors;
}

gb_status gbi_eliminate_fronts(Elimination *e, Fronts *fronts, bool *finished)
{
    *finished = false;
    fronts->stack_size = fronts->contributions = fronts->variables.size = 0;
    fronts->cost_left = OVERRUN * fronts->cost;
    long long room = fronts->entries + fronts->entries / 8;
    TRY(pool_reserve(e->memory, &e->lu->L.columns.vectors.pool, POOL_SOURCES, room));
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, room));
    TRY(gbi_sort_entries(e, fronts));
    for (const Front *front = fronts->front; front < fronts->front + fronts->count; front++) {
        DenseLu dense;
        int fully_summed, order = gbi_list_variables(e, fronts, *front, &fully_summed);
        if (!can_afford(fronts, fully_summed, order - fully_summed))
            return GB_OK;
        TRY(gbi_assemble_front(e, fronts, *front, order, &dense));
        gbi_scale_dense(e, &dense);
        TRY(gbi_front_lu(&e->progress, &dense, fully_summed, e->pivot_tol));
        TRY(gbi_record_dense_pivots(e, &dense));
        TRY(spend(e, front_cost(0, order)));
        TRY(gbi_push_contribution(e, fronts, &dense, fully_summed));
    }
    *finished = can_afford(fronts, e->a.n - e->steps, 0);
    return GB_OK;
}

void gbi_fronts_release(Memory *memory, Fronts *fronts)
{
    gbi_arena_release(memory, &fronts->arena);
    gbi_arena_release(memory, &fronts->ordering.arena);
    gbi_pool_release(memory, &fronts->ordering.lists);
    gbi_pool_release(memory, &fronts->variables);
    gbi_pool_release(memory, &fronts->row_entries);
    gbi_release(memory, fronts->stack);
    *fronts = (Fronts){0};
}

#include "steps.h"

/* Variables that wait enlarge the fronts. Beyond this multiple of the planned cost the phase gives up. */
#define OVERRUN 8.0
/* So it does if the stack holds this many numbers for each entry of the factors: as much memory as they take.
 */
#define STACK_SHARE 4.0

/* The plan for an unsymmetric pattern may be far worse than what Markowitz's rule will do. It is taken at
 * once only up to this cost for each variable. Otherwise that rule goes on, for up to this multiple of the
 * plan. */
#define CHEAP_PLAN 3000.0
#define HEAD_START 2.0

static void lay_out(Arena *arena, void *owner)
{
    Elimination *e = owner;
    Fronts *fronts = &e->fronts;
    size_t order = (size_t)e->active.order;
    int **arrays[] = {&fronts->mate,  &fronts->variable, &fronts->sequence, &fronts->position,
                      &fronts->place, &fronts->row,      &fronts->column,   &fronts->relative};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        CARVE(arena, *arrays[k], order + 1);
    CARVE(arena, fronts->front, order);
    CARVE(arena, fronts->contribution, order);
    CARVE(arena, fronts->row_span, order);
    CARVE(arena, fronts->trial, order + 3);
}

/* Leaves variables over if the factors would be too large. */
static gb_status order_variables(Elimination *e)
{
    Ordering *ordering = &e->fronts.ordering;
    TRY(gbi_make_graph(e));
    TRY(spend(e, 40.0 * (double)e->active.nonzeros));
    gbi_ordering_start(ordering);
    for (long long entries = 0; ordering->remaining > 0 && entries < GB_MAX_NONZEROS / 2;) {
        TRY(gbi_ordering_step(e->memory, ordering));
        Supernode supernode = ordering->supernode[ordering->supernodes - 1];
        entries += supernode_entries(supernode);
        TRY(spend(e, 200.0 + 60.0 * ordering->vertex[supernode.leader].len));
    }
    return GB_OK;
}

static gb_status afford(Fronts *fronts, int pivots, int border)
{
    double factors = 2.0 * (double)fronts->entries + (double)fronts->root * fronts->root;
    fronts->cost_left -= front_cost(pivots, border);
    return fronts->cost_left < 0.0 || (double)fronts->stack_size > STACK_SHARE * factors ? GB_TOO_LARGE
                                                                                         : GB_OK;
}

static gb_status eliminate_front(Elimination *e, Front front)
{
    DenseLu dense;
    int candidates, order = gbi_list_variables(e, front, &candidates);
    TRY(afford(&e->fronts, candidates, order - candidates));
    TRY(gbi_assemble_front(e, front, order, &dense));
    TRY(gbi_front_lu(e, &dense, candidates));
    TRY(gbi_record_dense_pivots(e, &dense));
    TRY(spend(e, front_cost(0, order)));
    return gbi_push_contribution(e, &dense, candidates);
}

static gb_status follow_plan(Elimination *e)
{
    Fronts *fronts = &e->fronts;
    e->in_fronts = true;
    fronts->stack_size = fronts->contributions = fronts->variables.size = 0;
    fronts->cost_left = OVERRUN * fronts->cost;
    long long room = fronts->entries + fronts->entries / 8;
    TRY(pool_reserve(e->memory, &e->lu->L.columns.vectors.pool, POOL_SOURCES, room));
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, room));
    TRY(gbi_sort_entries(e));
    for (int f = 0; f < fronts->count; f++)
        TRY(eliminate_front(e, fronts->front[f]));
    return afford(fronts, e->a.n - e->steps, 0);
}

gb_status gbi_frontal_phase(Elimination *e, Pairing pairing)
{
    Fronts *fronts = &e->fronts;
    int variables = e->a.n - e->steps;
    /* Empty columns go to the root, which has room for only a few. */
    int empty = variables - e->active.live_columns - e->active.long_count;
    if (empty > e->active.long_len || (pairing == ALONG_DIAGONAL && !gbi_is_nearly_symmetric(e)))
        return GB_OK;
    TRY(gbi_arena_lay_out(e->memory, &fronts->arena, lay_out, e));
    if (pairing == ALONG_DIAGONAL)
        gbi_pair_along_diagonal(e);
    else
        TRY(gbi_pair_by_size(e));
    if (e->unscaled && gbi_row_scales_would_help(e))
        return ask_for_row_scales(e);
    TRY(order_variables(e));
    if (fronts->ordering.remaining > 0)
        return GB_OK;
    gbi_plan_fronts(fronts, variables);
    if (pairing == BY_SIZE && e->frontal != FRONTS_FORCED && fronts->cost > CHEAP_PLAN * variables) {
        e->frontal = FRONTS_FORCED;
        e->allowance = e->lu->cost + HEAD_START * fronts->cost;
        return GB_OK;
    }
    e->frontal = pairing == ALONG_DIAGONAL ? FRONTS_BY_SIZE : FRONTS_BARRED;
    return follow_plan(e);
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

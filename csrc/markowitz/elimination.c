#include "elimination.h"

/* The factors are then those of a matrix that differs from A in its last bits. */
static void complete_with_noise(Elimination *e)
{
    Active *active = &e->active;
    const Lu *lu = e->lu;
    for (int i = 0, j = 0; j < active->order; j++) {
        double noise = DBL_EPSILON * active->column[j].first_largest;
        if (lu->columns.node[active->column_name[j]] >= 0 || !isnormal(noise))
            continue;
        while (lu->rows.node[active->row_name[i]] >= 0)
            i++;
        record_active_pivot(e, i, j, noise, lu->L.columns.vectors.pool.size);
    }
}

/* Pairs the rows and columns without a pivot, so that a singular matrix has complete factors too. */
static void complete_with_ones(Elimination *e)
{
    const Lu *lu = e->lu;
    for (int i = 0, j = 0; e->steps < e->a.n; i++, j++) {
        while (lu->rows.node[i] >= 0)
            i++;
        while (lu->columns.node[j] >= 0)
            j++;
        record_pivot(e, i, j, 1.0, lu->L.columns.vectors.pool.size);
    }
}

/* Sorts the nucleus's entries of U into the columns of the nodes from first on. */
static gb_status gather_upper(Elimination *e, int first)
{
    Lu *lu = e->lu;
    Active *active = &e->active;
    Vectors *upper = &lu->Ut.rows.vectors;
    const Pool in = e->nucleus_upper;
    TRY(pool_reserve(e->memory, &upper->pool, POOL_SOURCES, in.size));
    const Pool out = upper->pool;
    in.source[in.size] = -1;
    int *node_of = active->slot;
    for (int j = 0; j < active->order; j++) {
        node_of[j] = lu->columns.node[active->column_name[j]];
        active->column[j].largest = lu->columns.scale[active->column_name[j]];
        upper->span[first + j].len = 0;
    }
    for (int k = 0; k < in.size;) {
        int j = in.source[k], run = k;
        while (in.source[++k] == j)
            ;
        upper->span[node_of[j]].len += k - run;
    }
    for (int node = first, end = out.size; node < lu->base; node++) {
        int len = upper->span[node].len;
        upper->span[node] = (Span){end, 0};
        end += len;
    }
    for (int k = 0; k < in.size;) {
        int j = in.source[k], node = node_of[j];
        Span *span = &upper->span[node];
        int place = span->start + span->len;
        double reciprocal = active->column[j].largest;
        do {
            out.source[place] = node;
            out.index[place] = in.index[k];
            out.value[place++] = in.value[k] * reciprocal;
        } while (in.source[++k] == j);
        span->len = place - span->start;
    }
    upper->pool.size += in.size;
    return GB_OK;
}

static void rename_all(int count, int *index, const int *name)
{
    for (int k = 0; k < count; k++)
        index[k] = name[index[k]];
}

static gb_status eliminate_nucleus(Elimination *e, int *rank)
{
    Lu *lu = e->lu;
    Active *active = &e->active;
    Pool *lower = &lu->L.columns.vectors.pool;
    int first = e->steps, lower_start = lower->size;
    e->nucleus_upper.size = 0;
    e->in_fronts = false;
    e->allowance = INFINITY;
    active->growth = 1.0;
    if (e->arena.size > LARGE_SCRATCH)
        gbi_arena_release(e->memory, &e->arena);
    TRY(gbi_active_load(e->memory, active, &e->a, e->a.n - first, lu->rows.node, lu->columns.node,
                        e->set_aside, &e->nucleus_upper));
    TRY(pool_reserve(e->memory, &e->suspects, POOL_PATTERN, active->order));
    TRY(gbi_markowitz(e));
    TRY(gbi_dense_phase(e));
    bool large = (size_t)active->columns.capacity * sizeof(double) > LARGE_SCRATCH;
    gbi_fronts_release(e->memory, &e->fronts);
    if (large) {
        gbi_pool_release(e->memory, &active->columns);
        gbi_pool_release(e->memory, &active->rows);
    }
    lu->growth = active->growth;
    if (e->pivoting.trusting)
        complete_with_noise(e);
    *rank = e->steps;
    complete_with_ones(e);
    rename_all(active->order, active->row_name, lu->rows.node);
    rename_all(lower->size - lower_start, lower->index + lower_start, active->row_name);
    TRY(gather_upper(e, first));
    if (large) {
        gbi_pool_release(e->memory, &e->nucleus_upper);
        gbi_arena_release(e->memory, &active->arena);
    }
    return GB_OK;
}

gb_status gbi_eliminate(Elimination *e, const Columns *a, Lu *lu, int *rank)
{
    e->a = *a;
    e->lu = lu;
    e->steps = e->suspects.size = 0;
    e->next_poll = 0.0;
    *rank = a->n;
    TRY(gbi_lu_reset(e->memory, lu, a->n, a->n));
    TRY(gbi_peel_singletons(e));
    TRY(spend(e, 2000.0 + (30.0 * a->n + 20.0 * a->nonzeros) * cache_penalty(a->n)));
    const Pool *lower = &lu->L.columns.vectors.pool;
    int peeled = lower->size;
    e->singletons = e->steps;
    lu->triangular = e->steps == a->n;
    if (e->steps < a->n)
        TRY(eliminate_nucleus(e, rank));
    rename_all(peeled, lower->index, lu->rows.node);
    return gbi_lu_nonzeros(lu) > GB_MAX_NONZEROS ? GB_TOO_LARGE : GB_OK;
}

void gbi_elimination_release(Elimination *e)
{
    gbi_fronts_release(e->memory, &e->fronts);
    gbi_arena_release(e->memory, &e->arena);
    gbi_arena_release(e->memory, &e->active.arena);
    gbi_arena_release(e->memory, &e->active.panel_arena);
    gbi_pool_release(e->memory, &e->active.columns);
    gbi_pool_release(e->memory, &e->active.rows);
    gbi_pool_release(e->memory, &e->suspects);
    gbi_pool_release(e->memory, &e->nucleus_upper);
}

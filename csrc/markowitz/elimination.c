#include "elimination.h"

#include "../base/kernels.h"

/* The factors are then those of a matrix that differs from A in its last bits. */
void gbi_complete_with_noise(Elimination *e)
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

/* Sorts the nucleus's entries of U into the columns of the nodes from first on. Leaves the node of each
 * active column in slot. */
static gb_status gather_upper(Elimination *e, int first)
{
    Lu *lu = e->lu;
    Active *active = &e->active;
    Vectors *upper = &lu->Ut.rows.vectors;
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, 0));
    const Pool in = e->nucleus_upper;
    TRY(pool_reserve(e->memory, &upper->pool, POOL_SOURCES, in.size));
    const Pool out = upper->pool;
    in.source[in.size] = -1;
    int *node_of = active->slot;
    for (int j = 0; j < active->order; j++) {
        node_of[j] = lu->columns.node[active->column_name[j]];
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
        Scalar reciprocal = lu->columns.scale[active->column_name[j]];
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

gb_status gbi_start_nucleus(Elimination *e, bool set_aside)
{
    e->round = 0;
    e->active.nonzeros = -1;
    if (e->arena.size > LARGE_SCRATCH)
        gbi_arena_release(e->memory, &e->arena);
    TRY(gbi_active_start(e->memory, &e->active, &e->a, e->a.n - e->steps, e->lu->rows.node,
                         e->lu->columns.node, set_aside));
    return pool_reserve(e->memory, &e->suspects, POOL_PATTERN, e->active.order);
}

gb_status gbi_load_columns(Elimination *e, bool to_change)
{
    if (e->active.nonzeros >= 0 && !(to_change && e->active.borrowed))
        return GB_OK;
    if (to_change || e->singletons > 0)
        return gbi_active_copy(e->memory, &e->active, &e->a, e->lu->rows.node, &e->nucleus_upper);
    gbi_active_borrow(&e->active, &e->a);
    return GB_OK;
}

gb_status gbi_load_nucleus(Elimination *e)
{
    TRY(gbi_load_columns(e, true));
    return gbi_active_add_rows(e->memory, &e->active);
}

GBI_INLINE void scale_by_pivot(const Lu *lu, int node, int count, Scalar *x)
{
    Scalar reciprocal = lu->columns.scale[lu->columns.owner[node]];
    for (int i = 0; i + 2 <= count; i += 2) {
        store_pair(x + i, pair_times(pair_at(x + i), pair_of(reciprocal, reciprocal)));
        KEEP_BRANCH;
    }
    if (count % 2)
        x[count - 1] *= reciprocal;
}

/* Renames the borders to nodes, and divides the columns of U by their pivots. */
static void finish_panels(Lu *lu, const int *node_of_row, const int *node_of_column)
{
    FrontPanels *panels = &lu->panels;
    FrontPanel front = before_panels(panels);
    for (int f = 0; f < panels->count; f++) {
        next_panel(panels, f, &front);
        size_t p = (size_t)front.pivots;
        for (int k = 1; k < front.pivots; k++)
            scale_by_pivot(lu, front.first + k, k, front.L + k * (p + front.border));
        for (int j = 0; j < front.border; j++) {
            front.rows[j] = node_of_row[front.rows[j]];
            scale_by_pivot(lu, front.columns[j] = node_of_column[front.columns[j]], front.pivots,
                           front.U + j * p);
        }
    }
}

static void exchange(Pool *a, Pool *b)
{
    Pool old = *a;
    *a = *b;
    *b = old;
}

/* The sparse columns join the panels, which are then all of the factors. */
static void keep_only_panels(Lu *lu)
{
    FrontPanels *panels = &lu->panels;
    Vectors *L = &lu->L.columns.vectors, *U = &lu->Ut.rows.vectors;
    panels->lower_split = L->span[panels->first].start;
    panels->upper_split = U->span[panels->end - 1].start + U->span[panels->end - 1].len;
    panels->nonzeros =
        (long long)L->pool.size + U->pool.size - (panels->end - panels->first) +
        gbi_count_nonzeros((int)(panels->values.size / sizeof(Scalar)), (const Scalar *)panels->values.bytes);
    exchange(&panels->lower, &L->pool);
    exchange(&panels->upper, &U->pool);
    L->pool.size = U->pool.size = 0;
    lu->only_panels = true;
}

static gb_status finish_nucleus(Elimination *e, int *singleton_entries)
{
    Lu *lu = e->lu;
    Active *active = &e->active;
    const Pool *lower = &lu->L.columns.vectors.pool;
    bool large = (size_t)active->columns.capacity * sizeof(Scalar) > LARGE_SCRATCH;
    if (large) {
        gbi_pool_release(e->memory, &active->columns);
        gbi_pool_release(e->memory, &active->rows);
    }
    lu->growth = active->growth;
    complete_with_ones(e);
    *singleton_entries = lu->L.columns.vectors.span[e->singletons].start;
    rename_all(active->order, active->row_name, lu->rows.node);
    rename_all(lower->size - *singleton_entries, lower->index + *singleton_entries, active->row_name);
    TRY(gather_upper(e, e->singletons));
    finish_panels(lu, active->row_name, active->slot);
    if (large) {
        gbi_pool_release(e->memory, &e->nucleus_upper);
        gbi_arena_release(e->memory, &active->arena);
    }
    return GB_OK;
}

gb_status gbi_finish_elimination(Elimination *e)
{
    const Pool *lower = &e->lu->L.columns.vectors.pool;
    int singleton_entries = lower->size;
    if (e->singletons < e->a.n)
        TRY(finish_nucleus(e, &singleton_entries));
    rename_all(singleton_entries, lower->index, e->lu->rows.node);
    if (e->lu->panels.count > 0)
        keep_only_panels(e->lu);
    return gbi_lu_nonzeros(e->lu) > GB_MAX_NONZEROS ? GB_TOO_LARGE : GB_OK;
}

void gbi_elimination_release(Elimination *e)
{
    gbi_arena_release(e->memory, &e->arena);
    gbi_arena_release(e->memory, &e->active.arena);
    gbi_pool_release(e->memory, &e->active.columns);
    gbi_pool_release(e->memory, &e->active.rows);
    gbi_pool_release(e->memory, &e->suspects);
    gbi_pool_release(e->memory, &e->nucleus_upper);
}

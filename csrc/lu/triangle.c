/* A solve has up to three parts: the sparse base, the dense block, and the nodes that updates added. It
 * stays sparse until its list passes the limit, and goes on from that node with full sweeps. */
#include "triangle.h"

#include <limits.h>

#include "../base/dense_solve.h"

static void turn_dense(const Lu *lu, Work *work)
{
    gbi_work_unmark(work, 0, lu->size);
    work->dense = true;
}

void gbi_solve_block(const Lu *lu, const Triangle *triangle, bool forward, Scalar *x)
{
    const DenseBlock *block = &lu->block;
    if (triangle == &lu->L)
        (forward ? gbi_dense_lower : gbi_dense_lower_transposed)(block->order, block->entry, block->ld, true,
                                                                 x);
    else
        (forward ? gbi_dense_upper_transposed : gbi_dense_upper)(block->order, block->entry, block->ld, x);
}

static void clear_retired(const Lu *lu, Scalar *x)
{
    for (int t = 0; t < lu->retired_count; t++)
        x[lu->retired_list[t]] = 0.0;
}

/* Ends the sweep over the base nodes, from the given one on. */
static void full_sweep(Lu *lu, const Triangle *triangle, bool forward, int next, Work *work)
{
    Packed *packed = packed_of(lu, triangle == &lu->Ut, forward);
    const Pool *pool = &packed->vectors.pool;
    Span span = packed->vectors.span[next];
    turn_dense(lu, work);
    bool early = (forward ? span.start : pool->size - span.start - span.len) < MOST_SPARED * pool->size;
    if (!early || packed->slices.count == 0) {
        int skipped = (forward ? gbi_full_sweep_forward : gbi_full_sweep_backward)(packed, next, work->value);
        int sweeps = packed->slices.sweeps + (skipped >= MOST_SPARED * pool->size ? -1 : early);
        packed->slices.sweeps = min_int(max_int(sweeps, 0), SWEEPS_BEFORE_SLICES);
        return;
    }
    if (triangle == &lu->Ut) /* slices still hold the entries that these pass on */
        clear_retired(lu, work->value);
    gbi_sweep_slices(&packed->slices, work, forward ? 0 : next + 1, forward ? next : lu->base);
}

static void forward_base(Lu *lu, const Triangle *triangle, Work *work)
{
    const Vectors *columns = &triangle->columns.vectors;
    int next = work->dense ? 0 : gbi_sweep_forward(work, columns, block_start(lu));
    if (work->dense && lu->panels.count > 0) {
        gbi_panels_forward(&lu->panels, triangle == &lu->Ut, work->value);
    } else if (next < block_start(lu)) {
        full_sweep(lu, triangle, true, next, work);
    }
    if (next < lu->base && lu->block.order > 0) {
        gbi_solve_block(lu, triangle, true, work->value + block_start(lu));
        for (int node = block_start(lu); node < lu->base && !work->dense; node++)
            work_mark(work, (unsigned)node);
        if (!work->dense && gbi_sweep_forward(work, columns, lu->base) < lu->base)
            turn_dense(lu, work);
    }
}

/* Copies the listed nodes that have entries in added ones behind the list. Returns their number, or -1 if
 * following them would cost more than budget. */
static int find_added_columns(const Triangle *triangle, Work *work, long long budget)
{
    const Span *span = triangle->added_columns.span;
    int count = work->count, found = 0, *list = work->list;
    budget -= 2LL * count;
    for (int t = 0; t < count && budget > 0; t++) {
        int len = span[list[t]].len;
        list[count + found] = list[t];
        found += len > 0;
        budget -= (len > 0 ? NODE_COST : 0) + LINK_COST * len;
    }
    return budget > 0 ? found : -1;
}

static void forward_added_sparse(Lu *lu, const Triangle *triangle, Work *work, int found)
{
    long long before = work->cost;
    gbi_sweep_chains(work, &triangle->added_columns, &triangle->added_rows.pool, found);
    if (triangle == &lu->Ut && lu->retired_count > 0) {
        int kept = 0;
        for (int t = 0; t < work->count; t++) {
            int node = work->list[t];
            if (lu->retired[node])
                work->value[node] = 0.0;
            else
                work->list[kept++] = node;
        }
        work->count = kept;
    }
    lu->upkeep += (double)(work->cost - before);
}

static void forward_added_by_dots(const Lu *lu, const Triangle *triangle, Work *work)
{
    Scalar *x = work->value;
    if (triangle == &lu->Ut)
        clear_retired(lu, x);
    gbi_work_unmark(work, lu->base, lu->size);
    int count = work->count;
    for (int node = lu->base; node < lu->size; node++) {
        x[node] = difference(x[node], gather_dot(vector_of(&triangle->added_rows, node), x));
        work->list[count] = node;
        count += x[node] != 0.0;
    }
    work->count = count;
}

static long long cost_of_all_added(const Lu *lu, const Triangle *triangle)
{
    return triangle->added_rows.pool.size + (long long)LOOP_COST * (lu->size - lu->base);
}

void gbi_forward(Lu *lu, const Triangle *triangle, Work *work)
{
    forward_base(lu, triangle, work);
    if (lu->size == lu->base)
        return;
    long long all = cost_of_all_added(lu, triangle);
    int found = work->dense ? -1 : find_added_columns(triangle, work, all);
    if (found >= 0) {
        forward_added_sparse(lu, triangle, work, found);
    } else {
        forward_added_by_dots(lu, triangle, work);
        lu->upkeep += (double)all;
    }
}

/* Returns the next node to do. */
static int backward_added(Lu *lu, const Triangle *triangle, Work *work)
{
    long long cost = -work->cost;
    int next = work->dense ? lu->size - 1 : gbi_sweep_backward(work, &triangle->added_rows, lu->base);
    cost += work->cost;
    if (next >= lu->base)
        turn_dense(lu, work);
    for (Scalar *x = work->value; next >= lu->base; next--) {
        Sparse v = vector_of(&triangle->added_rows, next);
        if (x[next] != 0.0) {
            scatter_subtract(v, x[next], x);
            cost += LOOP_COST + v.len;
        }
    }
    lu->upkeep += (double)cost;
    return next;
}

static void mark_listed(const Lu *lu, const Triangle *triangle, Work *work)
{
    work->first_marked = (unsigned)min_int(triangle->rows.first, block_start(lu));
    Work local = *work;
    int *wanted = local.list + local.count, count = 0;
    for (int t = 0; t < local.count; t++) {
        wanted[count] = local.list[t];
        count += (unsigned)local.list[t] >= local.first_marked;
    }
    for (int t = 0; t < count; t++)
        work_mark(&local, (unsigned)wanted[t]);
    work->top = local.top;
}

void gbi_backward(Lu *lu, const Triangle *triangle, Work *work)
{
    if (!work->dense)
        mark_listed(lu, triangle, work);
    int next = backward_added(lu, triangle, work);
    if (next >= block_start(lu)) {
        gbi_solve_block(lu, triangle, false, work->value + block_start(lu));
        for (int node = block_start(lu); node < lu->base && !work->dense; node++) {
            work_mark(work, (unsigned)node);
            work->list[work->count++] = node;
        }
    }
    if (work->dense && lu->panels.count > 0) {
        gbi_panels_backward(&lu->panels, triangle == &lu->L, work->value);
        return;
    }
    if (!work->dense)
        next = gbi_sweep_backward(work, &triangle->rows.vectors, 0);
    if (next >= 0)
        full_sweep(lu, triangle, false, next, work);
}

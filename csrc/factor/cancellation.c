/* With y' a row of inv(L) and x the same column of C inv(U), y' A x = 1. Errors of x and y enter that sum
 * only as a product, so evaluating it on A shows what the pivot truly is, and |y|' |A| |x| shows how far the
 * last bits of A move it. Both are the same under any scaling of rows and columns. */
#include "cancellation.h"

#include "../base/kernels.h"
#include "../lu/triangle.h"

static void solve_from(Lu *lu, const Triangle *triangle, int node, Work *work)
{
    work->sparse_limit = lu->size / 16;
    work->dense = lu->only_panels;
    work->value[node] = 1.0;
    work->list[work->count++] = node;
    gbi_backward(lu, triangle, work);
    if (work->dense || node >= block_start(lu))
        work->cost += gbi_lu_nonzeros(lu) / 2;
}

/* x is scratch for a sparse vector of the order of A. */
static bool is_lost(Elimination *e, Work *work, int node, Pool *x)
{
    Lu *lu = e->lu;
    solve_from(lu, &lu->Ut, node, work);
    x->size = 0;
    for (int t = 0; t < (work->dense ? lu->size : work->count); t++) {
        int k = work->dense ? t : work->list[t], j = lu->columns.owner[k];
        if (work->value[k] != 0.0)
            pool_push(x, 0, j, work->value[k] * lu->columns.scale[j]);
        work->value[k] = 0.0;
    }
    gbi_work_clear(work, lu->size);
    solve_from(lu, &lu->L, node, work);
    Terms pivot = {0.0, 0.0, 0.0};
    double size = 0.0;
    for (int t = 0; t < x->size; t++) {
        Sparse column = column_of(&e->a, x->index[t]);
        Terms product = terms_of(column, work->value, lu->rows.node);
        add_term(&pivot, total(product) * x->value[t]);
        size += product.size * size_of(x->value[t]);
        work->cost += ENTRY_COST * column.len;
    }
    gbi_work_clear(work, lu->size);
    return !(size_of(total(pivot) - 1.0) < 0.5 && CANCELLED * size < 1.0);
}

int gbi_first_overflow(const Lu *lu, int rank)
{
    const Pool *pools[] = {&lu->L.columns.vectors.pool, &lu->Ut.rows.vectors.pool};
    for (int p = 0; p < 2; p++)
        if (!gbi_all_finite(pools[p]->size, pools[p]->value))
            for (int k = 0; k < pools[p]->size; k++)
                if (!isfinite(size_of(pools[p]->value[k])))
                    rank = min_int(rank, pools[p]->source[k]);
    if (!gbi_all_finite(lu->n, lu->columns.scale))
        for (int j = 0; j < lu->n; j++)
            if (!isfinite(size_of(lu->columns.scale[j])))
                rank = min_int(rank, lu->columns.node[j]);
    return rank;
}

gb_status gbi_find_lost_pivot(Elimination *e, Work *work, int *rank)
{
    const int *suspect = e->suspects.index, count = e->suspects.size;
    if (!e->lu->only_panels || count > FEW_SUSPECTS)
        TRY(gbi_lu_add_rows(e->memory, e->lu));
    Pool *x = &e->nucleus_upper;
    x->size = 0;
    TRY(pool_reserve(e->memory, x, POOL_SOURCES, e->a.n));
    double end_of_budget = (BUDGET + 1) * (e->progress.cost + e->lu->cost);
    for (int t = 0; t < count && suspect[t] < *rank; t++) {
        if (e->progress.cost > end_of_budget && t < count - ALWAYS_JUDGED)
            continue;
        long long before = work->cost;
        if (is_lost(e, work, suspect[t], x))
            *rank = suspect[t];
        TRY(spend(e, (double)(work->cost - before)));
    }
    return GB_OK;
}

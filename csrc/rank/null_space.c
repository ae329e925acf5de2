/* Back substitution with all columns of U2 at once, a sparse row of the basis at a time. */
#include <stdlib.h>

#include "rook.h"

/* Row j of the basis is row[j] in the pool. */
typedef struct {
    int n, nullity;
    Span *row;
    Pool pool;
    Scalar *sum;
    int *mark, *listed;
    Arena arena;
} Rows;

static void lay_out_rows(Arena *arena, void *owner)
{
    Rows *rows = owner;
    CARVE(arena, rows->row, rows->n);
    CARVE(arena, rows->sum, rows->nullity);
    CARVE(arena, rows->mark, rows->nullity);
    CARVE(arena, rows->listed, rows->nullity + 1);
}

/* The columns without a pivot get the rows of the identity. */
static gb_status start_rows(Rook *rook, Rows *rows)
{
    TRY(gbi_arena_lay_out(&rook->memory, &rows->arena, lay_out_rows, rows));
    TRY(pool_reserve(&rook->memory, &rows->pool, POOL_VALUES,
                     (long long)rows->n + rook->multipliers[COLUMNS].size));
    for (int j = 0; j < rows->n; j++)
        rows->row[j] = (Span){0, 1};
    for (int k = 0; k < rook->rank; k++)
        rows->row[pivot_line(rook, COLUMNS, k) - rook->m].len = 0;
    for (int j = 0; j < rows->n; j++) {
        if (rows->row[j].len == 0)
            continue;
        int place = rows->row[j].start = rows->pool.size++;
        rows->pool.index[place] = place;
        rows->pool.value[place] = 1.0;
        rows->sum[place] = 0.0;
        rows->mark[place] = -1;
    }
    return GB_OK;
}

/* The row of pivot k := -U(k,:) times the later rows. Each vector holds a 1, beside which rounding is
 * dropped. */
static gb_status substitute(Rook *rook, Rows *rows, int k)
{
    Pool *pool = &rows->pool;
    int count = 0;
    double cost = 0.0;
    Sparse upper = multipliers_of(rook, COLUMNS, k);
    for (int p = 0; p < upper.len; p++) {
        Span later = rows->row[upper.index[p] - rook->m];
        Scalar u = upper.value[p];
        for (int e = later.start; e < later.start + later.len; e++) {
            int f = rows->listed[count] = pool->index[e];
            count += rows->mark[f] != k;
            rows->mark[f] = k;
            rows->sum[f] -= u * pool->value[e];
        }
        cost += 4.0 * later.len;
    }
    TRY(pool_reserve(&rook->memory, pool, POOL_VALUES, count));
    int start = pool->size, end = start;
    for (int e = 0; e < count; e++) {
        int f = pool->index[end] = rows->listed[e];
        end += size_of(pool->value[end] = rows->sum[f]) > NULL_VECTOR_DROP;
        rows->sum[f] = 0.0;
    }
    pool->size = end;
    rows->row[pivot_line(rook, COLUMNS, k) - rook->m] = (Span){start, end - start};
    return advance(&rook->progress, cost);
}

static gb_status export_columns(const Rows *rows, gb_matrix *basis)
{
    const Pool *pool = &rows->pool;
    *basis = (gb_matrix){rows->nullity, calloc((size_t)rows->nullity + 2, sizeof *basis->start),
                         calloc((size_t)pool->size + 1, sizeof *basis->index),
                         calloc((size_t)pool->size + 1, sizeof *basis->value)};
    if (!basis->start || !basis->index || !basis->value) {
        gb_matrix_free(basis);
        return GB_NO_MEMORY;
    }
    for (int e = 0; e < pool->size; e++)
        basis->start[pool->index[e] + 2]++;
    for (int f = 1; f <= rows->nullity; f++)
        basis->start[f + 1] += basis->start[f];
    for (int j = 0; j < rows->n; j++) {
        for (int e = rows->row[j].start; e < rows->row[j].start + rows->row[j].len; e++) {
            int place = basis->start[pool->index[e] + 1]++;
            basis->index[place] = j;
            basis->value[place] = pool->value[e];
        }
    }
    return GB_OK;
}

gb_status gbi_rook_null_space(Rook *rook, int limit, gb_matrix *basis)
{
    Rows rows = {.n = rook->n, .nullity = rook->n - rook->rank};
    gb_status status = start_rows(rook, &rows);
    for (int k = rook->rank - 1; k >= 0 && status == GB_OK && rows.pool.size <= limit; k--)
        status = substitute(rook, &rows, k);
    if (status == GB_OK && rows.pool.size <= limit)
        status = export_columns(&rows, basis);
    gbi_pool_release(&rook->memory, &rows.pool);
    gbi_arena_release(&rook->memory, &rows.arena);
    return status;
}

#include "sgf.h"

#include "tuning.h"

static void lay_out_lines(Arena *arena, Lines *lines, int n)
{
    CARVE(arena, lines->at, n);
    CARVE(arena, lines->position, n);
    CARVE(arena, lines->span, n);
    CARVE(arena, lines->room, n);
    CARVE(arena, lines->bucket, 2 * n + 2);
}

static void lay_out(Arena *arena, void *owner)
{
    Sgf *sgf = owner;
    int n = sgf->n;
    lay_out_lines(arena, &sgf->rows, n);
    lay_out_lines(arena, &sgf->columns, n);
    CARVE(arena, sgf->pivot, n);
    CARVE(arena, sgf->lower, n);
    CARVE(arena, sgf->largest, n);
    CARVE(arena, sgf->parked, n);
    CARVE(arena, sgf->work, n);
    CARVE(arena, sgf->crossed, n);
    CARVE(arena, sgf->seen, n);
    CARVE(arena, sgf->list, n);
}

/* Starts the pivot sequences, and copies a by rows. */
static gb_status load_rows(Sgf *sgf, const Columns *a)
{
    Lines *rows = &sgf->rows, *columns = &sgf->columns;
    int n = sgf->n = a->n;
    sgf->step = sgf->visit = rows->pool.size = columns->pool.size = sgf->multipliers.size = 0;
    TRY(gbi_arena_lay_out(sgf->memory, &sgf->arena, lay_out, sgf));
    TRY(pool_reserve(sgf->memory, &rows->pool, POOL_VALUES, a->nonzeros));
    TRY(pool_reserve(sgf->memory, &sgf->multipliers, POOL_VALUES, a->nonzeros));
    for (int k = 0; k < n; k++)
        rows->at[k] = rows->position[k] = columns->at[k] = columns->position[k] = k;
    memset(sgf->lower, 0, (size_t)n * sizeof *sgf->lower);
    memset(rows->room, 0, (size_t)n * sizeof *rows->room);
    for (int j = 0; j < n; j++) {
        Sparse column = column_of(a, j);
        for (int t = 0; t < column.len; t++)
            rows->room[column.index[t]]++;
    }
    for (int i = 0; i < n; i++)
        rows->span[i] = (Span){rows->pool.size += rows->room[i], rows->room[i]};
    for (int j = 0; j < n; j++) {
        Sparse column = column_of(a, j);
        for (int t = 0; t < column.len; t++) {
            int e = --rows->span[column.index[t]].start;
            rows->pool.index[e] = j;
            rows->pool.value[e] = column.value[t];
        }
    }
    return GB_OK;
}

static gb_status load_column(Sgf *sgf, int j, Sparse column)
{
    Lines *columns = &sgf->columns;
    Pool *pool = &columns->pool;
    TRY(pool_reserve(sgf->memory, pool, POOL_PATTERN, column.len + LINE_SLACK));
    int *index = pool->index + pool->size, len = 0;
    for (int t = 0; t < column.len; t++) {
        index[len] = column.index[t];
        len += sgf->rows.position[column.index[t]] >= sgf->step;
    }
    columns->span[j] = (Span){pool->size, len};
    pool->size += columns->room[j] = len + LINE_SLACK;
    sgf->active_nonzeros += len;
    sgf->parked[j] = sgf->crossed[j] = false;
    sgf->work[j] = 0.0;
    sgf->seen[j] = 0;
    return GB_OK;
}

/* Makes what the singletons have left the active submatrix. */
static gb_status load_nucleus(Sgf *sgf, const Columns *a)
{
    int n = sgf->n;
    sgf->active_nonzeros = 0;
    for (int head = n; head <= 2 * n - sgf->step + 1; head++)
        sgf->rows.bucket[head] = sgf->columns.bucket[head] = (Neighbours){head, head};
    for (int k = sgf->step; k < n; k++) {
        int i = sgf->rows.at[k], j = sgf->columns.at[k];
        TRY(load_column(sgf, j, column_of(a, j)));
        Sparse row = row_of(sgf, i);
        double largest = 0.0;
        for (int t = 0; t < row.len; t++)
            largest = larger(largest, fabs(row.value[t]));
        sgf->largest[i] = largest;
        enter_bucket(&sgf->rows, n, i);
        enter_bucket(&sgf->columns, n, j);
    }
    return GB_OK;
}

static bool is_dense(const Sgf *sgf)
{
    double order = sgf->n - sgf->step;
    return order >= DENSE_FINISH_ORDER &&
           (double)sgf->active_nonzeros / (order * order) >= DENSE_FINISH_DENSITY;
}

static gb_status factorize(Sgf *sgf, const Columns *a, bool singletons)
{
    TRY(load_rows(sgf, a));
    if (singletons)
        TRY(gbi_sgf_singletons(sgf, a));
    TRY(load_nucleus(sgf, a));
    for (; sgf->step < sgf->n; sgf->step++) {
        if (is_dense(sgf))
            return gbi_sgf_finish_dense(sgf);
        int p, q;
        if (!gbi_sgf_search(sgf, &p, &q))
            return GB_SINGULAR;
        TRY(gbi_sgf_eliminate(sgf, p, q));
    }
    return GB_OK;
}

/* A drop tolerance of 0 keeps zeros, and a singleton is not tested. GLPK calls it success if one is a pivot.
 */
gb_status gbi_sgf_factorize(Sgf *sgf, const Columns *a, bool singletons)
{
    TRY(factorize(sgf, a, singletons));
    for (int k = 0; k < sgf->n && sgf->controls.drop_tol == 0.0; k++) {
        if (sgf->pivot[sgf->rows.at[k]] == 0.0) {
            sgf->step = k;
            return GB_SINGULAR;
        }
    }
    return GB_OK;
}

void gbi_sgf_release(Sgf *sgf)
{
    gbi_pool_release(sgf->memory, &sgf->rows.pool);
    gbi_pool_release(sgf->memory, &sgf->columns.pool);
    gbi_pool_release(sgf->memory, &sgf->multipliers);
    gbi_arena_release(sgf->memory, &sgf->arena);
    gbi_arena_release(sgf->memory, &sgf->dense_arena);
}

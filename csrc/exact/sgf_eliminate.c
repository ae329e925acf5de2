/* One step of the sparse elimination, row by row. */
#include "arithmetic.h"
#include "sgf.h"
#include "tuning.h"

/* Moves a line to the end of its pool, with room for len entries and more. Rooms double, so what is abandoned
 * stays below what is in use. */
static gb_status move_line(Memory *memory, Lines *lines, PoolKind kind, int line, int len)
{
    Pool *pool = &lines->pool;
    Span *span = &lines->span[line];
    int room = 2 * len + LINE_SLACK;
    TRY(pool_reserve(memory, pool, kind, room));
    memcpy(pool->index + pool->size, pool->index + span->start, (size_t)span->len * sizeof *pool->index);
    if (kind == POOL_VALUES)
        memcpy(pool->value + pool->size, pool->value + span->start, (size_t)span->len * sizeof *pool->value);
    span->start = pool->size;
    pool->size += lines->room[line] = room;
    return GB_OK;
}

/* Swap-deletes entry (i, j) from its column. */
static void take_from_column(Sgf *sgf, int i, int j)
{
    Lines *columns = &sgf->columns;
    int e = find_entry(columns, j, i), last = columns->span[j].start + --columns->span[j].len;
    columns->pool.index[e] = columns->pool.index[last];
    sgf->active_nonzeros--;
}

/* Row i -= multiplier * the pivot row, in the entries that it has. Those outside the pivot row lose a zero,
 * which saves an unpredictable branch. */
static void update_entries(Sgf *sgf, int i, double multiplier)
{
    Span *span = &sgf->rows.span[i];
    int *restrict index = sgf->rows.pool.index + span->start, *restrict seen = sgf->seen;
    double *restrict value = sgf->rows.pool.value + span->start;
    const double *restrict pivot_row = sgf->work;
    double drop_tol = sgf->controls.drop_tol, largest = 0.0;
    int kept = 0, visit = ++sgf->visit;
    for (int t = 0, len = span->len; t < len; t++) {
        int j = index[t];
        double entry = value[t] - multiplier * pivot_row[j];
        seen[j] = visit;
        if (fabs(entry) <= drop_tol) {
            if (!sgf->crossed[j]) {
                entry = value[t];
            } else if (fabs(entry) < drop_tol) {
                take_from_column(sgf, i, j);
                continue;
            }
        }
        index[kept] = j;
        value[kept++] = entry;
        largest = larger(largest, fabs(entry));
    }
    span->len = kept;
    sgf->largest[i] = largest;
}

/* Gives row i, just visited, the entries of pivot row p that it lacked, from last to first. */
static gb_status add_fill(Sgf *sgf, int i, int p, double multiplier)
{
    Lines *rows = &sgf->rows, *columns = &sgf->columns;
    Sparse pivot_row = row_of(sgf, p);
    int *lacking = sgf->list, count = 0, len = rows->span[i].len, visit = sgf->visit;
    for (int t = pivot_row.len - 1; t >= 0; t--) {
        int j = lacking[count] = pivot_row.index[t];
        count += sgf->seen[j] != visit;
    }
    if (len + count > rows->room[i])
        TRY(move_line(sgf->memory, rows, POOL_VALUES, i, len + count));
    int *index = rows->pool.index + rows->span[i].start;
    double *value = rows->pool.value + rows->span[i].start, largest = sgf->largest[i];
    for (int t = 0; t < count; t++) {
        int j = lacking[t];
        double fill = -multiplier * sgf->work[j];
        if (fabs(fill) < sgf->controls.drop_tol)
            continue;
        index[len] = j;
        value[len++] = fill;
        largest = larger(largest, fabs(fill));
        Span *column = &columns->span[j];
        if (column->len == columns->room[j])
            TRY(move_line(sgf->memory, columns, POOL_PATTERN, j, column->len));
        columns->pool.index[column->start + column->len++] = i;
    }
    sgf->active_nonzeros += len - rows->span[i].len;
    rows->span[i].len = len;
    sgf->largest[i] = largest;
    return GB_OK;
}

/* Takes the pivot row out of the active submatrix, and spreads it over work. */
static void open_pivot_row(Sgf *sgf, int p, int q)
{
    list_remove(sgf->rows.bucket, p);
    list_remove(sgf->columns.bucket, q);
    take_from_column(sgf, p, q);
    Sparse row = row_of(sgf, p);
    for (int t = 0; t < row.len; t++) {
        int j = row.index[t];
        take_from_column(sgf, p, j);
        sgf->progress.cost += sgf->columns.span[j].len;
        sgf->work[j] = row.value[t];
        sgf->crossed[j] = true;
    }
}

/* Its columns go to the front of their new buckets, from first to last. */
static void close_pivot_row(Sgf *sgf, int p)
{
    Sparse row = row_of(sgf, p);
    for (int t = 0; t < row.len; t++) {
        int j = row.index[t];
        sgf->work[j] = 0.0;
        sgf->crossed[j] = false;
        sgf->parked[j] &= sgf->columns.span[j].len != 1;
        if (!sgf->parked[j])
            list_move(sgf->columns.bucket, j, sgf->n + sgf->columns.span[j].len);
    }
}

gb_status gbi_sgf_eliminate(Sgf *sgf, int p, int q)
{
    double pivot = sgf->pivot[p] = take_from_row(sgf, p, q);
    if (pivot == 0.0 && sgf->columns.span[q].len > 1) /* GLPK would go on with infinities */
        return GB_SINGULAR;
    place_line(&sgf->rows, p, sgf->step);
    place_line(&sgf->columns, q, sgf->step);
    open_pivot_row(sgf, p, q);

    Span column = sgf->columns.span[q];
    Pool *F = &sgf->multipliers;
    TRY(pool_reserve(sgf->memory, F, POOL_VALUES, column.len));
    sgf->lower[p] = (Span){F->size, column.len};
    double cost = 0.0;
    for (int t = column.len - 1; t >= 0; t--) {
        int i = F->index[F->size + t] = sgf->columns.pool.index[column.start + t];
        double multiplier = F->value[F->size + t] = take_from_row(sgf, i, q) / pivot;
        update_entries(sgf, i, multiplier);
        TRY(add_fill(sgf, i, p, multiplier));
        list_move(sgf->rows.bucket, i, sgf->n + sgf->rows.span[i].len);
        cost += sgf->rows.span[i].len;
    }
    F->size += column.len;
    sgf->active_nonzeros -= column.len;
    close_pivot_row(sgf, p);
    return advance(&sgf->progress, cost);
}

/* One step of elimination. It fills the rectangle between the rows of the pivot column, the targets, and the
 * columns of the pivot row. Target 0 is the pivot row. */
#include <string.h>

#include "elimination.h"

/* Makes the rows of column j the targets, with row i first, and its values the multipliers. Returns the
 * pivot. */
static Scalar make_targets(Active *active, int i, int j)
{
    int *index = active->columns.index + active->column[j].start, height = active->column[j].len, place = 0;
    Scalar *value = active->columns.value + active->column[j].start;
    for (int k = 0; k < height; k++)
        if (index[k] == i)
            place = k;
    Scalar pivot = value[place];
    index[place] = index[0], value[place] = value[0];
    index[0] = i, value[0] = pivot;
    for (int t = 0; t < height; t++) {
        active->target[t].row = index[t];
        active->slot[index[t]] = t + 1;
        active->row[index[t]].count--;
        active->multiplier[t] = value[t] / pivot;
    }
    active->nonzeros -= height;
    active->live_columns--;
    active->column[j].len = 0;
    list_remove(active->column_list, j);
    return pivot;
}

/* Drops the eliminated columns from the pattern of row i, and returns its length. */
static int tidy_row(Active *active, int i)
{
    int *pattern = active->rows.index + active->row[i].start, width = 0;
    for (int k = 0, len = active->row[i].len; k < len; k++) {
        int j = pattern[k];
        pattern[width] = j;
        width += active->column[j].len > 0;
    }
    return active->row[i].len = width;
}

/* Returns the new length. */
static int drop_zeros(Active *active, int *index, Scalar *value, int len)
{
    int kept = 0;
    for (int k = 0; k < len; k++) {
        if (value[k] == 0.0) {
            active->row[index[k]].count--;
            continue;
        }
        index[kept] = index[k];
        value[kept++] = value[k];
    }
    return kept;
}

/* A(:, j) -= multipliers * A(pivot row, j). */
GBI_INLINE void update_column(Elimination *e, int j, int height)
{
    Active *active = &e->active;
    ActiveColumn *column = &active->column[j];
    int *restrict index = active->columns.index + column->start, *restrict place = active->place + 1;
    Scalar *restrict value = active->columns.value + column->start;
    int *restrict pattern = active->rows.index;
    const int *slot = active->slot;
    const Scalar *multiplier = active->multiplier;
    int len = column->len;
    for (int k = 0; k < len; k++)
        place[slot[index[k]] - 1] = k;
    if (place[0] < 0) { /* the row's pattern was out of date, which the targets must not inherit */
        memset(place, -1, (size_t)height * sizeof *place);
        return;
    }
    Scalar factor = value[place[0]];
    pool_push(&e->nucleus_upper, j, e->steps, factor);
    double largest = 0.0;
    bool cancelled = false;
    for (int t = 1; t < height; t++) {
        Target *target = &active->target[t];
        int k = place[t];
        place[t] = -1;
        if (k < 0) { /* fill-in */
            index[k = len++] = target->row;
            value[k] = 0.0;
            pattern[target->end++] = j;
        }
        Scalar product = factor * multiplier[t], difference = value[k] - product;
        if (size_of(difference) <= CANCELLED * size_of(product))
            difference = 0.0, cancelled = true;
        value[k] = difference;
        largest = larger(size_of(difference), largest);
    }
    index[place[0]] = index[--len];
    value[place[0]] = value[len];
    place[0] = -1;
    if (cancelled)
        len = drop_zeros(active, index, value, len);
    active->nonzeros += len - column->len;
    active->live_columns -= len == 0;
    column->len = len;
    column->largest = -1.0;
    note_growth(active, j, largest);
    if (largest > GROWN * column->first_largest)
        active->grown = j;
    list_move(active->column_list, j, list_head(active, len));
}

/* Adds to *scanned the entries that the columns had. */
static gb_status update_columns(Elimination *e, int height, int width, long long *scanned)
{
    Active *active = &e->active;
    for (int t = 1; t < height; t++) {
        const ActiveRow *row = &active->row[active->target[t].row];
        if (row->len + width >= row->room)
            TRY(gbi_active_widen_row(e->memory, active, active->target[t].row, width + 1));
    }
    for (int t = 1; t < height; t++)
        active->target[t].end =
            active->row[active->target[t].row].start + active->row[active->target[t].row].len;
    const ActiveRow first = active->row[active->target[0].row];
    for (int k = first.start; k < first.start + first.len; k++) {
        int j = active->rows.index[k];
        const ActiveColumn *column = &active->column[j];
        if (column->len == 0)
            continue;
        if (column->len + height - 1 > column->room)
            TRY(gbi_active_widen_column(e->memory, active, j, height - 1));
        *scanned += column->len;
        update_column(e, j, height);
    }
    return GB_OK;
}

/* L(:, node) = multipliers, and the other targets get their new counts. */
static void finish(Elimination *e, Pivot pivot, Scalar value, int height)
{
    Active *active = &e->active;
    Pool *lower = &e->lu->L.columns.vectors.pool;
    int start = lower->size;
    list_remove(active->row_list, pivot.row);
    active->row[pivot.row] = (ActiveRow){0};
    active->slot[pivot.row] = 0;
    for (int t = 1; t < height; t++) {
        Target target = active->target[t];
        ActiveRow *row = &active->row[target.row];
        if (active->multiplier[t] != 0.0)
            pool_push(lower, e->steps, target.row, active->multiplier[t]);
        row->count += target.end - (row->start + row->len);
        row->len = target.end - row->start;
        active->slot[target.row] = 0;
        list_move(active->row_list, target.row, list_head(active, row->count));
    }
    record_active_pivot(e, pivot.row, pivot.column, value, start);
}

gb_status gbi_pivot_step(Elimination *e, Pivot pivot)
{
    int height = e->active.column[pivot.column].len;
    Scalar value = make_targets(&e->active, pivot.row, pivot.column);
    int width = tidy_row(&e->active, pivot.row);
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, width));
    TRY(pool_reserve(e->memory, &e->lu->L.columns.vectors.pool, POOL_SOURCES, height));
    long long scanned = 0;
    TRY(update_columns(e, height, width, &scanned));
    finish(e, pivot, value, height);
    return spend(e, 300.0 + 60.0 * (height + width) + 1.5 * (double)scanned + 6.3 * height * width);
}

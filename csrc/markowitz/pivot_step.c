#include "pivot_step.h"

#include <string.h>

/* Makes the rows of column j the targets, with row i first, and its values the first column of the panel. */
static void take_first_column(Step *step, int i, int j)
{
    Active *active = step->active;
    int *index = active->columns.index + active->column[j].start, place = 0;
    Scalar *value = active->columns.value + active->column[j].start;
    for (int k = 0; k < step->height; k++)
        if (index[k] == i)
            place = k;
    double pivot = value[place];
    index[place] = index[0], value[place] = value[0];
    index[0] = i, value[0] = pivot;
    for (int t = 0; t < step->height; t++) {
        active->target[t].row = index[t];
        active->slot[index[t]] = t + 1;
        active->row[index[t]].count--;
        active->change[t] = t > 0 ? value[t] / pivot : pivot;
    }
    step->panel = active->change;
    step->pivot_column[step->pivots++] = j;
    remove_column(active, j);
}

static void list_columns(Step *step, int i)
{
    const Active *active = step->active;
    int *pattern = step->columns = active->rows.index + active->row[i].start, width = 0;
    for (int k = 0, len = active->row[i].len; k < len; k++) {
        int j = pattern[k];
        pattern[width] = j;
        width += active->column[j].len > 0;
    }
    active->row[i].len = step->width = width;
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

/* Takes the entries at the given places, or -1, out of a column. Returns the new length. */
static int close_holes(int *place, int count, int *index, Scalar *value, int len)
{
    for (int k = 0; k < count; k++)
        if (place[k] >= 0)
            index[place[k]] = -1;
    for (int k = 0; k < count; k++) {
        while (len > 0 && index[len - 1] < 0)
            len--;
        if (place[k] >= 0 && place[k] < len) {
            index[place[k]] = index[--len];
            value[place[k]] = value[len];
        }
        place[k] = -1;
    }
    return len;
}

/* Eliminates the pivot rows from column j. An entry that is there and one that fills in take the same path,
 * without a branch. */
GBI_INLINE void update_column(Step *step, int j, bool single)
{
    Active *active = step->active;
    ActiveColumn *column = &active->column[j];
    int *restrict index = active->columns.index + column->start, *restrict place = active->place + 1;
    Scalar *restrict value = active->columns.value + column->start;
    int *restrict pattern = active->rows.index;
    const int *slot = active->slot;
    int len = column->len, height = step->height, pivots = single ? 1 : step->pivots;
    for (int k = 0; k < len; k++)
        place[slot[index[k]] - 1] = k;
    double factor = -1.0, largest = 0.0, *change = single ? step->panel : active->change;
    int absent = -1;
    for (int k = 0; k < pivots; k++)
        absent &= place[k];
    if (absent < 0) { /* the row's pattern was out of date, which the targets must not inherit */
        memset(place, -1, (size_t)height * sizeof *place);
        return;
    }
    if (single) {
        factor = value[place[0]];
        pool_push(&step->e->nucleus_upper, j, step->first_node, factor);
    } else {
        memset(change, 0, (size_t)height * sizeof *change);
        for (int k = 0; k < pivots; k++)
            change[k] = place[k] >= 0 ? value[place[k]] : 0.0;
        apply_pivots(step, change);
        push_upper(step, j, change);
        largest = gbi_largest(pivots, change);
    }
    bool cancelled = false;
    for (int t = pivots; t < height; t++) {
        Target *target = &active->target[t];
        int k = place[t], fills = k < 0;
        place[t] = -1;
        k += (len + 1) & -fills;
        index[len] = target->row;
        value[len] = 0.0;
        len += fills;
        pattern[target->end] = j;
        target->end += fills;
        double product = factor * change[t], difference = value[k] - product;
        if (fabs(difference) <= CANCELLED * fabs(product))
            difference = 0.0, cancelled = true;
        value[k] = difference;
        largest = larger(fabs(difference), largest);
    }
    if (single) {
        index[place[0]] = index[--len];
        value[place[0]] = value[len];
        place[0] = -1;
    } else {
        len = close_holes(place, pivots, index, value, len);
    }
    if (cancelled)
        len = drop_zeros(active, index, value, len);
    active->nonzeros += len - column->len;
    active->live_columns -= len == 0;
    column->len = len;
    column->largest = -1.0;
    note_size(active, j, largest);
    list_move(active->column_list, j, list_head(active, len));
}

/* Returns, in *scanned, the entries that the columns had. */
static gb_status update_columns(Step *step, long long *scanned)
{
    Active *active = step->active;
    Memory *memory = step->e->memory;
    for (int t = step->pivots; t < step->height; t++) {
        const ActiveRow *row = &active->row[active->target[t].row];
        if (row->len + step->width >= row->room)
            TRY(gbi_active_widen_row(memory, active, active->target[t].row, step->width + 1));
    }
    for (int t = step->pivots; t < step->height; t++)
        active->target[t].end =
            active->row[active->target[t].row].start + active->row[active->target[t].row].len;
    const ActiveRow first = active->row[active->target[0].row];
    for (int k = first.start; k < first.start + first.len; k++) {
        int j = active->rows.index[k], extra = step->height - step->pivots;
        const ActiveColumn *column = &active->column[j];
        if (column->len == 0)
            continue;
        if (column->len + extra > column->room)
            TRY(gbi_active_widen_column(memory, active, j, extra));
        *scanned += column->len;
        if (step->pivots == 1)
            update_column(step, j, true);
        else
            update_column(step, j, false);
    }
    return GB_OK;
}

static void finish(Step *step)
{
    Active *active = step->active;
    Pool *lower = &step->e->lu->L.columns.vectors.pool;
    for (int k = 0; k < step->pivots; k++) {
        const Scalar *column = step->panel + (size_t)k * step->height;
        const Pool out = *lower;
        int end = out.size, i = active->target[k].row;
        for (int t = k + 1; t < step->height; t++) {
            out.source[end] = step->first_node + k;
            out.index[end] = active->target[t].row;
            out.value[end] = column[t];
            end += column[t] != 0.0;
            KEEP_BRANCH;
        }
        lower->size = end;
        record_active_pivot(step->e, i, step->pivot_column[k], column[k], out.size);
        list_remove(active->row_list, i);
        active->row[i] = (ActiveRow){0};
        active->slot[i] = 0;
    }
    for (int t = step->pivots; t < step->height; t++) {
        Target target = active->target[t];
        ActiveRow *row = &active->row[target.row];
        row->count += target.end - (row->start + row->len);
        row->len = target.end - row->start;
        active->slot[target.row] = 0;
        list_move(active->row_list, target.row, list_head(active, row->count));
    }
}

gb_status gbi_pivot_step(Elimination *e, Pivot pivot)
{
    int i = pivot.row, j = pivot.column;
    Step step;
    step.e = e;
    step.active = &e->active;
    step.height = e->active.column[j].len;
    step.pivots = 0;
    step.first_node = e->steps;
    take_first_column(&step, i, j);
    list_columns(&step, i);
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, step.width));
    if ((long long)step.height * step.width >= LARGE_STEP && !e->strict)
        TRY(gbi_mass_eliminate(&step, e->pivot_tol));
    TRY(pool_reserve(e->memory, &e->lu->L.columns.vectors.pool, POOL_SOURCES,
                     (long long)step.pivots * step.height));
    long long scanned = 0;
    TRY(update_columns(&step, &scanned));
    finish(&step);
    double area = (double)step.height * step.width;
    return spend(e, 300.0 * step.pivots + 60.0 * (step.height + step.width) + 1.5 * (double)scanned +
                        (6.0 + 0.3 * step.pivots) * area);
}

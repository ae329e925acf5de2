/* A step fills the rectangle between the rows of the pivot column, the targets, and the columns of the pivot
 * row. Rows and columns that lie wholly inside that rectangle can be eliminated with no further fill. A large
 * step takes their pivots along, so that each of the other columns is searched and written once for all. */
#include <stdlib.h>
#include <string.h>

#include "../base/dense_solve.h"
#include "../base/kernels.h"
#include "elimination.h"

/* A column that has grown by this factor is eliminated next, before it can grow further. */
#define GROWN 200.0

/* Smaller rectangles are not worth a search for more pivots. */
enum { LARGE_STEP = 100 };

typedef struct {
    Elimination *e;
    Active *active;
    int height; /* targets; the first `pivots` of them are the pivot rows, in order */
    int pivots, first_node;
    int *columns, width; /* the other columns of the first pivot row */
    int pivot_column[GBI_PANEL];
    double *panel; /* the multipliers of each pivot, `height` apart, and the pivot on the diagonal */
} Step;

static void lay_out_panel(Arena *arena, void *owner)
{
    Step *step = owner;
    CARVE(arena, step->active->panel, (size_t)2 << highest_bit((uint64_t)step->height * GBI_PANEL));
}

static void remove_column(Active *active, int j)
{
    active->nonzeros -= active->column[j].len;
    active->live_columns--;
    active->column[j].len = 0;
    list_remove(active->column_list, j);
}

/* Makes the rows of column j the targets, with row i first, and its values the first column of the panel. */
static void take_first_column(Step *step, int i, int j)
{
    Active *active = step->active;
    int *index = active->columns.index + active->column[j].start, place = 0;
    double *value = active->columns.value + active->column[j].start;
    for (int k = 0; k < step->height; k++)
        place += k & -(index[k] == i);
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

/* Turns x, a column on the targets, into its entries of U followed by what remains. */
static void apply_pivots(const Step *step, double *x)
{
    int k = step->pivots;
    gbi_dense_lower(k, step->panel, (size_t)step->height, true, x);
    gbi_subtract_columns(step->height - k, k, step->panel + k, (size_t)step->height, x, x + k);
}

static void push_upper(const Step *step, int j, const double *x)
{
    Pool *upper = &step->e->nucleus_upper;
    for (int k = 0; k < step->pivots; k++) {
        pool_push(upper, j, step->first_node + k, x[k]);
        upper->size -= x[k] == 0.0;
    }
}

static void note_size(Active *active, int j, double largest)
{
    double first = active->column[j].first_largest;
    if (largest > active->growth * first)
        active->growth = largest / first;
    if (largest > GROWN * first)
        active->grown = j;
}

/* Lists, in inside, the targets whose rows lie inside the rectangle. The columns of the first pivot row are
 * told by a room of the opposite sign meanwhile. */
static int find_inside_rows(const Step *step, int *inside)
{
    Active *active = step->active;
    int found = 0;
    for (int k = 0; k < step->width; k++)
        active->column[step->columns[k]].room = -abs(active->column[step->columns[k]].room);
    for (int t = 1; t < step->height && found < GBI_PANEL - 1; t++) {
        ActiveRow row = active->row[active->target[t].row];
        int k = row.start, end = k + row.len;
        if (row.count > step->width)
            continue;
        while (k < end && (active->column[active->rows.index[k]].room < 0 ||
                           active->column[active->rows.index[k]].len == 0))
            k++;
        if (k == end)
            inside[found++] = active->target[t].row;
    }
    for (int k = 0; k < step->width; k++)
        active->column[step->columns[k]].room = abs(active->column[step->columns[k]].room);
    return found;
}

/* Scatters column j into x by target. False if it has an entry elsewhere, or none in the first pivot row. */
static bool load_inside_column(const Step *step, int j, double *x)
{
    const Active *active = step->active;
    ActiveColumn column = active->column[j];
    if (column.len == 0 || column.len > step->height)
        return false;
    const int *index = active->columns.index + column.start;
    for (int k = 0; k < column.len; k++)
        if (active->slot[index[k]] == 0)
            return false;
    memset(x, 0, (size_t)step->height * sizeof *x);
    for (int k = 0; k < column.len; k++)
        x[active->slot[index[k]] - 1] = active->columns.value[column.start + k];
    return x[0] != 0.0;
}

/* Makes row i the next pivot row, also in the panel up to and with the column being tried. */
static void bring_forward(Step *step, int i)
{
    Active *active = step->active;
    int from = active->slot[i] - 1, to = step->pivots;
    active->slot[active->target[from].row = active->target[to].row] = from + 1;
    active->slot[active->target[to].row = i] = to + 1;
    for (double *x = step->panel; x <= step->panel + (size_t)to * step->height; x += step->height) {
        double old = x[from];
        x[from] = x[to];
        x[to] = old;
    }
}

/* Takes a pivot in column j and one of the inside rows, if there is a sound one. Returns the row's place
 * in inside, or -1. */
static int try_inside_column(Step *step, int j, const int *inside, int count, double pivot_tol)
{
    Active *active = step->active;
    int k = step->pivots, best = 0;
    double *x = step->panel + (size_t)k * step->height;
    if (!load_inside_column(step, j, x))
        return -1;
    apply_pivots(step, x);
    for (int t = 1; t < count; t++)
        if (fabs(x[active->slot[inside[t]] - 1]) > fabs(x[active->slot[inside[best]] - 1]))
            best = t;
    double pivot = x[active->slot[inside[best]] - 1], largest = gbi_largest(step->height - k, x + k);
    if (!(fabs(pivot) >= larger(pivot_tol * largest, SUSPECT * active->column[j].first_largest)))
        return -1;
    note_size(active, j, larger(gbi_largest(k, x), largest));
    bring_forward(step, inside[best]);
    push_upper(step, j, x);
    for (int t = k + 1; t < step->height; t++)
        x[t] /= pivot;
    for (int t = 0; t < active->column[j].len; t++)
        active->row[active->columns.index[active->column[j].start + t]].count--;
    step->pivot_column[step->pivots++] = j;
    remove_column(active, j);
    return best;
}

static gb_status take_more_pivots(Step *step, double pivot_tol)
{
    Active *active = step->active;
    int inside[GBI_PANEL], count = find_inside_rows(step, inside);
    if (count == 0)
        return GB_OK;
    TRY(pool_reserve(step->e->memory, &step->e->nucleus_upper, POOL_SOURCES, (count + 1LL) * step->width));
    TRY(gbi_arena_lay_out(step->e->memory, &active->panel_arena, lay_out_panel, step));
    step->panel = memcpy(active->panel, active->change, (size_t)step->height * sizeof(double));
    for (int k = 0; k < step->width && count > 0; k++) {
        int taken = try_inside_column(step, step->columns[k], inside, count, pivot_tol);
        if (taken >= 0)
            inside[taken] = inside[--count];
    }
    return GB_OK;
}

/* Returns the new length. */
static int drop_zeros(Active *active, int *index, double *value, int len)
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
static int close_holes(int *place, int count, int *index, double *value, int len)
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
    double *restrict value = active->columns.value + column->start;
    int *restrict pattern = active->rows.index;
    const int *slot = active->slot;
    int len = column->len, height = step->height, pivots = single ? 1 : step->pivots;
    for (int k = 0; k < len; k++)
        place[slot[index[k]] - 1] = k;
    double factor = -1.0, largest = 0.0, *change = single ? step->panel : active->change;
    if (single) {
        if (place[0] < 0) { /* the row's pattern was out of date */
            memset(place, -1, (size_t)height * sizeof *place);
            return;
        }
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
    Pool *lower = &step->e->lu->lower.rising.vectors.pool;
    for (int k = 0; k < step->pivots; k++) {
        const double *column = step->panel + (size_t)k * step->height;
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

gb_status gbi_pivot_step(Elimination *e, int i, int j, double pivot_tol)
{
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
        TRY(take_more_pivots(&step, pivot_tol));
    TRY(pool_reserve(e->memory, &e->lu->lower.rising.vectors.pool, POOL_SOURCES,
                     (long long)step.pivots * step.height));
    long long scanned = 0;
    TRY(update_columns(&step, &scanned));
    finish(&step);
    double area = (double)step.height * step.width;
    return spend(e, 300.0 * step.pivots + 60.0 * (step.height + step.width) + 1.5 * (double)scanned +
                        (6.0 + 0.3 * step.pivots) * area);
}

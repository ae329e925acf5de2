/* Mass elimination (George and Liu 1989). Rows and columns that lie wholly inside the rectangle of a step can
 * be eliminated with no further fill. A large step takes their pivots along, so that each of the other
 * columns is searched and written once for all. */
#include <stdlib.h>
#include <string.h>

#include "pivot_step.h"

static void lay_out_panel(Arena *arena, void *owner)
{
    Step *step = owner;
    CARVE(arena, step->active->panel, (size_t)2 << highest_bit((uint64_t)step->height * GBI_PANEL));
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
static bool load_inside_column(const Step *step, int j, Scalar *x)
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
    for (Scalar *x = step->panel; x <= step->panel + (size_t)to * step->height; x += step->height) {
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
    Scalar *x = step->panel + (size_t)k * step->height;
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

gb_status gbi_mass_eliminate(Step *step, double pivot_tol)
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

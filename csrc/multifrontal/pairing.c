/* Makes variables of the rows and columns of the active matrix, and tells how well they suit fronts. */
#include <string.h>

#include "steps.h"

/* The row of A that goes with column j of A: row j, or what the pivots off the diagonal have left in its
 * place. */
static int mate_in_a(const Lu *lu, int j)
{
    while (lu->rows.node[j] >= 0)
        j = lu->columns.owner[lu->rows.node[j]];
    return j;
}

/* The same from a row to a column. */
static int column_in_a(const Lu *lu, int i)
{
    while (lu->columns.node[i] >= 0)
        i = lu->rows.owner[lu->columns.node[i]];
    return i;
}

/* The active number of a row or column of A. */
static int number_of(const int *names, int order, int name)
{
    if (name < order && names[name] == name)
        return name;
    int low = 0;
    for (int len = order; len > 1; len -= len / 2)
        low += names[low + len / 2] <= name ? len / 2 : 0;
    return low;
}

static bool has_entry(const Active *active, int i, int j)
{
    Sparse column = active_column(active, j);
    int k = 0;
    while (k < column.len && column.index[k] != i)
        k++;
    return k < column.len;
}

double gbi_symmetry(const Elimination *e)
{
    const Active *active = &e->active;
    if (active->symmetric)
        return 1.0 - 2.0 * active->padding;
    int order = active->order, mirrored = 0, seen = 0;
    for (int sample = 0, j = 0; sample < SAMPLED_COLUMNS; sample++, j++) {
        j = max_int(j, (int)((long long)sample * order / SAMPLED_COLUMNS));
        while (j < order && active->column[j].len == 0)
            j++;
        if (j >= order || (seen > SAMPLED_COLUMNS && mirrored == 0))
            break;
        int mate = number_of(active->row_name, order, mate_in_a(e->lu, active->column_name[j]));
        Sparse column = active_column(active, j);
        for (int k = 0; k < column.len; k += 1 + column.len / SAMPLED_ENTRIES) {
            int other =
                number_of(active->column_name, order, column_in_a(e->lu, active->row_name[column.index[k]]));
            if (other == j || active->column[other].len == 0)
                continue;
            mirrored += has_entry(active, mate, other);
            seen++;
        }
    }
    return (double)mirrored / max_int(seen, 1);
}

bool gbi_is_nearly_symmetric(const Elimination *e)
{
    return gbi_symmetry(e) > LEAST_SYMMETRY;
}

Glance gbi_glance(const Elimination *e)
{
    const Active *active = &e->active;
    int seen = 0, on_diagonal = 0, shorter = 0;
    for (int j = 0; j < active->order; j += (active->order / GLANCED_COLUMNS) | 1, seen++) {
        int name = active->column_name[j];
        Sparse column = column_of(&e->a, name);
        shorter += column.len <= SHORT_COLUMN;
        for (int k = 0; k < column.len; k++)
            on_diagonal += column.index[k] == name;
    }
    return (Glance){on_diagonal >= FULL_DIAGONAL * seen, 8 * shorter >= seen};
}

void gbi_pair_along_diagonal(Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    for (int j = 0; j < active->order; j++) {
        if (e->lu->columns.node[active->column_name[j]] >= 0)
            continue;
        int mate = mate_in_a(e->lu, active->column_name[j]);
        int i = active->row_name[j] == mate ? j : number_of(active->row_name, active->order, mate);
        fronts->variable[fronts->mate[j] = i] = j;
    }
}

bool gbi_row_scales_would_help(const Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    int weak = 0, seen = 0, stride = 1 + active->order / SCALED_COLUMNS;
    double tol = front_threshold(e, fronts);
    for (int j = 0; j < active->order; j += stride) {
        Sparse column = active_column(active, j);
        weak += column.len > 0 && relative_size(column, fronts->mate[j], NULL) < tol;
        seen += column.len > 0;
    }
    if (weak <= LEAST_GAIN * seen)
        return false;
    double *sizes = memset(fronts->sizes, 0, (size_t)active->order * sizeof *sizes);
    for (int j = 0; j < active->order; j++) {
        Sparse column = active_column(active, j);
        for (int k = 0; k < column.len; k++)
            sizes[column.index[k]] = larger(size_of(column.value[k]), sizes[column.index[k]]);
    }
    for (int i = 0; i < active->order; i++)
        sizes[i] = 1.0 / larger(sizes[i], DBL_MIN);
    int left = 0;
    for (int j = 0; j < active->order; j += stride) {
        Sparse column = active_column(active, j);
        left += column.len > 0 && relative_size(column, fronts->mate[j], sizes) < tol;
    }
    return weak - left > LEAST_GAIN * seen;
}

/* Makes variables of the rows and columns of the active matrix, and tells how well they suit fronts. */
#include "steps.h"

/* The inverse of mate_of. */
static int column_of_mate(const Elimination *e, int i)
{
    const Lu *lu = e->lu;
    int j = e->active.row_name[i];
    while (lu->columns.node[j] >= 0)
        j = lu->rows.owner[lu->columns.node[j]];
    return ~lu->columns.node[j];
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
        int mate = mate_of(e, j);
        Sparse column = active_column(active, j);
        for (int k = 0; k < column.len; k += 1 + column.len / SAMPLED_ENTRIES) {
            int other = column_of_mate(e, column.index[k]);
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
        shorter += column.len <= CHEAP_DEGREE + 1;
        for (int k = 0; k < column.len; k++)
            on_diagonal += column.index[k] == name;
    }
    bool has_short_columns = 8 * shorter >= seen;
    return (Glance){on_diagonal >= (has_short_columns ? FULL_DIAGONAL : PART_DIAGONAL) * seen,
                    has_short_columns};
}

void gbi_pair_along_diagonal(Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    for (int j = 0; j < active->order; j++)
        if (e->lu->columns.node[active->column_name[j]] < 0)
            fronts->variable[fronts->mate[j] = mate_of(e, j)] = j;
}

/* Brings the columns that were set aside back into the active matrix. */
#include <string.h>

#include "elimination.h"

/* Applies the steps so far to long column j, whose entries still lie where they were loaded. What comes out
 * in the rows of those steps goes to U, and the rest becomes the column. */
static gb_status catch_up(Elimination *e, int j, const int *pivot_row)
{
    Active *active = &e->active;
    ActiveColumn *column = &active->column[j];
    const Vectors *lower = &e->lu->L.columns.vectors;
    Pool *pool = &active->columns;
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, e->steps - e->singletons));
    TRY(pool_reserve(e->memory, pool, POOL_VALUES, e->a.n - e->steps));
    Scalar *x = memset(active->multiplier, 0, (size_t)active->order * sizeof *x);
    for (int k = column->start; k < column->start + column->room; k++)
        x[pool->index[k]] = pool->value[k];
    for (int node = e->singletons; node < e->steps; node++) {
        Scalar value = x[pivot_row[node - e->singletons]];
        if (value != 0.0) {
            x[pivot_row[node - e->singletons]] = 0.0;
            scatter_subtract(vector_of(lower, node), value, x);
            pool_push(&e->nucleus_upper, j, node, value);
            note_growth(active, j, size_of(value));
        }
    }
    column->start = pool->size;
    for (int i = 0; i < active->order; i++)
        if (x[i] != 0.0) {
            pool->index[pool->size] = i;
            pool->value[pool->size++] = x[i];
        }
    column->room = pool->size - column->start;
    return spend(e, 5.0 * active->order + lower->pool.size);
}

gb_status gbi_wake_long_columns(Elimination *e)
{
    Active *active = &e->active;
    bool behind = active->long_count > 0 && e->steps > e->singletons;
    int *pivot_row = active->place;
    for (int i = 0; i < active->order && behind; i++)
        if (e->lu->rows.node[active->row_name[i]] >= 0)
            pivot_row[e->lu->rows.node[active->row_name[i]] - e->singletons] = i;
    for (int t = 0; t < active->long_count; t++) {
        int j = active->long_column[t];
        if (behind)
            TRY(catch_up(e, j, pivot_row));
        active->nonzeros += active->column[j].len = active->column[j].room;
        active->live_columns += active->column[j].len > 0;
        Sparse column = active_column(active, j);
        for (int k = 0; k < column.len && active->has_rows; k++)
            active->row[column.index[k]].count++;
    }
    active->long_count = 0;
    return GB_OK;
}

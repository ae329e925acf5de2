/* Tells whether the pivots that a pairing proposes are weak only because the rows are in unequal units. */
#include <string.h>

#include "elimination.h"

typedef struct {
    int order;
    double *scale; /* by row */
} RowScales;

static void lay_out_row_scales(Arena *arena, void *owner)
{
    RowScales *rows = owner;
    CARVE(arena, rows->scale, rows->order);
}

/* Of a sample of the columns. scale may be NULL. */
static double weak_share(const Active *active, const int *mate, const double *scale, double tol)
{
    int weak = 0, seen = 0;
    for (int j = 0; j < active->order; j += (active->order / WEIGHED_COLUMNS) | 1) {
        Sparse column = active_column(active, j);
        weak += column.len > 0 && relative_size(column, mate ? mate[j] : j, scale) < tol;
        seen += column.len > 0;
    }
    return (double)weak / max_int(seen, 1);
}

gb_status gbi_row_scales_would_help(Elimination *e, const int *mate, double tol, bool *would)
{
    const Active *active = &e->active;
    double weak = weak_share(active, mate, NULL, tol);
    *would = false;
    if (weak <= LEAST_GAIN)
        return GB_OK;
    RowScales rows = {active->order, NULL};
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out_row_scales, &rows));
    double *scale = memset(rows.scale, 0, (size_t)active->order * sizeof *scale);
    for (int j = 0; j < active->order; j++) {
        Sparse column = active_column(active, j);
        for (int k = 0; k < column.len; k++)
            scale[column.index[k]] = larger(size_of(column.value[k]), scale[column.index[k]]);
    }
    for (int i = 0; i < active->order; i++)
        scale[i] = 1.0 / larger(scale[i], DBL_MIN);
    *would = weak - weak_share(active, mate, scale, tol) > LEAST_GAIN;
    return GB_OK;
}

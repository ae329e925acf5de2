/* Carries the rest of the active matrix, and the long columns, through the dense LU into the factors. */
#include <string.h>

#include "../base/kernels.h"
#include "attempt.h"

typedef struct {
    DenseLu dense;
    int remaining, order;
    Scalar *scattered; /* a long column, by active row */
} Phase;

static void lay_out_phase(Arena *arena, void *owner)
{
    Phase *phase = owner;
    CARVE(arena, phase->dense.row, phase->remaining);
    CARVE(arena, phase->dense.column, phase->remaining);
    CARVE(arena, phase->dense.scale, phase->remaining);
    CARVE(arena, phase->dense.trial, phase->remaining + 3);
    CARVE(arena, phase->scattered, phase->order);
}

/* Chooses the rows that may hold entries, and the columns by rising length. slot becomes the dense row. */
static void choose_lines(Elimination *e, DenseLu *dense)
{
    Active *active = &e->active;
    for (int i = 0; i < active->order; i++)
        if (active->row[i].count > 0 ||
            (active->long_count > 0 && e->lu->rows.node[active->row_name[i]] < 0)) {
            active->slot[i] = dense->rows;
            dense->row[dense->rows++] = i;
        }
    gbi_active_relist(active);
    for (int head = list_head(active, 1); dense->columns < active->live_columns; head++)
        for (int j = active->column_list[head].next; j != head; j = active->column_list[j].next)
            dense->column[dense->columns++] = j;
    for (int t = 0; t < active->long_count; t++)
        dense->column[dense->columns++] = active->long_column[t];
}

/* After the fronts, all variables that are left, with the long ones last. */
static void choose_variables(Elimination *e, const Fronts *fronts, DenseLu *dense)
{
    Active *active = &e->active;
    int *is_long = active->slot;
    for (int t = 0; t < active->long_count; t++)
        is_long[active->long_column[t]] = true;
    for (int j = 0; j < active->order; j++)
        if (!is_long[j] && e->lu->columns.node[active->column_name[j]] < 0)
            dense->column[dense->columns++] = j;
    active->live_columns = dense->columns;
    for (int t = 0; t < active->long_count; t++)
        dense->column[dense->columns++] = active->long_column[t];
    for (; dense->rows < dense->columns; dense->rows++)
        active->slot[dense->row[dense->rows] = fronts->mate[dense->column[dense->rows]]] = dense->rows;
}

/* Applies the steps so far to long column j, whose entries still lie where they were
 * loaded. What comes out in the rows of those steps goes to U, the rest to out. */
static gb_status catch_up(Elimination *e, Phase *phase, int j, const int *local_row, Scalar *out)
{
    Active *active = &e->active;
    const ActiveColumn column = active->column[j];
    const Vectors *lower = &e->lu->L.columns.vectors;
    int first = e->a.n - active->order;
    Scalar *x = phase->scattered;
 double largest = 0.0;
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, e->steps - first));
    memset(x, 0, (size_t)active->order * sizeof *x);
    for (int k = column.start; k < column.start + column.room; k++)
        x[active->columns.index[k]] = active->columns.value[k];
    for (int node = first; node < e->steps; node++) {
        Scalar value = x[local_row[node - first]];
        if (value != 0.0) {
            scatter_subtract(vector_of(lower, node), value, x);
            pool_push(&e->nucleus_upper, j, node, value);
            largest = larger(size_of(value), largest);
        }
    }
    for (int i = 0; i < phase->dense.rows; i++)
        out[i] = x[phase->dense.row[i]];
    note_growth(active, j, largest);
    return spend(e, 5.0 * active->order + lower->pool.size);
}

static gb_status load(Elimination *e, Fronts *fronts, Phase *phase)
{
    Active *active = &e->active;
    DenseLu *dense = &phase->dense;
    memset(dense->entry, 0, dense->ld * (size_t)dense->columns * sizeof(Scalar));
    for (int t = 0; t < active->live_columns; t++) {
        ActiveColumn column = active->column[dense->column[t]];
        for (int k = column.start; k < column.start + column.len; k++)
            dense->entry[t * dense->ld + active->slot[active->columns.index[k]]] = active->columns.value[k];
    }
    if (fronts)
        gbi_add_contributions(fronts, dense);
    int *local_row = active->place, first = e->a.n - active->order;
    for (int i = 0; i < active->order && active->long_count > 0; i++)
        if (e->lu->rows.node[active->row_name[i]] >= 0)
            local_row[e->lu->rows.node[active->row_name[i]] - first] = i;
    for (int t = active->live_columns; t < dense->columns; t++)
        TRY(catch_up(e, phase, dense->column[t], local_row, dense->entry + t * dense->ld));
    return GB_OK;
}

static long long count_nonzeros(const DenseLu *dense)
{
    long long count = 0;
    for (int j = 0; j < dense->rank; j++)
        for (int i = 0; i < dense->rows; i++)
            count += dense->entry[j * dense->ld + i] != 0.0;
    return count;
}

static void keep_as_block(Elimination *e, const DenseLu *dense)
{
    e->active.growth = dense->growth;
    for (int k = 0; k < dense->rank; k++) {
        Scalar *column = dense->entry + k * dense->ld, reciprocal = 1.0 / column[k];
        note_growth(&e->active, dense->column[k], gbi_largest(k, column));
        record_active_pivot(e, dense->row[k], dense->column[k], column[k],
                            e->lu->L.columns.vectors.pool.size);
        for (int i = 0; i < k; i++)
            column[i] *= reciprocal;
    }
    e->lu->block.order = dense->rank;
}

gb_status gbi_dense_phase(Elimination *e, Fronts *fronts, bool keep_block)
{
    Active *active = &e->active;
    if (active->live_columns + active->long_count == 0)
        return GB_OK;
    Phase phase = {.remaining = e->a.n - e->steps, .order = active->long_count > 0 ? active->order : 0};
    DenseLu *dense = &phase.dense;
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out_phase, &phase));
    if (fronts)
        choose_variables(e, fronts, dense);
    else
        choose_lines(e, dense);
    TRY(gbi_dense_block_reserve(e->memory, &e->lu->block, dense->rows, dense->columns));
    dense->entry = e->lu->block.entry;
    dense->ld = e->lu->block.ld;
    TRY(load(e, fronts, &phase));
    gbi_scale_dense(e, dense);
    TRY(gbi_dense_lu(&e->progress, dense, e->strict));
    if (!keep_block || dense->rank < max_int(phase.remaining, LEAST_BLOCK) ||
        (double)count_nonzeros(dense) < LEAST_BLOCK_DENSITY * dense->rank * dense->rank)
        return gbi_record_dense_pivots(e, dense);
    keep_as_block(e, dense);
    return GB_OK;
}

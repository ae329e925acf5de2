/* Carries the rest of the active matrix, or the root of the fronts, through the dense LU into the factors. */
#include <string.h>

#include "../base/kernels.h"
#include "attempt.h"

/* For a DenseLu that has room for as many rows as `rank` says. */
static void lay_out_phase(Arena *arena, void *owner)
{
    DenseLu *dense = owner;
    CARVE(arena, dense->row, dense->rank);
    CARVE(arena, dense->column, dense->rank);
    CARVE(arena, dense->scale, dense->rank);
    CARVE(arena, dense->trial, dense->rank + 3);
}

/* Chooses the rows that hold entries, and the columns by rising length. slot becomes the dense row. */
static void choose_lines(Active *active, DenseLu *dense)
{
    for (int i = 0; i < active->order; i++)
        if (active->row[i].count > 0) {
            active->slot[i] = dense->rows;
            dense->row[dense->rows++] = i;
        }
    gbi_active_relist(active);
    for (int head = list_head(active, 1); dense->columns < active->live_columns; head++)
        for (int j = active->column_list[head].next; j != head; j = active->column_list[j].next) {
            dense->scale[dense->columns] = active->column[j].first_largest;
            dense->column[dense->columns++] = j;
        }
}

static gb_status load_active(Elimination *e, DenseLu *dense)
{
    Active *active = &e->active;
    TRY(gbi_wake_long_columns(e));
    if (active->live_columns == 0)
        return GB_OK;
    *dense = (DenseLu){.rank = e->a.n - e->steps, .growth = active->growth};
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out_phase, dense));
    choose_lines(active, dense);
    TRY(gbi_dense_block_reserve(e->memory, &e->lu->block, dense->rows, dense->columns));
    dense->entry = e->lu->block.entry;
    dense->ld = e->lu->block.ld;
    memset(dense->entry, 0, dense->ld * (size_t)dense->columns * sizeof(Scalar));
    for (int t = 0; t < dense->columns; t++) {
        Sparse column = active_column(active, dense->column[t]);
        for (int k = 0; k < column.len; k++)
            dense->entry[t * dense->ld + active->slot[column.index[k]]] = column.value[k];
    }
    return GB_OK;
}

static long long count_nonzeros(const DenseLu *dense)
{
    long long count = 0;
    for (int j = 0; j < dense->rank; j++)
        count += gbi_count_nonzeros(dense->rows, dense->entry + j * dense->ld);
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
    int remaining = e->a.n - e->steps;
    DenseLu dense = {0};
    TRY(fronts ? gbi_assemble_root(e, fronts, &dense) : load_active(e, &dense));
    if (dense.columns == 0)
        return GB_OK;
    TRY(gbi_dense_lu(&e->progress, &dense, e->strict));
    if (!keep_block || dense.rank < max_int(remaining, LEAST_BLOCK) ||
        (double)count_nonzeros(&dense) < LEAST_BLOCK_DENSITY * dense.rank * dense.rank)
        return gbi_record_dense_pivots(e, &dense);
    keep_as_block(e, &dense);
    return GB_OK;
}

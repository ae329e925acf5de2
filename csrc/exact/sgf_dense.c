/* The dense finish, with complete pivoting. Among equal magnitudes the first, row by row, is the pivot. */
#include "arithmetic.h"
#include "row_operations.h"
#include "sgf.h"
#include "tuning.h"

/* The active submatrix, with its rows and columns in the order of the pivot sequences from `first` on. */
typedef struct {
    int first, order;
    double *entry;
    double **row;
} Dense;

static void lay_out(Arena *arena, void *owner)
{
    Dense *dense = owner;
    CARVE(arena, dense->entry, (uint_least64_t)dense->order * (uint_least64_t)dense->order);
    CARVE(arena, dense->row, dense->order);
}

static void load(const Sgf *sgf, Dense *dense)
{
    for (int r = 0; r < dense->order; r++) {
        double *row = dense->row[r] = dense->entry + (size_t)r * (size_t)dense->order;
        Sparse entries = row_of(sgf, sgf->rows.at[dense->first + r]);
        memset(row, 0, (size_t)dense->order * sizeof *row);
        for (int t = 0; t < entries.len; t++)
            row[sgf->columns.position[entries.index[t]] - dense->first] = entries.value[t];
    }
}

/* Brings the largest entry to position (k, k). False if it is too small. */
static bool place_pivot(Sgf *sgf, Dense *dense, int k)
{
    const int *name = sgf->rows.at + dense->first;
    int p = k, q = k;
    for (int r = k + 1; r < dense->order; r++)
        if (sgf->largest[name[r]] > sgf->largest[name[p]])
            p = r;
    double *row = dense->row[p];
    for (int c = k + 1; c < dense->order; c++)
        if (fabs(row[c]) > fabs(row[q]))
            q = c;
    if (!(fabs(row[q]) > DENSE_FINISH_LEAST_PIVOT))
        return false;
    dense->row[p] = dense->row[k];
    dense->row[k] = row;
    for (int r = 0; r < dense->order; r++) {
        double old = dense->row[r][k];
        dense->row[r][k] = dense->row[r][q];
        dense->row[r][q] = old;
    }
    place_line(&sgf->rows, name[p], dense->first + k);
    place_line(&sgf->columns, sgf->columns.at[dense->first + q], dense->first + k);
    return true;
}

static void eliminate(Sgf *sgf, Dense *dense, int k)
{
    const double *pivot_row = dense->row[k] + k;
    for (int r = k + 1; r < dense->order; r++) {
        double *row = dense->row[r] + k;
        if (row[0] != 0.0)
            sgf->largest[sgf->rows.at[dense->first + r]] = gbi_row_subtract_and_measure(
                dense->order - k - 1, row[0] /= pivot_row[0], pivot_row + 1, row + 1);
    }
}

/* Stores the rows of V and the columns of F by final position, without exact zeros. */
static gb_status store(Sgf *sgf, const Dense *dense)
{
    Pool *V = &sgf->rows.pool, *F = &sgf->multipliers;
    long long triangle = (long long)dense->order * dense->order / 2;
    TRY(pool_reserve(sgf->memory, V, POOL_VALUES, triangle));
    TRY(pool_reserve(sgf->memory, F, POOL_VALUES, triangle));
    const int *row_name = sgf->rows.at + dense->first, *column_name = sgf->columns.at + dense->first;
    for (int k = 0; k < dense->order; k++) {
        int p = row_name[k];
        sgf->pivot[p] = dense->row[k][k];
        sgf->rows.span[p] = (Span){V->size, 0};
        sgf->lower[p] = (Span){F->size, 0};
        for (int t = k + 1; t < dense->order; t++) {
            if (dense->row[k][t] != 0.0)
                append_entry(V, &sgf->rows.span[p], column_name[t], dense->row[k][t]);
            if (dense->row[t][k] != 0.0)
                append_entry(F, &sgf->lower[p], row_name[t], dense->row[t][k]);
        }
    }
    return GB_OK;
}

gb_status gbi_sgf_finish_dense(Sgf *sgf)
{
    Dense dense = {.first = sgf->step, .order = sgf->n - sgf->step};
    TRY(gbi_arena_lay_out(sgf->memory, &sgf->dense_arena, lay_out, &dense));
    load(sgf, &dense);
    for (int k = 0; k < dense.order; k++, sgf->step++) {
        if (!place_pivot(sgf, &dense, k))
            return GB_SINGULAR;
        eliminate(sgf, &dense, k);
        TRY(advance(&sgf->progress, (double)(dense.order - k) * (dense.order - k)));
    }
    return store(sgf, &dense);
}

/* The factors of a dense matrix, as sparse vectors. */
#include "elimination.h"

/* Appends the non-zeros of x. Entry k has the index names[k], or first + k if names is NULL. Returns the
 * largest. */
GBI_INLINE double push_nonzeros(Pool *pool, int source, int count, const Scalar *x, const int *names,
                                int first)
{
    const Pool out = *pool;
    int end = out.size;
    double largest = 0.0;
    for (int k = 0; k < count; k++) {
        out.source[end] = source;
        out.index[end] = names ? names[k] : first + k;
        out.value[end] = x[k];
        end += x[k] != 0.0;
        if (!names)
            largest = larger(size_of(x[k]), largest);
    }
    pool->size = end;
    return largest;
}

gb_status gbi_record_dense_pivots(Elimination *e, const DenseLu *dense)
{
    Pool *lower = &e->lu->L.columns.vectors.pool, *upper = &e->nucleus_upper;
    int rank = dense->rank, first = e->steps;
    e->active.growth = larger(dense->growth, e->active.growth);
    for (int j = 0; j < dense->columns; j++) {
        const Scalar *column = dense->entry + j * dense->ld;
        TRY(pool_reserve(e->memory, upper, POOL_SOURCES, rank));
        double largest = push_nonzeros(upper, dense->column[j], min_int(j, rank), column, NULL, first);
        note_growth(&e->active, dense->column[j], largest);
        if (j >= rank)
            continue;
        TRY(pool_reserve(e->memory, lower, POOL_SOURCES, dense->rows - j));
        int lower_start = lower->size;
        push_nonzeros(lower, first + j, dense->rows - j - 1, column + j + 1, dense->row + j + 1, 0);
        record_active_pivot(e, dense->row[j], dense->column[j], column[j], lower_start);
    }
    return GB_OK;
}

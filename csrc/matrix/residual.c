#include "residual.h"

#include <string.h>

#include "../base/kernels.h"

static void lay_out_residual(Arena *arena, void *owner)
{
    Residual *residual = owner;
    int n = residual->correction.n = residual->r.n;
    CARVE(arena, residual->r.value, n);
    CARVE(arena, residual->correction.value, n);
    CARVE(arena, residual->listed, n);
    CARVE(arena, residual->r.index, n);
    CARVE(arena, residual->correction.index, n + 1);
    CARVE(arena, residual->equations, n + 1);
    CARVE(arena, residual->tally, n + 1);
    CARVE(arena, residual->error, n + 1);
}

gb_status gbi_residual_reserve(Memory *memory, Residual *residual, const Matrix *matrix)
{
    if (residual->r.n >= matrix->capacity)
        return GB_OK;
    residual->r.n = matrix->capacity;
    residual->r.count = residual->correction.count = 0;
    gb_status status = gbi_arena_lay_out(memory, &residual->arena, lay_out_residual, residual);
    if (status != GB_OK) {
        residual->r.n = 0;
        return status;
    }
    memset(residual->r.value, 0, (size_t)((char *)residual->r.index - (char *)residual->r.value));
    *residual->tally++ = (Tally){0.0, 0.0}; /* for FREE_ENTRY */
    return GB_OK;
}

GBI_INLINE void list_equation(Residual *residual, int i, int *count)
{
    residual->equations[*count] = i;
    *count += !residual->listed[i];
    residual->listed[i] = true;
}

/* Lists the equations in which b or x has a term, and returns their number. */
static int find_equations(Residual *residual, const Matrix *matrix, System system)
{
    const Columns a = matrix_columns(matrix);
    const Pool *links = &matrix->rows.links;
    int count = 0;
    for (int t = 0; t < system.b.len; t++)
        list_equation(residual, system.b.index[t], &count);
    for (int t = 0; t < system.x->count; t++) {
        int j = system.x->index[t];
        if (system.trans == GB_NOTRANS) {
            Sparse column = column_of(&a, j);
            for (int k = 0; k < column.len; k++)
                list_equation(residual, column.index[k], &count);
            continue;
        }
        for (int link = matrix->rows.first[j]; link >= 0; link = links->source[link])
            if (links->index[link] < a.n)
                list_equation(residual, links->index[link], &count);
    }
    for (int t = 0; t < count; t++)
        residual->listed[residual->equations[t]] = false;
    return count;
}

/* The functions below work on the equations that are listed, or on the first count if list is NULL. */

GBI_INLINE void start_with_b(const Residual *residual, Sparse b, const int *list, int count)
{
    Tally *restrict tally = residual->tally;
    for (int t = 0; t < count; t++)
        tally[list ? list[t] : t] = b.index ? (Tally){0.0, 0.0} : (Tally){b.value[t], size_of(b.value[t])};
    for (int t = 0; t < b.len && b.index; t++) {
        Tally *equation = &tally[b.index[t]];
        equation->size = size_of(equation->sum += b.value[t]);
    }
}

GBI_INLINE void subtract_columns(const Residual *residual, const Columns *a, const gb_vector x,
                                 const int *list, int count)
{
    Tally *restrict tally = residual->tally;
    Scalar *restrict error = residual->error;
    for (int t = 0; t < count; t++)
        error[list ? list[t] : t] = 0.0;
    for (int t = 0; t < x.count; t++) {
        int j = x.index ? x.index[t] : t;
        Sparse column = column_of(a, j);
        for (int k = 0; k < column.len; k++) {
            int i = column.index[k];
            Terms terms = {tally[i].sum, error[i], tally[i].size};
            add_term(&terms, -column.value[k] * x.value[j]);
            tally[i] = (Tally){terms.sum, terms.size}, error[i] = terms.error;
        }
    }
    for (int t = 0; t < count; t++)
        tally[list ? list[t] : t].sum += error[list ? list[t] : t];
}

/* The same for all columns, without compensation and without a branch for each. What the entries of no column
 * add is zero. */
static void subtract_stream(const Residual *residual, const Matrix *matrix, const Scalar *x)
{
    const Pool pool = matrix->pool;
    Tally *restrict tally = residual->tally;
    Scalar *restrict by_source = residual->error;
    by_source[0] = 0.0;
    memcpy(by_source + 1, x, (size_t)matrix->now.n * sizeof *x);
    ptrdiff_t k = 0;
    for (; k + 2 <= pool.size; k += 2) {
        Pair terms = pair_times(pair_at(pool.value + k), gather_pair(by_source, places_at(pool.source + k)));
        subtract_term(&tally[pool.index[k]], half_of(terms, 0));
        subtract_term(&tally[pool.index[k + 1]], half_of(terms, 1));
    }
    if (k < pool.size)
        subtract_term(&tally[pool.index[k]], pool.value[k] * by_source[pool.source[k]]);
}

GBI_INLINE void subtract_dots(const Residual *residual, const Columns *a, const Scalar *x, const int *list,
                              int count, bool compensated)
{
    for (int t = 0; t < count; t++) {
        int j = list ? list[t] : t;
        Terms terms = {-residual->tally[j].sum, 0.0, residual->tally[j].size};
        Sparse column = column_of(a, j);
        for (int k = 0; k < column.len; k++) {
            Scalar term = column.value[k] * x[column.index[k]];
            if (compensated)
                add_term(&terms, term);
            else
                terms.sum += term, terms.size += size_of(term);
            KEEP_BRANCH;
        }
        residual->tally[j] = (Tally){-total(terms), terms.size};
    }
}

GBI_INLINE void evaluate(const Residual *residual, const Matrix *matrix, System system, const int *list,
                         int count, bool compensated)
{
    const Columns a = matrix_columns(matrix);
    start_with_b(residual, system.b, list, count);
    if (system.trans == GB_TRANS)
        subtract_dots(residual, &a, system.x->value, list, count, compensated);
    else if (compensated)
        subtract_columns(residual, &a, *system.x, list, count);
    else
        subtract_stream(residual, matrix, system.x->value);
}

GBI_INLINE BackwardError measure(const Residual *residual, const int *list)
{
    double most_miss = 0.0, most_size = DBL_MIN, ratio = 0.0, least_size = residual->least_size;
    for (int t = 0; t < residual->count; t++) {
        Tally tally = residual->tally[list ? list[t] : t];
        double miss = size_of(tally.sum), size = tally.size + least_size;
        most_miss = larger(miss, most_miss);
        most_size = larger(tally.size, most_size);
        if (!(miss <= ratio * size)) {
            if (isnan(miss))
                return (BackwardError){INFINITY, INFINITY};
            ratio = larger(miss / size, ratio);
        }
    }
    return most_miss < INFINITY ? (BackwardError){most_miss / most_size, ratio}
                                : (BackwardError){INFINITY, INFINITY};
}

gb_status gbi_residual(Memory *memory, Residual *residual, Matrix *matrix, System system, int longest,
                       BackwardError *error)
{
    Sparse b = system.b;
    int n = matrix->now.n;
    bool all = !b.index || (long long)system.x->count + b.len > n / DENSE_SHARE;
    TRY(gbi_residual_reserve(memory, residual, matrix));
    if (!all && system.trans == GB_TRANS)
        TRY(gbi_matrix_index_rows(memory, matrix));
    residual->count = all ? n : find_equations(residual, matrix, system);
    residual->list = all ? NULL : residual->equations;
    residual->least_size = least_size(matrix, gbi_largest(b.len, b.value));
    if (!all)
        evaluate(residual, matrix, system, residual->list, residual->count, true);
    else if (has_long_sums(matrix, longest))
        evaluate(residual, matrix, system, NULL, n, true);
    else
        evaluate(residual, matrix, system, NULL, n, false);
    *error = all ? measure(residual, NULL) : measure(residual, residual->list);
    return GB_OK;
}

void gbi_list_misses(Residual *residual)
{
    gb_vector r = residual->r;
    for (int t = 0; t < r.count; t++)
        r.value[r.index[t]] = 0.0;
    r.count = 0;
    for (int t = 0; t < residual->count; t++) {
        int i = residual->list ? residual->list[t] : t;
        r.value[i] =
            zero_below(residual->tally[i].sum, SATISFIED * (residual->tally[i].size + residual->least_size));
        r.index[r.count] = i;
        r.count += r.value[i] != 0.0;
    }
    residual->r.count = r.count;
}

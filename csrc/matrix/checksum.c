#include "checksum.h"

#include <float.h>

#include "../base/compiler.h"
#include "../base/kernels.h"
#include "../base/vectors.h"

static void lay_out_checksums(Arena *arena, void *owner)
{
    Checksums *sums = owner;
    CARVE(arena, sums->weight, sums->capacity);
    CARVE(arena, sums->product[GB_NOTRANS], sums->capacity);
    CARVE(arena, sums->product[GB_TRANS], sums->capacity);
}

/* Adds sign times the entries of span as column j. */
static void add_column(Checksums *sums, const Pool *pool, int j, Span span, double sign)
{
    Scalar dot = 0.0, *by_row = sums->product[GB_TRANS], weight = sign * sums->weight[j];
    double largest = sums->largest, squares = 0.0, per_unit = 1.0 / sums->unit;
    for (int k = span.start; k < span.start + span.len; k++) {
        dot += pool->value[k] * sums->weight[pool->index[k]];
        by_row[pool->index[k]] += pool->value[k] * weight;
        largest = larger(size_of(pool->value[k]), largest);
        squares += square_of(pool->value[k] * per_unit);
    }
    sums->product[GB_NOTRANS][j] = dot;
    sums->squares += sign * squares;
    sums->largest = larger(0.5 * size_of(dot), largest);
}

gb_status gbi_checksums_make(Memory *memory, Checksums *sums, const Matrix *matrix)
{
    if (sums->capacity < matrix->capacity) {
        sums->capacity = matrix->capacity;
        gb_status status = gbi_arena_lay_out(memory, &sums->arena, lay_out_checksums, sums);
        if (status != GB_OK)
            sums->capacity = 0;
        TRY(status);
        fill_random(sums->capacity, sums->weight);
    }
    sums->largest = sums->squares = 0.0;
    sums->unit = matrix->now.largest;
    for (int i = 0; i < sums->capacity; i++)
        sums->product[GB_TRANS][i] = 0.0;
    for (int j = 0; j < matrix->now.n; j++)
        add_column(sums, &matrix->pool, j, matrix->span[j], 1.0);
    sums->largest = larger(0.5 * gbi_largest(matrix->now.n, sums->product[GB_TRANS]), sums->largest);
    sums->peak = sums->squares;
    sums->follows_left = matrix->now.nonzeros;
    sums->valid = true;
    return GB_OK;
}

void gbi_checksums_follow(Checksums *sums, const Matrix *matrix, bool undone)
{
    sums->valid &=
        matrix->now.n <= sums->capacity && matrix->now.n >= matrix->edit.before.n && sums->follows_left-- > 0;
    for (int t = 0; t < matrix->edit.journal_len && sums->valid; t++) {
        int j = matrix->journal[t].column;
        add_column(sums, &matrix->pool, j, undone ? matrix->span[j] : matrix->journal[t].span, -1.0);
        add_column(sums, &matrix->pool, j, undone ? matrix->journal[t].span : matrix->span[j], 1.0);
    }
    sums->peak = larger(sums->squares, sums->peak);
    sums->valid &= sums->squares > 0.25 * sums->peak;
}

GBI_INLINE Weighed weigh(const Scalar *weight, Sparse v, bool packed)
{
    Weighed result = {0.0, 0.0};
    for (int e = 0; e < v.len; e++) {
        Scalar value = v.value[packed ? e : v.index[e]];
        result.sum += weight[v.index[e]] * value;
        result.largest = larger(size_of(value), result.largest);
    }
    return result;
}

Weighed gbi_weigh_sparse(const Scalar *weight, Sparse v)
{
    return weigh(weight, v, true);
}

Weighed gbi_weigh_vector(const Scalar *weight, int n, const gb_vector *v)
{
    Weighed all;
    if (v->count > n / DENSE_SHARE) {
        all.sum = gbi_dot_and_largest(n, weight, v->value, &all.largest);
        return all;
    }
    return weigh(weight, (Sparse){v->count, v->index, v->value}, false);
}

bool gbi_checksums_agree(const Checksums *sums, gb_trans trans, int n, Weighed b, const gb_vector *x)
{
    Weighed ax = gbi_weigh_vector(sums->product[trans], n, x);
    return size_of(b.sum - ax.sum) <= TOLERATED * (sums->largest * ax.largest + b.largest);
}

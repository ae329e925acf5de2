#include "export.h"

#include <stdlib.h>

void gb_matrix_free(gb_matrix *matrix)
{
    if (!matrix)
        return;
    free(matrix->start);
    free(matrix->index);
    free(matrix->value);
    *matrix = (gb_matrix){0};
}

void gb_factors_free(gb_factors *factors)
{
    if (!factors)
        return;
    gb_matrix_free(&factors->lower);
    gb_matrix_free(&factors->upper);
    free(factors->rows);
    free(factors->columns);
    *factors = (gb_factors){0};
}

/* Room for a matrix, zeroed. start has n + 2 entries. */
static gb_status allocate(gb_matrix *matrix, int n, long long nonzeros)
{
    *matrix = (gb_matrix){.n = n};
    if (nonzeros > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    matrix->start = calloc((size_t)n + 2, sizeof(int));
    matrix->index = calloc((size_t)nonzeros + 1, sizeof(int));
    matrix->value = calloc((size_t)nonzeros + 1, sizeof(Scalar));
    if (matrix->start && matrix->index && matrix->value)
        return GB_OK;
    gb_matrix_free(matrix);
    return GB_NO_MEMORY;
}

/* out := a', with rising indices in each column. start, if not NULL, stands in for the spans. */
static gb_status transpose_columns(const Columns *a, const int *start, gb_matrix *out)
{
    TRY(allocate(out, a->n, a->nonzeros));
    for (int pass = 0; pass < 2; pass++) {
        for (int j = 0; j < a->n; j++) {
            Span span = start ? (Span){start[j], start[j + 1] - start[j]} : a->span[j];
            for (int k = span.start; k < span.start + span.len; k++) {
                int place = out->start[a->index[k] + 2 - pass]++;
                if (pass == 1)
                    out->index[place] = j, out->value[place] = a->value[k];
            }
        }
        for (int j = 1; j <= a->n && pass == 0; j++)
            out->start[j + 1] += out->start[j];
    }
    return GB_OK;
}

gb_status gbi_columns_export(const Columns *a, gb_matrix *out)
{
    gb_matrix rows;
    TRY(transpose_columns(a, NULL, &rows));
    gb_status status =
        transpose_columns(&(Columns){a->n, a->nonzeros, NULL, rows.index, rows.value, NULL}, rows.start, out);
    gb_matrix_free(&rows);
    return status;
}

/* A = inv(R) L U inv(C) = (inv(R) L R) (inv(R) U inv(C)), and the two brackets are what users expect.
 *
 * Takes the rows of a triangle in order, first to count the entries of each column and then to place
 * them. Meanwhile start[j + 1] is where the next entry of column j goes. */
GBI_INLINE void take_rows(const Lu *lu, bool upper, bool counting, gb_matrix *out)
{
    const Vectors *rows = upper ? &lu->Ut.columns.vectors : &lu->L.rows.vectors;
    const DenseBlock *block = &lu->block;
    const Side *side = upper ? &lu->columns : &lu->rows;
    int first = block_start(lu);
    for (int i = 0; i < lu->n; i++) {
        Sparse row = vector_of(rows, i);
        int dense_from = upper ? i + 1 : first, dense_len = i < first ? 0 : upper ? lu->n - i - 1 : i - first;
        Scalar unscale = 1.0 / lu->rows.scale[lu->rows.owner[i]];
        for (int e = -1; e < row.len + dense_len; e++) {
            int j = e < 0 ? i : e < row.len ? row.index[e] : dense_from + e - row.len;
            Scalar value = e < 0         ? 1.0
                           : e < row.len ? row.value[e]
                                         : block->entry[(j - first) * block->ld + (i - first)];
            if (value == 0.0)
                continue;
            if (counting) {
                out->start[j + 2]++;
                continue;
            }
            Scalar scale = side->scale[side->owner[j]];
            int place = out->start[j + 1]++;
            out->index[place] = i;
            out->value[place] = upper ? value / scale * unscale : value * scale * unscale;
        }
    }
}

long long gbi_lu_export_room(const Lu *lu, bool upper)
{
    const Triangle *triangle = upper ? &lu->Ut : &lu->L;
    long long order = lu->block.order;
    return lu->n + order * order / 2 + triangle->columns.vectors.pool.size;
}

static void export_triangle(const Lu *lu, bool upper, gb_matrix *out)
{
    out->n = lu->n;
    memset(out->start, 0, ((size_t)lu->n + 2) * sizeof *out->start);
    take_rows(lu, upper, true, out);
    for (int j = 1; j <= lu->n; j++)
        out->start[j + 1] += out->start[j];
    take_rows(lu, upper, false, out);
}

void gbi_lu_export_into(const Lu *lu, gb_factors *factors)
{
    export_triangle(lu, false, &factors->lower);
    export_triangle(lu, true, &factors->upper);
    for (int k = 0; k < lu->n; k++) {
        factors->rows[k] = lu->rows.owner[k];
        factors->columns[k] = lu->columns.owner[k];
    }
}

gb_status gbi_lu_export(const Lu *lu, gb_factors *factors)
{
    *factors = (gb_factors){.rows = calloc((size_t)lu->n + 1, sizeof(int)),
                            .columns = calloc((size_t)lu->n + 1, sizeof(int))};
    gb_status status = factors->rows && factors->columns ? GB_OK : GB_NO_MEMORY;
    if (status == GB_OK)
        status = allocate(&factors->lower, lu->n, gbi_lu_export_room(lu, false));
    if (status == GB_OK)
        status = allocate(&factors->upper, lu->n, gbi_lu_export_room(lu, true));
    if (status == GB_OK)
        gbi_lu_export_into(lu, factors);
    else
        gb_factors_free(factors);
    return status;
}

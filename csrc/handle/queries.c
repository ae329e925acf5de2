/* What a handle tells about its matrix and itself. */
#include <string.h>

#include "../factor/export.h"
#include "handle.h"

#define TEXT(macro) QUOTED(macro)
#define QUOTED(words) #words

const char *gb_strerror(gb_status status)
{
    switch (status) {
    case GB_OK:
        return "no error";
    case GB_SINGULAR:
        return "the matrix is singular";
    case GB_INVALID:
        return "an argument is invalid";
    case GB_NO_MEMORY:
        return "out of memory";
    case GB_TOO_LARGE:
        return "too large: the limits are order " TEXT(GB_MAX_ORDER) " and " TEXT(
            GB_MAX_NONZEROS) " non-zeros in the matrix or its factors";
    case GB_INTERRUPTED:
        return "interrupted";
    }
    return "unknown status";
}

const char *gb_last_error(const gb_factor *f)
{
    return f ? f->error : "the handle is NULL";
}

gb_stats gb_get_stats(const gb_factor *f)
{
    if (!f)
        return (gb_stats){0};
    long long borders = f->basis.schur.c.n;
    return (gb_stats){.n = f->matrix.now.n,
                      .blocks = f->basis.lu.blocks,
                      .pending_updates = f->pending_updates,
                      .factorizations = f->factorizations,
                      .updates = f->updates,
                      .matrix_nonzeros = f->matrix.now.nonzeros,
                      .factor_nonzeros = gbi_lu_nonzeros(&f->basis.lu) + borders * (borders - 1),
                      .bytes = f->memory.bytes};
}

gb_defect gb_get_defect(const gb_factor *f)
{
    if (!f || f->defect_count == 0)
        return (gb_defect){.rank = f ? f->matrix.now.n : 0};
    return (gb_defect){f->rank, f->defect_count, f->defect, f->defect + f->defect_count};
}

gb_status gb_get_matrix(const gb_factor *f, gb_matrix *matrix)
{
    if (matrix)
        *matrix = (gb_matrix){0};
    return f && matrix ? gbi_matrix_export(&f->matrix, matrix) : GB_INVALID;
}

gb_status gb_get_factors(gb_factor *f, gb_factors *factors)
{
    if (factors)
        *factors = (gb_factors){0};
    if (!f || !factors)
        return f ? invalid(f, "factors is NULL") : GB_INVALID;
    if (f->pending_updates == 0 && f->options.method == GB_METHOD_LU)
        return conclude(f, gbi_lu_export(&f->basis.lu, factors));
    Basis plain = {.memory = &f->memory};
    Columns a = matrix_columns(&f->matrix);
    Pivoting pivoting = pivoting_for(f, &f->matrix);
    pivoting.block_triangular = false;
    gb_status status = gbi_factorize_into(f, &plain, &a, &pivoting);
    if (status == GB_OK)
        status = gbi_lu_export(&plain.lu, factors);
    gbi_basis_release(&plain);
    return conclude(f, status);
}

/* The sign of the permutation that takes the row of each pivot to its column. Destroys column_of_row. */
static double permutation_sign(int n, double *column_of_row)
{
    double sign = 1.0;
    for (int first = 0; first < n; first++)
        for (int next; (next = (int)column_of_row[first]) != first; sign = -sign) {
            column_of_row[first] = column_of_row[next];
            column_of_row[next] = next;
        }
    return sign;
}

/* Pairs each column with the row of its pivot. In block triangular form these have two nodes, of which the
 * row's ends its vector with the column's. */
static void pair_pivots(const Lu *lu, double *column_of_row)
{
    for (int i = 0; i < lu->n; i++) {
        int node = lu->rows.node[i];
        if (lu->columns.owner[node] < 0) {
            Sparse v = vector_of(&lu->upper.falling.vectors, node);
            node = v.index[v.len - 1];
        }
        column_of_row[i] = lu->columns.owner[node];
    }
}

gb_status gb_slogdet(gb_factor *f, double *sign, double *log_abs)
{
    if (!f || !sign || !log_abs)
        return f ? invalid(f, "sign or log_abs is NULL") : GB_INVALID;
    if (f->pending_updates > 0)
        TRY(gb_refactorize(f));
    double *column_of_row;
    TRY(conclude(f, gbi_scratch_vectors(f, 1, &column_of_row)));
    const Lu *lu = &f->basis.lu;
    pair_pivots(lu, column_of_row);
    double inverse = permutation_sign(lu->n, column_of_row), exponent = 0.0; /* 1 / det A = det R det C */
    for (int k = 0; k < lu->n; k++) {
        int row, column, product;
        inverse =
            frexp(inverse * frexp(lu->rows.scale[k], &row) * frexp(lu->columns.scale[k], &column), &product);
        exponent += row + column + product;
    }
    *sign = copysign(1.0, inverse);
    *log_abs = lu->n == 0 ? 0.0 : 0.0 - (log(2.0 * fabs(inverse)) + (exponent - 1.0) * log(2.0));
    return GB_OK;
}

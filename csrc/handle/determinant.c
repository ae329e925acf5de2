/* The determinant, from fresh factors. */
#include "handle.h"

/* The sign of the permutation that takes the row of each pivot to its column. Destroys column_of_row. */
static double permutation_sign(int n, int *column_of_row)
{
    double sign = 1.0;
    for (int first = 0; first < n; first++)
        for (int next; (next = column_of_row[first]) != first; sign = -sign) {
            column_of_row[first] = column_of_row[next];
            column_of_row[next] = next;
        }
    return sign;
}

gb_status gb_slogdet(gb_factor *f, Scalar *sign, double *log_abs)
{
    if (!f || !sign || !log_abs)
        return f ? invalid(f, "sign or log_abs is NULL") : GB_INVALID;
    if (f->state.pending_updates > 0)
        TRY(gb_refactorize(f));
    int *column_of_row = gbi_reallocate(&f->memory, NULL, (size_t)f->matrix.now.n, sizeof *column_of_row);
    if (!column_of_row)
        return conclude(f, GB_NO_MEMORY);
    const Lu *lu = &f->basis.lu;
    for (int i = 0; i < lu->n; i++)
        column_of_row[i] = pivot_column(lu, i);
    Scalar inverse = permutation_sign(lu->n, column_of_row); /* 1 / det A = det R det C */
    double exponent = 0.0;
    gbi_release(&f->memory, column_of_row);
    for (int k = 0; k < lu->n; k++) {
        int row, column, product;
        inverse = split_exponent(inverse * split_exponent(lu->rows.scale[k], &row) *
                                     split_exponent(lu->columns.scale[k], &column),
                                 &product);
        exponent += row + column + product;
    }
    *sign = with_sign_of(1.0, conjugate(inverse));
    *log_abs = lu->n == 0 ? 0.0 : 0.0 - (log(2.0 * modulus(inverse)) + (exponent - 1.0) * log(2.0));
    return GB_OK;
}

/* Makes a singular matrix regular with unit columns. */
#include <string.h>

#include "handle.h"

/* Puts unit columns where the last factorization found no pivot. unit_row notes them, by column. */
static gb_status insert_units(gb_factor *f, Matrix *matrix, int *unit_row)
{
    gbi_matrix_begin(matrix);
    for (int k = 0; k < f->defect_count; k++) {
        int i = f->defect[k], j = f->defect[f->defect_count + k];
        unit_row[j] = i;
        TRY(gbi_matrix_set_column(&f->memory, matrix, j, (Sparse){1, &i, &(Scalar){1.0}}, &f->error));
    }
    return GB_OK;
}

gb_status gbi_repair(gb_factor *f, Matrix *matrix)
{
    int n = matrix->now.n, count = 0;
    int *repairs = gbi_reallocate(&f->memory, NULL, 2 * (size_t)n, sizeof *repairs);
    if (!repairs)
        return GB_NO_MEMORY;
    memset(repairs, -1, (size_t)n * sizeof *repairs);
    gb_status status = GB_SINGULAR;
    for (int attempt = 0; attempt < REPAIR_ATTEMPTS && status == GB_SINGULAR; attempt++)
        if ((status = insert_units(f, matrix, repairs)) == GB_OK)
            status = gbi_factorize_matrix(f, matrix, BEST_FIT);
    if (status != GB_OK) {
        gbi_release(&f->memory, repairs);
        return status;
    }
    for (int j = 0; j < n; j++)
        if (repairs[j] >= 0) {
            repairs[n + count] = j;
            repairs[count++] = repairs[j];
        }
    memmove(repairs + count, repairs + n, (size_t)count * sizeof *repairs);
    gbi_release(&f->memory, f->defect);
    f->defect = repairs;
    f->defect_count = count;
    f->rank = n - count;
    return GB_OK;
}

/* What a handle tells about its matrix and itself. */
#include <limits.h>

#include "../lu/export.h"
#include "handle.h"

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
                      .blocks = min_int(f->basis.lu.blocks, f->options.method == GB_METHOD_LU ? 1 : INT_MAX),
                      .pending_updates = f->state.pending_updates,
                      .factorizations = f->state.factorizations,
                      .updates = f->state.updates,
                      .matrix_nonzeros = f->matrix.now.nonzeros,
                      .factor_nonzeros = gbi_lu_nonzeros(&f->basis.lu) + borders * (borders - 1),
                      .bytes = f->memory.bytes};
}

gb_status gb_get_matrix(const gb_factor *f, gb_matrix *matrix)
{
    if (matrix)
        *matrix = (gb_matrix){0};
    if (!f || !matrix)
        return GB_INVALID;
    Columns a = matrix_columns(&f->matrix);
    return gbi_columns_export(&a, matrix);
}

gb_status gb_get_factors(gb_factor *f, gb_factors *factors)
{
    if (factors)
        *factors = (gb_factors){0};
    if (!f || !factors)
        return f ? invalid(f, "factors is NULL") : GB_INVALID;
    TRY(conclude(f, prepare_to_solve(f, true)));
    if (f->state.pending_updates == 0 && has_plain_lu(f))
        return conclude(f, gbi_lu_export(&f->basis.lu, factors));
    Basis plain = {.memory = &f->memory};
    Pivoting pivoting = pivoting_for(f, &f->matrix);
    pivoting.block_triangular = pivoting.may_split = false;
    gb_status status = gbi_prepare_factors(f, &plain, &f->matrix, &pivoting);
    if (status == GB_OK)
        status = gbi_lu_export(&plain.spare, factors);
    gbi_basis_release(&plain);
    return conclude(f, status);
}

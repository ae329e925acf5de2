/* Forrest and Tomlin (1972). Let node p hold the leaving column, s = inv(L) R a be the spike, and z' the row
 * p of inv(U). Row p is replaced by z' times the rows, which leaves it one entry, z's, under the spike. That
 * row and the spike become a new last node: z is its row of L, s its column of U and z's its pivot. */
#include "../base/kernels.h"
#include "basis.h"
#include "estimate.h"
#include "extend.h"
#include "reorder.h"

gb_status gbi_forrest_tomlin(Basis *basis, int j, Sparse column, bool regular, Verdict *verdict)
{
    Lu *lu = &basis->lu;
    *verdict = UPDATE_FULL;
    if (lu->size == lu->capacity)
        return GB_OK;
    const HalfSolve *row = gbi_basis_half_solve(basis, GB_TRANS, (Sparse){1, &j, &(Scalar){1.0}});
    const HalfSolve *half = gbi_basis_half_solve(basis, GB_NOTRANS, column);
    Sparse z = {row->len, row->node, row->value}, spike = {half->len, half->node, half->value};
    Scalar unit = 1.0 / lu->columns.scale[j]; /* makes z 1 at p */
    Scalar pivot = basis_dot(basis, z, spike) * unit;
    double multiplier = gbi_largest(z.len, z.value) * size_of(unit),
           size = gbi_largest(spike.len, spike.value);
    double condition = condition_of(lu);
    Scalar leaving_probe = lu->Ut.probe[lu->columns.node[j]];
    double column_size = larger(size / size_of(pivot), 1.0);
    Scalar row_probe = at_least(gather_dot(z, lu->L.probe) * unit, multiplier);
    Scalar column_probe = at_least(leaving_probe - gather_dot(spike, lu->Ut.probe) / pivot, column_size);
    *verdict = UPDATE_SMALL_PIVOT;
    bool suspect = !(size_of(pivot) > SMALL_PIVOT * multiplier * size) ||
                   may_be_singular(lu, size_of(row_probe * column_probe));
    if ((suspect && !regular) || !isfinite(size_of(1.0 / pivot)) || !isfinite(column_size))
        return GB_OK;
    *verdict = UPDATE_UNSTABLE;
    if (!regular && (size_of(pivot) > LARGE_PIVOT * size || multiplier > LARGE_MULTIPLIER))
        return GB_OK;

    if (lu->panels.count > 0)
        gbi_panels_release(basis->memory, &lu->panels);
    bool reordered;
    TRY(gbi_reorder_update(basis->memory, lu, z, spike, column_size, column_probe, &reordered));
    if (!reordered) {
        TRY(gbi_lu_reserve_node(basis->memory, lu, z.len, spike.len));
        gbi_triangle_add(lu, &lu->L, z, -unit, row_probe);
        scatter_subtract(z, leaving_probe * unit, lu->Ut.probe);
        gbi_lu_retire(lu, lu->columns.node[j]);
        gbi_triangle_add(lu, &lu->Ut, spike, 1.0 / pivot, column_probe);
        lu->rows.owner[lu->size] = -1;
        lu->column_size[lu->size] = column_size;
        side_assign(&lu->columns, j, lu->size++, 1.0 / pivot);
    }
    lu->condition = larger(size_of(row_probe * column_probe), condition);
    lu->risk = larger(larger(multiplier, size_of(pivot) / size), lu->risk);
    /* Row scales were chosen for the old columns, and may blow a new one up. */
    lu->risk =
        lu->scaling != UNSCALED ? INFINITY : larger(size / largest_scaled(column, lu->rows.scale), lu->risk);
    basis_forget(basis);
    *verdict = UPDATE_DONE;
    return GB_OK;
}

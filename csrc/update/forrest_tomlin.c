/* Forrest and Tomlin (1972). Let node p hold the leaving column, s = inv(L) R a be the spike, and z' the row
 * p of inv(U). Row p is replaced by z' times the rows, which leaves it one entry, z's, under the spike. That
 * row and the spike become a new last node: z is its row of L, s its column of U and z's its pivot. */
#include "../base/kernels.h"
#include "basis.h"
#include "extend.h"
#include "reorder.h"

/* The rounding errors of the old factors reach the new ones multiplied by about z. That matters when the
 * new matrix is the better conditioned, which a pivot far larger than its column shows. */
#define LARGE_PIVOT 1e4
#define LARGE_MULTIPLIER 1e8

/* Row etas combine rows that earlier ones made, so their multipliers compound, and a pivot can shrink beside
 * its row for ever without being small in any one update. As in a condition estimate, signed sums follow the
 * size. */
static double new_row_size(const Lu *lu, Sparse z, double unit, double multiplier)
{
    double sum = 0.0;
    for (int e = z.len - 1; e >= 0 && z.index[e] >= lu->base; e--)
        sum += z.value[e] * lu->row_size[z.index[e] - lu->base];
    return copysign(larger(fabs(sum * unit), multiplier), sum * unit);
}

gb_status gbi_forrest_tomlin(Basis *basis, int j, Sparse column, Verdict *verdict)
{
    Lu *lu = &basis->lu;
    *verdict = UPDATE_FULL;
    if (lu->size == lu->capacity)
        return GB_OK;
    const HalfSolve *row = gbi_basis_half_solve(basis, GB_TRANS, (Sparse){1, &j, &(double){1.0}});
    const HalfSolve *half = gbi_basis_half_solve(basis, GB_NOTRANS, column);
    Sparse z = {row->len, row->node, row->value}, spike = {half->len, half->node, half->value};
    double unit = 1.0 / lu->columns.scale[j]; /* makes z 1 at p */
    double pivot = basis_dot(basis, z, spike) * unit;
    double multiplier = gbi_largest(z.len, z.value) * fabs(unit), size = gbi_largest(spike.len, spike.value);
    double row_size = new_row_size(lu, z, unit, multiplier), given = largest_scaled(column, lu->rows.scale);
    *verdict = UPDATE_SMALL_PIVOT;
    if (!(fabs(pivot) > SMALL_PIVOT * larger(multiplier * size, fabs(row_size) * given) &&
          isfinite(1.0 / pivot)))
        return GB_OK;
    *verdict = UPDATE_UNSTABLE;
    if (fabs(pivot) > LARGE_PIVOT * size || multiplier > LARGE_MULTIPLIER)
        return GB_OK;

    bool reordered;
    TRY(gbi_reorder_update(basis->memory, lu, z, spike, &reordered));
    if (!reordered) {
        TRY(gbi_lu_reserve_node(basis->memory, lu, z.len, spike.len));
        gbi_triangle_add(lu, &lu->lower, z, -unit);
        gbi_lu_retire(lu, lu->columns.node[j]);
        gbi_triangle_add(lu, &lu->upper, spike, 1.0 / pivot);
        lu->rows.owner[lu->size] = -1;
        lu->row_size[lu->size - lu->base] = row_size;
        side_assign(&lu->columns, j, lu->size++, 1.0 / pivot);
    }
    lu->risk = larger(larger(multiplier, fabs(pivot) / size), lu->risk);
    /* Row scales were chosen for the old columns, and may blow a new one up. */
    lu->risk = lu->scaling != UNSCALED ? INFINITY : larger(size / given, lu->risk);
    basis_forget(basis);
    *verdict = UPDATE_DONE;
    return GB_OK;
}

#include "estimate.h"

#include "../base/kernels.h"
#include "../lu/triangle.h"

static void measure_columns(Lu *lu)
{
    const Pool upper = lu->Ut.rows.vectors.pool;
    double *size = lu->column_size;
    for (int k = 0; k < lu->base; k++)
        size[k] = 1.0;
    for (int k = 0; k < lu->block.order; k++)
        size[block_start(lu) + k] = larger(gbi_largest(k, lu->block.entry + k * lu->block.ld), 1.0);
    for (int e = 0; e < upper.size; e++)
        size[upper.source[e]] = larger(size_of(upper.value[e]), size[upper.source[e]]);
}

/* Solves in place, and returns the largest entry. */
static double send_probe(const Lu *lu, const Triangle *triangle)
{
    if (lu->base > 0)
        gbi_full_sweep_forward(&triangle->columns, 0, triangle->probe);
    if (lu->block.order > 0)
        gbi_solve_block(lu, triangle, true, triangle->probe + block_start(lu));
    return gbi_all_finite(lu->base, triangle->probe) ? gbi_largest(lu->base, triangle->probe) : INFINITY;
}

void gbi_make_probes(Lu *lu)
{
    measure_columns(lu);
    fill_random(lu->base, lu->L.probe);
    for (int k = 0; k < lu->base; k++)
        lu->Ut.probe[k] = lu->L.probe[lu->base - 1 - k] * lu->column_size[k];
    lu->condition = larger(send_probe(lu, &lu->L) * send_probe(lu, &lu->Ut), 1.0);
}

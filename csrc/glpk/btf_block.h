/* The diagonal blocks of a BTF. */
#ifndef GBI_BTF_BLOCK_H
#define GBI_BTF_BLOCK_H

#include "../exact/block_order.h"
#include "arrays.h"
#include "glpkbasis/btf.h"
#include "glpkbasis/luf.h"

/* The factors of block b, whose arrays are parts of the BTF's. */
static inline LUF block_factors(const BTF *btf, int b)
{
    int offset = btf->beg[b] - 1;
    return (LUF){.n = btf->beg[b + 1] - btf->beg[b],
                 .sva = btf->sva,
                 .fr_ref = btf->fr_ref + offset,
                 .fc_ref = btf->fc_ref + offset,
                 .vr_ref = btf->vr_ref + offset,
                 .vr_piv = btf->vr_piv + offset,
                 .vc_ref = btf->vc_ref + offset,
                 .pp_ind = btf->p1_ind + offset,
                 .pp_inv = btf->p1_inv + offset,
                 .qq_ind = btf->q1_ind + offset,
                 .qq_inv = btf->q1_inv + offset};
}

/* Sets P, Q, num and beg from orders and starts that count from 0. These may be pp_inv + 1,
 * qq_ind + 1 and beg + 1 themselves. */
static inline void set_blocks(BTF *btf, const int *row_order, const int *column_order, const int *start,
                              int count)
{
    for (int k = 0; k < btf->n; k++) {
        set_pair(btf->pp_ind, btf->pp_inv, row_order[k] + 1, k + 1);
        set_pair(btf->qq_ind, btf->qq_inv, k + 1, column_order[k] + 1);
    }
    btf->num = count;
    for (int b = 0; b <= count; b++)
        btf->beg[b + 1] = start[b] + 1;
}

/* Returns the structural rank of a, or GB_GLPK_INTERRUPTED. At full rank it sets the blocks, in GLPK's order.
 */
static inline int order_blocks(BTF *btf, Progress *progress, const Columns *a, int *work)
{
    BlockOrder order = {.rows = btf->pp_inv + 1, .columns = btf->qq_ind + 1, .start = btf->beg + 1};
    if (gbi_block_order(progress, a, &order, work) != GB_OK)
        return GB_GLPK_INTERRUPTED;
    if (order.rank == a->n)
        set_blocks(btf, order.rows, order.columns, order.start, order.count);
    return order.rank;
}

#endif

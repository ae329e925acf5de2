#include "glpkbasis/ifu.h"

#include "../dense/small_lu.h"
#include "contract.h"

static SmallLu small_lu(const IFU *ifu)
{
    return (SmallLu){.stride = ifu->n_max, .n = ifu->n, .f = ifu->f, .u = ifu->u};
}

int ifu_expand(IFU *ifu, double c[], double r[], double d)
{
    if (ifu->n < 0 || ifu->n >= ifu->n_max)
        return GB_GLPK_INVALID;
    SmallLu lu = small_lu(ifu);
    gbi_small_expand(&lu, c + 1, r + 1, d);
    ifu->n = lu.n;
    return 0;
}

static int update(IFU *ifu, double c[], double r[], double d, bool givens)
{
    int code = ifu_expand(ifu, c, r, d);
    SmallLu lu = small_lu(ifu);
    return code ? code : gbi_small_restore(&lu, givens, GLPK_LEAST_PIVOT);
}

int ifu_bg_update(IFU *ifu, double c[], double r[], double d)
{
    return update(ifu, c, r, d, false);
}

int ifu_gr_update(IFU *ifu, double c[], double r[], double d)
{
    return update(ifu, c, r, d, true);
}

void ifu_a_solve(IFU *ifu, double x[], double w[])
{
    SmallLu lu = small_lu(ifu);
    gbi_small_solve(&lu, x + 1, w + 1);
}

void ifu_at_solve(IFU *ifu, double x[], double w[])
{
    SmallLu lu = small_lu(ifu);
    gbi_small_solve_transposed(&lu, x + 1, w + 1);
}

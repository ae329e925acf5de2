#include "luf_store.h"

#include "arrays.h"

/* Stores the block's columns of a triangle, without the diagonal. That of step k becomes vector name[k]. */
static int store_triangle(const LUF *luf, const gb_matrix *triangle, int upper, const int *rows, int first,
                          const int *step, AreaPart part, int len[])
{
    const int *name = upper ? luf->qq_ind + 1 : luf->pp_inv + 1;
    int ref = upper ? luf->vc_ref : luf->fc_ref;
    for (int k = 0; k < luf->n; k++)
        len[name[k]] = triangle->start[step[k] + 1] - triangle->start[step[k]] - 1;
    SVA *sva = luf->sva;
    int code = gbi_area_lay_out(sva, ref, luf->n, len, part);
    for (int k = 0; k < luf->n && !code; k++) {
        int vector = ref - 1 + name[k], count = len[name[k]];
        int from = triangle->start[step[k]] + !upper, to = sva->ptr[vector];
        for (int t = 0; t < count; t++) {
            sva->ind[to + t] = rows[triangle->index[from + t]] - first + 1;
            sva->val[to + t] = triangle->value[from + t];
        }
        sva->len[vector] = count;
    }
    return code;
}

int gbi_luf_store(LUF *luf, const gb_factors *factors, int first, const int *step, AreaPart v_part, int len[])
{
    const gb_matrix *upper = &factors->upper;
    for (int k = 0; k < luf->n; k++) {
        int i = factors->rows[step[k]] - first + 1, j = factors->columns[step[k]] - first + 1;
        set_pair(luf->pp_ind, luf->pp_inv, i, k + 1);
        set_pair(luf->qq_ind, luf->qq_inv, k + 1, j);
        luf->vr_piv[i] = upper->value[upper->start[step[k] + 1] - 1];
    }
    int code = store_triangle(luf, &factors->lower, 0, factors->rows, first, step, AREA_RIGHT, len);
    if (!code)
        code = gbi_area_transpose(luf->sva, luf->n, luf->fc_ref, luf->fr_ref, AREA_RIGHT, len);
    if (!code)
        code = store_triangle(luf, upper, 1, factors->rows, first, step, v_part, len);
    return code ? code : gbi_area_transpose(luf->sva, luf->n, luf->vc_ref, luf->vr_ref, v_part, len);
}

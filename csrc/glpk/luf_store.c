#include "luf_store.h"

#include "arrays.h"

static int build_f_rows(const LUF *luf, int len[])
{
    return gbi_area_transpose(luf->sva, luf->n, luf->fc_ref, luf->fr_ref, AREA_RIGHT, BACKWARD(luf->pp_inv),
                              len);
}

/* Stores the block's columns of a triangle, without the diagonal. That of step k becomes vector name[k]. */
static int store_triangle(const LUF *luf, const gb_matrix *triangle, int upper, const int *rows, int first,
                          const int *step, AreaPart part, int len[])
{
    const int *name = upper ? luf->qq_ind + 1 : luf->pp_inv + 1;
    int ref = upper ? luf->vc_ref : luf->fc_ref;
    for (int k = 0; k < luf->n; k++)
        len[name[k]] = triangle->start[step[k] + 1] - triangle->start[step[k]] - 1;
    SVA *sva = luf->sva;
    int code = gbi_area_lay_out(sva, ref, luf->n, len, part, (Sweep){name - 1, upper});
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
        code = build_f_rows(luf, len);
    if (!code)
        code = store_triangle(luf, upper, 1, factors->rows, first, step, v_part, len);
    return code ? code
                : gbi_area_transpose(luf->sva, luf->n, luf->vc_ref, luf->vr_ref, v_part, FORWARD(luf->pp_inv),
                                     len);
}

/* Stores the rows of V or the columns of F. Both are numbered by their pivots' rows. */
static int store_lines(const LUF *luf, int ref, const Span *span, const Pool *pool, AreaPart part, int len[])
{
    for (int i = 0; i < luf->n; i++)
        len[i + 1] = span[i].len;
    SVA *sva = luf->sva;
    int code = gbi_area_lay_out(sva, ref, luf->n, len, part, FORWARD(luf->pp_inv));
    for (int i = 0; i < luf->n && !code; i++) {
        int to = sva->ptr[ref + i], from = span[i].start, count = sva->len[ref + i] = span[i].len;
        for (int t = 0; t < count; t++) {
            sva->ind[to + t] = pool->index[from + t] + 1;
            sva->val[to + t] = pool->value[from + t];
        }
    }
    return code;
}

int gbi_luf_store_exact(LUF *luf, const Sgf *sgf, AreaPart v_part, int len[])
{
    for (int k = 0; k < luf->n; k++) {
        set_pair(luf->pp_ind, luf->pp_inv, sgf->rows.at[k] + 1, k + 1);
        set_pair(luf->qq_ind, luf->qq_inv, k + 1, sgf->columns.at[k] + 1);
        luf->vr_piv[k + 1] = sgf->pivot[k];
    }
    int code = store_lines(luf, luf->fc_ref, sgf->lower, &sgf->multipliers, AREA_RIGHT, len);
    if (!code)
        code = build_f_rows(luf, len);
    if (!code)
        code = store_lines(luf, luf->vr_ref, sgf->rows.span, &sgf->rows.pool, v_part, len);
    return code ? code
                : gbi_area_transpose(luf->sva, luf->n, luf->vr_ref, luf->vc_ref, v_part,
                                     BACKWARD(luf->qq_ind), len);
}

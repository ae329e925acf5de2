#include "glpkbasis/luf.h"

#include "../exact/arithmetic.h"
#include "area.h"
#include "arrays.h"

int luf_store_v_cols(LUF *luf, gb_column_reader col, void *info, int ind[], double val[])
{
    return gbi_area_load(luf->sva, luf->vc_ref, luf->n, AREA_LEFT, col, info, ind, val);
}

int luf_build_v_rows(LUF *luf, int len[])
{
    return gbi_area_transpose(luf->sva, luf->n, luf->vc_ref, luf->vr_ref, AREA_LEFT, BY_NUMBER, len);
}

int luf_build_f_rows(LUF *luf, int len[])
{
    return gbi_area_transpose(luf->sva, luf->n, luf->fc_ref, luf->fr_ref, AREA_RIGHT, BY_NUMBER, len);
}

int luf_build_v_cols(LUF *luf, int updat, int len[])
{
    return gbi_area_transpose(luf->sva, luf->n, luf->vr_ref, luf->vc_ref, updat ? AREA_LEFT : AREA_RIGHT,
                              BY_NUMBER, len);
}

int luf_check_f_rc(LUF *luf)
{
    return gbi_area_check_transpose(luf->sva, luf->n, luf->fr_ref, luf->fc_ref);
}

int luf_check_v_rc(LUF *luf)
{
    return gbi_area_check_transpose(luf->sva, luf->n, luf->vr_ref, luf->vc_ref);
}

void luf_f_solve(LUF *luf, double x[])
{
    Stored columns = stored_at(luf->sva, luf->fc_ref);
    const int *row = luf->pp_inv;
    for (int k = 1, n = luf->n; k <= n; k++)
        if (columns.len[row[k]] && x[row[k]] != 0.0)
            scatter(vector_at(columns, row[k]), x[row[k]], x);
}

void luf_ft_solve(LUF *luf, double x[])
{
    Stored rows = stored_at(luf->sva, luf->fr_ref);
    const int *row = luf->pp_inv;
    for (int k = luf->n; k >= 1; k--)
        if (rows.len[row[k]] && x[row[k]] != 0.0)
            scatter(vector_at(rows, row[k]), x[row[k]], x);
}

void luf_v_solve(LUF *luf, double b[], double x[])
{
    Stored columns = stored_at(luf->sva, luf->vc_ref);
    const int *row = luf->pp_inv, *column = luf->qq_ind;
    const double *pivot = luf->vr_piv;
    for (int k = luf->n; k >= 1; k--) {
        int i = row[k], j = column[k];
        if (b[i] == 0.0)
            x[j] = zero_over(b[i], pivot[i]);
        else
            scatter(vector_at(columns, j), x[j] = b[i] / pivot[i], b);
    }
}

static inline void vt_sweep(const LUF *luf, double b[], double x[], int grow)
{
    Stored rows = stored_at(luf->sva, luf->vr_ref);
    const int *row = luf->pp_inv, *column = luf->qq_ind;
    const double *pivot = luf->vr_piv;
    for (int i = 1, n = luf->n; i <= n; i++) /* in one pass, for the many positions with +0 */
        x[i] = zero_over(0.0, pivot[i]);
    for (int k = 1, n = luf->n; k <= n; k++) {
        double entry = grow ? grown(b[column[k]]) : b[column[k]];
        if (is_plus_zero(entry))
            continue;
        int i = row[k];
        if (entry == 0.0)
            x[i] = zero_over(entry, pivot[i]);
        else
            scatter(vector_at(rows, i), x[i] = entry / pivot[i], b);
    }
}

void luf_vt_solve(LUF *luf, double b[], double x[])
{
    vt_sweep(luf, b, x, 0);
}

void luf_vt_solve1(LUF *luf, double e[], double y[])
{
    vt_sweep(luf, e, y, 1);
}

double luf_estimate_norm(LUF *luf, double w1[], double w2[])
{
    double *y = w2, *z = w1;
    fill(luf->n, w1, 0.0);
    luf_vt_solve1(luf, w1, y);
    luf_ft_solve(luf, y);
    double y_norm = sum_of_sizes(luf->n, y + 1);
    luf_f_solve(luf, y);
    luf_v_solve(luf, y, z);
    return sum_of_sizes(luf->n, z + 1) / y_norm;
}

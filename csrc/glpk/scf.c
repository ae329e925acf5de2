#include "glpkbasis/scf.h"

#include <string.h>

#include "area.h"
#include "arrays.h"

void scf_r0_solve(SCF *scf, int tr, double x[])
{
    if (scf->type == 1)
        (tr ? luf_ft_solve : luf_f_solve)(scf->a0.luf, x);
}

/* x := inv(S0) b, transposed if tr. b is destroyed. */
static void s0_solve(SCF *scf, int tr, double b[], double x[], double w1[], double w2[])
{
    if (scf->type == 1)
        (tr ? luf_vt_solve : luf_v_solve)(scf->a0.luf, b, x);
    else
        (tr ? btf_at_solve : btf_a_solve)(scf->a0.btf, b, x, w1, w2);
}

void scf_s0_solve(SCF *scf, int tr, double x[], double w1[], double w2[], double w3[])
{
    s0_solve(scf, tr, x, w1, w2, w3);
    memcpy(x + 1, w1 + 1, (size_t)scf->n0 * sizeof *x);
}

/* y += a M x, where the nn vectors from ref are the rows of M. */
static void add_row_products(const SCF *scf, int ref, double y[], double a, const double x[])
{
    Stored rows = stored_at(scf->sva, ref);
    for (int k = 1; k <= scf->nn; k++)
        y[k] += a * gather_dot(vector_at(rows, k), x);
}

/* y += a M x, where they are its columns. */
static void add_column_multiples(const SCF *scf, int ref, double y[], double a, const double x[])
{
    Stored columns = stored_at(scf->sva, ref);
    for (int k = 1; k <= scf->nn; k++)
        if (x[k] != 0.0)
            scatter_subtract(vector_at(columns, k), -a * x[k], y);
}

void scf_r_prod(SCF *scf, double y[], double a, const double x[])
{
    add_row_products(scf, scf->rr_ref, y, a, x);
}

void scf_rt_prod(SCF *scf, double y[], double a, const double x[])
{
    add_column_multiples(scf, scf->rr_ref, y, a, x);
}

void scf_s_prod(SCF *scf, double y[], double a, const double x[])
{
    add_column_multiples(scf, scf->ss_ref, y, a, x);
}

void scf_st_prod(SCF *scf, double y[], double a, const double x[])
{
    add_row_products(scf, scf->ss_ref, y, a, x);
}

/* u[place[k]] := x[k] for the rows or columns of A, and 0 for the others of the bordered matrix. */
static void spread(const SCF *scf, const int place[], const double x[], double u[])
{
    int k = 1;
    for (int n = scf->n; k <= n; k++)
        u[place[k]] = x[k];
    for (int order = scf->n0 + scf->nn; k <= order; k++)
        u[place[k]] = 0.0;
}

static void collect(const SCF *scf, const int place[], const double w[], double x[])
{
    for (int k = 1, n = scf->n; k <= n; k++)
        x[k] = w[place[k]];
}

void scf_a_solve(SCF *scf, double x[], double w[], double work1[], double work2[], double work3[])
{
    double *border = w + scf->n0;
    spread(scf, scf->pp_ind, x, w);
    scf_r0_solve(scf, 0, w);
    scf_r_prod(scf, border, -1.0, w);
    ifu_a_solve(&scf->ifu, border, work1);
    scf_s_prod(scf, w, -1.0, border);
    scf_s0_solve(scf, 0, w, work1, work2, work3);
    collect(scf, scf->qq_inv, w, x);
}

void scf_at_solve(SCF *scf, double x[], double w[], double work1[], double work2[], double work3[])
{
    double *border = w + scf->n0;
    spread(scf, scf->qq_inv, x, w);
    scf_s0_solve(scf, 1, w, work1, work2, work3);
    scf_st_prod(scf, border, -1.0, w);
    ifu_at_solve(&scf->ifu, border, work1);
    scf_rt_prod(scf, w, -1.0, border);
    scf_r0_solve(scf, 1, w);
    collect(scf, scf->pp_ind, w, x);
}

/* Stores the non-zeros of x as vector nn + 1 of the matrix at ref. */
static int store_border(SCF *scf, int ref, const double x[])
{
    if (scf->nn >= scf->nn_max)
        return GB_GLPK_INVALID;
    SVA *sva = scf->sva;
    int k = ref + scf->nn, code = sva->r_ptr - sva->m_ptr < scf->n0 ? sva_more_space(sva, scf->n0) : 0;
    if (code)
        return code;
    int *places = sva->ind + sva->m_ptr, count = list_nonzeros(scf->n0, x + 1, places);
    gbi_area_release(sva, k);
    if (count > 0)
        gbi_area_place(sva, k, count, AREA_RIGHT);
    for (int t = count - 1; t >= 0; t--) { /* from the end, as the slots may overlap the list */
        int i = places[t] + 1;
        sva->ind[sva->ptr[k] + t] = i;
        sva->val[sva->ptr[k] + t] = x[i];
    }
    sva->len[k] = count;
    return 0;
}

int scf_add_r_row(SCF *scf, const double w[])
{
    return store_border(scf, scf->rr_ref, w);
}

int scf_add_s_col(SCF *scf, const double v[])
{
    return store_border(scf, scf->ss_ref, v);
}

int scf_update_aug(SCF *scf, double b[], double d[], double f[], double g[], double h, int upd, double w1[],
                   double w2[], double w3[])
{
    if (upd != 1 && upd != 2)
        return GB_GLPK_INVALID;
    if (scf->nn == scf->nn_max)
        return 1;
    double *v = b, *w = w1;
    scf_r0_solve(scf, 0, v);
    s0_solve(scf, 1, d, w, w2, w3);
    int code = scf_add_r_row(scf, w);
    if (code || (code = scf_add_s_col(scf, v)))
        return code;
    scf_r_prod(scf, f, -1.0, v);
    scf_st_prod(scf, g, -1.0, w);
    h -= gather_dot(vector_at(stored_at(scf->sva, scf->ss_ref), scf->nn + 1), w);
    if ((upd == 1 ? ifu_bg_update : ifu_gr_update)(&scf->ifu, f, g, h))
        return 2;
    int last = scf->n0 + ++scf->nn;
    set_pair(scf->pp_ind, scf->pp_inv, last, last);
    set_pair(scf->qq_ind, scf->qq_inv, last, last);
    return 0;
}

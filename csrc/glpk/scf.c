#include "glpkbasis/scf.h"

#include <string.h>

#include "../exact/arithmetic.h"
#include "shortcuts.h"

/* For products with the rows of R and S'. To look up a non-zero of a sparse vector in a row costs as much as
 * so many entries. Sums over shorter rows than LONG_ROW overlap in the processor by themselves. */
enum { BISECTION_COST = 32, LONG_ROW = 48 };

void scf_r0_solve(SCF *scf, int tr, double x[])
{
    if (scf->type == 1)
        (tr ? luf_ft_solve : luf_f_solve)(scf->a0.luf, x);
}

void scf_s0_solve(SCF *scf, int tr, double x[], double w1[], double w2[], double w3[])
{
    if (scf->type == 1)
        (tr ? luf_vt_solve : luf_v_solve)(scf->a0.luf, x, w1);
    else
        (tr ? btf_at_solve : btf_a_solve)(scf->a0.btf, x, w1, w2, w3);
    memcpy(x + 1, w1 + 1, (size_t)scf->n0 * sizeof *x);
}

/* v'x, where v has ascending indices and x only the listed non-zeros. */
static double sum_by_bisection(Sparse v, int count, const int *list, const double x[])
{
    double sum = 0.0;
    for (int t = 0; t < count; t++) {
        int e = 0;
        for (int len = v.len; len > 1; len -= len / 2)
            e += v.index[e + len / 2] <= list[t] ? len / 2 : 0;
        if (v.index[e] == list[t])
            sum += v.value[e] * x[list[t]];
    }
    return sum;
}

/* y[k] += a v'x for the four vectors k of m. Each addition waits for the last of its sum, so they take turns.
 */
static void add_four_products(Stored m, const int k[4], double y[], double a, const double x[])
{
    Sparse v[4] = {vector_at(m, k[0]), vector_at(m, k[1]), vector_at(m, k[2]), vector_at(m, k[3])};
    double sum[4] = {0.0, 0.0, 0.0, 0.0};
    int common = min_int(min_int(v[0].len, v[1].len), min_int(v[2].len, v[3].len));
    for (int e = 0; e < common; e++)
        for (int t = 0; t < 4; t++)
            sum[t] += v[t].value[e] * x[v[t].index[e]];
    for (int t = 0; t < 4; t++)
        y[k[t]] += a * running_sum(sum[t], v[t], common, x);
}

/* y += a M x, where the nn vectors from ref are the rows of M. */
static void add_row_products(const SCF *scf, int ref, double y[], double a, const double x[])
{
    Stored rows = stored_at(scf->sva, ref);
    long long entries = 0;
    for (int k = 1; k <= scf->nn; k++)
        entries += rows.len[k];
    FewNonzeros few;
    few.count = -1;
    if (entries > scf->n0)
        list_few(scf->n0, x, &few);
    int waiting[4], waiting_count = 0;
    for (int k = 1; k <= scf->nn; k++) {
        Sparse row = vector_at(rows, k);
        if (few.count >= 0 && row.len > BISECTION_COST * few.count) {
            y[k] += a * sum_by_bisection(row, few.count, few.place, x);
        } else if (row.len < LONG_ROW) {
            y[k] += a * running_sum(0.0, row, 0, x);
        } else {
            waiting[waiting_count] = k;
            if ((waiting_count = (waiting_count + 1) % 4) == 0)
                add_four_products(rows, waiting, y, a, x);
        }
    }
    for (int t = 0; t < waiting_count; t++)
        y[waiting[t]] += a * running_sum(0.0, vector_at(rows, waiting[t]), 0, x);
}

/* y += a M x, where they are its columns. */
static void add_column_multiples(const SCF *scf, int ref, double y[], double a, const double x[])
{
    Stored columns = stored_at(scf->sva, ref);
    for (int k = 1; k <= scf->nn; k++)
        if (x[k] != 0.0)
            scatter(vector_at(columns, k), -a * x[k], y);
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

static void r0_solve(SCF *scf, Shortcuts *shortcuts, gb_trans trans, double x[])
{
    if (shortcuts && scf->type == 1)
        (trans ? luf_ft_solve : luf_f_solve)(&shortcuts->f[trans], x);
    else
        scf_r0_solve(scf, trans, x);
}

/* x := inv(R0) x or inv(S0') x, which begins both a solve and an update. */
static void solve_first_half(SCF *scf, Shortcuts *shortcuts, gb_trans trans, double x[], double *work[3])
{
    if (trans)
        scf_s0_solve(scf, 1, x, work[0], work[1], work[2]);
    else
        r0_solve(scf, shortcuts, GB_NOTRANS, x);
}

/* NULL where there is nothing to remember: R0 is the identity in block form. */
static FirstHalf *first_half(const SCF *scf, Shortcuts *shortcuts, gb_trans trans)
{
    return shortcuts && (trans || scf->type == 1) ? &shortcuts->half[trans] : NULL;
}

void gbi_scf_solve(SCF *scf, Shortcuts *shortcuts, gb_trans trans, double x[], double w[], double *work[3])
{
    double *border = w + scf->n0;
    spread(scf, trans ? scf->qq_inv : scf->pp_ind, x, w);
    FirstHalf *half = first_half(scf, shortcuts, trans);
    bool sparse = half && note_rhs(half, scf->n0, w);
    solve_first_half(scf, shortcuts, trans, w, work);
    if (sparse)
        keep_half(half, scf->n0, w);
    if (trans) {
        scf_st_prod(scf, border, -1.0, w);
        ifu_at_solve(&scf->ifu, border, work[0]);
        scf_rt_prod(scf, w, -1.0, border);
        r0_solve(scf, shortcuts, GB_TRANS, w);
    } else {
        scf_r_prod(scf, border, -1.0, w);
        ifu_a_solve(&scf->ifu, border, work[0]);
        scf_s_prod(scf, w, -1.0, border);
        scf_s0_solve(scf, 0, w, work[0], work[1], work[2]);
    }
    collect(scf, trans ? scf->pp_ind : scf->qq_inv, w, x);
}

void scf_a_solve(SCF *scf, double x[], double w[], double work1[], double work2[], double work3[])
{
    gbi_scf_solve(scf, NULL, GB_NOTRANS, x, w, (double *[]){work1, work2, work3});
}

void scf_at_solve(SCF *scf, double x[], double w[], double work1[], double work2[], double work3[])
{
    gbi_scf_solve(scf, NULL, GB_TRANS, x, w, (double *[]){work1, work2, work3});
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

int gbi_scf_update(SCF *scf, Shortcuts *shortcuts, double b[], double d[], double f[], double g[], double h,
                   int upd, double *work[3])
{
    if (upd != 1 && upd != 2)
        return GB_GLPK_INVALID;
    if (scf->nn == scf->nn_max)
        return 1;
    double *v = b, *w = d;
    for (gb_trans trans = GB_NOTRANS; trans <= GB_TRANS; trans++) {
        const FirstHalf *half = first_half(scf, shortcuts, trans);
        if (!half || !recall_half(half, scf->n0, trans ? w : v))
            solve_first_half(scf, shortcuts, trans, trans ? w : v, work);
    }
    int code = scf_add_r_row(scf, w);
    if (code || (code = scf_add_s_col(scf, v)))
        return code;
    scf_r_prod(scf, f, -1.0, v);
    scf_st_prod(scf, g, -1.0, w);
    if (h == 0.0 && signbit(h)) /* only here can a zero term matter */
        for (int i = 1; i <= scf->n0; i++)
            h -= v[i] * w[i];
    else
        h = running_difference(h, vector_at(stored_at(scf->sva, scf->ss_ref), scf->nn + 1), w);
    if ((upd == 1 ? ifu_bg_update : ifu_gr_update)(&scf->ifu, f, g, h))
        return 2;
    int last = scf->n0 + ++scf->nn;
    set_pair(scf->pp_ind, scf->pp_inv, last, last);
    set_pair(scf->qq_ind, scf->qq_inv, last, last);
    return 0;
}

int scf_update_aug(SCF *scf, double b[], double d[], double f[], double g[], double h, int upd, double w1[],
                   double w2[], double w3[])
{
    return gbi_scf_update(scf, NULL, b, d, f, g, h, upd, (double *[]){w1, w2, w3});
}

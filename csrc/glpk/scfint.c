#include "glpkbasis/scfint.h"

#include "../base/kernels.h"
#include "arrays.h"
#include "contract.h"
#include "engine.h"

enum { LIMIT_REACHED = 1, C_FAILED = 2 };

static SCFINT *create(int type, LUFINT *(*create_lufint)(void), BTFINT *(*create_btfint)(void))
{
    SCFINT *fi = type == 1 || type == 2 ? zeroed(1, sizeof *fi) : NULL;
    if (!fi)
        return NULL;
    fi->scf.type = type;
    if (type == 1 ? !(fi->u.lufi = create_lufint()) : !(fi->u.btfi = create_btfint())) {
        gbi_heap_free(fi);
        return NULL;
    }
    return fi;
}

SCFINT *scfint_create(int type)
{
    return create(type, lufint_create, btfint_create);
}

SCFINT *scfint_create_exact(int type)
{
    return create(type, lufint_create_exact, btfint_create_exact);
}

static Engine *engine_of(const SCFINT *fi)
{
    return fi->scf.type == 1 ? fi->u.lufi->sgf : fi->u.btfi->sgf;
}

void scfint_delete(SCFINT *fi)
{
    if (!fi)
        return;
    SCF *scf = &fi->scf;
    if (scf->type == 1)
        lufint_delete(fi->u.lufi);
    else
        btfint_delete(fi->u.btfi);
    FREE_ALL(scf->ifu.f, scf->ifu.u, scf->pp_ind, scf->pp_inv, scf->qq_ind, scf->qq_inv, fi->w1, fi->w2,
             fi->w3, fi->w4, fi->w5, fi);
}

static int factorize_a0(SCFINT *fi, int n, gb_column_reader col, void *info)
{
    int code;
    if (fi->scf.type == 1) {
        code = lufint_factorize(fi->u.lufi, n, col, info);
        fi->scf.a0.luf = fi->u.lufi->luf;
        fi->scf.sva = fi->u.lufi->sva;
    } else {
        code = btfint_factorize(fi->u.btfi, n, col, info);
        fi->scf.a0.btf = fi->u.btfi->btf;
        fi->scf.sva = fi->u.btfi->sva;
    }
    return code;
}

static int resize_arrays(SCFINT *fi, size_t n0, size_t nn_max)
{
    SCF *scf = &fi->scf;
    size_t order = n0 + nn_max;
    return resize_doubles(&scf->ifu.f, nn_max * nn_max) && resize_doubles(&scf->ifu.u, nn_max * nn_max) &&
           RESIZE_ALL(order, &scf->pp_ind, &scf->pp_inv, &scf->qq_ind, &scf->qq_inv) &&
           resize_doubles(&fi->w1, n0) && resize_doubles(&fi->w2, n0) && resize_doubles(&fi->w3, n0) &&
           resize_doubles(&fi->w4, order) && resize_doubles(&fi->w5, order);
}

/* Makes the bordered matrix A0 alone, with room for nn_max borders. */
static int clear_borders(SCFINT *fi, int nn_max)
{
    SCF *scf = &fi->scf;
    if (!resize_arrays(fi, scf->n0, nn_max))
        return GB_GLPK_NO_MEMORY;
    scf->rr_ref = sva_alloc_vecs(scf->sva, 2 * nn_max);
    if (scf->rr_ref < 0)
        return scf->rr_ref;
    scf->ss_ref = scf->rr_ref + nn_max;
    scf->nn_max = scf->ifu.n_max = nn_max;
    for (int k = 1; k <= scf->n0; k++) {
        set_pair(scf->pp_ind, scf->pp_inv, k, k);
        set_pair(scf->qq_ind, scf->qq_inv, k, k);
    }
    Engine *engine = engine_of(fi);
    return start_shortcuts(&engine->memory, &engine->shortcuts, scf->n0, scf->type == 1 ? scf->a0.luf : NULL);
}

int scfint_factorize(SCFINT *fi, int n, gb_column_reader col, void *info)
{
    int nn_max = update_limit(fi->nn_max);
    fi->valid = fi->scf.nn = fi->scf.ifu.n = 0;
    fi->scf.n = fi->scf.n0 = n;
    if (nn_max < 1 || nn_max > GB_MAX_BORDERS)
        return nn_max < 1 ? GB_GLPK_INVALID : GB_GLPK_TOO_LARGE;
    int code = factorize_a0(fi, n, col, info);
    if (!code)
        code = clear_borders(fi, nn_max);
    fi->valid = code == 0;
    return code;
}

static double largest_entry(const SVA *sva, int k)
{
    return gbi_largest(sva->len[k], sva->val + sva->ptr[k]);
}

/* Whether the last pivot of C is tiny beside the border it came from. Solves are then as inaccurate as A0
 * is ill-conditioned, however sound A has become, and a simplex method may pivot on rounding error. */
static bool lost_digits(const SCF *scf)
{
    int last = scf->nn - 1;
    double border = largest_entry(scf->sva, scf->rr_ref + last) * largest_entry(scf->sva, scf->ss_ref + last);
    return fabs(scf->ifu.u[(size_t)last * scf->ifu.n_max + last]) < SMALL_PIVOT * border;
}

/* Adds the border with column P'(a, 0), row Q (e_j, 0) and corner 0, and swaps its column with j. */
static int replace_column(SCFINT *fi, int upd, int j, int len, const int ind[], const double val[])
{
    SCF *scf = &fi->scf;
    Engine *engine = engine_of(fi);
    if (!fi->valid || j < 1 || j > scf->n)
        return GB_GLPK_INVALID;
    Sparse a;
    int code = gbi_engine_import(engine, scf->n, len, ind, val, &a);
    if (code)
        return code;
    int n0 = scf->n0, last = n0 + scf->nn + 1, leaving = scf->qq_inv[j];
    double *column = fi->w4, *row = fi->w5;
    fill(last - 1, column, 0.0);
    fill(last - 1, row, 0.0);
    for (int t = 0; t < a.len; t++)
        column[scf->pp_ind[a.index[t] + 1]] = a.value[t];
    row[leaving] = 1.0;
    code = gbi_scf_update(scf, &engine->shortcuts, column, row, column + n0, row + n0, 0.0, upd,
                          (double *[]){fi->w1, fi->w2, fi->w3});
    if (code)
        return code;
    int *qq_ind = scf->qq_ind, *qq_inv = scf->qq_inv;
    scf_swap_q_cols(j, last);
    return DROP_IN && !engine->exact && lost_digits(scf) ? C_FAILED : 0;
}

int scfint_update(SCFINT *fi, int upd, int j, int len, const int ind[], const double val[])
{
    int code = replace_column(fi, upd, j, len, ind, val);
    fi->valid = code == 0;
    return update_code(code, LIMIT_REACHED);
}

static void solve(SCFINT *fi, gb_trans trans, double x[])
{
    if (fi->valid)
        gbi_scf_solve(&fi->scf, &engine_of(fi)->shortcuts, trans, x, fi->w4,
                      (double *[]){fi->w5, fi->w1, fi->w2});
    else
        fill(fi->scf.n, x, NAN);
}

void scfint_ftran(SCFINT *fi, double x[])
{
    solve(fi, GB_NOTRANS, x);
}

void scfint_btran(SCFINT *fi, double x[])
{
    solve(fi, GB_TRANS, x);
}

double scfint_estimate(SCFINT *fi)
{
    if (!fi->valid || (fi->scf.nn > 0 && !engine_of(fi)->exact))
        return NAN;
    if (fi->scf.type == 1)
        return luf_estimate_norm(fi->scf.a0.luf, fi->w1, fi->w2);
    return btf_estimate_norm(fi->scf.a0.btf, fi->w1, fi->w2, fi->w3, fi->w4);
}

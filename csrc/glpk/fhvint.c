#include "glpkbasis/fhvint.h"

#include "../base/vectors.h"
#include "arrays.h"
#include "contract.h"
#include "engine.h"
#include "fhv_update.h"

/* A right-hand side with more than one entry in so many is solved by full sweeps. */
enum { DENSE_SHARE = 16 };

/* What an FHVINT is the first part of. The exact mode keeps its factors in lufi and work, and the default
 * mode in the engine's basis. */
typedef struct {
    FHVINT fi;
    FhvWork work;
} Driver;

static FhvWork *work_of(FHVINT *fi)
{
    return &((Driver *)fi)->work;
}

static Engine *engine_of(const FHVINT *fi)
{
    return fi->lufi->sgf;
}

static FHVINT *create(LUFINT *lufi)
{
    Driver *driver = lufi ? zeroed(1, sizeof *driver) : NULL;
    if (!driver) {
        lufint_delete(lufi);
        return NULL;
    }
    driver->fi.lufi = lufi;
    driver->fi.fhv.luf = lufi->luf;
    driver->work.fhv = &driver->fi.fhv;
    driver->work.shortcuts = &engine_of(&driver->fi)->shortcuts;
    return &driver->fi;
}

FHVINT *fhvint_create(void)
{
    return create(lufint_create());
}

FHVINT *fhvint_create_exact(void)
{
    return create(lufint_create_exact());
}

void fhvint_delete(FHVINT *fi)
{
    if (!fi)
        return;
    gbi_arena_release(&engine_of(fi)->memory, &work_of(fi)->arena);
    lufint_delete(fi->lufi);
    gbi_heap_free(fi);
}

static int factorize(Engine *engine)
{
    const Lu *lu = &engine->basis.lu;
    int code = gbi_engine_factorize(engine, &engine->matrix);
    for (int j = 0; !code && lu->scaling != UNSCALED && j < lu->n; j++)
        engine->pivot_scale[j] = lu->rows.scale[lu->rows.owner[lu->columns.node[j]]];
    return code;
}

/* The size of column j's pivot in factors of the matrix as it was given. */
static double pivot_size(const Engine *engine, int j)
{
    const Lu *lu = &engine->basis.lu;
    return 1.0 / fabs(lu->columns.scale[j] * (lu->scaling != UNSCALED ? engine->pivot_scale[j] : 1.0));
}

int fhvint_factorize(FHVINT *fi, int n, gb_column_reader col, void *info)
{
    LUFINT *lufi = fi->lufi;
    Engine *engine = engine_of(fi);
    fi->valid = lufi->valid = fi->fhv.nfs = 0;
    fi->fhv.luf->n = n;
    fi->fhv.nfs_max = update_limit(fi->nfs_max);
    if (fi->nfs_max < 0)
        return GB_GLPK_INVALID;
    if (engine->exact && fi->nfs_max > GB_MAX_ROW_FACTORS)
        return GB_GLPK_TOO_LARGE;
    int code;
    if (engine->exact) {
        lufi->sgf_updat = 1;
        if (!(code = lufint_factorize(lufi, n, col, info)))
            code = gbi_fhv_start(&engine->memory, work_of(fi));
    } else if (!(code = gbi_engine_read(engine, CONTROLS_OF(lufi), n, col, info))) {
        code = factorize(engine);
    }
    fi->valid = lufi->valid = code == 0;
    return code;
}

static int update_basis(FHVINT *fi, int j, Sparse column)
{
    Engine *engine = engine_of(fi);
    int code;
    if (fi->fhv.nfs == fi->fhv.nfs_max)
        return FHV_LIMIT_REACHED;
    Verdict verdict;
    if ((code = glpk_code(gbi_forrest_tomlin(&engine->basis, j - 1, column, false, &verdict))))
        return code;
    engine_keep(engine, j - 1, column.len);
    if (verdict == UPDATE_DONE)
        return pivot_size(engine, j - 1) < GLPK_LEAST_PIVOT ? FHV_TINY_PIVOT : 0;
    if (verdict == UPDATE_UNSTABLE)
        return FHV_INACCURATE;
    /* New factors give room up to nfs_max, and tell a singular matrix from a small pivot. */
    if ((code = factorize(engine)))
        return code > 0 ? FHV_SINGULAR : code;
    return verdict == UPDATE_FULL ? 0 : FHV_TINY_PIVOT;
}

static int replace_column(FHVINT *fi, int j, int len, const int ind[], const double val[])
{
    Engine *engine = engine_of(fi);
    if (!fi->valid || j < 1 || j > engine->matrix.n)
        return GB_GLPK_INVALID;
    Sparse column;
    int code = gbi_engine_import(engine, engine->matrix.n, len, ind, val, &column);
    if (code)
        return code;
    if (engine->exact)
        return gbi_fhv_update(work_of(fi), j, column);
    code = update_basis(fi, j, column);
    fi->fhv.nfs += code == 0;
    return code;
}

int fhvint_update(FHVINT *fi, int j, int len, const int ind[], const double val[])
{
    int code = replace_column(fi, j, len, ind, val);
    fi->valid = code == 0;
    return update_code(code, FHV_LIMIT_REACHED);
}

/* A solve for a column or a unit row is remembered, as the next update will need half of it. */
static bool solve_sparse(Engine *engine, gb_trans trans, gb_vector *x)
{
    if (trans == GB_TRANS && x->count > 1)
        return gbi_basis_solve_vector(&engine->basis, trans, x, x);
    for (int t = 0; t < x->count; t++) {
        engine->step[t] = x->index[t];
        engine->work[t] = x->value[x->index[t]];
    }
    return gbi_basis_solve_sparse(&engine->basis, trans, (Sparse){x->count, engine->step, engine->work}, x);
}

static void solve(FHVINT *fi, gb_trans trans, double x[])
{
    Engine *engine = engine_of(fi);
    int n = fi->fhv.luf->n;
    if (!fi->valid) {
        fill(n, x, NAN);
        return;
    }
    if (engine->exact) {
        gbi_fhv_solve(work_of(fi), trans, x);
        return;
    }
    gb_vector listed = {n, list_nonzeros(n, x + 1, engine->len), engine->len, x + 1};
    if (listed.count > n / DENSE_SHARE || !solve_sparse(engine, trans, &listed))
        gbi_basis_solve_dense(&engine->basis, trans, x + 1);
}

void fhvint_ftran(FHVINT *fi, double x[])
{
    solve(fi, GB_NOTRANS, x);
}

void fhvint_btran(FHVINT *fi, double x[])
{
    solve(fi, GB_TRANS, x);
}

/* norm(z) / norm(y) for A' y = e and A z = y, as in luf_estimate_norm. In the default mode e is a
 * pseudo-random vector, which no structure of A is likely to cancel. */
double fhvint_estimate(FHVINT *fi)
{
    if (!fi->valid || fi->fhv.nfs > 0)
        return NAN;
    Engine *engine = engine_of(fi);
    if (engine->exact)
        return luf_estimate_norm(fi->fhv.luf, work_of(fi)->spike, engine->work);
    int n = engine->matrix.n;
    double *x = engine->work;
    fill_random(n, x);
    gbi_basis_solve_dense(&engine->basis, GB_TRANS, x);
    double y_norm = norm_1(n, x);
    gbi_basis_solve_dense(&engine->basis, GB_NOTRANS, x);
    return norm_1(n, x) / y_norm;
}

#include "glpkbasis/lufint.h"

#include "arrays.h"
#include "contract.h"
#include "engine.h"
#include "hints.h"
#include "luf_store.h"

static LUFINT *create(bool exact)
{
    LUFINT *fi = zeroed(1, sizeof *fi);
    if (!fi)
        return NULL;
    *fi = (LUFINT){.luf = zeroed(1, sizeof(LUF)), .sgf = gbi_engine_create(exact), GLPK_DEFAULT_CONTROLS};
    if (fi->luf && fi->sgf)
        return fi;
    lufint_delete(fi);
    return NULL;
}

LUFINT *lufint_create(void)
{
    return create(false);
}

LUFINT *lufint_create_exact(void)
{
    return create(true);
}

void lufint_delete(LUFINT *fi)
{
    if (!fi)
        return;
    LUF *luf = fi->luf;
    if (luf)
        FREE_ALL(luf->vr_piv, luf->pp_ind, luf->pp_inv, luf->qq_ind, luf->qq_inv, luf);
    sva_delete_area(fi->sva);
    gbi_engine_delete(fi->sgf);
    gbi_heap_free(fi);
}

void lufint_set_interrupt(LUFINT *fi, int (*interrupt)(void *context), void *context)
{
    engine_set_interrupt(fi->sgf, interrupt, context);
}

/* Gives the LUF its arrays and empty vectors. */
static int prepare(LUFINT *fi, int n)
{
    LUF *luf = fi->luf;
    int n_max = hinted_room(fi->n_max, n, fi->delta_n0, fi->delta_n);
    if (!resize_doubles(&luf->vr_piv, n_max) ||
        !RESIZE_ALL(n_max, &luf->pp_ind, &luf->pp_inv, &luf->qq_ind, &luf->qq_inv))
        return GB_GLPK_NO_MEMORY;
    fi->n_max = n_max;
    int code = hinted_area(&fi->sva, 4 * n, fi->sva_n_max, fi->sva_size);
    luf->n = n;
    luf->sva = fi->sva;
    luf->fr_ref = 1;
    luf->fc_ref = 1 + n;
    luf->vr_ref = 1 + 2 * n;
    luf->vc_ref = 1 + 3 * n;
    return code;
}

static int store(LUFINT *fi, Engine *engine)
{
    AreaPart v_part = fi->sgf_updat ? AREA_LEFT : AREA_RIGHT;
    int code = prepare(fi, engine->matrix.n);
    if (code)
        return code;
    if (engine->exact)
        return gbi_luf_store_exact(fi->luf, &engine->sgf, v_part, engine->len);
    for (int k = 0; k < engine->matrix.n; k++)
        engine->step[k] = k;
    code = gbi_engine_export(engine);
    return code ? code : gbi_luf_store(fi->luf, &engine->factors, 0, engine->step, v_part, engine->len);
}

int lufint_factorize(LUFINT *fi, int n, gb_column_reader col, void *info)
{
    Engine *engine = fi->sgf;
    fi->valid = 0;
    int code = gbi_engine_read(engine, CONTROLS_OF(fi), n, col, info);
    if (!code)
        code = engine->exact ? gbi_engine_factorize_exactly(engine, &engine->matrix, true)
                             : gbi_engine_factorize(engine, &engine->matrix);
    if (!code)
        code = store(fi, engine);
    fi->valid = code == 0;
    return code;
}

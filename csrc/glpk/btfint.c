#include "glpkbasis/btfint.h"

#include "../lu/export.h"
#include "arrays.h"
#include "btf_block.h"
#include "contract.h"
#include "engine.h"
#include "hints.h"
#include "luf_store.h"

enum { STRUCTURALLY_SINGULAR = 1, NUMERICALLY_SINGULAR = 2 };

BTFINT *btfint_create(void)
{
    BTFINT *fi = malloc(sizeof *fi);
    if (!fi)
        return NULL;
    *fi = (BTFINT){.btf = calloc(1, sizeof(BTF)), .sgf = gbi_engine_create(), GLPK_DEFAULT_CONTROLS};
    if (fi->btf && fi->sgf)
        return fi;
    btfint_delete(fi);
    return NULL;
}

void btfint_delete(BTFINT *fi)
{
    if (!fi)
        return;
    BTF *btf = fi->btf;
    if (btf)
        FREE_ALL(btf->pp_ind, btf->pp_inv, btf->qq_ind, btf->qq_inv, btf->beg, btf->vr_piv, btf->p1_ind,
                 btf->p1_inv, btf->q1_ind, btf->q1_inv, btf);
    sva_delete_area(fi->sva);
    gbi_engine_delete(fi->sgf);
    free(fi);
}

/* Gives the BTF its arrays and empty vectors. */
static int prepare(BTFINT *fi, int n)
{
    BTF *btf = fi->btf;
    int n_max = hinted_room(fi->n_max, n, fi->delta_n0, fi->delta_n);
    if (!resize_doubles(&btf->vr_piv, n_max) || !resize_ints(&btf->beg, n_max + 1) ||
        !RESIZE_ALL(n_max, &btf->pp_ind, &btf->pp_inv, &btf->qq_ind, &btf->qq_inv, &btf->p1_ind, &btf->p1_inv,
                    &btf->q1_ind, &btf->q1_inv))
        return GB_GLPK_NO_MEMORY;
    fi->n_max = n_max;
    int code = hinted_area(&fi->sva, 6 * n, fi->sva_n_max, fi->sva_size);
    btf->n = n;
    btf->sva = fi->sva;
    int *refs[] = {&btf->ar_ref, &btf->ac_ref, &btf->fr_ref, &btf->fc_ref, &btf->vr_ref, &btf->vc_ref};
    for (int k = 0; k < 6; k++)
        *refs[k] = 1 + k * n;
    return code;
}

/* Stores the entries of column j above position `first`. Returns the last of its others, which is the pivot
 * in a block of order 1. The middle of the area has room. */
static double store_column_above(BTF *btf, int j, Sparse column, int first)
{
    SVA *sva = btf->sva;
    int k = btf->ac_ref - 1 + j, count = 0;
    double inside = 0.0;
    for (int t = 0; t < column.len; t++) {
        if (btf->pp_ind[column.index[t] + 1] < first)
            count++;
        else
            inside = column.value[t];
    }
    if (count > 0)
        gbi_area_place(sva, k, count, AREA_RIGHT);
    for (int t = 0; sva->len[k] < count; t++)
        if (btf->pp_ind[column.index[t] + 1] < first)
            vector_push(sva, k, column.index[t] + 1, column.value[t]);
    return inside;
}

/* Stores A outside the blocks, and makes each block's factors those of order 1. */
static int store_coupling(BTF *btf, Engine *engine)
{
    int code = sva_more_space(btf->sva, engine->matrix.nonzeros);
    if (code)
        return code;
    for (int b = 1; b <= btf->num; b++) {
        for (int k = btf->beg[b]; k < btf->beg[b + 1]; k++) {
            int j = btf->qq_ind[k];
            btf->vr_piv[k] = store_column_above(btf, j, column_of(&engine->matrix, j - 1), btf->beg[b]);
            btf->p1_ind[k] = btf->p1_inv[k] = btf->q1_ind[k] = btf->q1_inv[k] = 1;
        }
    }
    return btf_build_a_rows(btf, engine->len);
}

/* The larger blocks were factorized as one block diagonal matrix. */
static int store_blocks(BTF *btf, Engine *engine)
{
    gb_factors factors;
    int code = glpk_code(gbi_lu_export(&engine->basis.lu, &factors));
    if (code)
        return code;
    const int *step = gbi_block_form_steps(&engine->form, factors.columns);
    for (int b = 1, first = 0; b <= btf->num && !code; b++) {
        if (btf->beg[b + 1] - btf->beg[b] > 1) {
            LUF luf = block_factors(btf, b);
            code = gbi_luf_store(&luf, &factors, first, step + first, AREA_RIGHT, engine->len);
            first += luf.n;
        }
    }
    gb_factors_free(&factors);
    return code;
}

static int factorize(BTFINT *fi, Engine *engine)
{
    BlockForm *form = &engine->form;
    Columns blocks;
    gb_status status = gbi_block_form_split(&engine->memory, form, &engine->matrix, &blocks);
    if (status != GB_OK)
        return status == GB_SINGULAR ? STRUCTURALLY_SINGULAR : glpk_code(status);
    int code = gbi_engine_factorize(engine, &blocks);
    if (code || (code = prepare(fi, form->n)))
        return code > 0 ? NUMERICALLY_SINGULAR : code;
    set_blocks(fi->btf, form->row_order, form->column_order, form->start, form->count);
    code = store_coupling(fi->btf, engine);
    return code ? code : store_blocks(fi->btf, engine);
}

int btfint_factorize(BTFINT *fi, int n, gb_column_reader col, void *info)
{
    int code = gbi_engine_read(fi->sgf, fi->sgf_piv_tol, fi->sgf_piv_lim, n, col, info);
    if (!code)
        code = factorize(fi, fi->sgf);
    fi->valid = code == 0;
    return code;
}

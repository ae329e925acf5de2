#include "glpkbasis/btfint.h"

#include "arrays.h"
#include "btf_block.h"
#include "contract.h"
#include "engine.h"
#include "hints.h"
#include "luf_store.h"

enum { STRUCTURALLY_SINGULAR = 1, NUMERICALLY_SINGULAR = 2 };

static BTFINT *create(bool exact)
{
    BTFINT *fi = zeroed(1, sizeof *fi);
    if (!fi)
        return NULL;
    *fi = (BTFINT){.btf = zeroed(1, sizeof(BTF)), .sgf = gbi_engine_create(exact), GLPK_DEFAULT_CONTROLS};
    if (fi->btf && fi->sgf)
        return fi;
    btfint_delete(fi);
    return NULL;
}

BTFINT *btfint_create(void)
{
    return create(false);
}

BTFINT *btfint_create_exact(void)
{
    return create(true);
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
    gbi_heap_free(fi);
}

void btfint_set_interrupt(BTFINT *fi, int (*interrupt)(void *context), void *context)
{
    engine_set_interrupt(fi->sgf, interrupt, context);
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

static bool is_larger(const BTF *btf, int b)
{
    return btf->beg[b + 1] - btf->beg[b] > 1;
}

/* Stores the entries of column j above its block, which begins at position `first`. Returns the pivot if
 * the block is of order 1. The middle of the area has room.
 *
 * The order is GLPK's: the entries queue up, and in a larger block each entry inside sends the first of the
 * queue to its end. */
static double store_column_above(BTF *btf, int j, Sparse column, int first, bool larger_block, int *queue)
{
    int head = 0, tail = 0, k = btf->ac_ref - 1 + j;
    double inside = 0.0;
    for (int t = 0; t < column.len; t++) {
        if (btf->pp_ind[column.index[t] + 1] < first)
            queue[tail++] = t;
        else if (!larger_block)
            inside = column.value[t];
        else if (head < tail)
            queue[tail++] = queue[head++];
    }
    if (head < tail)
        gbi_area_place(btf->sva, k, tail - head, AREA_RIGHT);
    for (; head < tail; head++)
        vector_push(btf->sva, k, column.index[queue[head]] + 1, column.value[queue[head]]);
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
            btf->vr_piv[k] = store_column_above(btf, j, column_of(&engine->matrix, j - 1), btf->beg[b],
                                                is_larger(btf, b), engine->step);
            btf->p1_ind[k] = btf->p1_inv[k] = btf->q1_ind[k] = btf->q1_inv[k] = 1;
        }
    }
    return gbi_area_transpose(btf->sva, btf->n, btf->ac_ref, btf->ar_ref, AREA_RIGHT, FORWARD(btf->pp_inv),
                              engine->len);
}

/* The larger blocks were factorized as one block diagonal matrix. */
static int store_blocks(BTF *btf, Engine *engine)
{
    int code = gbi_engine_export(engine);
    if (code)
        return code;
    const int *step = gbi_block_form_steps(&engine->form, engine->factors.columns);
    for (int b = 1, first = 0; b <= btf->num && !code; b++) {
        if (is_larger(btf, b)) {
            LUF luf = block_factors(btf, b);
            code = gbi_luf_store(&luf, &engine->factors, first, step + first, AREA_RIGHT, engine->len);
            first += luf.n;
        }
    }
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

/* Cuts the columns of block b down to its rows, renumbered by position. That spoils the engine's matrix. */
static Columns cut_block(const BTF *btf, int b, Engine *engine, Span *span)
{
    int first = btf->beg[b], *index = engine->entries.index;
    double *value = engine->entries.value;
    Columns block = {btf->beg[b + 1] - first, 0, span, index, value, NULL};
    for (int k = 0; k < block.n; k++) {
        Span whole = engine->span[btf->qq_ind[first + k] - 1];
        int kept = whole.start;
        for (int e = whole.start; e < whole.start + whole.len; e++) {
            value[kept] = value[e];
            index[kept] = btf->pp_ind[index[e] + 1] - first;
            kept += index[kept] >= 0;
        }
        span[k] = (Span){whole.start, kept - whole.start};
        block.nonzeros += span[k].len;
    }
    return block;
}

/* work is for order_blocks, and span has n entries. */
static int factorize_blocks_exactly(BTF *btf, Engine *engine, int *work, Span *span)
{
    int rank = order_blocks(btf, &engine->sgf.progress, &engine->matrix, work);
    if (rank < btf->n)
        return rank < 0 ? rank : STRUCTURALLY_SINGULAR;
    int code = store_coupling(btf, engine);
    for (int b = 1; b <= btf->num && !code; b++) {
        if (!is_larger(btf, b))
            continue;
        LUF luf = block_factors(btf, b);
        Columns block = cut_block(btf, b, engine, span);
        if ((code = gbi_engine_factorize_exactly(engine, &block, false)))
            return code > 0 ? NUMERICALLY_SINGULAR : code;
        code = gbi_luf_store_exact(&luf, &engine->sgf, AREA_RIGHT, engine->len);
    }
    return code;
}

static int factorize_exactly(BTFINT *fi, Engine *engine)
{
    int n = engine->matrix.n, *work = resized(NULL, GBI_BLOCK_ORDER_WORK(n), sizeof *work);
    Span *span = resized(NULL, n, sizeof *span);
    int code = work && span ? prepare(fi, n) : GB_GLPK_NO_MEMORY;
    if (!code)
        code = factorize_blocks_exactly(fi->btf, engine, work, span);
    FREE_ALL(work, span);
    return code;
}

int btfint_factorize(BTFINT *fi, int n, gb_column_reader col, void *info)
{
    Engine *engine = fi->sgf;
    fi->valid = 0;
    int code = gbi_engine_read(engine, CONTROLS_OF(fi), n, col, info);
    if (!code)
        code = engine->exact ? factorize_exactly(fi, engine) : factorize(fi, engine);
    fi->valid = code == 0;
    return code;
}

#include "engine.h"

#include <stdlib.h>
#include <string.h>

#include "column.h"

Engine *gbi_engine_create(void)
{
    Engine *engine = calloc(1, sizeof *engine);
    if (engine)
        engine->basis.memory = &engine->memory;
    return engine;
}

void gbi_engine_delete(Engine *engine)
{
    if (!engine)
        return;
    gbi_basis_release(&engine->basis);
    gbi_block_form_release(&engine->memory, &engine->form);
    gbi_pool_release(&engine->memory, &engine->entries);
    gbi_arena_release(&engine->memory, &engine->arena);
    free(engine);
}

static void lay_out(Arena *arena, void *owner)
{
    Engine *engine = owner;
    CARVE(arena, engine->span, engine->room);
    CARVE(arena, engine->seen, engine->room);
    CARVE(arena, engine->len, engine->room + 1);
    CARVE(arena, engine->pivot_scale, engine->room);
    CARVE(arena, engine->step, engine->room);
    CARVE(arena, engine->work, engine->room);
}

/* Forgets the matrix, and prepares for columns of order n. */
static gb_status start(Engine *engine, int n)
{
    engine->entries.size = 1; /* so that the arrays of the first column have an element 0 */
    engine->room = n;
    gb_status status = gbi_arena_lay_out(&engine->memory, &engine->arena, lay_out, engine);
    if (status != GB_OK) {
        engine->room = 0;
        return status;
    }
    engine->matrix = (Columns){.n = n, .span = engine->span};
    memset(engine->seen, 0, (size_t)n);
    memset(engine->span, 0, (size_t)n * sizeof *engine->span);
    return GB_OK;
}

static inline gb_status reserve_column(Engine *engine, int n)
{
    gb_status status = pool_reserve(&engine->memory, &engine->entries, POOL_VALUES, n);
    engine->matrix.index = engine->entries.index;
    engine->matrix.value = engine->entries.value;
    return status;
}

int gbi_engine_read(Engine *engine, double piv_tol, int piv_lim, int n, gb_column_reader col, void *info)
{
    if (!(piv_tol > 0.0 && piv_tol <= 1.0) || piv_lim < 1 || n < 1 || !col)
        return GB_GLPK_INVALID;
    engine->pivoting = (Pivoting){.pivot_tol = piv_tol, .search_limit = piv_lim};
    Pool *entries = &engine->entries;
    int code = n > GB_MAX_ORDER ? GB_GLPK_TOO_LARGE : glpk_code(start(engine, n));
    for (int j = 0; j < n && !code; j++) {
        if ((code = glpk_code(reserve_column(engine, n))))
            break;
        int *ind = entries->index + entries->size - 1;
        double *val = entries->value + entries->size - 1;
        int len = col(info, j + 1, ind, val);
        if ((len = column_import(n, len, ind, val, engine->seen, ind + 1, val + 1)) < 0)
            return len;
        engine_keep(engine, j, len);
    }
    return code;
}

int gbi_engine_import(Engine *engine, int n, int len, const int ind[], const double val[], Sparse *column)
{
    Pool *entries = &engine->entries;
    /* Only borders raise the order, and a Schur complement needs the matrix no longer. */
    gb_status status = n > engine->room ? start(engine, n) : GB_OK;
    if (status != GB_OK || (status = reserve_column(engine, n)) != GB_OK)
        return glpk_code(status);
    int *index = entries->index + entries->size;
    double *value = entries->value + entries->size;
    *column = (Sparse){column_import(n, len, ind, val, engine->seen, index, value), index, value};
    return column->len < 0 ? column->len : 0;
}

int gbi_engine_factorize(Engine *engine, const Columns *a)
{
    gb_status status = gbi_basis_prepare(&engine->basis, a, &engine->pivoting);
    if (status == GB_SINGULAR)
        return a->n - engine->basis.factorizer.defect.size + 1;
    return glpk_code(status == GB_OK ? gbi_basis_adopt(&engine->basis) : status);
}

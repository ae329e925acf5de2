#include "engine.h"

#include "../lu/export.h"
#include "arrays.h"
#include "column.h"

/* This is all that the two drop-ins differ in. Users look for the symbol to see which of them is linked, and
 * being volatile it stays in any program that uses it. */
#if DROP_IN && defined(GB_EXACT_DROP_IN)
const volatile bool gb_drop_in_exact = true;
#define ALWAYS_EXACT gb_drop_in_exact
#elif DROP_IN
const volatile bool gb_drop_in_default = false;
#define ALWAYS_EXACT gb_drop_in_default
#else
#define ALWAYS_EXACT false
#endif

static void *reallocate(void *context, void *block, size_t bytes)
{
    (void)context;
    return gbi_heap_resize(block, bytes);
}

static void release(void *context, void *block)
{
    (void)context;
    gbi_heap_free(block);
}

Engine *gbi_engine_create(bool exact)
{
    Engine *engine = zeroed(1, sizeof *engine);
    if (!engine)
        return NULL;
    if (DROP_IN)
        engine->memory.allocator = (gb_allocator){reallocate, release, NULL};
    engine->exact = exact || ALWAYS_EXACT;
    engine->basis.memory = engine->sgf.memory = &engine->memory;
    return engine;
}

void gbi_engine_delete(Engine *engine)
{
    if (!engine)
        return;
    gbi_sgf_release(&engine->sgf);
    gbi_arena_release(&engine->memory, &engine->factors_arena);
    gbi_arena_release(&engine->memory, &engine->shortcuts.arena);
    gbi_basis_release(&engine->basis);
    gbi_block_form_release(&engine->memory, &engine->form);
    gbi_pool_release(&engine->memory, &engine->entries);
    gbi_arena_release(&engine->memory, &engine->arena);
    gbi_heap_free(engine);
}

static void lay_out(Arena *arena, void *owner)
{
    Engine *engine = owner;
    CARVE(arena, engine->span, engine->room);
    CARVE(arena, engine->seen, engine->room);
    CARVE(arena, engine->len, engine->room + 1);
    CARVE(arena, engine->pivot_scale, engine->room);
    CARVE(arena, engine->step, engine->room);
    CARVE(arena, engine->work, engine->room + 1);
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

int gbi_engine_read(Engine *engine, SgfControls controls, int n, gb_column_reader col, void *info)
{
    if (!(controls.pivot_tol > 0.0 && controls.pivot_tol <= 1.0) || controls.search_limit < 1 || n < 1 ||
        !col || (engine->exact && !(controls.drop_tol >= 0.0)))
        return GB_GLPK_INVALID;
    engine->sgf.controls = controls;
    engine->pivoting.pivot_tol = controls.pivot_tol;
    engine->pivoting.search_limit = controls.search_limit;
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

static void lay_out_factors(Arena *arena, void *owner)
{
    Engine *engine = owner;
    const Lu *lu = &engine->basis.lu;
    for (int upper = 0; upper < 2; upper++) {
        gb_matrix *triangle = upper ? &engine->factors.upper : &engine->factors.lower;
        CARVE(arena, triangle->start, lu->n + 2);
        CARVE(arena, triangle->index, gbi_lu_export_room(lu, upper));
        CARVE(arena, triangle->value, gbi_lu_export_room(lu, upper));
    }
    CARVE(arena, engine->factors.rows, lu->n);
    CARVE(arena, engine->factors.columns, lu->n);
}

int gbi_engine_export(Engine *engine)
{
    const Lu *lu = &engine->basis.lu;
    if (gbi_lu_export_room(lu, false) > GB_MAX_NONZEROS || gbi_lu_export_room(lu, true) > GB_MAX_NONZEROS)
        return GB_GLPK_TOO_LARGE;
    gb_status status = gbi_arena_lay_out(&engine->memory, &engine->factors_arena, lay_out_factors, engine);
    if (status == GB_OK)
        gbi_lu_export_into(lu, &engine->factors);
    return glpk_code(status);
}

int gbi_engine_factorize_exactly(Engine *engine, const Columns *a, bool singletons)
{
    gb_status status = gbi_sgf_factorize(&engine->sgf, a, singletons);
    return status == GB_SINGULAR ? engine->sgf.step + 1 : glpk_code(status);
}

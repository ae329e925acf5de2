/* The life of a handle: creation, factorization, copy, scratch. */
#include "handle.h"

#include <string.h>

static bool options_are_valid(const gb_options *options)
{
    return (unsigned)options->method <= GB_METHOD_BTF && (unsigned)options->update <= GB_UPDATE_GIVENS &&
           !(options->method == GB_METHOD_BTF && options->update == GB_UPDATE_FORREST_TOMLIN) &&
           options->pivot_tol > 0.0 && options->pivot_tol <= 1.0 &&
           !options->allocator.reallocate == !options->allocator.release;
}

gb_factor *gbi_create(const gb_options *options)
{
    Memory memory = {.allocator = options->allocator};
    gb_factor *f = gbi_reallocate(&memory, NULL, 1, sizeof *f);
    if (f) {
        *f = (gb_factor){.memory = memory, .options = *options, .error = gb_strerror(GB_OK)};
        f->basis.memory = &f->memory;
    }
    return f;
}

void gb_free(gb_factor *f)
{
    if (!f)
        return;
    while (f->scope)
        gb_rollback(f);
    gbi_plan_release(&f->memory, &f->reuse.plan);
    gbi_release(&f->memory, f->edits.bytes);
    gbi_pool_release(&f->memory, &f->products);
    gbi_basis_release(&f->basis);
    gbi_matrix_release(&f->memory, &f->matrix);
    gbi_pool_release(&f->memory, &f->cleaned);
    gbi_arena_release(&f->memory, &f->scratch);
    gbi_arena_release(&f->memory, &f->checksums.arena);
    gbi_arena_release(&f->memory, &f->residual.arena);
    gbi_release(&f->memory, f->defect);
    Memory memory = f->memory;
    gbi_release(&memory, f);
}

/* Hands a new handle to the user, or frees it. */
static gb_status deliver(gb_factor **out, gb_factor *f, gb_status status)
{
    if (status == GB_OK)
        *out = f;
    else
        gb_free(f);
    return status;
}

gb_status gbi_prepare_factors(gb_factor *f, Basis *basis, const Matrix *matrix, const Pivoting *pivoting)
{
    Columns a = matrix_columns(matrix);
    const Pool *defect = &basis->factorizer.defect;
    gb_status status = gbi_basis_prepare(basis, &a, pivoting);
    return status == GB_SINGULAR ? gbi_report_defect(f, a.n, defect->size, defect->index, defect->source)
                                 : status;
}

gb_status gbi_adopt_factors(gb_factor *f, ScaleChoice scales)
{
    TRY(gbi_basis_adopt(&f->basis));
    f->state.factorizations++;
    f->state.pending_updates = 0;
    f->state.lagging = false;
    f->state.first_product = f->products.size = f->scope ? f->products.size : 0;
    f->checksums.valid = false;
    if (scales == BEST_FIT)
        memset(f->state.rescaled, 0, sizeof f->state.rescaled);
    return GB_OK;
}

gb_status gbi_factorize_matrix(gb_factor *f, const Matrix *matrix, ScaleChoice scales)
{
    Pivoting pivoting = pivoting_for(f, matrix);
    pivoting.scales = scales;
    TRY(gbi_prepare_factors(f, &f->basis, matrix, &pivoting));
    return gbi_adopt_factors(f, scales);
}

gb_status gb_factorize(gb_factor **out, int n, const int *start, const int *index, const Scalar *value,
                       const gb_options *options)
{
    if (!out)
        return GB_INVALID;
    *out = NULL;
    gb_options defaults;
    gb_default_options(&defaults);
    if (options && !options_are_valid(options))
        return GB_INVALID;
    gb_factor *f = gbi_create(options ? options : &defaults);
    return f ? deliver(out, f, gb_set_matrix(f, n, start, index, value)) : GB_NO_MEMORY;
}

gb_status gb_refactorize(gb_factor *f)
{
    return f ? conclude(f, gbi_catch_up(f)) : GB_INVALID;
}

static gb_status copy_contents(gb_factor *copy, const gb_factor *f)
{
    TRY(gbi_matrix_copy(&copy->memory, &copy->matrix, &f->matrix));
    TRY(gbi_basis_copy(&copy->basis, &f->basis));
    gb_defect defect = gb_get_defect(f);
    if (defect.count > 0 &&
        gbi_report_defect(copy, 0, defect.count, defect.rows, defect.columns) != GB_SINGULAR)
        return GB_NO_MEMORY;
    copy->rank = f->rank;
    copy->state = f->state;
    if (f->state.lagging) {
        TRY(gbi_pool_copy(&copy->memory, &copy->products, POOL_SOURCES, &f->products));
        return gbi_catch_up(copy);
    }
    copy->state.first_product = 0;
    return GB_OK;
}

gb_status gb_copy(gb_factor **out, const gb_factor *f)
{
    if (out)
        *out = NULL;
    if (!out || !f)
        return GB_INVALID;
    gb_factor *copy = gbi_create(&f->options);
    return copy ? deliver(out, copy, copy_contents(copy, f)) : GB_NO_MEMORY;
}

typedef struct {
    Scalar **vectors;
    uint_least64_t entries;
} ScratchShape;

static void lay_out_scratch(Arena *arena, void *owner)
{
    ScratchShape *shape = owner;
    CARVE(arena, *shape->vectors, shape->entries);
}

gb_status gbi_scratch_vectors(gb_factor *f, int count, Scalar **vectors)
{
    ScratchShape shape = {vectors, (uint_least64_t)count * (uint_least64_t)f->basis.work.capacity};
    return gbi_arena_lay_out(&f->memory, &f->scratch, lay_out_scratch, &shape);
}

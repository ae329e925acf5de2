/* Trials and batches. Each is a scope that can take the handle back to its start: the factors by a
 * checkpoint, and the matrix by a log of its edits. Once the matrix is replaced whole, the scope keeps the
 * old one and logs no more. */
#include "handle.h"

struct Scope {
    Scope *outer;
    bool is_batch;
    State state;
    int products, pinned_entries;
    size_t log_size;
    bool kept;
    Matrix matrix;
};

bool gbi_logs_edits(const gb_factor *f)
{
    return f->scope && !f->scope->kept;
}

int gbi_pinned_entries(const gb_factor *f)
{
    return gbi_logs_edits(f) ? f->scope->pinned_entries : 0;
}

static void keep_or_release(gb_factor *f, Matrix *old)
{
    if (gbi_logs_edits(f)) {
        f->scope->matrix = *old;
        f->scope->kept = true;
    } else {
        gbi_matrix_release(&f->memory, old);
    }
}

void gbi_take_matrix(gb_factor *f, const Matrix *matrix)
{
    keep_or_release(f, &f->matrix);
    f->matrix = *matrix;
}

static gb_status begin(gb_factor *f, bool is_batch)
{
    if (!f)
        return GB_INVALID;
    Scope *scope = gbi_reallocate(&f->memory, NULL, 1, sizeof *scope);
    gb_status status = scope ? gbi_checkpoint_set(&f->basis) : GB_NO_MEMORY;
    if (status != GB_OK) {
        gbi_release(&f->memory, scope);
        return conclude(f, status);
    }
    /* What a batch leaves stays, so only a trial starts its accounts anew: it must not pay for a
     * factorization or a packing that was about due, only to take it back. */
    int pinned = is_batch ? gbi_pinned_entries(f) : f->matrix.pool.size;
    if (!is_batch)
        f->basis.lu.upkeep = 0.0;
    *scope = (Scope){f->scope, is_batch, f->state, f->products.size, pinned, f->edits.size, .kept = false};
    f->scope = scope;
    f->batches += is_batch;
    return GB_OK;
}

gb_status gb_begin_trial(gb_factor *f)
{
    return begin(f, false);
}

gb_status gb_begin_batch(gb_factor *f)
{
    return begin(f, true);
}

static void leave(gb_factor *f, Scope *scope)
{
    f->batches -= scope->is_batch;
    gbi_release(&f->memory, scope);
}

gb_status gb_rollback(gb_factor *f)
{
    if (!f || !f->scope)
        return f ? invalid(f, "no trial or batch is open") : GB_INVALID;
    Scope *scope = f->scope;
    if (scope->kept) {
        gbi_matrix_release(&f->memory, &f->matrix);
        f->matrix = scope->matrix;
        f->checksums.valid = false;
    }
    while (f->edits.size > scope->log_size) {
        gbi_matrix_recall(&f->matrix, &f->edits);
        gbi_checksums_follow(&f->checksums, &f->matrix, true);
        gbi_matrix_undo(&f->memory, &f->matrix);
    }
    gbi_checkpoint_return(&f->basis);
    f->state = scope->state;
    f->products.size = scope->products;
    f->scope = scope->outer;
    leave(f, scope);
    return GB_OK;
}

gb_status gb_commit(gb_factor *f)
{
    if (!f || !f->scope || !f->scope->is_batch)
        return f ? invalid(f, "the innermost open scope is not a batch") : GB_INVALID;
    gb_status status = f->state.lagging && f->batches == 1 ? gbi_catch_up(f) : GB_OK;
    if (status != GB_OK) {
        gb_rollback(f);
        return conclude(f, status);
    }
    Scope *scope = f->scope;
    gbi_checkpoint_drop(&f->basis);
    f->scope = scope->outer;
    if (!gbi_logs_edits(f))
        f->edits.size = scope->log_size;
    if (scope->kept)
        keep_or_release(f, &scope->matrix);
    leave(f, scope);
    return GB_OK;
}

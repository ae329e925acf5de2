/* A change edits the matrix, then brings the factors along: by an update if that is cheap and safe, otherwise
 * by a factorization, which also has the last word on singularity. If that fails, the edit is undone. */
#include "handle.h"

static const double one = 1.0;

static Sparse unit_vector(const int *index)
{
    return (Sparse){1, index, &one};
}

/* If each update adds the same to the cost of a solve, the average cost is least when the factorization
 * comes as soon as the additions have cost as much as it does. */
static bool factorization_is_due(const gb_factor *f)
{
    const Lu *lu = &f->basis.lu;
    return (f->options.max_updates >= 0 && f->pending_updates >= f->options.max_updates) ||
           (lu->upkeep > PATIENCE * lu->cost && f->pending_updates >= FEWEST_UPDATES);
}

static bool by_forrest_tomlin(const gb_factor *f, const Change *change)
{
    return change->kind == REPLACE_COLUMN && f->options.method == GB_METHOD_LU &&
           f->options.update <= GB_UPDATE_FORREST_TOMLIN && f->basis.schur.c.n == 0;
}

static gb_status edit(gb_factor *f, const Change *change)
{
    Memory *memory = &f->memory;
    switch (change->kind) {
    case REPLACE_COLUMN:
        return gbi_matrix_set_column(memory, &f->matrix, change->j, change->column, &f->error);
    case REPLACE_ROW:
        return gbi_matrix_set_row(memory, &f->matrix, change->i, change->row);
    case APPEND:
        return gbi_matrix_append(memory, &f->matrix, change->column, change->row, change->corner);
    case DELETE:
        gbi_matrix_delete(&f->matrix, change->i, change->j);
        return GB_OK;
    default:
        return gbi_matrix_add_outer(memory, &f->matrix, change->column, change->row, &f->error);
    }
}

static gb_status edit_and_update(gb_factor *f, Change change, bool regular, Verdict *verdict)
{
    TRY(edit(f, &change));
    Columns a = matrix_columns(&f->matrix);
    if (change.kind == REPLACE_COLUMN && a.span[change.j].len != change.column.len)
        change.column = column_of(&a, change.j); /* it had duplicates or zeros */
    *verdict = UPDATE_FULL;
    if (factorization_is_due(f))
        return GB_OK;
    return by_forrest_tomlin(f, &change)
               ? gbi_forrest_tomlin(&f->basis, change.j, change.column, regular, verdict)
               : gbi_schur_update(&f->basis, &change, f->options.update == GB_UPDATE_GIVENS, regular,
                                  verdict);
}

static gb_status edit_and_follow(gb_factor *f, Change change)
{
    Verdict verdict;
    TRY(edit_and_update(f, change, false, &verdict));
    if (verdict == UPDATE_SMALL_PIVOT) {
        bool regular;
        gbi_matrix_undo(&f->matrix);
        TRY(gbi_check_pivot(f, &change, &regular));
        TRY(regular ? edit_and_update(f, change, true, &verdict) : edit(f, &change));
    }
    if (verdict == UPDATE_DONE) {
        f->pending_updates++;
        return GB_OK;
    }
    return change.kind == RANK_ONE ? gbi_factorize_after_rank_one(f, change.column, change.row)
                                   : gbi_factorize_matrix(f, &f->matrix, BEST_FIT);
}

static gb_status apply(gb_factor *f, Change change)
{
    gb_status status = gbi_matrix_begin(&f->memory, &f->matrix, change.kind == APPEND);
    if (status == GB_OK && (status = edit_and_follow(f, change)) != GB_OK)
        gbi_matrix_undo(&f->matrix);
    if (status == GB_OK) {
        gbi_checksums_follow(&f->checksums, &f->matrix);
        f->updates++;
    }
    return conclude(f, status);
}

/* The same for a change whose vectors are not yet clean. */
static gb_status clean_and_apply(gb_factor *f, Change change)
{
    Pool *pool = &f->cleaned;
    pool->size = 0;
    TRY(conclude(f, gbi_matrix_clean(&f->memory, &f->matrix, change.column, pool, &f->error)));
    int split = pool->size;
    TRY(conclude(f, gbi_matrix_clean(&f->memory, &f->matrix, change.row, pool, &f->error)));
    change.column = (Sparse){split, pool->index, pool->value};
    change.row = (Sparse){pool->size - split, pool->index + split, pool->value + split};
    if (change.kind != RANK_ONE || (change.column.len > 0 && change.row.len > 0))
        return apply(f, change);
    f->updates++;
    return GB_OK;
}

static gb_status check_line(gb_factor *f, int line, const char *cause)
{
    if (!f)
        return GB_INVALID;
    return line >= 0 && line < f->matrix.now.n ? GB_OK : invalid(f, cause);
}

static const char bad_row[] = "the row is out of range", bad_column[] = "the column is out of range";

gb_status gb_replace_column(gb_factor *f, int j, int len, const int *index, const Scalar *value)
{
    TRY(check_line(f, j, bad_column));
    return apply(f, (Change){REPLACE_COLUMN, .j = j, .column = {len, index, value}, .row = unit_vector(&j)});
}

gb_status gb_replace_row(gb_factor *f, int i, int len, const int *index, const Scalar *value)
{
    TRY(check_line(f, i, bad_row));
    return clean_and_apply(
        f, (Change){REPLACE_ROW, .i = i, .column = unit_vector(&i), .row = {len, index, value}});
}

gb_status gb_rank_one(gb_factor *f, int u_len, const int *u_index, const double *u_value, int v_len,
                      const int *v_index, const double *v_value)
{
    if (!f)
        return GB_INVALID;
    return clean_and_apply(f, (Change){RANK_ONE, .column = {u_len, u_index, u_value},
                                       .row = {v_len, v_index, v_value}, .corner = -1.0});
}

gb_status gb_append(gb_factor *f, int column_len, const int *column_index, const double *column_value,
                    int row_len, const int *row_index, const double *row_value, double corner)
{
    if (!f)
        return GB_INVALID;
    if (!isfinite(corner))
        return invalid(f, "the corner is NaN or infinite");
    if (f->matrix.now.n == GB_MAX_ORDER)
        return conclude(f, GB_TOO_LARGE);
    return clean_and_apply(f, (Change){APPEND, .column = {column_len, column_index, column_value},
                                       .row = {row_len, row_index, row_value}, .corner = corner});
}

gb_status gb_delete(gb_factor *f, int i, int j)
{
    TRY(check_line(f, i, bad_row));
    TRY(check_line(f, j, bad_column));
    return apply(f, (Change){DELETE, i, j, unit_vector(&i), unit_vector(&j), 0.0});
}

/* A change edits the matrix, then brings the factors along: by an update if that is cheap and safe, otherwise
 * by a factorization, which also has the last word on singularity. If that fails, the edit is undone. In a
 * batch the factors lag behind instead, until something needs them. */
#include "handle.h"

static const Scalar one = 1.0;

static Sparse unit_vector(const int *index)
{
    return (Sparse){1, index, &one};
}

/* If each update adds the same to the cost of a solve, the average cost is least when the factorization
 * comes as soon as the additions have cost as much as it does. */
static bool factorization_is_due(const gb_factor *f)
{
    const Lu *lu = &f->basis.lu;
    return (f->options.max_updates >= 0 && f->state.pending_updates >= f->options.max_updates) ||
           (lu->upkeep > lu->cost && f->state.pending_updates >= FEWEST_UPDATES);
}

static bool by_forrest_tomlin(const gb_factor *f, const Change *change)
{
    return change->kind == REPLACE_COLUMN && has_plain_lu(f) &&
           f->options.update <= GB_UPDATE_FORREST_TOMLIN && f->basis.schur.c.n == 0 && !f->scope;
}

static gb_status edit_matrix(gb_factor *f, const Change *change)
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

static gb_status edit(gb_factor *f, const Change *change)
{
    TRY(edit_matrix(f, change));
    return gbi_logs_edits(f) ? gbi_matrix_reserve_log(&f->memory, &f->matrix, &f->edits) : GB_OK;
}

static gb_status edit_and_update(gb_factor *f, Change change, bool regular, Verdict *verdict)
{
    TRY(edit(f, &change));
    Columns a = matrix_columns(&f->matrix);
    if (change.kind == REPLACE_COLUMN && a.span[change.j].len != change.column.len)
        change.column = column_of(&a, change.j); /* it had duplicates or zeros */
    *verdict = UPDATE_FULL;
    if (f->state.lagging || factorization_is_due(f))
        return GB_OK;
    TRY(prepare_to_solve(f, true));
    TRY(gbi_lu_slice(&f->memory, &f->basis.lu));
    return by_forrest_tomlin(f, &change)
               ? gbi_forrest_tomlin(&f->basis, change.j, change.column, regular, verdict)
               : gbi_schur_update(&f->basis, &change, f->options.update == GB_UPDATE_GIVENS, regular,
                                  verdict);
}

static gb_status note_product(gb_factor *f, const Change *change)
{
    Sparse u = change->column, v = change->row;
    TRY(pool_reserve(&f->memory, &f->products, POOL_SOURCES, (long long)u.len + v.len));
    for (int k = 0; k < u.len; k++)
        pool_push(&f->products, 0, u.index[k], u.value[k]);
    for (int k = 0; k < v.len; k++)
        pool_push(&f->products, 1, v.index[k], v.value[k]);
    return GB_OK;
}

static gb_status edit_and_follow(gb_factor *f, Change change)
{
    Verdict verdict;
    TRY(edit_and_update(f, change, false, &verdict));
    /* The updates judge by norms. In bad units those say little, and each solve is refined anyway. */
    bool doubtful =
        verdict == UPDATE_SMALL_PIVOT || (verdict == UPDATE_UNSTABLE && is_badly_scaled(&f->matrix));
    if (doubtful && f->batches == 0) {
        bool regular;
        gbi_matrix_undo(&f->memory, &f->matrix);
        TRY(gbi_check_pivot(f, &change, &regular));
        TRY(regular ? edit_and_update(f, change, true, &verdict) : edit(f, &change));
    }
    if (verdict != UPDATE_DONE && change.kind == RANK_ONE)
        TRY(note_product(f, &change));
    if (verdict != UPDATE_DONE && f->batches == 0)
        return gbi_catch_up(f);
    f->state.lagging = verdict != UPDATE_DONE;
    f->state.pending_updates++;
    if (change.kind == DELETE) /* their indices are out of date */
        f->state.first_product = f->products.size;
    return GB_OK;
}

/* Copies the matrix if it has no room for another row, or if most of its pool is waste. */
static gb_status pack(gb_factor *f, bool growing)
{
    const Matrix *matrix = &f->matrix;
    if (matrix->pool.size - gbi_pinned_entries(f) <= 2LL * matrix->now.nonzeros + 64 &&
        !(growing && matrix->now.n == matrix->capacity))
        return GB_OK;
    Matrix packed = {0};
    gb_status status = gbi_matrix_copy(&f->memory, &packed, matrix);
    if (status == GB_OK)
        gbi_take_matrix(f, &packed);
    else
        gbi_matrix_release(&f->memory, &packed);
    return status;
}

static gb_status apply(gb_factor *f, Change change)
{
    TRY(conclude(f, pack(f, change.kind == APPEND)));
    int products = f->products.size;
    gbi_matrix_begin(&f->matrix);
    gb_status status = edit_and_follow(f, change);
    if (status != GB_OK) {
        gbi_matrix_undo(&f->memory, &f->matrix);
        f->products.size = products;
        return conclude(f, status);
    }
    if (gbi_logs_edits(f))
        gbi_matrix_log(&f->matrix, &f->edits);
    gbi_checksums_follow(&f->checksums, &f->matrix, false);
    f->state.updates++;
    return GB_OK;
}

/* The same for a change whose vectors are not yet clean. */
static gb_status clean_and_apply(gb_factor *f, Change change)
{
    Pool *pool = &f->cleaned;
    pool->size = 0;
    Extent extent = f->matrix.now; /* these are not yet entries of the matrix */
    gb_status status = gbi_matrix_clean(&f->memory, &f->matrix, change.column, pool, &f->error);
    int split = pool->size;
    if (status == GB_OK)
        status = gbi_matrix_clean(&f->memory, &f->matrix, change.row, pool, &f->error);
    f->matrix.now = extent;
    TRY(conclude(f, status));
    change.column = (Sparse){split, pool->index, pool->value};
    change.row = (Sparse){pool->size - split, pool->index + split, pool->value + split};
    if (change.kind != RANK_ONE || (change.column.len > 0 && change.row.len > 0))
        return apply(f, change);
    f->state.updates++;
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

gb_status gb_rank_one(gb_factor *f, int u_len, const int *u_index, const Scalar *u_value, int v_len,
                      const int *v_index, const Scalar *v_value)
{
    if (!f)
        return GB_INVALID;
    return clean_and_apply(f, (Change){RANK_ONE, .column = {u_len, u_index, u_value},
                                       .row = {v_len, v_index, v_value}, .corner = -1.0});
}

gb_status gb_append(gb_factor *f, int column_len, const int *column_index, const Scalar *column_value,
                    int row_len, const int *row_index, const Scalar *row_value, Scalar corner)
{
    if (!f)
        return GB_INVALID;
    if (!isfinite(size_of(corner)))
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

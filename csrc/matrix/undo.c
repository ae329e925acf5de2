/* Takes edits back, exactly, at the cost of the columns that they wrote. */
#include "matrix.h"

static void undo_deletion(Matrix *matrix)
{
    const Pool pool = matrix->pool;
    Edit *edit = &matrix->edit;
    int i = edit->deleted_row, j = edit->deleted_column;
    Span *span = matrix->span;
    for (int column = 0; column < matrix->now.n; column++)
        for (int k = span[column].start; k < span[column].start + span[column].len; k++) {
            pool.index[k] += pool.index[k] >= i;
            pool.source[k] += column >= j;
        }
    memmove(span + j + 1, span + j, (size_t)(matrix->now.n - j) * sizeof *span);
    set_sources(matrix, span[j] = edit->deleted_span, j + 1);
    while (edit->journal_len > 0) {
        OldColumn old = matrix->journal[--edit->journal_len];
        int last = old.span.start + span[old.column].len++;
        pool_swap(&pool, old.place, last);
        pool.source[last] = old.column + 1;
    }
    matrix->rows.valid = false;
}

/* Takes the links of this edit out of the chains of these rows. */
static void unlink_rows(Matrix *matrix, Span span)
{
    for (int k = span.start; k < span.start + span.len; k++)
        for (int *first = &matrix->rows.first[matrix->pool.index[k]]; *first >= matrix->edit.links;)
            *first = matrix->rows.links.source[*first];
}

void gbi_matrix_undo(Memory *memory, Matrix *matrix)
{
    Edit *edit = &matrix->edit;
    RowChains *rows = &matrix->rows;
    if (matrix->now.n < edit->before.n)
        undo_deletion(matrix);
    bool linked = rows->valid && rows->generation == edit->generation;
    while (edit->journal_len > 0) {
        OldColumn old = matrix->journal[--edit->journal_len];
        Span now = matrix->span[old.column];
        bool grew_in_place = now.start == old.span.start && old.span.len > 0;
        Span added = grew_in_place ? (Span){now.start + old.span.len, 1} : now;
        if (linked)
            unlink_rows(matrix, added);
        set_sources(matrix, added, 0);
        if (grew_in_place)
            matrix->pool.index[added.start] = FREE_ENTRY;
        else
            set_sources(matrix, old.span, old.column + 1);
        matrix->span[old.column] = old.span;
        if (!linked && gbi_matrix_index_column(memory, matrix, old.column) != GB_OK)
            rows->valid = false;
    }
    if (linked)
        rows->links.size = edit->links;
    matrix->now = edit->before;
    matrix->pool.size = matrix->now.pool_size;
}

static size_t journal_bytes(const Matrix *matrix)
{
    return (size_t)matrix->edit.journal_len * sizeof *matrix->journal;
}

gb_status gbi_matrix_reserve_log(Memory *memory, const Matrix *matrix, Stack *log)
{
    return stack_reserve(memory, log, journal_bytes(matrix) + sizeof matrix->edit);
}

void gbi_matrix_log(const Matrix *matrix, Stack *log)
{
    stack_push(log, matrix->journal, journal_bytes(matrix));
    stack_push(log, &matrix->edit, sizeof matrix->edit);
}

void gbi_matrix_recall(Matrix *matrix, Stack *log)
{
    stack_pop(log, &matrix->edit, sizeof matrix->edit);
    stack_pop(log, matrix->journal, journal_bytes(matrix));
}

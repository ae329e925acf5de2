#include <math.h>
#include <string.h>

#include "../base/compiler.h"
#include "matrix.h"

void gbi_matrix_begin(Matrix *matrix)
{
    matrix->pattern = 0;
    matrix->now.pool_size = matrix->pool.size;
    matrix->edit =
        (Edit){matrix->now, .links = matrix->rows.links.size, .generation = matrix->rows.generation};
}

/* The entry of row i goes behind the end of its column, where an undo finds it. */
void gbi_matrix_delete(Matrix *matrix, int i, int j)
{
    const Pool pool = matrix->pool;
    Span *span = matrix->span;
    Edit *edit = &matrix->edit;
    edit->deleted_row = i;
    edit->deleted_span = span[edit->deleted_column = j];
    set_sources(matrix, span[j], 0);
    matrix->now.nonzeros -= span[j].len;
    memmove(span + j, span + j + 1, (size_t)(--matrix->now.n - j) * sizeof *span);
    for (int column = 0; column < matrix->now.n; column++) {
        int last = span[column].start + span[column].len - 1, place = -1;
        for (int k = span[column].start; k <= last; k++) {
            place = pool.index[k] == i ? k : place;
            pool.index[k] -= pool.index[k] > i;
            pool.source[k] = column + 1;
        }
        if (place < 0)
            continue;
        pool_swap(&pool, place, last);
        pool.source[last] = 0;
        matrix->journal[edit->journal_len++] = (OldColumn){column + (column >= j), span[column], place};
        span[column].len--;
        matrix->now.nonzeros--;
    }
    matrix->rows.valid = false;
}

/* An edit does this at most once for a column. */
static gb_status set_span(Matrix *matrix, int j, int start, int len)
{
    matrix->journal[matrix->edit.journal_len++] = (OldColumn){j, matrix->span[j], 0};
    long long nonzeros = (long long)matrix->now.nonzeros + len - matrix->span[j].len;
    if (start == matrix->span[j].start && len > 0) { /* it grew in place, or was empty */
        set_sources(matrix, (Span){start + matrix->span[j].len, len - matrix->span[j].len}, j + 1);
    } else {
        set_sources(matrix, matrix->span[j], 0);
        set_sources(matrix, (Span){start, len}, j + 1);
    }
    matrix->span[j] = (Span){start, len};
    matrix->now.longest = 0;
    if (nonzeros > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    matrix->now.nonzeros = (int)nonzeros;
    return GB_OK;
}

/* Makes the entries from start on column j. */
static gb_status close_column(Matrix *matrix, int j, int start)
{
    return set_span(matrix, j, start, matrix->pool.size - start);
}

static void put_entry(Matrix *matrix, int place, int i, Scalar value)
{
    matrix->pool.index[place] = i;
    matrix->pool.value[place] = value;
    matrix->now.smallest = smaller(size_of(value), matrix->now.smallest);
    matrix->now.largest = larger(size_of(value), matrix->now.largest);
}

static void push_entry(Matrix *matrix, int i, Scalar value)
{
    put_entry(matrix, matrix->pool.size++, i, value);
}

/* Notes that column j may now have entries in the given rows. */
static gb_status chain(Memory *memory, RowChains *rows, int j, int len, const int *index)
{
    if (!rows->valid)
        return GB_OK;
    TRY(pool_reserve(memory, &rows->links, POOL_SOURCES, len));
    for (int k = 0; k < len; k++) {
        pool_push(&rows->links, rows->first[index[k]], j, 0.0);
        rows->first[index[k]] = rows->links.size - 1;
    }
    return GB_OK;
}

gb_status gbi_matrix_index_column(Memory *memory, Matrix *matrix, int j)
{
    return chain(memory, &matrix->rows, j, matrix->span[j].len, matrix->pool.index + matrix->span[j].start);
}

gb_status gbi_matrix_index_rows(Memory *memory, Matrix *matrix)
{
    RowChains *rows = &matrix->rows;
    if (rows->valid)
        return GB_OK;
    rows->links.size = 0;
    TRY(pool_reserve(memory, &rows->links, POOL_SOURCES, matrix->now.nonzeros));
    rows->valid = true;
    memset(rows->first, -1, (size_t)matrix->capacity * sizeof(int));
    for (int j = 0; j < matrix->now.n; j++)
        TRY(gbi_matrix_index_column(memory, matrix, j));
    matrix->edit.generation = ++rows->generation;
    matrix->edit.links = rows->links.size;
    return GB_OK;
}

gb_status gbi_matrix_set_column(Memory *memory, Matrix *matrix, int j, Sparse column, const char **error)
{
    int start = matrix->pool.size;
    TRY(gbi_matrix_clean(memory, matrix, column, &matrix->pool, error));
    TRY(close_column(matrix, j, start));
    return gbi_matrix_index_column(memory, matrix, j);
}

/* Sets entry (i, j), unless this edit has already written column j. */
static gb_status set_entry(Memory *memory, Matrix *matrix, int i, int j, Scalar value)
{
    Pool *pool = &matrix->pool;
    Span old = matrix->span[j];
    if (matrix->place[j] < matrix->edit.journal_len && matrix->journal[matrix->place[j]].column == j)
        return GB_OK;
    TRY(pool_reserve(memory, pool, POOL_SOURCES, old.len + 1LL));
    int start = pool->size, end = start;
    for (int k = old.start; k < old.start + old.len; k++) {
        pool->index[end] = pool->index[k];
        pool->value[end] = pool->value[k];
        end += pool->index[k] != i;
    }
    bool is_new = end - start == old.len;
    if (is_new && value == 0.0)
        return GB_OK;
    pool->size = end;
    if (value != 0.0)
        push_entry(matrix, i, value);
    matrix->place[j] = matrix->edit.journal_len;
    TRY(close_column(matrix, j, start));
    return chain(memory, &matrix->rows, j, is_new, &i);
}

gb_status gbi_matrix_set_row(Memory *memory, Matrix *matrix, int i, Sparse row)
{
    TRY(gbi_matrix_index_rows(memory, matrix));
    int link = matrix->rows.first[i];
    for (int k = 0; k < row.len; k++)
        TRY(set_entry(memory, matrix, i, row.index[k], row.value[k]));
    for (; link >= 0; link = matrix->rows.links.source[link])
        if (matrix->rows.links.index[link] < matrix->now.n) /* or it is from an append that was undone */
            TRY(set_entry(memory, matrix, i, matrix->rows.links.index[link], 0.0));
    return GB_OK;
}

/* Gives column j an entry in a new row i. */
static gb_status extend_column(Memory *memory, Matrix *matrix, int i, int j, Scalar value)
{
    Pool *pool = &matrix->pool;
    Span old = matrix->span[j];
    int end = old.start + old.len, room = old.len / 4;
    if (old.len > 0 && end < pool->size && pool->index[end] == FREE_ENTRY) {
        put_entry(matrix, end, i, value);
        TRY(set_span(matrix, j, old.start, old.len + 1));
        return chain(memory, &matrix->rows, j, 1, &i);
    }
    TRY(set_entry(memory, matrix, i, j, value));
    TRY(pool_reserve(memory, pool, POOL_SOURCES, room));
    while (room-- > 0)
        pool_push(pool, 0, FREE_ENTRY, 0.0);
    return GB_OK;
}

gb_status gbi_matrix_append(Memory *memory, Matrix *matrix, Sparse column, Sparse row, Scalar corner)
{
    int last = matrix->now.n++;
    for (int k = 0; k < row.len; k++)
        TRY(extend_column(memory, matrix, last, row.index[k], row.value[k]));
    TRY(pool_reserve(memory, &matrix->pool, POOL_SOURCES, column.len + 1LL));
    int start = matrix->pool.size;
    for (int k = 0; k < column.len; k++)
        push_entry(matrix, column.index[k], column.value[k]);
    if (corner != 0.0)
        push_entry(matrix, last, corner);
    matrix->span[last] = (Span){0, 0};
    TRY(close_column(matrix, last, start));
    return gbi_matrix_index_column(memory, matrix, last);
}

/* Column j += factor u. place tells where each row is in u. */
static gb_status add_to_column(Memory *memory, Matrix *matrix, int j, Sparse u, Scalar factor,
                               const char **error)
{
    Pool *pool = &matrix->pool;
    Span old = matrix->span[j];
    TRY(pool_reserve(memory, pool, POOL_SOURCES, (long long)old.len + u.len));
    int start = pool->size, end = start + u.len;
    for (int k = 0; k < u.len; k++) {
        pool->index[start + k] = u.index[k];
        pool->value[start + k] = factor * u.value[k];
    }
    for (int k = old.start; k < old.start + old.len; k++) {
        int i = pool->index[k], place = matrix->place[i];
        if (place < u.len && u.index[place] == i) {
            pool->value[start + place] = difference(pool->value[start + place], -pool->value[k]);
        } else {
            pool->index[end] = i;
            pool->value[end++] = pool->value[k];
        }
    }
    for (int k = start; k < end; k++) {
        if (!isfinite(size_of(pool->value[k])))
            return refuse(error, GB_INVALID, "an entry of the changed matrix overflows");
        if (pool->value[k] != 0.0)
            push_entry(matrix, pool->index[k], pool->value[k]);
    }
    TRY(close_column(matrix, j, start));
    return chain(memory, &matrix->rows, j, min_int(u.len, pool->size - start), pool->index + start);
}

gb_status gbi_matrix_add_outer(Memory *memory, Matrix *matrix, Sparse u, Sparse v, const char **error)
{
    if ((long long)u.len * v.len > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    for (int k = 0; k < u.len; k++)
        matrix->place[u.index[k]] = k;
    for (int k = 0; k < v.len; k++)
        TRY(add_to_column(memory, matrix, v.index[k], u, v.value[k], error));
    return GB_OK;
}

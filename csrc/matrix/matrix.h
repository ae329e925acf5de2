/* The matrix that a handle owns, by columns.
 *
 * An edit writes each column that it changes anew at the end of the pool and notes the old span, so it costs
 * what those columns hold and can be undone. A long column that an append has moved is followed by free
 * entries, with the index FREE_ENTRY, into which it grows. A deletion works in place.
 *
 * The source of an entry in the pool is its column plus one, or 0 if no column holds it any more. So a
 * product can take the whole pool as one stream. */
#ifndef GBI_MATRIX_H
#define GBI_MATRIX_H

#include "../base/kernels.h"
#include "../base/pool.h"
#include "../base/sparse.h"
#include "../base/stack.h"
#include "tuning.h"

enum { FREE_ENTRY = -1 };

typedef struct {
    int column;
    Span span;
    int place; /* after a deletion: where the entry of the deleted row was */
} OldColumn;

typedef struct {
    int n, nonzeros, pool_size;
    double smallest, largest; /* bounds on the sizes of the entries */
    int longest;              /* a bound on the entries of a row or a column, or 0 until they are counted */
} Extent;

/* For each row, a chain through at least the columns that have an entry in it. Built when they are
 * first needed, and dropped whenever that is simpler than keeping it right. */
typedef struct {
    bool valid;
    unsigned generation; /* how often they were built */
    int *first;
    Pool links; /* index is the column, source the next link or -1 */
} RowChains;

/* With the journal, what an undo needs. */
typedef struct {
    Extent before;
    int journal_len;
    int links;           /* the size of the chains before, */
    unsigned generation; /* if they are still these */
    int deleted_row, deleted_column;
    Span deleted_span;
} Edit;

typedef struct {
    Extent now;
    unsigned pattern; /* that of the last refill, while the pool still holds just that; or 0 */
    Edit edit;        /* the last */
    Span *span;
    Pool pool;
    int *place; /* by row or column: where it may be in the vector being written */
    OldColumn *journal;
    RowChains rows;
    int capacity; /* the largest order that fits the arena */
    Arena arena;
} Matrix;

/* Functions with `error` set it to the cause of GB_INVALID or GB_TOO_LARGE. */

/* matrix.c. These two fill a matrix that is all zero; on failure it must still be released. */
gb_status gbi_matrix_load(Memory *memory, Matrix *matrix, int n, const int *start, const int *index,
                          const Scalar *value, const char **error);
gb_status gbi_matrix_copy(Memory *memory, Matrix *copy, const Matrix *matrix);
void gbi_matrix_release(Memory *memory, Matrix *matrix);
/* Appends v to pool, checked, with duplicates summed and without zeros. */
gb_status gbi_matrix_clean(Memory *memory, Matrix *matrix, Sparse v, Pool *pool, const char **error);
/* now.longest, counted if need be. */
int gbi_matrix_longest(Matrix *matrix);

/* Whether gbi_matrix_refill has the room for a matrix of that order and so many entries. */
bool gbi_matrix_can_hold(const Matrix *matrix, int n, int entries);
/* Takes valid compressed columns without duplicates in place. source is as in the pool, pattern a number that
 * names their pattern, and range that of their values. */
void gbi_matrix_refill(Matrix *matrix, Compressed a, const int *source, unsigned pattern, Range range);

/* edit.c. An edit is gbi_matrix_begin, any of the changes, and, if it fails, gbi_matrix_undo. Only
 * gbi_matrix_set_column takes a vector that is not clean. An append needs an order below the capacity. */
void gbi_matrix_begin(Matrix *matrix);
gb_status gbi_matrix_set_column(Memory *memory, Matrix *matrix, int j, Sparse column, const char **error);
gb_status gbi_matrix_set_row(Memory *memory, Matrix *matrix, int i, Sparse row);
gb_status gbi_matrix_append(Memory *memory, Matrix *matrix, Sparse column, Sparse row, Scalar corner);
gb_status gbi_matrix_add_outer(Memory *memory, Matrix *matrix, Sparse u, Sparse v, const char **error);
void gbi_matrix_delete(Matrix *matrix, int i, int j);
/* Makes the row chains valid. */
gb_status gbi_matrix_index_rows(Memory *memory, Matrix *matrix);
/* Enters column j in them, if they are. */
gb_status gbi_matrix_index_column(Memory *memory, Matrix *matrix, int j);

/* undo.c. The edit stays begun. */
void gbi_matrix_undo(Memory *memory, Matrix *matrix);
/* A log keeps edits for later undos. Recalling one makes it the last edit again. */
gb_status gbi_matrix_reserve_log(Memory *memory, const Matrix *matrix, Stack *log);
void gbi_matrix_log(const Matrix *matrix, Stack *log);
void gbi_matrix_recall(Matrix *matrix, Stack *log);

static inline void set_sources(const Matrix *matrix, Span span, int source)
{
    for (int k = span.start; k < span.start + span.len; k++)
        matrix->pool.source[k] = source;
}

static inline Columns matrix_columns(const Matrix *matrix)
{
    const Pool *pool = &matrix->pool;
    const int *source = pool->size == matrix->now.nonzeros ? pool->source : NULL;
    return (Columns){matrix->now.n, matrix->now.nonzeros, matrix->span, pool->index, pool->value, source};
}

static inline gb_status refuse(const char **error, gb_status status, const char *cause)
{
    *error = cause;
    return status;
}

#endif

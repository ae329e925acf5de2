/* Sparse Gaussian factorization A = F V with the pivots, the rounding and the stored order of GLPK 5.0:
 * singletons, then Markowitz's rule with a threshold by rows, then a dense finish with complete pivoting.
 *
 * Ties are broken by the order of lists, so that order is part of the method. A column starts in the caller's
 * order, and a row in descending column number. To swap-delete an entry is to overwrite it with the last.
 * Everything counts from 0. */
#ifndef GBI_SGF_H
#define GBI_SGF_H

#include "../base/lists.h"
#include "../base/pool.h"
#include "../base/progress.h"
#include "../base/sparse.h"

typedef struct {
    double pivot_tol; /* the least size of a pivot relative to its active row */
    int search_limit; /* pivot candidates */
    bool suhl;        /* park a column without an acceptable pivot (Suhl and Suhl 1990) */
    double drop_tol;  /* smaller results of the sparse elimination are dropped */
} SgfControls;

/* The rows or the columns of the matrix. */
typedef struct {
    int *at, *position; /* the line at each position of the pivot sequence, and the inverse */
    Span *span;         /* each line's list in the pool; columns have no values */
    int *room;
    Pool pool;
    Neighbours *bucket; /* the active lines by length; item n + length heads a list */
} Lines;

/* Starts as all zero but for memory. */
typedef struct {
    Memory *memory;
    SgfControls controls;
    Progress progress;

    /* The result. A row that has been pivoted on is that row of V, without its pivot. */
    int n, step; /* the order, and the pivots found */
    Lines rows, columns;
    double *pivot; /* by row */
    Span *lower;   /* by pivot row: that column of F, in multipliers */
    Pool multipliers;

    long long active_nonzeros;
    double *largest;  /* by active row: its largest magnitude */
    bool *parked;     /* by column: it is active, but in no bucket */
    double *work;     /* by column: the pivot row, and otherwise zero */
    bool *crossed;    /* by column: the pivot row has an entry there */
    int *seen, visit; /* by column: the last visit to a row with an entry there */
    int *list;        /* work */
    Arena arena, dense_arena;
} Sgf;

/* Where a singleton has lost its only entry, GLPK names no step. */
enum { SGF_LOST_SINGLETON = -2 };

/* Factorizes a, with or without the search for singletons. After GB_SINGULAR, step has found no pivot or is
 * SGF_LOST_SINGLETON. */
gb_status gbi_sgf_factorize(Sgf *sgf, const Columns *a, bool singletons);
void gbi_sgf_release(Sgf *sgf);

/* The stages, each in a file of its own. */

/* Pivots on the singletons of a, whose rows are loaded. The other rows lose their entries in those columns.
 */
gb_status gbi_sgf_singletons(Sgf *sgf, const Columns *a);
/* Chooses the next pivot. False if there is none. */
bool gbi_sgf_search(Sgf *sgf, int *p, int *q);
/* One step of the sparse elimination, on row p and column q. */
gb_status gbi_sgf_eliminate(Sgf *sgf, int p, int q);
/* All the remaining steps. */
gb_status gbi_sgf_finish_dense(Sgf *sgf);

static inline Sparse row_of(const Sgf *sgf, int i)
{
    Span span = sgf->rows.span[i];
    return (Sparse){span.len, sgf->rows.pool.index + span.start, sgf->rows.pool.value + span.start};
}

static inline Sparse multipliers_of(const Sgf *sgf, int p)
{
    Span span = sgf->lower[p];
    return (Sparse){span.len, sgf->multipliers.index + span.start, sgf->multipliers.value + span.start};
}

/* Exchanges a line with the one at the given position. */
static inline void place_line(Lines *lines, int line, int position)
{
    int other = lines->at[position], vacated = lines->position[line];
    lines->at[vacated] = other;
    lines->position[other] = vacated;
    lines->at[position] = line;
    lines->position[line] = position;
}

/* Puts a line at the front of its bucket. */
static inline void enter_bucket(Lines *lines, int n, int line)
{
    list_insert(lines->bucket, line, n + lines->span[line].len);
}

/* The place in the pool of an entry that the line has. */
static inline int find_entry(const Lines *lines, int line, int index)
{
    int e = lines->span[line].start;
    while (lines->pool.index[e] != index)
        e++;
    return e;
}

/* Swap-deletes entry (i, j) from its row, and returns it. */
static inline double take_from_row(Sgf *sgf, int i, int j)
{
    Lines *rows = &sgf->rows;
    int e = find_entry(rows, i, j), last = rows->span[i].start + --rows->span[i].len;
    double value = rows->pool.value[e];
    rows->pool.index[e] = rows->pool.index[last];
    rows->pool.value[e] = rows->pool.value[last];
    return value;
}

/* Appends an entry to the vector at the end of a pool, which has room for it. */
static inline void append_entry(Pool *pool, Span *span, int index, double value)
{
    pool->index[pool->size] = index;
    pool->value[pool->size++] = value;
    span->len++;
}

#endif

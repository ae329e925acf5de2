/* Right-looking Gaussian elimination on a sparse matrix: its state, and its steps in the order in which they
 * run.
 *
 * The steps write the columns of L and of U. Until the end, the entries of L name rows, since those have no
 * node yet. */
#ifndef GBI_ELIMINATION_H
#define GBI_ELIMINATION_H

#include "../dense/dense_lu.h"
#include "../lu/lu.h"
#include "active.h"

typedef struct {
    Memory *memory;
    Progress progress;
    double pivot_tol; /* the least size of a pivot relative to the rest of its column */
    int search_limit; /* rows and columns with an acceptable pivot that one search looks at */
    bool strict;      /* stability before sparsity: complete pivoting in the dense phase */

    Columns a;
    Lu *lu;
    int steps;      /* pivots so far */
    int singletons; /* the first of them; the rest of the matrix is the nucleus */
    int round;      /* see SUSPECT */

    Active active;
    Pool nucleus_upper; /* entries of U in the nucleus: source is the active column, index the node */
    Pool suspects;      /* the nodes whose pivots are suspect */
    Arena arena;        /* scratch of one phase at a time */
} Elimination;

typedef struct {
    int row, column; /* in the active matrix */
    long long cost;  /* Markowitz's count: the entries that its step updates */
} Pivot;

/* Pivots on column singletons, then on row singletons. Neither changes any other entry. */
gb_status gbi_peel_singletons(Elimination *e, const Columns *a, Lu *lu);
/* Makes what is left the active matrix, so far without its entries. With set_aside, its long columns will
 * stay out of the steps. */
gb_status gbi_start_nucleus(Elimination *e, bool set_aside);
/* Gives it its columns, which is enough for fronts, or all that Markowitz's rule needs. */
gb_status gbi_load_columns(Elimination *e, bool to_change);
gb_status gbi_load_nucleus(Elimination *e);
/* For changeable columns. The first gives each row the number of its column, and makes the pattern symmetric
 * if it nearly is. Only then the second takes the cheap pivots on the diagonal. */
gb_status gbi_symmetrize(Elimination *e);
gb_status gbi_diagonal_steps(Elimination *e);
/* Sets *would if many more columns could pivot in row mate[j], or j if mate is NULL, with each row divided by
 * its largest entry. */
gb_status gbi_row_scales_would_help(Elimination *e, const int *mate, double tol, bool *would);
/* By Markowitz's rule. False once the active matrix is dense, or has no pivot left. */
bool gbi_find_pivot(Elimination *e, Pivot *pivot);
gb_status gbi_pivot_step(Elimination *e, Pivot pivot);
/* Ends the steps: brings the long columns up to date, and makes them active. */
gb_status gbi_wake_long_columns(Elimination *e);
/* Records, as sparse vectors, the factors of a dense matrix whose rows and columns are named as in the active
 * one. */
gb_status gbi_record_dense_pivots(Elimination *e, const DenseLu *dense);
/* Gives each column that cancelled to zero a rounding error as its pivot. */
void gbi_complete_with_noise(Elimination *e);
/* Puts ones in the place of missing pivots, and leaves the columns of L and U in the order of the nodes. */
gb_status gbi_finish_elimination(Elimination *e);
void gbi_elimination_release(Elimination *e);

/* Adds to the cost of the factorization, and looks for a reason to stop. */
static inline gb_status spend(Elimination *e, double cost)
{
    if ((long long)e->lu->L.columns.vectors.pool.size + e->nucleus_upper.size > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    return advance(&e->progress, cost);
}

static inline void rename_all(int count, int *index, const int *name)
{
    for (int k = 0; k < count; k++)
        index[k] = name[index[k]];
}

/* The active row that goes with active column j: that of the same name, or what the pivots off the diagonal
 * have left in its place. */
static inline int mate_of(const Elimination *e, int j)
{
    const Lu *lu = e->lu;
    int i = e->active.column_name[j];
    while (lu->rows.node[i] >= 0)
        i = lu->columns.owner[lu->rows.node[i]];
    return ~lu->rows.node[i];
}

/* Makes the next node, whose column of L is what L's pool gained from lower_start on. */
static inline int record_pivot(Elimination *e, int row, int column, Scalar pivot, int lower_start)
{
    Lu *lu = e->lu;
    int node = e->steps++;
    side_assign(&lu->rows, row, node, 1.0);
    side_assign(&lu->columns, column, node, 1.0 / pivot);
    lu->L.columns.vectors.span[node] = (Span){lower_start, lu->L.columns.vectors.pool.size - lower_start};
    return node;
}

/* The same for row i and column j of the active matrix. */
static inline void record_active_pivot(Elimination *e, int i, int j, Scalar pivot, int lower_start)
{
    Active *active = &e->active;
    int node = record_pivot(e, active->row_name[i], active->column_name[j], pivot, lower_start);
    if (!(size_of(pivot) >= SUSPECT * active->column[j].first_largest))
        e->suspects.index[e->suspects.size++] = node;
}

#endif

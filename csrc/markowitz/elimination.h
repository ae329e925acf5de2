/* The state of one Gaussian elimination, and its phases in the order in which they run.
 *
 * The phases write the rising vectors of L and the falling vectors of U. Until the end, the entries of L
 * name rows, since those have no node yet. */
#ifndef GBI_ELIMINATION_H
#define GBI_ELIMINATION_H

#include "../lu/lu.h"
#include "../multifrontal/fronts.h"
#include "active.h"

typedef struct {
    double pivot_tol; /* the least size of a pivot relative to the rest of its column */
    int search_limit; /* rows and columns with an acceptable pivot that one search looks at */
    bool block_triangular;
    bool well_scaled; /* known not to need equilibration */
    ScaleChoice scales;
    bool trusting; /* keep lost pivots, and give those that cancelled to zero a rounding error */
    int (*interrupt)(void *context);
    void *interrupt_context;
} Pivoting;

/* What an elimination may do about fronts. The frontal phase moves this on to what should follow if its
 * choice fails. */
typedef enum { FRONTS_ANY, FRONTS_BY_SIZE, FRONTS_FORCED, FRONTS_BARRED } FrontalChoice;

typedef struct {
    Memory *memory;
    Pivoting pivoting;
    bool strict;      /* a second attempt after too much growth: stability before sparsity */
    bool sparse_only; /* leave no dense block in the factors */
    bool set_aside;   /* long columns wait for the dense phase */
    bool unscaled;    /* the rows are as the user gave them */
    /* A pivot in a long row makes other rows long, and so on, which takes quadratic space. If this count of
     * such pivots is positive and runs out, the elimination asks for row scales. */
    int heavy_pivots_left;
    bool wants_row_scales; /* why it gave up with GB_TOO_LARGE */
    FrontalChoice frontal;
    bool in_fronts;
    double allowance; /* the cost beyond which Markowitz's rule gives way to the fronts that were planned */
    Columns a;
    Lu *lu;
    int steps;        /* pivots so far */
    int singletons;   /* the first of them */
    double next_poll; /* the cost at which to look for an interrupt */

    Active active;
    Fronts fronts;
    Pool nucleus_upper; /* entries of U in the nucleus: source is the active column, index the node */
    Pool suspects;      /* nodes; see SUSPECT */

    Arena arena; /* scratch of the singletons, then of the dense phase */
} Elimination;

/* A pivot below SUSPECT times the largest entry that its column had may be rounding noise. Such columns
 * are put off, in rounds with a falling floor, so that noise comes after all true pivots. Those taken in
 * the end are listed in suspects, to be judged by cancellation.c. */
#define SUSPECT 1e-7
enum { ROUNDS = 4 };
static inline double round_floor(int round)
{
    return (const double[ROUNDS]){SUSPECT, 1e-10, 1e-13, 0.0}[round];
}

/* From this many bytes on, scratch is given back as soon as it is done with, to lower the peak. */
#define LARGE_SCRATCH ((size_t)1 << 25)

/* Pivots on column singletons, then on row singletons. Neither changes any other entry. */
gb_status gbi_peel_singletons(Elimination *e);
/* Eliminates what is left, the nucleus, while it is sparse. Gives up with GB_TOO_LARGE beyond its allowance.
 */
gb_status gbi_markowitz(Elimination *e);
/* Takes over from that when its steps become large, if the pattern suits; see fronts.h. It then sets
 * in_fronts, and gives up with GB_TOO_LARGE if too many variables have to wait. Or it only sets an allowance.
 */
gb_status gbi_frontal_phase(Elimination *e, Pairing pairing);
/* Eliminates the rest as a dense matrix. */
gb_status gbi_dense_phase(Elimination *e);

/* All phases. Leaves the columns of factors with *rank true pivots, some perhaps suspect; ones follow them.
 */
gb_status gbi_eliminate(Elimination *e, const Columns *a, Lu *lu, int *rank);
void gbi_elimination_release(Elimination *e);

/* Adds to the cost of the factorization, and now and then looks for a reason to stop. */
static inline gb_status spend(Elimination *e, double cost)
{
    const double poll_interval = 1e7;
    if ((e->lu->cost += cost) < e->next_poll)
        return GB_OK;
    e->next_poll = e->lu->cost + poll_interval;
    if ((long long)e->lu->L.columns.vectors.pool.size + e->nucleus_upper.size > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    return e->pivoting.interrupt && e->pivoting.interrupt(e->pivoting.interrupt_context) ? GB_INTERRUPTED
                                                                                         : GB_OK;
}

static inline gb_status ask_for_row_scales(Elimination *e)
{
    e->wants_row_scales = true;
    return GB_TOO_LARGE;
}

/* Makes the next node, whose column of L is what L's pool gained from lower_start on. */
static inline int record_pivot(Elimination *e, int row, int column, double pivot, int lower_start)
{
    Lu *lu = e->lu;
    int node = e->steps++;
    side_assign(&lu->rows, row, node, 1.0);
    side_assign(&lu->columns, column, node, 1.0 / pivot);
    lu->L.columns.vectors.span[node] = (Span){lower_start, lu->L.columns.vectors.pool.size - lower_start};
    return node;
}

/* The same for row i and column j of the active matrix. */
static inline void record_active_pivot(Elimination *e, int i, int j, double pivot, int lower_start)
{
    Active *active = &e->active;
    int node = record_pivot(e, active->row_name[i], active->column_name[j], pivot, lower_start);
    if (!(fabs(pivot) >= SUSPECT * active->column[j].first_largest))
        e->suspects.index[e->suspects.size++] = node;
}

#endif

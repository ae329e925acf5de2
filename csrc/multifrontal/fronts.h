/* The multifrontal method (Duff and Reid 1983, 1984), for an active matrix with much fill ahead.
 *
 * Each active column is paired with a row, and the two are a variable, which has the column's number. The
 * variables are ordered once, and eliminated in small dense matrices, the fronts, along an assembly tree. A
 * front is the sum of the entries of its own variables and of the contribution blocks of its children. A
 * variable that gets no sound pivot there is delayed to the parent. The variables of the root go to the dense
 * phase. */
#ifndef GBI_FRONTS_H
#define GBI_FRONTS_H

#include "../markowitz/elimination.h"
#include "../order/minimum_fill.h"
#include "tuning.h"

/* A band and a nearly symmetric pattern are paired along the diagonal, and any other by its large entries. */
typedef enum { NARROW_BAND, WIDE_BAND, ALONG_DIAGONAL, BY_SIZE } Pairing;

typedef struct {
    int first, pivots; /* its own variables, in the sequence */
    int border;        /* as planned */
    int children, entries;
} Front;

/* The Schur complement that a front leaves: a square matrix by columns, with the delayed pivots first. */
typedef struct {
    int order, delayed;
    int variables; /* its start in the pool of them */
    int ld;
    size_t entries;         /* its start on the stack, in bytes */
    const Scalar *in_place; /* or, if its parent comes next, where it lies in its front */
} ContributionBlock;

typedef struct {
    int row, column; /* in the active matrix */
    double scale;    /* see DenseLu */
} Variable;

typedef struct {
    int row, column; /* as positions in the sequence */
    Scalar value;
} Entry;

typedef struct {
    int order;     /* of the active matrix */
    int *mate;     /* by variable: its row */
    int *variable; /* by row */
    Pairing pairing;
    double symmetry; /* the share of a sample of the entries that has a mirror image, or 0 if unknown */
    Ordering ordering;

    Front *front; /* each after its children, and then the root */
    int count;
    int *sequence;
    int *position; /* by variable: its place in the sequence */
    int root;      /* the variables there */
    /* If no variable is delayed: the cost of all fronts and of the root, and the entries that fronts give L.
     */
    double cost;
    long long entries;
    int widest;       /* the largest order of a front */
    double cost_left; /* of what the phase may spend */

    ContributionBlock *contribution; /* a stack */
    int contributions;
    Pool variables;
    Stack stack;
    DenseBlock spare; /* fronts take turns between this and the block of the factors */

    /* The entries that are yet to be assembled, by front. They lie in the room for the panels, ahead of
     * those, and these are their bounds there in bytes. */
    size_t next_entry, entries_end;

    Variable *at; /* by position */
    int *place;   /* by position: where it is in the front at hand, or -1 */
    int *listed;  /* the positions in that front */
    int *row, *column;
    Span *spans; /* by variable: scratch */
    Scalar *trial;
    double *sizes; /* by row or variable: scratch */
    Arena arena;
} Fronts;

typedef struct {
    bool has_diagonal;      /* enough columns have an entry there */
    bool has_short_columns; /* an eighth of them promise cheap steps on the diagonal */
} Glance;

/* These look at a sample, and cost little. The first needs only the names of the active columns. */
Glance gbi_glance(const Elimination *e);
bool gbi_is_nearly_symmetric(const Elimination *e);
bool gbi_may_be_band(const Columns *a, Pairing pairing);
/* Pairs rows and columns, and sets *paired, unless the pattern does not suit that pairing. */
gb_status gbi_pair(Elimination *e, Fronts *fronts, Pairing pairing, bool *paired);
/* Whether the block triangular form would have far less fill. */
gb_status gbi_is_reducible(Elimination *e, Fronts *fronts, bool *reducible);
/* Orders the variables and builds the assembly tree. Sets *planned, unless the factors would be too large. */
gb_status gbi_analyze(Elimination *e, Fronts *fronts, bool *planned);
/* Eliminates all fronts but the root. Sets *finished, unless delayed pivots take it far beyond the plan. */
gb_status gbi_eliminate_fronts(Elimination *e, Fronts *fronts, bool *finished);
/* Makes the matrix of the root, in the block of the factors. */
gb_status gbi_assemble_root(Elimination *e, Fronts *fronts, DenseLu *dense);
void gbi_fronts_release(Memory *memory, Fronts *fronts);

/* A pivot that is delayed enlarges every front on its way. So while entries hardly grow, fronts along the
 * diagonal ask less of one than Markowitz's rule does, which can just take another. After much growth they
 * ask more. */
static inline double front_threshold(const Elimination *e, const Fronts *fronts)
{
    double growth = e->active.growth, tol = e->pivot_tol;
    return growth > HIGH_GROWTH                                ? sqrt(tol)
           : growth > LOW_GROWTH || fronts->pairing == BY_SIZE ? tol
                                                               : tol * tol;
}

/* In about a cycle each. */
static inline double front_cost(double pivots, double border)
{
    double order = pivots + border;
    return 300.0 + 60.0 * pivots + 2.0 * border * border +
           (order * order * order - border * border * border) * 0.07 + 5.0 * pivots * (order + border);
}

#endif

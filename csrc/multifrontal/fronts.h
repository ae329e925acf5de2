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

/* A nearly symmetric pattern is paired along its diagonal, and any other by its large entries. */
typedef enum { ALONG_DIAGONAL, BY_SIZE } Pairing;

typedef struct {
    int first, pivots; /* its own variables, in the sequence */
    int children;
} Front;

/* The Schur complement that a front leaves: a square matrix by columns, with the delayed pivots first. */
typedef struct {
    int order, delayed;
    int variables;  /* its start in the pool of them */
    size_t entries; /* its start on the stack */
} ContributionBlock;

typedef struct {
    int order;     /* of the active matrix */
    int *mate;     /* by variable: its row */
    int *variable; /* by row */
    Ordering ordering;

    Front *front; /* each after its children */
    int count;
    int *sequence;
    int *position; /* by variable: its place in the sequence, or INT_MAX in the root */
    int root;      /* the variables there */
    /* If no variable is delayed: the cost of all fronts and of the root, and the entries that fronts give L.
     */
    double cost;
    long long entries;
    double cost_left; /* of what the phase may spend */

    ContributionBlock *contribution; /* a stack */
    int contributions;
    Pool variables;
    Scalar *stack;
    size_t stack_size, stack_capacity;

    Span *row_span; /* by variable: the entries of its row in the columns of later fronts */
    Pool row_entries;
    int *place; /* by variable: where it is in the front at hand, or -1 */
    int *row, *column, *relative;
    Scalar *trial;
    double *sizes; /* by row or variable: scratch */
    Arena arena;
} Fronts;

/* Pairs rows and columns, and sets *paired, unless the pattern does not suit that pairing. */
gb_status gbi_pair(Elimination *e, Fronts *fronts, Pairing pairing, bool *paired);
/* Whether many more variables could pivot on their own entry if each row were divided by its largest. */
bool gbi_row_scales_would_help(const Elimination *e, Fronts *fronts);
/* Orders the variables and builds the assembly tree. Sets *planned, unless the factors would be too large. */
gb_status gbi_analyze(Elimination *e, Fronts *fronts, bool *planned);
/* Eliminates all fronts but the root. Sets *finished, unless delayed pivots take it far beyond the plan. */
gb_status gbi_eliminate_fronts(Elimination *e, Fronts *fronts, bool *finished);
/* Adds the contribution blocks that are left to the matrix of the root, whose rows and columns are paired. */
void gbi_add_contributions(Fronts *fronts, DenseLu *dense);
void gbi_fronts_release(Memory *memory, Fronts *fronts);

/* In about a cycle each. */
static inline double front_cost(double pivots, double border)
{
    double order = pivots + border;
    return 400.0 + 100.0 * pivots + 3.0 * border * border +
           (order * order * order - border * border * border) / 15.0 + 3.0 * pivots * (order + border);
}

#endif

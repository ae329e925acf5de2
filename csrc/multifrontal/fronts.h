/* The frontal phase, for an active matrix with much fill ahead (Duff and Reid 1984).
 *
 * Each active column is paired with a row, and the two are a variable, which has the column's number. The
 * variables are ordered once, and eliminated in small dense matrices, the fronts. A front is the sum of the
 * entries of its own variables and of what its children left. A variable that gets no sound pivot there waits
 * for the parent. The variables on top of the tree are in no front: they go to the dense phase. */
#ifndef GBI_FRONTS_H
#define GBI_FRONTS_H

#include "../order/minimum_fill.h"

/* A nearly symmetric pattern is paired along its diagonal, and any other by its large entries. They are tried
 * in this order. */
typedef enum { ALONG_DIAGONAL, BY_SIZE, NO_PAIRING } Pairing;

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
    double *stack;
    size_t stack_size, stack_capacity;

    Span *row_span; /* by variable: the entries of its row in the columns of later fronts */
    Pool row_entries;
    int *place; /* by variable: where it is in the front at hand, or -1 */
    int *row, *column, *relative;
    double *trial;
    Arena arena;
} Fronts;

void gbi_fronts_release(Memory *memory, Fronts *fronts);

/* In about a cycle each. */
static inline double front_cost(double pivots, double border)
{
    double order = pivots + border;
    return 400.0 + 100.0 * pivots + 3.0 * border * border +
           (order * order * order - border * border * border) / 15.0 + 3.0 * pivots * (order + border);
}

#endif

/* Factorizes new values in an old pattern with the old pivots, and with no symbolic work.
 *
 * The values of L and U lie in numbered slots. The pivots at the bottom of the elimination tree have short
 * rows and columns, and loops over those would spend their time on branches. So their operations are
 * recorded, and run level by level, with pivots of one shape together (Gustavson, Liniger and Willoughby
 * 1970). The other pivots form supernodes, which are dense panels, and are eliminated left-looking (Demmel,
 * Eisenstat, Gilbert, Li and Liu 1999). */
#ifndef GBI_PLAN_H
#define GBI_PLAN_H

#include "../base/progress.h"
#include "../base/stack.h"
#include "../lu/lu.h"
#include "tuning.h"

/* Rows and columns by node. */
typedef struct {
    int *row, *column; /* by node */
    int *row_node;     /* by row */
    Scalar *row_scale; /* by row */
    int block_start;   /* the nodes from here on form the dense block */
    ScaleKind scaling;
    int blocks;
    double cost; /* of the factorization that chose them */
} PivotOrder;

/* The structure of L + U by columns, in nodes, with rising indices. */
typedef struct {
    int *start;    /* by node, and one more */
    int *diagonal; /* by node: the place of its pivot */
    int *row_len;  /* by node: the entries of its row of U, without the pivot */
    Pool entries;
} Pattern;

/* The record is a list of numbers. Each pivot with a column of L begins with these. Then, for each strip of
 * that column and each entry of its row of U, come the slot of that entry and the slots that it updates. */
enum { PIVOT_SLOT, LOWER_START, LOWER_LEN, UPPER_LEN, RECORD_HEAD };

/* A supernode, stored by rows: those of U above it, its own, and those of L below. */
typedef struct {
    int first, width; /* its nodes */
    int slot, ld;
    int rows;   /* the start of their nodes in panel_rows */
    int above;  /* the number of the first kind */
    int height; /* of all */
    int updates_end;
} Panel;

/* The last `depth` columns of an earlier supernode update a panel. Their rows of U are at `position` in it.
 */
typedef struct {
    int slot, ld; /* the first pivot of those columns */
    int depth, position;
    int rows, count; /* the rows below them: the start of their nodes in panel_rows, and their number */
} Update;

/* Starts as all zero. */
typedef struct {
    unsigned number; /* 0 if there is no plan */
    int n, entries;  /* of A */
    int *start, *index;
    int *source; /* by entry of A: its column plus one */
    int *place;  /* by entry of A: its slot */
    bool duplicates;
    double *column_size;  /* the largest entry of each scaled column of the first A */
    Scalar *start_vector; /* random, in units of those */
    Scalar *random_side;  /* random, in units of the scaled rows */

    PivotOrder pivots;
    Pattern pattern;
    int *pivot_slot;    /* by node */
    Pool upper;         /* the slots of the entries of U outside the dense block, by columns */
    int lower;          /* the number of those of L */
    bool is_triangular; /* there are no products at all */

    double largest_product; /* of an entry of L and one of U, in the last factors */

    int slots, recorded, panels;
    int *record;
    Panel *panel;
    Pool panel_rows;
    Stack updates;

    Scalar *slot, *scattered; /* the second by node */
    int *position;            /* by node: its row in the panel at hand */
    Arena arena, schedule_arena;
} Plan;

/* plan.c. Plans for the pattern of a, which is valid, and the pivots of factors of the same order without
 * updates. Leaves plan->number at 0 if there would be too much fill. */
gb_status gbi_plan_make(Memory *memory, Progress *progress, Plan *plan, unsigned number, Compressed a,
                        const Lu *lu);
bool gbi_plan_fits(const Plan *plan, Compressed a);
void gbi_plan_release(Memory *memory, Plan *plan);

/* numeric.c. Makes the columns of the factors for finite values, whose largest size is given. Sets *sound
 * unless the pivots have gone stale. */
gb_status gbi_refactor(Memory *memory, Progress *progress, Plan *plan, const Scalar *value, double largest,
                       double pivot_tol, Lu *lu, bool *sound);

/* The steps of gbi_plan_make, in symbolic.c and schedule.c. Each sets *done unless a size passes its limit.
 */
gb_status gbi_find_pattern(Memory *memory, Progress *progress, Plan *plan, long long limit, bool *done);
gb_status gbi_schedule(Memory *memory, Plan *plan, bool *done);

static inline int column_len(const Pattern *pattern, int node)
{
    return pattern->start[node + 1] - pattern->diagonal[node] - 1;
}

#endif

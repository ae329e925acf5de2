/* A rank-revealing LU factorization of an m by n matrix, by threshold rook pivoting.
 *
 * A pivot is large in both its row and its column, which bounds the entries of the unit triangles L and U.
 * That does not bound their inverses: a bidiagonal matrix can be singular to rounding with no small pivot. So
 * each row has a weight, the estimated length of its row of inv(L), and each column that of its column of
 * inv(U). Heavy lines are deferred, as in Bollhoefer's inverse-based pivoting. A pivot over its two weights
 * then estimates the singular value that it adds, and is refused if that is negligible.
 *
 * Rows and columns are treated alike, as lines: row i is line i, and column j is line m + j. Each line has
 * its own copy of its entries in the Schur complement, indexed by the lines that cross it. The two copies of
 * an entry may differ by rounding. */
#ifndef GBI_ROOK_H
#define GBI_ROOK_H

#include "../base/lists.h"
#include "../base/pool.h"
#include "../base/progress.h"
#include "../base/sparse.h"
#include "tuning.h"

typedef enum { ROWS, COLUMNS } Side;

typedef struct {
    int start, len, room; /* in the pool */
    int count;            /* its entries in active lines; a bound if it is untidy */
    double largest;       /* a bound if it is untidy */
    /* If not 0, it may hold duplicates, which add up, and entries of lines that have left. Counts the changes
     * and the searches since it was tidy. */
    int untidy;
} Line;

/* What a pass over a line needs to know of each line that crosses it. */
typedef struct {
    Scalar value; /* its entry in the vector at work, or zero */
    int mark;
    int active; /* 0 once it has a pivot or has been found dependent */
} Crossing;

/* The inverse of a triangle times random vectors, less the identity's part. */
typedef struct {
    Scalar sample[PROBES];
} Probe;

/* The inverse of the pivots' block is a sum with a term of rank one for each pivot. */
typedef struct {
    double largest, squares;       /* of the norms of the terms */
    Scalar sample[PROBES][PROBES]; /* the sum between random vectors */
} InverseSize;

typedef struct {
    Memory memory;
    Progress progress;
    int m, n;
    double norm, negligible,
        drop;        /* the largest singular value; one that counts as zero; an entry that does */
    double scale[2]; /* a power of two for A, in two factors, since one may be out of range */
    double weight_limit;
    uint64_t random;

    Line *line;
    Crossing *crossing;
    Probe *probe;
    Pool entries;
    int active[2]; /* how many rows and columns */
    /* By count, from item m + n on. An active line is in no list if it had no pivot to offer when last seen.
     */
    Neighbours *by_count;
    int *held_index; /* scratch for a row and a column */
    Scalar *held_value;

    int rank, *pivot[2]; /* by side: the rows and the columns of the pivots, as lines, in order */
    InverseSize inverse;
    /* By side: whether to keep the multipliers of each step, which are a column of L and a row of U. */
    bool keeps[2];
    int *step_start[2];
    Pool multipliers[2];

    unsigned char *delay; /* a line waits while this is above admitted_delay */
    int admitted_delay, restarts;
    bool abandoned; /* the elimination has to start again */
    Arena arena, dense_arena;
} Rook;

typedef struct {
    int row, column; /* as lines; row is -1 for none */
    double cost;     /* Markowitz's */
} Candidate;

GBI_INLINE Scalar scaled(const Rook *rook, Scalar entry)
{
    return entry * rook->scale[0] * rook->scale[1];
}

GBI_INLINE Sparse entries_of(const Rook *rook, int t)
{
    const Line *line = &rook->line[t];
    return (Sparse){line->len, rook->entries.index + line->start, rook->entries.value + line->start};
}

GBI_INLINE int pivot_line(const Rook *rook, Side side, int k)
{
    return rook->pivot[side][k];
}

/* Of step k, indexed by the lines of this side. */
GBI_INLINE Sparse multipliers_of(const Rook *rook, Side side, int k)
{
    const Pool *pool = &rook->multipliers[side];
    const int *start = rook->step_start[side] + k;
    return (Sparse){start[1] - start[0], pool->index + start[0], pool->value + start[0]};
}

GBI_INLINE double squared_weight(const Rook *rook, int t)
{
    double sum = 0.0;
    for (int p = 0; p < PROBES; p++)
        sum += square_of(rook->probe[t].sample[p]);
    return 1.0 + sum / PROBES;
}

GBI_INLINE bool is_deferred(const Rook *rook, int t)
{
    return rook->delay[t] > rook->admitted_delay ||
           squared_weight(rook, t) > rook->weight_limit * rook->weight_limit;
}

/* Follows line t -= multiplier * (the pivot's line). */
GBI_INLINE void update_probe(Rook *rook, int t, Scalar multiplier, Probe of_pivot)
{
    for (int p = 0; p < PROBES; p++)
        rook->probe[t].sample[p] -= multiplier * of_pivot.sample[p];
}

GBI_INLINE void list_line(Rook *rook, int t)
{
    int most = max_int(rook->m, rook->n);
    list_move(rook->by_count, t, rook->m + rook->n + min_int(rook->line[t].count, most));
}

/* lines.c */

/* Takes the matrix, scaled by a power of two. Its start has been checked. */
gb_status gbi_rook_load(Rook *rook, const int *start, const int *index, const Scalar *value, double tol);
/* Makes the entries, the count and the largest of a line exact. */
void gbi_rook_tidy(Rook *rook, int t);
/* Subtracts (factors[t] / pivot) v from each line t in factors. */
gb_status gbi_rook_update(Rook *rook, Sparse factors, Scalar pivot, Sparse v, Probe of_pivot);

/* pivots.c */

void gbi_rook_deactivate(Rook *rook, int t);
/* For a rook pivot in lines a and b, which have these entries: -1 if it adds to the rank, and is now
 * recorded, or else the line that is dependent. */
int gbi_rook_judge(Rook *rook, int a, int b, Scalar pivot, Sparse in_a, Sparse in_b);
/* Uniform, with mean 0 and variance 1. */
double gbi_rook_random(Rook *rook);
/* The probes of the two lines that have just got their pivot, with the identity's part. */
void gbi_rook_pivot_probes(Rook *rook, int a, int b, Scalar pivot, Probe *of_a, Probe *of_b);
/* An estimate of the largest singular value of A over the least of the pivots' block. */
double gbi_rook_condition(const Rook *rook);
/* Keeps the multipliers of the last step from line t of its pivot, whose entries are v. */
gb_status gbi_rook_keep(Rook *rook, int t, Sparse v, Scalar pivot);

/* deferral.c: lets more lines have pivots, or else abandons the elimination and returns false. */
bool gbi_rook_relax(Rook *rook);

/* The phases, each in its own file. The first ends with the second. */
gb_status gbi_rook_sparse_phase(Rook *rook);
gb_status gbi_rook_dense_phase(Rook *rook);
/* The columns of [-inv(U1) U2; I], with the rows in the order of A's columns. Leaves basis as it is
 * if that takes more entries than the limit. */
gb_status gbi_rook_null_space(Rook *rook, int limit, gb_matrix *basis);

#endif

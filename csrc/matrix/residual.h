/* The backward errors of a solution, at the cost of its non-zeros. */
#ifndef GBI_RESIDUAL_H
#define GBI_RESIDUAL_H

#include "../base/pair.h"
#include "matrix.h"

/* A x = b or A' x = b. A dense b or x has no index; x->value has an entry for each column either way. */
typedef struct {
    gb_trans trans;
    Sparse b;
    gb_vector *x;
} System;

typedef struct {
    double normwise;      /* max |r| / max (|A| |x| + |b|); infinite after an overflow */
    double componentwise; /* max of |r| / (|A| |x| + |b|) (Oettli and Prager 1964) */
} BackwardError;

/* Starts as all zero. */
typedef struct {
    /* The equations that were evaluated last: those in the list, or the first count if that is NULL. */
    const int *list;
    int count;
    Tally *tally;      /* by equation: b - A x, and |b| + |A| |x| */
    double least_size; /* added to each size, against underflow */

    Scalar *error; /* scratch */
    int *equations;
    bool *listed; /* all false between calls */

    gb_vector r; /* b - A x in the equations that miss by more than rounding */
    gb_vector correction;
    Arena arena;
} Residual;

/* Makes room for the order of the matrix. */
gb_status gbi_residual_reserve(Memory *memory, Residual *residual, const Matrix *matrix);
/* longest is what has_long_sums takes. */
gb_status gbi_residual(Memory *memory, Residual *residual, Matrix *matrix, System system, int longest,
                       BackwardError *error);
/* Sets r from the last residual. */
void gbi_list_misses(Residual *residual);

/* residual_lanes.c. The same for up to LANES dense systems at once, without compensation. */
enum { LANE_SCRATCH = 3 * LANES };
typedef struct {
    gb_trans trans;
    int count;
    const Scalar *b; /* the columns lie n apart */
    Scalar *x;
    size_t ld;
    Scalar *scratch; /* LANE_SCRATCH vectors of length n */
} Systems;

void gbi_residual_lanes(const Matrix *matrix, const Systems *systems, BackwardError *error);
/* Writes the misses of one of them to r, which may lie in the first LANES vectors of the scratch. */
void gbi_lane_misses(const Matrix *matrix, const Systems *systems, int lane, Scalar *r);

/* Whether a residual needs compensation. longest is that of the factors, which mostly spares the count. */
static inline bool has_long_sums(Matrix *matrix, int longest)
{
    return longest > SHORT_SUM && gbi_matrix_longest(matrix) > SHORT_SUM;
}

/* What is added to the size of each equation, against underflow. */
static inline double least_size(const Matrix *matrix, double largest_of_b)
{
    return UNDERFLOWED * largest_of_b + DBL_MIN * larger(matrix->now.largest, 1.0);
}

#endif

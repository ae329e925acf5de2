/* One attempt at an elimination, under one strategy: singletons, Markowitz's rule, fronts, and a dense block.
 */
#ifndef GBI_ATTEMPT_H
#define GBI_ATTEMPT_H

#include "../multifrontal/fronts.h"
#include "tuning.h"

/* Why an attempt gave up. */
typedef enum {
    GROWTH,        /* entries grew too much under Markowitz's rule or in the dense block */
    WEAK_DIAGONAL, /* fronts paired along the diagonal had growth, or fill far beyond the plan */
    WEAK_PAIRS,    /* the same for fronts paired by size */
    UNEQUAL_ROWS,  /* long or large rows draw the pivots, or keep them from the pairs */
    REDUCIBLE,     /* fronts would join the blocks of a block triangular form */
    FINISHED       /* it did not */
} Outcome;

typedef enum {
    DIAGONAL_FRONTS = 1, /* fronts along the diagonal, if the pattern is a band or nearly symmetric */
    PAIRED_FRONTS = 2,   /* fronts on pairs by size */
    STRICT = 4,          /* see Elimination */
    LONG_COLUMNS = 8,    /* update those in each step too, so that their growth is watched */
    /* Not up to the strategy: */
    UNSCALED_ROWS = 16, /* the rows are as the user gave them */
    DAMPED_ROWS = 32,   /* long rows are divided by their length */
    NO_BLOCK = 64,      /* leave no dense block in the factors */
    NOISE_PIVOTS = 128, /* see gbi_complete_with_noise */
    MAY_SPLIT = 256,    /* the block triangular form is on offer */
    FEW_SOLVES = 512    /* the time to factorize counts more than the size of the factors */
} Feature;

/* features is a sum of those. With FINISHED, lu has the columns of factors with *rank true pivots, some
 * perhaps suspect; ones follow them. Markowitz's rule may cost *allowance before fronts on pairs by size are
 * planned. That becomes the allowance for a similar matrix. */
gb_status gbi_attempt(Elimination *e, unsigned features, double *allowance, const Columns *a, Lu *lu,
                      int *rank, Outcome *outcome);

/* dense_phase.c. Eliminates the rest as a dense matrix: the root of the fronts, or if that is NULL the active
 * matrix. */
gb_status gbi_dense_phase(Elimination *e, Fronts *fronts, bool keep_block);

#endif

/* The factorizer: scaling, block triangular form, elimination, and the verdict on singularity. */
#ifndef GBI_FACTORIZE_H
#define GBI_FACTORIZE_H

#include "../markowitz/elimination.h"
#include "block_form.h"
#include "equilibrate.h"

typedef struct {
    double pivot_tol; /* see Elimination */
    int search_limit;
    bool block_triangular;
    bool may_split;   /* take that form all the same if the matrix proves reducible */
    bool well_scaled; /* known not to need equilibration */
    bool moderate;    /* known to have no entry that comes close to overflow or underflow */
    bool given_whole; /* not in a run of updates; the caller adds the rows of the factors when needed */
    ScaleChoice scales;
    bool trusting; /* keep lost pivots, and give those that cancelled to zero a rounding error */
    int (*interrupt)(void *context);
    void *interrupt_context;
} Pivoting;

typedef enum { AUTOMATIC, UNSYMMETRIC, MARKOWITZ, STRICT_PIVOTS, STRICTEST } Strategy;

/* Where a factorization starts, and afterwards what worked. All zero for a matrix of which nothing is known.
 */
typedef struct {
    Strategy strategy;
    bool damped;      /* see ScaleRequest */
    double allowance; /* see gbi_attempt */
} Approach;

/* Scratch that may be kept from one factorization to the next. Starts as all zero. */
typedef struct {
    Pivoting pivoting;
    Approach approach;
    bool reducible; /* the last attempt found the matrix so */
    Scaling scaling;
    BlockForm form;
    Elimination elimination;
    Pool defect, earlier_defect; /* index is a row and source a column without a pivot */
    Pool deflated;               /* the matrix with unit rows and columns in the place of the defect */
    Arena deflated_arena;
} Factorizer;

/* rank.c. With GB_SINGULAR, factorizer->defect tells what is missing. Grows work to fit lu. */
gb_status gbi_factorize(Memory *memory, Factorizer *factorizer, const Columns *a, const Pivoting *pivoting,
                        Approach *approach, Work *work, Lu *lu);
void gbi_factorizer_release(Memory *memory, Factorizer *factorizer);

/* factorize.c. The factors under one choice of scales. GB_SINGULAR either has the rows and columns of the
 * nodes from *rank on without a pivot, or leaves *rank at the order and adds to the defect where it found
 * null vectors. */
gb_status gbi_factorize_once(Factorizer *factorizer, const Columns *a, Work *work, Lu *lu, int *rank);

#endif

/* The factorizer: equilibration, block triangular form, elimination, and the verdict on singularity. */
#ifndef GBI_FACTORIZE_H
#define GBI_FACTORIZE_H

#include "../markowitz/elimination.h"
#include "block_form.h"
#include "equilibrate.h"

/* Scratch that may be kept from one factorization to the next. Starts as all zero. */
typedef struct {
    Scaling scaling;
    BlockForm form;
    Elimination elimination;
    Pool defect, earlier_defect; /* index is a row and source a column without a pivot */
    Pool deflated;               /* the matrix with unit rows and columns in the place of the defect */
    Arena deflated_arena;
} Factorizer;

/* With GB_SINGULAR, factorizer->defect tells what is missing. Grows work to fit lu. */
gb_status gbi_factorize(Memory *memory, Factorizer *factorizer, const Columns *a, const Pivoting *pivoting,
                        Work *work, Lu *lu);
void gbi_factorizer_release(Memory *memory, Factorizer *factorizer);

#endif

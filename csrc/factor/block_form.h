/* Factors of a matrix in block triangular form: only the diagonal blocks are eliminated.
 *
 * The solve (for each block from the last: its L, its U, then the entries above it) is itself a
 * substitution with one upper triangular matrix, if a pivot in a block of order above 1 gets two nodes, one
 * for L and one for U. So the result is an Lu whose lower triangle is empty. */
#ifndef GBI_BLOCK_FORM_H
#define GBI_BLOCK_FORM_H

#include "../lu/lu.h"

typedef struct {
    int n, count;
    int *row_order, *column_order, *start; /* of gbi_find_blocks */
    int *work;
    Span *span; /* the blocks of order above 1, as one block diagonal matrix */
    Pool entries;
    int outside; /* the other entries */
    Lu inner;    /* its factors */
    Arena arena;
} BlockForm;

/* Finds the blocks and makes the view inner of the larger ones. GB_SINGULAR if a has no full matching. */
gb_status gbi_block_form_split(Memory *memory, BlockForm *form, const Columns *a, Columns *inner);
/* The steps of the elimination of inner, block by block and each block in pivot order, where step k pivots in
 * column[k]. The result is the first n entries of form->work. */
const int *gbi_block_form_steps(BlockForm *form, const int *column);
/* Builds the columns of the factors of a from form->inner, which must have no dense block. */
gb_status gbi_block_form_join(Memory *memory, BlockForm *form, const Columns *a, Lu *lu);
void gbi_block_form_release(Memory *memory, BlockForm *form);

#endif

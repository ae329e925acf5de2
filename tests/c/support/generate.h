/* Random regular matrices, with rows and columns in random order. */
#ifndef GENERATE_H
#define GENERATE_H

#include "matrix.h"

typedef enum {
    SHAPE_DIAGONAL,   /* as a slack basis: only singletons */
    SHAPE_TRIANGULAR, /* singletons again, but solves reach far */
    SHAPE_BLOCKS,     /* block triangular, with blocks of order 1 to 12 */
    SHAPE_BANDED,     /* one block with little fill */
    SHAPE_SCATTERED,  /* fills in until a dense block is left */
    SHAPE_DENSE,
    SHAPE_COUNT
} Shape;

extern const char *const shape_names[SHAPE_COUNT];

/* Regular because one entry in each column outweighs the others. */
Matrix dominant_matrix(Shape shape, int n);
/* Clearly regular by the dense reference. Most have no dominant entries, so pivoting matters. */
Matrix regular_matrix(Shape shape, int n);

#endif

/* Block triangular form of a square pattern. */
#ifndef GBI_BLOCKS_H
#define GBI_BLOCKS_H

#include <stddef.h>

#include "../base/sparse.h"

/* The number of ints in the work array. */
#define GBI_BLOCKS_WORK(n) (6 * (size_t)(n))

/* Returns the structural rank of the pattern, whose columns must hold no row twice.
 *
 * At rank n, A(row_order, column_order) is upper block triangular with a zero-free diagonal and
 * irreducible blocks. Block b spans positions block_start[b] to block_start[b + 1] - 1, so block_start
 * needs n + 1 entries. Below rank n there are no blocks, and the orders list the matched pairs first,
 * then the rows and columns left over. */
int gbi_find_blocks(int n, const Span *span, const int *index, int *row_order, int *column_order,
                    int *block_start, int *block_count, int *work);

#endif

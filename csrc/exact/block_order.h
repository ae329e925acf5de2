/* Block triangular form in GLPK 5.0's order: Duff's depth-first matching (1981), then Tarjan's strong
 * components (1972). Both follow the lists as they are given. */
#ifndef GBI_BLOCK_ORDER_H
#define GBI_BLOCK_ORDER_H

#include "../base/progress.h"
#include "../base/sparse.h"

/* The number of ints in the work array. */
#define GBI_BLOCK_ORDER_WORK(n) (5 * (size_t)(n))

/* A(rows, columns) is upper block triangular. Block b spans positions start[b] to start[b + 1] - 1. */
typedef struct {
    int rank, count; /* the structural rank; below the order, there are no blocks */
    int *rows, *columns, *start;
} BlockOrder;

/* Fills order, whose arrays the caller gives, from the pattern of a. It fails only if it is interrupted. */
gb_status gbi_block_order(Progress *progress, const Columns *a, BlockOrder *order, int *work);

#endif

/* Blocked LU of a dense rectangular matrix, with partial pivoting and with suspect columns put last. */
#ifndef GBI_DENSE_LU_H
#define GBI_DENSE_LU_H

#include "../markowitz/elimination.h"

/* The matrix lies in a DenseBlock, whose spare rows are zero. */
typedef struct {
    int rows, columns;
    size_t ld;
    double *entry;     /* by columns; becomes L below the diagonal and U on and above it */
    int *row, *column; /* their numbers in the active matrix, permuted along with them */
    double *trial;     /* scratch for one column, with its spare rows */
    int rank;
} DenseLu;

gb_status gbi_dense_lu(Elimination *e, DenseLu *dense);
/* Takes only the pivots in the first rows and columns that are large enough, and none that is suspect. */
gb_status gbi_front_lu(Elimination *e, DenseLu *dense, int candidates);
/* spill.c. Records the pivots of either, with their columns of L and rows of U. */
gb_status gbi_record_dense_pivots(Elimination *e, const DenseLu *dense);

#endif

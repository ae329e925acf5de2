/* Blocked LU of a dense rectangular matrix, with partial pivoting and with suspect columns put last. */
#ifndef GBI_DENSE_LU_H
#define GBI_DENSE_LU_H

#include "elimination.h"

typedef struct {
    int rows, columns;
    size_t ld;
    double *entry;     /* by columns; becomes L below the diagonal and U on and above it */
    int *row, *column; /* their numbers in the active matrix, permuted along with them */
    double *trial;     /* scratch for one column */
    int rank;
} DenseLu;

gb_status gbi_dense_lu(Elimination *e, DenseLu *dense);

#endif

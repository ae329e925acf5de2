/* Blocked LU of a dense rectangular matrix, with threshold partial pivoting and with suspect columns put
 * last. */
#ifndef GBI_DENSE_LU_H
#define GBI_DENSE_LU_H

#include "../base/progress.h"
#include "../base/sparse.h"
#include "tuning.h"

/* The matrix lies in a DenseBlock, whose spare rows are zero. */
typedef struct {
    int rows, columns;
    size_t ld;
    Scalar *entry;     /* by columns; becomes L below the diagonal and U on and above it */
    int *row, *column; /* their names, permuted along with them */
    double *scale;     /* likewise: the largest entry that each column had before any elimination */
    Scalar *trial;     /* scratch for one column, with its spare rows */
    int rank;
    double growth; /* raised to the largest entry that a pivot column has beside its scale */
} DenseLu;

/* Takes all pivots. With complete, each is the largest of all that is left. */
gb_status gbi_dense_lu(Progress *progress, DenseLu *dense, bool complete);
/* Takes only the pivots in the first rows and columns, the fully summed ones of a front, that pass the
 * threshold and are not suspect. */
gb_status gbi_front_lu(Progress *progress, DenseLu *dense, int fully_summed, double pivot_tol);

#endif

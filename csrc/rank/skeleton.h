/* All that one rank-revealing LU gives, for the public functions and for Python. */
#ifndef GBI_SKELETON_H
#define GBI_SKELETON_H

#include "../base/scalar.h"
#include "glpkbasis.h"

typedef struct {
    /* From the caller. */
    int *rows, *columns; /* as for gb_rank; may be NULL */
    int basis_limit;     /* the most entries in the basis; negative for no basis */

    int rank;
    double condition;
    gb_matrix basis; /* as from gb_null_space; all zero if it would pass the limit or is inaccurate */
    int inaccurate;
} gbi_skeleton;

gb_status gbi_find_skeleton(int m, int n, const int *start, const int *index, const Scalar *value, double tol,
                            const gb_options *options, gbi_skeleton *skeleton);

#endif

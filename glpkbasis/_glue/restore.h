/* A pickle must open, even if its matrix is so close to singular that a factorization would refuse it. The
 * handle that was pickled may have reached it by updates, or with other pivots. */
#ifndef GBI_PY_RESTORE_H
#define GBI_PY_RESTORE_H

#include "glpkbasis_complex.h"

/* As gb_set_matrix, but it neither repairs nor refuses a matrix for its rounding errors. */
gb_status gbi_py_restore(gb_factor *f, int n, const int *start, const int *index, const double *value);
gb_status gbi_z_py_restore(gb_z_factor *f, int n, const int *start, const int *index,
                           const gb_complex *value);

#endif

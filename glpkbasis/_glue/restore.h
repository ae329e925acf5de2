/* The two ways into a handle that only Python has.
 *
 * A pickle must open, even if its matrix is so close to singular that a factorization would refuse it. The
 * handle that was pickled may have reached it by updates, or with other pivots. */
#ifndef GBI_PY_RESTORE_H
#define GBI_PY_RESTORE_H

#include "glpkbasis_complex.h"

/* A handle without a matrix, for valid options, or NULL. It must be given one, or freed. */
gb_factor *gbi_create(const gb_options *options);
gb_z_factor *gbi_z_create(const gb_options *options);

/* As gb_set_matrix, but it neither repairs nor refuses a matrix for its rounding errors. */
gb_status gbi_py_restore(gb_factor *f, int n, const int *start, const int *index, const double *value);
gb_status gbi_z_py_restore(gb_z_factor *f, int n, const int *start, const int *index,
                           const gb_complex *value);

#endif

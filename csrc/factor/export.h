/* Copies for the user, from the C library's allocator. */
#ifndef GBI_EXPORT_H
#define GBI_EXPORT_H

#include "lu.h"

/* Room for a matrix, zeroed. start has n + 2 entries. */
gb_status gbi_matrix_allocate(gb_matrix *matrix, int n, long long nonzeros);
/* Plain L and U of A itself, from factors without updates and without block triangular form. */
gb_status gbi_lu_export(const Lu *lu, gb_factors *factors);

#endif

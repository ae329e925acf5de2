/* Copies for the user, from the C library's allocator. */
#ifndef GBI_EXPORT_H
#define GBI_EXPORT_H

#include "lu.h"

/* With rising indices. */
gb_status gbi_columns_export(const Columns *a, gb_matrix *out);
/* Plain L and U of A itself, from factors without updates and without block triangular form. */
gb_status gbi_lu_export(const Lu *lu, gb_factors *factors);

#endif

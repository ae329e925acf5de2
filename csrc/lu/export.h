/* Copies for the user, from the C library's allocator. */
#ifndef GBI_EXPORT_H
#define GBI_EXPORT_H

#include "lu.h"

/* With rising indices. */
gb_status gbi_columns_export(const Columns *a, gb_matrix *out);
/* Plain L and U of A itself, from factors without updates and without block triangular form. */
gb_status gbi_lu_export(const Lu *lu, gb_factors *factors);
/* The same into the caller's arrays. A triangle needs n + 2 starts, and entries as gbi_lu_export_room says.
 */
void gbi_lu_export_into(const Lu *lu, gb_factors *factors);
long long gbi_lu_export_room(const Lu *lu, bool upper);

#endif

/* Solves in place with a triangle of a dense matrix, stored by columns ld apart. With unit, the
 * diagonal counts as ones and is not read. */
#ifndef GBI_DENSE_SOLVE_H
#define GBI_DENSE_SOLVE_H

#include <stdbool.h>
#include <stddef.h>

#include "scalar.h"

void gbi_dense_lower(int n, const Scalar *a, size_t ld, bool unit, Scalar *x);
void gbi_dense_lower_transposed(int n, const Scalar *a, size_t ld, bool unit, Scalar *x);
/* The first, with a unit diagonal, for count columns of x that are ld apart too. n is at most GBI_PANEL. */
void gbi_dense_lower_columns(int n, const Scalar *a, size_t ld, int count, Scalar *x);
/* Both with a unit diagonal. */
void gbi_dense_upper(int n, const Scalar *a, size_t ld, Scalar *x);
void gbi_dense_upper_transposed(int n, const Scalar *a, size_t ld, Scalar *x);

#endif

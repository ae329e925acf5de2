/* Dense kernels. Matrices are stored by columns, ld apart. Each kernel has a portable form and, on
 * x86-64, an AVX2 form that is chosen at run time; -DGB_PORTABLE leaves only the first. */
#ifndef GBI_KERNELS_H
#define GBI_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

#include "scalar.h"

/* The most columns of A that gbi_subtract_product takes. */
enum { GBI_PANEL = 32 };
/* The right-hand sides that are worked on side by side. */
enum { LANES = 8 };

/* Of the sizes. */
typedef struct {
    double smallest; /* that is not zero */
    double largest;  /* infinite if there is a NaN */
    bool has_zero;
} Range;

Range gbi_range(int n, const Scalar *x);
double gbi_largest(int n, const Scalar *x);
bool gbi_all_finite(int n, const Scalar *x);
int gbi_count_nonzeros(int n, const Scalar *x);
/* Lists the k where x is not zero, and returns their number. index has n entries. */
int gbi_list_nonzeros(int n, const Scalar *x, int *index);
/* y[k] := scale[k] x[from[k]]. Lists the non-zeros of y as gbi_list_nonzeros does. */
int gbi_gather(int n, const Scalar *x, const int *from, const Scalar *scale, int *index, Scalar *y);
Scalar gbi_dot(int n, const Scalar *x, const Scalar *y);
/* The same, and the largest size in y, in one pass. */
Scalar gbi_dot_and_largest(int n, const Scalar *x, const Scalar *y, double *largest);
/* y -= a x */
void gbi_subtract_multiple(int n, Scalar a, const Scalar *x, Scalar *y);
/* (x, y) := (c x + s y, conj(c) y - conj(s) x) */
void gbi_rotate(int n, Scalar c, Scalar s, Scalar *x, Scalar *y);
/* y -= A x */
void gbi_subtract_columns(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x, Scalar *y);
/* y -= A' x */
void gbi_subtract_dots(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x, Scalar *y);
/* C -= A B, where A is rows by depth and B is depth by columns. rows is a multiple of 4. */
void gbi_subtract_product(int rows, int columns, int depth, const Scalar *a, const Scalar *b, Scalar *c,
                          size_t ld);

#endif

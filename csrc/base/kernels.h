/* Dense kernels. Matrices are stored by columns, ld apart. Each kernel has a portable form and, on
 * x86-64, an AVX2 form that is chosen at run time; -DGB_PORTABLE leaves only the first. */
#ifndef GBI_KERNELS_H
#define GBI_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

/* The most columns of A that gbi_subtract_product takes. */
enum { GBI_PANEL = 32 };

/* The largest absolute value, and the smallest that is not zero. */
double gbi_largest(int n, const double *x);
double gbi_smallest(int n, const double *x);
/* The largest |x[k]| / (y[k] + shift), for finite x and positive denominators. */
double gbi_largest_ratio(int n, const double *x, const double *y, double shift);
bool gbi_all_finite(int n, const double *x);
/* Lists the k where x is not zero in index, and those x[k] in value. Returns their number. Both arrays have n
 * entries. */
int gbi_compress(int n, const double *x, int *index, double *value);
/* y[k] := scale[k] x[from[k]]. Lists the non-zeros of y as gbi_compress does. */
int gbi_gather(int n, const double *x, const int *from, const double *scale, int *index, double *y);
double gbi_dot(int n, const double *x, const double *y);
/* y -= a x */
void gbi_subtract_multiple(int n, double a, const double *x, double *y);
/* (x, y) := (c x + s y, c y - s x) */
void gbi_rotate(int n, double c, double s, double *x, double *y);
/* y -= A x */
void gbi_subtract_columns(int rows, int columns, const double *a, size_t ld, const double *x, double *y);
/* y -= A' x */
void gbi_subtract_dots(int rows, int columns, const double *a, size_t ld, const double *x, double *y);
/* C -= A B, where A is rows by depth and B is depth by columns. rows is a multiple of 4. */
void gbi_subtract_product(int rows, int columns, int depth, const double *a, const double *b, double *c,
                          size_t ld);

#endif

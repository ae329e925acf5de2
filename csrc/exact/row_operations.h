/* Operations on rows of dense matrices. Each entry is computed by itself, so the vector units that are chosen
 * at run time do not change a bit. The rows of one call do not overlap. */
#ifndef GBI_ROW_OPERATIONS_H
#define GBI_ROW_OPERATIONS_H

/* y -= a x */
void gbi_row_subtract(int n, double a, const double *x, double *y);
/* The same, and returns the largest magnitude in the new y. */
double gbi_row_subtract_and_measure(int n, double a, const double *x, double *y);
/* (x, y) := (c x - s y, s x + c y) */
void gbi_row_rotate(int n, double c, double s, double *x, double *y);
void gbi_row_swap(int n, double *x, double *y);

#endif

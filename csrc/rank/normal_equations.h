/* pinv(B) for independent columns, by Cholesky's factorization of B'B with a unit diagonal. Refinement with
 * residuals from B itself wins back the digits that B'B loses, if it is not too ill conditioned. For Python.
 */
#ifndef GBI_NORMAL_EQUATIONS_H
#define GBI_NORMAL_EQUATIONS_H

#include "glpkbasis.h"

typedef struct gbi_normal gbi_normal;

/* B has no duplicates and entries of moderate size, and its arrays must outlive the result. Returns
 * GB_SINGULAR if B'B is too ill conditioned, and GB_TOO_LARGE if it is too full. */
gb_status gbi_normal_factorize(gbi_normal **normal, int m, int n, const int *start, const int *index,
                               const double *value, const gb_options *options);
/* x := pinv(B) b, or pinv(B') b. work has m + 2 n entries; in the first case it starts with b - B x
 * afterwards. Threads may share `normal`. */
void gbi_normal_solve(const gbi_normal *normal, gb_trans trans, const double *b, double *x, double *work);
void gbi_normal_free(gbi_normal *normal);

#endif

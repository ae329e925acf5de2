/* F C = U for a small dense C that grows by borders. F is regular and U upper triangular; both are
 * stored by rows, stride apart. All arrays are 0-based. */
#ifndef GBI_SMALL_LU_H
#define GBI_SMALL_LU_H

#include <stdbool.h>

#include "../base/scalar.h"

typedef struct {
    int stride, n;
    Scalar *f, *u;
} SmallLu;

/* Copies from one that fits. */
void gbi_small_assign(SmallLu *lu, const SmallLu *from);
/* Borders C with column c, row r and corner d; n < stride. Leaves a spike in the last row of U. */
void gbi_small_expand(SmallLu *lu, const Scalar *c, const Scalar *r, Scalar d);
/* Removes that spike by Givens rotations or by elimination with row interchanges. Returns 0, or 1 if a
 * pivot on the way and 2 if the last one is below tolerance. */
int gbi_small_restore(SmallLu *lu, bool givens, double tolerance);
/* C x = b and C' x = b, in place. work has n entries. */
void gbi_small_solve(const SmallLu *lu, Scalar *x, Scalar *work);
void gbi_small_solve_transposed(const SmallLu *lu, Scalar *x, Scalar *work);

#endif

/* P G P' = L D L' for a symmetric G with a unit diagonal, computed a row at a time. */
#ifndef GBI_CHOLESKY_H
#define GBI_CHOLESKY_H

#include "../base/pool.h"
#include "../base/progress.h"
#include "../base/sparse.h"

typedef struct {
    int n;
    int *order, *place; /* the variable of each step, and the step of each variable */
    Span *column;       /* of L below its diagonal, with rising indices */
    double *pivot;
    Pool lower;

    int *parent, *mark, *stack; /* scratch; the first is the elimination tree */
    Scalar *row;
    Arena arena;
} Cholesky;

/* g holds the entries off the diagonal, in both triangles. GB_SINGULAR if an eigenvalue is below `least`. */
gb_status gbi_cholesky(Memory *memory, Progress *progress, Cholesky *factors, const Columns *g, double least);
/* x := inv(L D L') x, in the order of the steps. */
void gbi_cholesky_solve(const Cholesky *factors, Scalar *x);
void gbi_cholesky_release(Memory *memory, Cholesky *factors);

#endif

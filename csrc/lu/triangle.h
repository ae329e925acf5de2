/* Solving with one triangle of an Lu. */
#ifndef GBI_TRIANGLE_H
#define GBI_TRIANGLE_H

#include "lu.h"

/* The way of a solve through the factors. */
typedef struct {
    const Side *in, *out;
    const Triangle *forward, *backward;
} Route;

GBI_INLINE Route route_of(const Lu *lu, gb_trans trans)
{
    return trans == GB_TRANS ? (Route){&lu->columns, &lu->rows, &lu->Ut, &lu->L}
                             : (Route){&lu->rows, &lu->columns, &lu->L, &lu->Ut};
}

static inline int first_to_mark(const Lu *lu, const Triangle *triangle)
{
    return min_int(triangle->columns.first, block_start(lu));
}

/* work := inv(L) work or inv(U') work. A sparse vector comes marked, but for nodes before
 * first_to_mark(), which may come listed. It leaves listed, with the added nodes last and in order. */
void gbi_forward(Lu *lu, const Triangle *triangle, Work *work);
/* work := inv(L') work or inv(U) work. A sparse vector comes and leaves listed; some nodes perhaps twice. */
void gbi_backward(Lu *lu, const Triangle *triangle, Work *work);
/* The dense block's part of either, on its own entries x. */
void gbi_solve_block(const Lu *lu, const Triangle *triangle, bool forward, Scalar *x);

#endif

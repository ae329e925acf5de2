/* Tells a small pivot from one that is only rounding error. */
#ifndef GBI_CANCELLATION_H
#define GBI_CANCELLATION_H

#include <float.h>

#include "elimination.h"

/* A sum is lost if it is below this multiple of the sum of its terms' sizes: changing each entry of the
 * matrix in its last bits would make it zero. */
#define LOST (4 * DBL_EPSILON)

/* The first node below rank whose pivot is so small that dividing by it overflowed, or else rank. */
int gbi_first_overflow(const Lu *lu, int rank);
/* Lowers *rank to the first node of a finished elimination whose pivot is lost, or so small that dividing
 * by it overflows. */
gb_status gbi_find_lost_pivot(Elimination *e, Work *work, int *rank);

#endif

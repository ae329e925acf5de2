/* Tells a small pivot from one that is only rounding error. */
#ifndef GBI_CANCELLATION_H
#define GBI_CANCELLATION_H

#include "../markowitz/elimination.h"
#include "tuning.h"

/* The first node below rank whose pivot is so small that dividing by it overflowed, or else rank. */
int gbi_first_overflow(const Lu *lu, int rank);
/* Lowers *rank to the first node of a finished elimination whose pivot is lost. */
gb_status gbi_find_lost_pivot(Elimination *e, Work *work, int *rank);

#endif

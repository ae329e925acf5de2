/* Tells whether factors that have all their pivots belong to a regular matrix. */
#ifndef GBI_REGULARITY_H
#define GBI_REGULARITY_H

#include "../markowitz/elimination.h"
#include "tuning.h"

/* Tries the first `rank` pivots of a finished elimination, and sets the trial_error and contraction of its
 * factors. For each null vector that it finds, it adds to dependent, unless that is NULL, a row (index) and a
 * column (source) that depend on the others. */
gb_status gbi_try_factors(Elimination *e, int rank, Pool *dependent);

#endif

/* Tells whether factors that have all their pivots belong to a regular matrix. */
#ifndef GBI_REGULARITY_H
#define GBI_REGULARITY_H

#include "../markowitz/elimination.h"
#include "tuning.h"

/* Sets trial_error and contraction of the factors, for their first `rank` nodes. With noisy, the entries of A
 * vary by NOISE, so that sound factors cannot have a lost pivot. */
gb_status gbi_try_factors(Elimination *e, int rank, bool noisy);
/* For factors that are not sound. Adds a row (index) and a column (source) to dependent for each null vector
 * that it finds. */
gb_status gbi_find_null_vectors(Elimination *e, int rank, Pool *dependent);

#endif

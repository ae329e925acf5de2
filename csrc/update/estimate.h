/* A running estimate of the condition of the factors, in the manner of Kenney and Laub (1994).
 *
 * Each triangle has a probe: inv(L) s or inv(U') s, for random s. Its entry at a node is about as large as
 * that row of inv(L), or that column of inv(U) when the columns of U count in units of their largest entry.
 * So a dot product with it tells how large a half solve would become in the other half, without making that.
 */
#ifndef GBI_ESTIMATE_H
#define GBI_ESTIMATE_H

#include "../base/vectors.h"
#include "../lu/lu.h"
#include "tuning.h"

/* Sets the probes, column_size and condition of factors without updates. */
void gbi_make_probes(Lu *lu);

static inline double condition_of(Lu *lu)
{
    if (lu->condition == 0.0)
        gbi_make_probes(lu);
    return lu->condition;
}

/* A sum that cancelled by chance says less than the largest of its terms. Keeps the sign, and NaN. */
static inline Scalar at_least(Scalar sum, double size)
{
    return size_of(sum) < size ? with_sign_of(size, sum) : sum;
}

/* Whether a matrix may be singular whose inverse has gained a term of that size. */
static inline bool may_be_singular(const Lu *lu, double condition)
{
    return !(condition * larger(lu->longest / LONG_TERMS, 1.0) < SUSPECT_CONDITION);
}

#endif

/* When a hypersparse sweep should give way to a full one.
 *
 * Results tend to be either very sparse or nearly full, so an average density is a poor guide. Instead, after
 * each solve, a few limits on the length of the list have recorded what they would have cost, and the next
 * solve of the same kind takes the one that has been cheapest of late. */
#ifndef GBI_SWITCH_COSTS_H
#define GBI_SWITCH_COSTS_H

#include "../lu/lu.h"
#include "tuning.h"

/* For one kind of solve. */
typedef struct {
    float recent[LIMITS];
} SwitchCosts;

static const float limit_share[LIMITS] = LIMIT_SHARES;

/* The number of nodes at which both ways cost the same, for one half of a solve. It compares what full sweeps
 * spend whatever the vector holds with what sparse ones spend beyond them for each node, in cycles as
 * measured on simplex bases. */
static inline float break_even(const Lu *lu, const Triangle *triangle, bool forward)
{
    const Packed *packed = forward ? &triangle->columns : &triangle->rows;
    float nodes = (float)lu->size + 1.0f, added = (float)triangle->added_rows.pool.size;
    float full = 50.0f + 2.0f * (nodes + (float)packed->streamed) +
                 8.0f * (float)(packed->long_count + lu->size - lu->base) + (forward ? 0.5f * added : 0.0f);
    return full / (36.0f + 4.0f * ((float)packed->vectors.pool.size + added) / nodes);
}

static inline int cheapest_limit(const SwitchCosts *costs, float break_even_count)
{
    int best = 0;
    for (int k = 1; k < LIMITS; k++)
        best = costs->recent[k] < costs->recent[best] ? k : best;
    return (int)(limit_share[best] * break_even_count);
}

/* Enters a sweep that ended with count nodes. */
static inline void record_cost(SwitchCosts *costs, int count, float break_even_count)
{
    float share = (float)count / break_even_count;
    for (int k = 0; k < LIMITS; k++)
        costs->recent[k] =
            COST_MEMORY * costs->recent[k] + (share < limit_share[k] ? share + 0.01f : limit_share[k] + 1.0f);
}

#endif

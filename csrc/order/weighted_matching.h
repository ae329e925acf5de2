/* The scaling that comes with a matching of the largest product (Olschowka and Neumaier 1996; Duff and Koster
 * 2001), on the binary exponents of the entries. */
#ifndef GBI_WEIGHTED_MATCHING_H
#define GBI_WEIGHTED_MATCHING_H

#include "../base/memory.h"
#include "../base/progress.h"
#include "../base/sparse.h"

/* Entry k of the pattern has the exponent weight[k]. */
typedef struct {
    int n;
    const Span *span;
    const int *index;
    const int *weight;
} Weights;

/* Sets row exponents such that, less those, each entry of a spanning forest weighs as much as the others in
 * its column. Scaling the rows of the matrix shifts them along, and scaling its columns does not change them.
 */
gb_status gbi_level_forest(Memory *memory, const Weights *weights, double *exponent);
/* Raises the row exponents until, less those, the heaviest entries of the columns hold a maximum matching. */
gb_status gbi_match_by_weight(Memory *memory, Progress *progress, const Weights *weights, double *exponent);

#endif

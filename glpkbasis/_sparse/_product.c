#include "_product.h"

#include <float.h>
#include <math.h>

intptr_t gbi_count_product(const gbi_compressed *a, const gbi_compressed *b, intptr_t limit, intptr_t *mark)
{
    intptr_t count = 0;
    for (intptr_t j = 0; j < b->columns && count <= limit; j++) {
        intptr_t full = count + a->rows;
        for (intptr_t k = b->start[j]; k < b->start[j + 1] && count < full; k++) {
            for (intptr_t e = a->start[b->index[k]], end = a->start[b->index[k] + 1]; e < end; e++) {
                count += mark[a->index[e]] <= j;
                mark[a->index[e]] = j + 1;
            }
        }
    }
    return count;
}

void gbi_multiply(const gbi_compressed *a, const gbi_compressed *b, const gbi_compressed *c, intptr_t *mark,
                  double *work)
{
    intptr_t kept = c->start[0] = 0, *index = c->index;
    for (intptr_t j = 0; j < b->columns; j++) {
        intptr_t listed = kept;
        for (intptr_t k = b->start[j]; k < b->start[j + 1]; k++) {
            double factor = b->value[k];
            for (intptr_t e = a->start[b->index[k]], end = a->start[b->index[k] + 1]; e < end; e++) {
                intptr_t i = index[listed] = a->index[e];
                double term = factor * a->value[e];
                listed += mark[i] <= j;
                mark[i] = j + 1;
                work[2 * i] += term;
                work[2 * i + 1] += fabs(term);
            }
        }
        for (intptr_t e = kept; e < listed; e++) {
            double *sums = work + 2 * (index[kept] = index[e]);
            c->value[kept] = sums[0];
            kept += !(fabs(sums[0]) <= DBL_EPSILON * sums[1]) || isinf(sums[0]);
            sums[0] = sums[1] = 0.0;
        }
        c->start[j + 1] = kept;
    }
}

/* The product of two sparse matrices, by Gustavson's method. */
#ifndef GBI_PY_PRODUCT_H
#define GBI_PY_PRODUCT_H

#include <stdint.h>

typedef struct {
    intptr_t rows, columns;
    intptr_t *start, *index;
    double *value;
} gbi_compressed;

/* The entries of A B, counted no further than the column that passes the limit. mark is a zero for each row.
 */
intptr_t gbi_count_product(const gbi_compressed *a, const gbi_compressed *b, intptr_t limit, intptr_t *mark);
/* C := A B, unsorted, without the sums that cancel to rounding. C has room for one more than were counted.
 * mark is as above, and work is two zeros for each row. */
void gbi_multiply(const gbi_compressed *a, const gbi_compressed *b, const gbi_compressed *c, intptr_t *mark,
                  double *work);

#endif

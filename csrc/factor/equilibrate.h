/* Row scales, powers of two, under which pivots in a column can be compared. Columns need none: neither the
 * pivoting rule nor the factors depend on their scale. */
#ifndef GBI_EQUILIBRATE_H
#define GBI_EQUILIBRATE_H

#include "../base/memory.h"
#include "../base/sparse.h"

/* Rows whose largest entries differ by less than this factor are left as they are. */
#define WELL_SCALED 0x1p24
/* Beyond this size or its reciprocal, products of entries come close to overflow. */
#define EXTREME 0x1p400

typedef struct {
    int n;
    double *row_scale, *column_scale;
    int *row_count;
    Span *span;
    Pool entries;
    Arena arena;
} Scaling;

/* If a needs it, sets *scaled, fills scaling->row_scale, and makes a view the scaled matrix. */
gb_status gbi_equilibrate(Memory *memory, Scaling *scaling, Columns *a, bool *scaled);

static inline bool range_is_well_scaled(double smallest, double largest)
{
    return largest <= WELL_SCALED * smallest && largest < EXTREME && smallest > 1 / EXTREME;
}

#endif

/* Row scales, powers of two, under which pivots in a column can be compared. Columns need none: neither the
 * pivoting rule nor the factors depend on their scale. */
#ifndef GBI_EQUILIBRATE_H
#define GBI_EQUILIBRATE_H

#include "../base/pool.h"
#include "../base/sparse.h"

/* Rows and columns whose largest entries differ by less than this factor are left as they are. */
#define WELL_SCALED 0x1p24
/* Beyond this size or its reciprocal, products of entries come close to overflow. */
#define EXTREME 0x1p400

typedef enum { UNSCALED, SCALED_BY_ROWS, SCALED_WITH_COLUMNS, SCALED_BY_MATCHING } ScaleKind;

typedef enum { BEST_FIT, ROWS_ONLY, MATCHED } ScaleChoice;

typedef struct {
    int n, nonzeros;
    int (*interrupt)(void *context);
    void *interrupt_context;
    double *row_scale, *row_mean, *row_sum;
    int *row_count, *weight;
    Span *span;
    Pool entries;
    Arena arena;
} Scaling;

/* If a needs it, fills scaling->row_scale, and makes a view the scaled matrix. With damp, long rows
 * are also divided by their length, which keeps pivots out of them. MATCHED scales by rows alone if
 * its scales would overflow. */
gb_status gbi_equilibrate(Memory *memory, Scaling *scaling, ScaleChoice choice, bool damp, Columns *a,
                          ScaleKind *kind);

static inline bool range_is_well_scaled(double smallest, double largest)
{
    return largest <= WELL_SCALED * smallest && largest < EXTREME && smallest > 1 / EXTREME;
}

#endif

/* Row scales, powers of two, under which pivots in a column can be compared. Columns need none: neither the
 * pivoting rule nor the factors depend on their scale. */
#ifndef GBI_EQUILIBRATE_H
#define GBI_EQUILIBRATE_H

#include "../base/progress.h"
#include "../lu/lu.h"
#include "tuning.h"

typedef enum { BEST_FIT, ROWS_ONLY, MATCHED } ScaleChoice;

typedef struct {
    Columns a; /* with its sources */
    double *row_scale, *row_mean, *row_sum;
    double *by_source; /* see Columns */
    int *row_count, *weight;
    Span *span;
    Pool entries;
    Arena arena;
} Scaling;

/* If a needs it, fills scaling->row_scale, and makes a view the scaled matrix. With damp, long rows
 * are also divided by their length, which keeps pivots out of them. MATCHED scales by rows alone if
 * its scales would overflow. */
gb_status gbi_equilibrate(Memory *memory, Progress *progress, Scaling *scaling, ScaleChoice choice, bool damp,
                          Columns *a, ScaleKind *kind);

/* Whether a could do without scales, if its entries are moderate. It looks at a sample. */
bool gbi_has_usable_diagonal(const Columns *a);

static inline bool range_is_moderate(double smallest, double largest)
{
    return largest < EXTREME && smallest > 1 / EXTREME;
}

static inline bool range_is_well_scaled(double smallest, double largest)
{
    return largest <= WELL_SCALED * smallest && range_is_moderate(smallest, largest);
}

#endif

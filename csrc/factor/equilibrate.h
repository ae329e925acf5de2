/* Row scales, powers of two, under which pivots in a column can be compared. Columns need none: neither the
 * pivoting rule nor the factors depend on their scale. */
#ifndef GBI_EQUILIBRATE_H
#define GBI_EQUILIBRATE_H

#include "../base/progress.h"
#include "../lu/lu.h"
#include "tuning.h"

typedef enum { BEST_FIT, ROWS_ONLY, MATCHED } ScaleChoice;

typedef struct {
    ScaleChoice choice; /* MATCHED scales by rows alone if its scales would overflow */
    bool damp;          /* long rows are also divided by their length, which keeps pivots out of them */
    bool moderate;      /* all entries are known to be */
} ScaleRequest;

typedef struct {
    Columns a; /* with its sources */
    double *row_scale, *row_mean, *row_sum;
    double *by_source; /* see Columns */
    int *row_count, *weight;
    Span *span;
    Pool entries;
    Arena arena;
} Scaling;

/* If a needs it, fills scaling->row_scale, and makes a view the scaled matrix. */
gb_status gbi_equilibrate(Memory *memory, Progress *progress, Scaling *scaling, ScaleRequest request,
                          Columns *a, ScaleKind *kind);

static inline bool range_is_moderate(double smallest, double largest)
{
    return largest < EXTREME && smallest > 1 / EXTREME;
}

static inline bool range_is_well_scaled(double smallest, double largest)
{
    return largest <= WELL_SCALED * smallest && range_is_moderate(smallest, largest);
}

#endif

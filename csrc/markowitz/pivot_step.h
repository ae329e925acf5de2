/* One step of the Markowitz phase. It fills the rectangle between the rows of the pivot column, the targets,
 * and the columns of the pivot row. */
#ifndef GBI_PIVOT_STEP_H
#define GBI_PIVOT_STEP_H

#include "../base/dense_solve.h"
#include "../base/kernels.h"
#include "elimination.h"

typedef struct {
    Elimination *e;
    Active *active;
    int height; /* targets; the first `pivots` of them are the pivot rows, in order */
    int pivots, first_node;
    int *columns, width; /* the other columns of the first pivot row */
    int pivot_column[GBI_PANEL];
    Scalar *panel; /* the multipliers of each pivot, `height` apart, and the pivot on the diagonal */
} Step;

/* mass_elimination.c. Adds the pivots that cause no further fill to a step that has its first. */
gb_status gbi_mass_eliminate(Step *step, double pivot_tol);

static inline void remove_column(Active *active, int j)
{
    active->nonzeros -= active->column[j].len;
    active->live_columns--;
    active->column[j].len = 0;
    list_remove(active->column_list, j);
}

/* Turns x, a column on the targets, into its entries of U followed by what remains. */
static inline void apply_pivots(const Step *step, Scalar *x)
{
    int k = step->pivots;
    gbi_dense_lower(k, step->panel, (size_t)step->height, true, x);
    gbi_subtract_columns(step->height - k, k, step->panel + k, (size_t)step->height, x, x + k);
}

static inline void push_upper(const Step *step, int j, const Scalar *x)
{
    Pool *upper = &step->e->nucleus_upper;
    for (int k = 0; k < step->pivots; k++) {
        pool_push(upper, j, step->first_node + k, x[k]);
        upper->size -= x[k] == 0.0;
    }
}

static inline void note_size(Active *active, int j, double largest)
{
    note_growth(active, j, largest);
    if (largest > GROWN * active->column[j].first_largest)
        active->grown = j;
}

#endif

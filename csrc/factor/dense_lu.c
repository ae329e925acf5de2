/* Within a panel the elimination looks left, so that a column can be tried and put off untouched. After
 * each panel one matrix product brings the rest up to date. A strict elimination has panels of one column,
 * which it chooses as complete pivoting does. */
#include "dense_lu.h"

#include <string.h>

#include "../base/dense_solve.h"
#include "../base/kernels.h"

typedef struct {
    int start;              /* its first pivot; dense->rank is its end */
    int partner[GBI_PANEL]; /* the row that each of its pivots was swapped with */
} Panel;

static void swap_values(double *x, double *y)
{
    double old = *x;
    *x = *y;
    *y = old;
}

static void swap_names(int *x, int *y)
{
    int old = *x;
    *x = *y;
    *y = old;
}

static double *column_at(const DenseLu *dense, int j)
{
    return dense->entry + j * dense->ld;
}

static void swap_columns(DenseLu *dense, int j, int k)
{
    for (int i = 0; i < dense->rows; i++)
        swap_values(column_at(dense, j) + i, column_at(dense, k) + i);
    swap_names(&dense->column[j], &dense->column[k]);
}

static void interchange(const DenseLu *dense, const Panel *panel, double *x)
{
    for (int k = panel->start; k < dense->rank; k++)
        swap_values(x + k, x + panel->partner[k - panel->start]);
}

/* Computes the entries of U that a column has in the rows of the panel. */
static void solve_with_panel(const DenseLu *dense, const Panel *panel, double *x)
{
    interchange(dense, panel, x);
    gbi_dense_lower(dense->rank - panel->start, column_at(dense, panel->start) + panel->start, dense->ld,
                    true, x + panel->start);
}

static double first_largest(const Elimination *e, const DenseLu *dense, int j)
{
    return e->active.column[dense->column[j]].first_largest;
}

/* Makes the next column a pivot column, unless it has nothing above the floor. */
static bool try_column(Elimination *e, DenseLu *dense, Panel *panel, double floor)
{
    int k = dense->rank, start = panel->start, below = dense->rows - k;
    double *x = dense->trial, *column = column_at(dense, k), scale = first_largest(e, dense, k);
    memcpy(x + start, column + start, (size_t)(dense->rows - start) * sizeof *x);
    solve_with_panel(dense, panel, x);
    gbi_subtract_columns(below, k - start, column_at(dense, start) + k, dense->ld, x + start, x + k);
    double largest = gbi_largest(below, x + k);
    double seen = larger(larger(gbi_largest(start, column), gbi_largest(k - start, x + start)), largest);
    e->active.growth = larger(seen / scale, e->active.growth);
    if (!(largest > floor * scale))
        return false;
    int i = k;
    while (fabs(x[i]) != largest)
        i++;
    panel->partner[k - start] = i;
    swap_names(&dense->row[k], &dense->row[i]);
    swap_values(x + k, x + i);
    for (int j = start; j < k; j++)
        swap_values(column_at(dense, j) + k, column_at(dense, j) + i);
    memcpy(column + start, x + start, (size_t)(k + 1 - start) * sizeof *x);
    double pivot = x[k];
    for (i = k + 1; i < dense->rows; i++)
        column[i] = x[i] / pivot;
    dense->rank++;
    return true;
}

static void apply_panel(DenseLu *dense, const Panel *panel)
{
    int start = panel->start, end = dense->rank;
    for (int j = 0; j < start; j++)
        interchange(dense, panel, column_at(dense, j));
    for (int j = end; j < dense->columns; j++)
        solve_with_panel(dense, panel, column_at(dense, j));
    if (end < dense->columns)
        gbi_subtract_product(dense->rows - end, dense->columns - end, end - start,
                             column_at(dense, start) + end, column_at(dense, end) + start,
                             column_at(dense, end) + end, dense->ld);
}

static void bring_largest_forward(const Elimination *e, DenseLu *dense, int end)
{
    int k = dense->rank, best = k;
    double most = 0.0;
    for (int j = k; j < end; j++) {
        double size = gbi_largest(dense->rows - k, column_at(dense, j) + k) / first_largest(e, dense, j);
        if (size > most)
            most = size, best = j;
    }
    swap_columns(dense, k, best);
}

gb_status gbi_dense_lu(Elimination *e, DenseLu *dense)
{
    int width = e->strict ? 1 : GBI_PANEL;
    dense->rank = 0;
    for (int round = 0; round < ROUNDS; round++) {
        int end = dense->columns; /* the columns from here on wait for the next round */
        while (dense->rank < min_int(end, dense->rows)) {
            Panel panel = {.start = dense->rank};
            if (e->strict)
                bring_largest_forward(e, dense, end);
            while (dense->rank < min_int(min_int(end, dense->rows), panel.start + width))
                if (!try_column(e, dense, &panel, round_floor(round)))
                    swap_columns(dense, dense->rank, --end);
            apply_panel(dense, &panel);
            double rows = dense->rows - panel.start, columns = dense->columns - panel.start;
            TRY(spend(e, (dense->rank - panel.start) * (rows * columns / 6 + 10 * (rows + columns))));
        }
    }
    return GB_OK;
}

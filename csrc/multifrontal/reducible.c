/* Fronts make a pattern symmetric, which joins blocks that are coupled in only one direction. The fill then
 * has no bound, where the block triangular form has none outside the blocks. */
#include "../order/components.h"
#include "steps.h"

/* Returns the order of the largest. */
static int number_components(int count, const int *rows, const int *start, int *component)
{
    int largest = 0;
    for (int c = 0; c < count; c++) {
        largest = max_int(start[c + 1] - start[c], largest);
        for (int t = start[c]; t < start[c + 1]; t++)
            component[rows[t]] = c;
    }
    return largest;
}

/* Copies the pattern without its padding, and makes each span that of the column paired with its row. */
static void copy_pattern(const Active *active, const int *mate, Span *by_row, int *index)
{
    memset(by_row, 0, (size_t)active->order * sizeof *by_row);
    for (int j = 0, end = 0; j < active->order; j++) {
        Sparse column = active_column(active, j);
        int start = end;
        for (int k = 0; k < column.len; k++) {
            index[end] = column.index[k];
            end += column.value[k] != 0.0;
        }
        if (column.len > 0)
            by_row[mate[j]] = (Span){start, end - start};
    }
}

static bool is_reducible(const Active *active, Fronts *fronts, int *work)
{
    int order = active->order;
    Span *by_row = fronts->spans;
    int *index = work + 4LL * order;
    copy_pattern(active, fronts->mate, by_row, index);
    int *itself = fronts->place, *rows = fronts->sequence, *start = fronts->row, *component = fronts->column;
    for (int i = 0; i < order; i++)
        itself[i] = i;
    int count = gbi_strong_components(order, by_row, index, itself, rows, start, work);
    if (number_components(count, rows, start, component) > LARGEST_BLOCK * active->live_columns)
        return false;
    long long coupling = 0;
    for (int i = 0; i < order; i++)
        for (int k = by_row[i].start; k < by_row[i].start + by_row[i].len; k++)
            coupling += component[index[k]] != component[i];
    return (double)coupling >= LEAST_COUPLING * (double)active->nonzeros;
}

gb_status gbi_is_reducible(Elimination *e, Fronts *fronts, bool *reducible)
{
    const Active *active = &e->active;
    *reducible = false;
    if (fronts->symmetry > 1.0 - LEAST_COUPLING || active->long_count > 0)
        return GB_OK;
    Pool work = {0};
    TRY(pool_reserve(e->memory, &work, POOL_PATTERN, 4LL * active->order + active->nonzeros));
    *reducible = is_reducible(active, fronts, work.index);
    gbi_pool_release(e->memory, &work);
    return GB_OK;
}

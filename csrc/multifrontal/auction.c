/* Pairs each column with a row in which it has a large entry. The columns bid for the rows (Bertsekas 1988),
 * which brings the product of those entries close to its maximum. Augmenting paths place the last few. */
#include "../order/matching.h"
#include "steps.h"

/* Of |x|, roughly, plus a constant. */
static double logarithm(Scalar x)
{
    return (double)log_bits(size_of(x)) / (double)(1LL << LOG_POINT);
}

/* Returns the column that loses its row, or UNMATCHED. */
static int bid(Fronts *fronts, Sparse column, int j, double *price)
{
    double best = -INFINITY, second = -INFINITY;
    int row = 0;
    for (int k = 0; k < column.len; k++) {
        double gain = logarithm(column.value[k]) - price[column.index[k]];
        second = larger(smaller(gain, best), second);
        row = gain > best ? column.index[k] : row;
        best = larger(gain, best);
    }
    price[row] += smaller(best - second, LARGEST_RAISE) + LEAST_RAISE;
    int loser = fronts->variable[row];
    fronts->mate[fronts->variable[row] = j] = row;
    if (loser != UNMATCHED)
        fronts->mate[loser] = UNMATCHED;
    return loser;
}

/* Returns, in *count, how many columns are left without a row. */
static gb_status hold_auction(Elimination *e, Fronts *fronts, int *count)
{
    const Active *active = &e->active;
    int *bidder = fronts->sequence;
    double *price = fronts->sizes;
    *count = 0;
    for (int j = 0; j < active->order; j++) {
        fronts->mate[j] = fronts->variable[j] = UNMATCHED;
        price[j] = 0.0;
        bidder[*count] = j;
        *count += active->column[j].len > 0;
    }
    for (double passes = 0.0; *count > 0 && passes < MOST_PASSES;) {
        int losers = 0;
        double entries = 0.0;
        for (int t = 0; t < *count; t++) {
            Sparse column = active_column(active, bidder[t]);
            bidder[losers] = bid(fronts, column, bidder[t], price);
            losers += bidder[losers] != UNMATCHED;
            entries += column.len;
        }
        *count = losers;
        passes += entries / (double)active->nonzeros;
        TRY(spend(e, 5.0 * entries));
    }
    return GB_OK;
}

static gb_status augment(Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    Pool *work = &fronts->variables;
    TRY(pool_reserve(e->memory, work, POOL_PATTERN, 4LL * active->order));
    for (int j = 0; j < active->order; j++)
        fronts->spans[j] = (Span){active->column[j].start, active->column[j].len};
    gbi_extend_matching(active->order, fronts->spans,
                        active->borrowed ? active->borrowed->index : active->columns.index, fronts->variable,
                        fronts->mate, work->index);
    return GB_OK;
}

gb_status gbi_pair_by_size(Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    int unmatched;
    TRY(hold_auction(e, fronts, &unmatched));
    if (unmatched > 0)
        TRY(augment(e, fronts));
    /* Long columns, and those that make the pattern singular, get the rows that are left. */
    for (int i = 0, j = 0; j < active->order; j++) {
        if (fronts->mate[j] != UNMATCHED || e->lu->columns.node[active->column_name[j]] >= 0)
            continue;
        while (fronts->variable[i] != UNMATCHED || e->lu->rows.node[active->row_name[i]] >= 0)
            i++;
        fronts->variable[fronts->mate[j] = i] = j;
    }
    return GB_OK;
}

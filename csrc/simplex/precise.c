#include "precise.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

/* Each solve gains the digits that the basis does not lose, so these reach 32 up to a condition of 1e8. */
#define SOLVES 4

static gbi_lp_sum sum_of(double term)
{
    return (gbi_lp_sum){term, 0.0, 0.0, fabs(term), term == 0.0 ? INFINITY : fabs(term)};
}

/* high := high + term, rounded. Returns the rounding error (Knuth's two-sum). */
static inline double add_exactly(double *high, double term)
{
    double total = *high + term, share = total - *high;
    double lost = (*high - (total - share)) + (term - share);
    *high = total;
    return lost;
}

static inline void add_product(gbi_lp_sum *sum, double entry, double high, double low)
{
    if (high == 0.0)
        return;
    double term = entry * high, rest = fma(entry, low, fma(entry, high, -term));
    double lost = add_exactly(&sum->high, term) + rest;
    sum->low += lost;
    sum->error += DBL_EPSILON * (fabs(rest) + fabs(lost) + fabs(sum->low));
    sum->size += fabs(term);
    if (fabs(term) < sum->least && entry != 0.0)
        sum->least = fabs(term);
}

void gbi_lp_multiply(int count, const double *entry, const int *target, const int *source, int n,
                     const double *x, int m, const double *start, gbi_lp_sum *sums)
{
    const double *low = x + n;
    for (int i = 0; i < m; i++)
        sums[i] = sum_of(start ? start[i] : 0.0);
    for (int k = 0; k < count; k++)
        add_product(&sums[target[k]], entry[k], x[source[k]], low[source[k]]);
    for (int i = 0; i < m; i++)
        sums[i].low = add_exactly(&sums[i].high, sums[i].low);
}

/* sums := [A I] value, or with a cost B' y - cost[basic]. */
static void residuals(const gbi_lp_tableau *t, const double *cost, const double *high, const double *low,
                      gbi_lp_sum *sums)
{
    const gbi_lp_lines columns = t->by_column;
    for (int i = 0; i < t->m; i++)
        sums[i] = sum_of(cost ? -cost[t->basic[i]] : 0.0);
    if (cost) {
        for (int i = 0; i < t->m; i++)
            for (int k = columns.start[t->basic[i]]; k < columns.start[t->basic[i] + 1]; k++)
                add_product(&sums[i], columns.value[k], high[columns.index[k]], low[columns.index[k]]);
    } else {
        for (int j = 0; j < t->size; j++)
            if (high[j] != 0.0)
                for (int k = columns.start[j]; k < columns.start[j + 1]; k++)
                    add_product(&sums[columns.index[k]], columns.value[k], high[j], low[j]);
    }
}

/* Iterative refinement for the basic values or, with a cost, for the duals. */
static gb_status refine(gbi_lp_tableau *t, const double *cost, double *high, double *reach, gbi_lp_sum *sums)
{
    double *low = high + (cost ? t->m : t->size), *step = t->scratch;
    gb_status status = GB_OK;
    for (int solve = 0; solve < SOLVES && status == GB_OK; solve++) {
        int exact = solve > 0;
        residuals(t, cost, high, low, sums);
        for (int i = 0; i < t->m; i++) {
            step[i] = -(sums[i].high + sums[i].low);
            exact &= step[i] == 0.0;
        }
        if (exact)
            break;
        status = gb_solve(t->factor, cost ? GB_TRANS : GB_NOTRANS, 1, step, t->m);
        for (int i = 0; i < t->m; i++) {
            int j = cost ? i : t->basic[i];
            double rest = low[j] + add_exactly(&high[j], step[i]);
            low[j] = add_exactly(&high[j], rest);
            /* An entry that is still changing as much as it is large stands for a zero. */
            reach[j] = fabs(step[i]) >= fabs(high[j]) && solve == SOLVES - 1 ? INFINITY : 0.0;
        }
    }
    for (int i = 0; i < t->m; i++)
        step[i] = sums[i].size * t->jitter[i];
    if (status == GB_OK)
        status = gb_solve(t->factor, cost ? GB_TRANS : GB_NOTRANS, 1, step, t->m);
    for (int i = 0; i < t->m; i++) {
        reach[cost ? i : t->basic[i]] += fabs(step[i]);
        step[i] = 0.0;
    }
    return status;
}

gb_status gbi_lp_precise_values(gbi_lp_tableau *t, double *value, double *reach, gbi_lp_sum *sums)
{
    return refine(t, NULL, value, reach, sums);
}

gb_status gbi_lp_precise_duals(gbi_lp_tableau *t, const double *cost, double *y, double *reach,
                               gbi_lp_sum *sums)
{
    return refine(t, cost, y, reach, sums);
}

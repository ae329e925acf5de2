#include "primal.h"

#include <float.h>
#include <math.h>

#include "../base/pair.h"

/* A variable is chosen again if its true merit is below this share of the updated one. */
#define MERIT_SHARE 0.25
/* Stands in for the length of an edge that misses the reference space. */
#define LEAST_WEIGHT 1e-4

static inline double merit(const gbi_lp_tableau *t, int j)
{
    double gain = t->place[j] == GBI_LP_FREE ? fabs(t->reduced[j]) : -t->place[j] * t->reduced[j];
    gain = zero_below(larger(gain, t->dual_tolerance), t->dual_tolerance * (1.0 + DBL_EPSILON));
    return gain * gain / t->weight[j];
}

static void rank_variables(gbi_lp_tableau *t, int count, const int *variables)
{
    for (int k = 0; k < count; k++)
        t->ranking.merit[variables[k]] = merit(t, variables[k]);
    gbi_lp_rank(&t->ranking, count, variables);
}

void gbi_lp_primal_rank(gbi_lp_tableau *t)
{
    for (int j = 0; j < t->size; j++)
        t->ranking.merit[j] = merit(t, j);
    gbi_lp_rank_all(&t->ranking);
}

int gbi_lp_primal_confirm_merit(gbi_lp_tableau *t, int entering)
{
    const gb_vector column = *t->column;
    double promised = merit(t, entering), reduced = t->cost[entering], weight = t->reference[entering];
    for (int k = 0; k < column.count; k++) {
        int j = t->basic[column.index[k]];
        double entry = column.value[column.index[k]];
        reduced -= t->cost[j] * entry;
        weight += t->reference[j] * entry * entry;
    }
    t->reduced[entering] = reduced;
    t->weight[entering] = larger(weight, LEAST_WEIGHT);
    if (merit(t, entering) > 0.0 && merit(t, entering) >= MERIT_SHARE * promised)
        return 1;
    rank_variables(t, 1, &entering);
    return 0;
}

/* A breakpoint's id is twice its row, plus 1 for the upper bound. */
static gbi_lp_breakpoint bound_ahead(const gbi_lp_tableau *t, int row, int upper, double rate, int phase)
{
    int j = t->basic[row];
    double pivot = fabs(rate), step = ((upper ? t->upper[j] : t->lower[j]) - t->value[j]) / rate;
    return (gbi_lp_breakpoint){larger(step, -t->primal_tolerance / pivot), pivot,
                               phase == 1 ? pivot : INFINITY, 2 * row + upper};
}

int gbi_lp_primal_ratio_test(gbi_lp_tableau *t, int entering, int phase)
{
    const gb_vector column = *t->column;
    double direction = t->reduced[entering] < 0.0 ? 1.0 : -1.0;
    int count = 0;
    for (int k = 0; k < column.count; k++) {
        int i = column.index[k], j = t->basic[i];
        double rate = -direction * column.value[i];
        if (fabs(rate) <= t->zero_tolerance)
            continue;
        /* Positive if the variable is infeasible and getting worse, negative if on its way back. */
        double straying = phase == 1 ? t->cost[j] * rate : 0.0;
        int rising = rate > 0.0;
        if (straying < 0.0)
            t->breakpoints[count++] = bound_ahead(t, i, !rising, rate, phase);
        if (straying <= 0.0 && isfinite(rising ? t->upper[j] : t->lower[j]))
            t->breakpoints[count++] = bound_ahead(t, i, rising, rate, phase);
    }
    double slope = fabs(t->reduced[entering]) - t->dual_tolerance;
    const gbi_lp_breakpoint *stop = gbi_lp_long_step(t->breakpoints, count, slope, t->primal_tolerance).stop;

    t->target = direction > 0.0 ? t->upper[entering] : t->lower[entering];
    t->step = fabs(t->target - t->value[entering]);
    if (!stop || t->step <= stop->step)
        return isfinite(t->step) ? GBI_LP_OWN_BOUND : GBI_LP_NO_BOUND;
    int row = stop->id / 2;
    t->target = (stop->id % 2 ? t->upper : t->lower)[t->basic[row]];
    t->step = larger(stop->step, 0.0);
    return row;
}

gb_status gbi_lp_primal_compute_row(gbi_lp_tableau *t, int row, int entering)
{
    gb_status status = gbi_lp_compute_row(t, row);
    t->row_pivot = gbi_lp_dot(t, entering, t->inverse_row->value);
    return status;
}

/* overlap := inv(B') times the part of the column that lies in the reference space. */
static gb_status solve_overlap(gbi_lp_tableau *t)
{
    const gb_vector column = *t->column;
    gb_vector *overlap = t->overlap;
    gbi_lp_clear(overlap);
    for (int k = 0; k < column.count; k++) {
        int i = column.index[k];
        if (t->reference[t->basic[i]]) {
            overlap->index[overlap->count++] = i;
            overlap->value[i] = column.value[i];
        }
    }
    return gb_solve_vector(t->factor, GB_TRANS, overlap, overlap);
}

/* Edge j loses row[j] / pivot times the entering edge (Forrest and Goldfarb's projected weights). */
static void update_weights(gbi_lp_tableau *t, int row, int entering)
{
    double reciprocal = 1.0 / t->column->value[row], pivot_weight = t->weight[entering];
    for (int k = 0; k < t->row.count; k++) {
        int j = t->row.index[k];
        double ratio = t->row.value[k] * reciprocal;
        double weight =
            t->weight[j] + ratio * (ratio * pivot_weight - 2.0 * gbi_lp_dot(t, j, t->overlap->value));
        double least = LEAST_WEIGHT + t->reference[j] + t->reference[entering] * ratio * ratio;
        t->weight[j] = weight > least ? weight : least;
    }
    t->weight[t->basic[row]] = larger(pivot_weight * reciprocal * reciprocal, LEAST_WEIGHT);
}

gb_status gbi_lp_primal_pivot(gbi_lp_tableau *t, int row, int entering, int phase)
{
    gb_status status;
    if ((status = solve_overlap(t)) || (status = gbi_lp_replace(t, row, entering)))
        return status;

    /* A variable that is already beyond its bound stays there, so that no step leads backwards. */
    int leaving = t->basic[row];
    if (t->step > 0.0) {
        gbi_lp_move(t, entering, copysign(t->step, -t->reduced[entering]));
        t->value[leaving] = t->target;
    }
    update_weights(t, row, entering);
    gbi_lp_exchange(t, row, entering);
    if (phase == 1) {
        t->reduced[leaving] -= t->cost[leaving];
        t->cost[leaving] = 0.0;
    }
    rank_variables(t, t->row.count, t->row.index);
    rank_variables(t, 1, &leaving);
    return GB_OK;
}

void gbi_lp_primal_flip(gbi_lp_tableau *t, int entering)
{
    gbi_lp_move(t, entering, t->target - t->value[entering]);
    gbi_lp_flip(t, entering);
}

gb_status gbi_lp_primal_update_costs(gbi_lp_tableau *t)
{
    const gb_vector column = *t->column;
    gb_vector *change = t->change;
    gbi_lp_clear(change);
    for (int k = 0; k < column.count; k++) {
        int i = column.index[k], j = t->basic[i];
        double cost = (t->value[j] > t->upper[j] + t->primal_tolerance) -
                      (t->value[j] < t->lower[j] - t->primal_tolerance);
        if (cost != t->cost[j]) {
            change->index[change->count++] = i;
            change->value[i] = cost - t->cost[j];
            t->cost[j] = cost;
        }
    }
    if (change->count == 0)
        return GB_OK;
    gb_status status = gb_solve_vector(t->factor, GB_TRANS, change, change);
    if (status != GB_OK)
        return status;
    gbi_lp_price(t, change);
    for (int k = 0; k < t->row.count; k++)
        t->reduced[t->row.index[k]] -= t->row.value[k];
    rank_variables(t, t->row.count, t->row.index);
    return GB_OK;
}

#include "dual.h"

#include <float.h>
#include <math.h>

#include "../base/pair.h"

/* Keeps a weight that cancellation has ruined from making its row look far better than it is. */
#define LEAST_WEIGHT 1e-4

void gbi_lp_dual_make_feasible(gbi_lp_tableau *t)
{
    for (int j = 0; j < t->size; j++) {
        int place = t->place[j];
        double reduced = t->reduced[j];
        if ((place == GBI_LP_FREE ? fabs(reduced) : -place * reduced) <= t->dual_tolerance)
            continue;
        if (t->upper[j] - t->lower[j] < INFINITY) {
            gbi_lp_flip(t, j);
        } else {
            t->reduced[j] = place == GBI_LP_FREE ? 0.0 : place * t->jitter[j] * t->dual_tolerance;
            t->cost[j] += t->reduced[j] - reduced;
        }
    }
}

static inline void set_merit(gbi_lp_tableau *t, int row)
{
    int j = t->basic[row];
    double below = t->lower[j] - t->value[j], above = t->value[j] - t->upper[j];
    double tolerance = t->primal_tolerance, excess = larger(larger(below, above), tolerance);
    excess = zero_below(excess, tolerance * (1.0 + DBL_EPSILON)); /* a branch is unpredictable here */
    t->ranking.merit[row] = excess * excess / t->weight[row];
}

static void rank_rows(gbi_lp_tableau *t, int count, const int *rows)
{
    for (int k = 0; k < count; k++)
        set_merit(t, rows[k]);
    gbi_lp_rank(&t->ranking, count, rows);
}

void gbi_lp_dual_rank(gbi_lp_tableau *t)
{
    for (int row = 0; row < t->m; row++)
        set_merit(t, row);
    gbi_lp_rank_all(&t->ranking);
}

int gbi_lp_dual_ratio_test(gbi_lp_tableau *t, int row)
{
    int leaving = t->basic[row], count = 0;
    double sign = t->value[leaving] > t->upper[leaving] ? 1.0 : -1.0;
    t->target = sign > 0.0 ? t->upper[leaving] : t->lower[leaving];
    double slope = fabs(t->value[leaving] - t->target) - t->primal_tolerance;

    double limit = INFINITY; /* Nothing beyond this step can matter. */
    for (int k = 0; k < t->row.count; k++) {
        int j = t->row.index[k];
        double entry = sign * t->row.value[k];
        double move = t->place[j] == GBI_LP_FREE ? copysign(1.0, entry) : t->place[j];
        double pivot = move * entry, room = move * t->reduced[j];
        if ((pivot <= t->zero_tolerance) | (room > limit * pivot))
            continue;
        double drop = pivot * (t->upper[j] - t->lower[j]);
        room = larger(room, -t->dual_tolerance);
        t->breakpoints[count++] = (gbi_lp_breakpoint){room / pivot, pivot, drop, k};
        if (drop >= slope)
            limit = smaller((room + t->dual_tolerance) / pivot, limit);
    }
    t->search = gbi_lp_long_step(t->breakpoints, count, slope, t->dual_tolerance);
    if (!t->search.stop)
        return -1;
    t->step = larger(t->search.stop->step, 0.0);
    t->row_pivot = t->row.value[t->search.stop->id];
    return t->row.index[t->search.stop->id];
}

/* change := what the bound flips add to the basic values. */
static gb_status solve_flips(gbi_lp_tableau *t)
{
    const gbi_lp_lines columns = t->by_column;
    gb_vector *change = t->change;
    gbi_lp_clear(change);
    for (int p = 0; p < t->search.passed_count; p++) {
        int j = t->row.index[t->search.passed[p].id];
        double distance = t->place[j] * (t->upper[j] - t->lower[j]);
        for (int k = columns.start[j]; k < columns.start[j + 1]; k++) {
            int i = columns.index[k];
            if (change->value[i] == 0.0)
                change->index[change->count++] = i;
            double sum = change->value[i] - distance * columns.value[k];
            change->value[i] = sum == 0.0 ? DBL_MIN : sum; /* stays marked as listed */
        }
    }
    return change->count ? gb_solve_vector(t->factor, GB_NOTRANS, change, change) : GB_OK;
}

static void apply_flips(gbi_lp_tableau *t)
{
    const gb_vector change = *t->change;
    for (int p = 0; p < t->search.passed_count; p++)
        gbi_lp_flip(t, t->row.index[t->search.passed[p].id]);
    for (int k = 0; k < change.count; k++)
        t->value[t->basic[change.index[k]]] += change.value[change.index[k]];
}

/* Row i of inv(B) loses column[i] / pivot times the pivot row (Forrest and Goldfarb). */
static void update_weights(gbi_lp_tableau *t, int row)
{
    const gb_vector column = *t->column, y = *t->inverse_row;
    double reciprocal = 1.0 / column.value[row], pivot_weight = 0.0;
    for (int k = 0; k < y.count; k++)
        pivot_weight += y.value[y.index[k]] * y.value[y.index[k]];
    for (int k = 0; k < column.count; k++) {
        int i = column.index[k];
        double ratio = column.value[i] * reciprocal;
        double weight = t->weight[i] + ratio * (ratio * pivot_weight - 2.0 * t->overlap->value[i]);
        t->weight[i] = weight > LEAST_WEIGHT ? weight : LEAST_WEIGHT;
    }
    t->weight[row] = larger(pivot_weight * reciprocal * reciprocal, LEAST_WEIGHT);
}

gb_status gbi_lp_dual_pivot(gbi_lp_tableau *t, int row, int entering)
{
    gb_status status;
    if ((status = gb_solve_vector(t->factor, GB_NOTRANS, t->inverse_row, t->overlap)) ||
        (status = solve_flips(t)) || (status = gbi_lp_replace(t, row, entering)))
        return status;

    int leaving = t->basic[row];
    apply_flips(t);
    gbi_lp_move(t, entering, (t->value[leaving] - t->target) / t->column->value[row]);
    t->value[leaving] = t->target;
    if (t->step == 0.0) { /* A reduced cost of the wrong sign must not lead backwards. */
        t->cost[entering] -= t->reduced[entering];
        t->reduced[entering] = 0.0;
    }
    update_weights(t, row);
    gbi_lp_exchange(t, row, entering);
    rank_rows(t, t->change->count, t->change->index);
    rank_rows(t, t->column->count, t->column->index);
    return GB_OK;
}

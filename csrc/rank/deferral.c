/* What to do when only deferred lines are left.
 *
 * A heavy line is a large multiple of some line that already has a pivot, and would serve better in its
 * place. If all lines are heavy, as in Kahan's matrix, deferring does not help. Then the elimination starts
 * again, with those earlier lines postponed. */
#include "rook.h"

/* x := the multiples of the pivots' lines that a random sum of the heavy lines has received. */
static void expand_heavy_lines(Rook *rook, Scalar *x)
{
    for (int t = 0; t < rook->m + rook->n; t++)
        x[t] = rook->crossing[t].active && is_deferred(rook, t) ? gbi_rook_random(rook) : 0.0;
    for (int k = rook->rank; k-- > 0;)
        for (Side side = ROWS; side <= COLUMNS; side++)
            x[pivot_line(rook, side, k)] = -total(terms_of(multipliers_of(rook, side, k), x, NULL));
}

/* Postpones each line whose multiple is large, and the largest among its neighbours in L or U. That finds one
 * for each independent cause. Returns whether there is any. */
static bool postpone_culprits(Rook *rook)
{
    Scalar *x = rook->held_value;
    int *beaten = rook->held_index;
    expand_heavy_lines(rook, x);
    memset(beaten, 0, ((size_t)rook->m + (size_t)rook->n) * sizeof *beaten);
    bool found = false;
    for (int k = 0; k < rook->rank; k++) {
        for (Side side = ROWS; side <= COLUMNS; side++) {
            int t = pivot_line(rook, side, k);
            Sparse later = multipliers_of(rook, side, k);
            for (int e = 0; e < later.len; e++)
                beaten[size_of(x[later.index[e]]) > size_of(x[t]) ? t : later.index[e]] = true;
            if (!beaten[t] && size_of(x[t]) > CULPRIT_MULTIPLE) {
                rook->delay[t]++;
                found = true;
            }
        }
    }
    return found;
}

bool gbi_rook_relax(Rook *rook)
{
    /* A weight of the root of the order is natural: the null vector of a Laplacian has it. */
    bool heavy = rook->weight_limit >= larger(HEAVY_WEIGHT, sqrt((double)rook->m + rook->n));
    if (heavy && rook->admitted_delay < rook->restarts) {
        rook->admitted_delay++;
        return true;
    }
    if (heavy && rook->restarts < MOST_RESTARTS && (!rook->keeps[ROWS] || postpone_culprits(rook))) {
        rook->abandoned = true;
        return false;
    }
    rook->weight_limit *= WEIGHT_LIMIT_STEP;
    return true;
}

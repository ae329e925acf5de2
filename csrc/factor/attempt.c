#include "attempt.h"

typedef struct {
    Elimination *e;
    unsigned features; /* a pairing is struck off once it has been considered */
    Fronts fronts;
    bool in_fronts;
    double allowance; /* the cost beyond which Markowitz's rule has lost its race */
    Outcome failure;  /* what it means if the method now at work fails */
    bool failed;
} Attempt;

static bool fronts_would_pay(const Elimination *e, Pairing pairing, double step)
{
    double left = e->a.n - e->steps;
    if (pairing == ALONG_DIAGONAL)
        return step >= DIAGONAL_STEP && step * left >= DIAGONAL_WORK;
    return step >= PAIRED_STEP && left >= PAIRED_ORDER &&
           step * left >= PAIRED_WORK * (double)e->active.nonzeros;
}

/* Steps seldom shrink, so the rest is reckoned as steps like this one, or as dense if that is cheaper. */
static bool has_lost_race(const Attempt *t, double step)
{
    if (t->allowance == INFINITY)
        return false;
    double left = t->e->a.n - t->e->steps, dense = front_cost(left, 0);
    return dense > t->fronts.cost && t->e->progress.cost + smaller(6.0 * step * left, dense) > t->allowance;
}

/* A pivot in a long row makes other rows long, and so on, which takes quadratic space. */
static bool spreads_long_row(const Active *active, Pivot pivot)
{
    int count = active->row[pivot.row].count, len = active->column[pivot.column].len;
    return len > 1 && count > active->long_len && count / len > LOPSIDED;
}

static gb_status give_up(Attempt *t, Outcome reason)
{
    t->failure = reason;
    t->failed = true;
    return GB_OK;
}

/* Eliminates the fronts, or starts a race with their plan, or leaves all as it is. */
static gb_status consider_fronts(Attempt *t, Pairing pairing)
{
    Elimination *e = t->e;
    bool suitable;
    t->features &= pairing == ALONG_DIAGONAL ? ~DIAGONAL_FRONTS : ~PAIRED_FRONTS;
    TRY(gbi_pair(e, &t->fronts, pairing, &suitable));
    if (suitable && t->features & UNSCALED_ROWS && gbi_row_scales_would_help(e, &t->fronts))
        return give_up(t, UNEQUAL_ROWS);
    if (suitable)
        TRY(gbi_analyze(e, &t->fronts, &suitable));
    if (!suitable)
        return GB_OK;
    if (pairing == BY_SIZE && t->features & RACE && t->fronts.cost > CHEAP_PLAN * (e->a.n - e->steps)) {
        t->allowance = e->progress.cost + HEAD_START * t->fronts.cost;
        t->failure = MARKOWITZ_LOST;
        return GB_OK;
    }
    t->failure = pairing == ALONG_DIAGONAL ? WEAK_DIAGONAL : WEAK_PAIRS;
    TRY(gbi_eliminate_fronts(e, &t->fronts, &t->in_fronts));
    t->failed = !t->in_fronts;
    return GB_OK;
}

/* Markowitz's rule, until the active matrix is dense or the fronts take over. */
static gb_status eliminate_sparse(Attempt *t)
{
    Elimination *e = t->e;
    Pivot pivot;
    for (int long_pivots = 0; gbi_find_pivot(e, &pivot);) {
        Pairing pairing = t->features & DIAGONAL_FRONTS ? ALONG_DIAGONAL : BY_SIZE;
        if (t->features & (DIAGONAL_FRONTS | PAIRED_FRONTS) &&
            fronts_would_pay(e, pairing, (double)pivot.cost))
            TRY(consider_fronts(t, pairing));
        if (t->failed || t->in_fronts)
            return GB_OK;
        if (has_lost_race(t, (double)pivot.cost))
            return give_up(t, MARKOWITZ_LOST);
        if (!(t->features & DAMPED_ROWS) && spreads_long_row(&e->active, pivot) &&
            ++long_pivots == LONG_PIVOTS)
            return give_up(t, UNEQUAL_ROWS);
        TRY(gbi_pivot_step(e, pivot));
    }
    return has_lost_race(t, INFINITY) ? give_up(t, MARKOWITZ_LOST) : GB_OK;
}

static gb_status eliminate_nucleus(Attempt *t)
{
    Elimination *e = t->e;
    TRY(gbi_load_nucleus(e, !(t->features & LONG_COLUMNS)));
    TRY(eliminate_sparse(t));
    if (t->failed)
        return GB_OK;
    TRY(gbi_dense_phase(e, t->in_fronts ? &t->fronts : NULL, !(t->features & NO_BLOCK)));
    bool is_strictest = e->strict && e->active.long_count == 0;
    t->failed = !(e->active.growth <= GROWTH_LIMIT) && !is_strictest;
    if (t->features & NOISE_PIVOTS)
        gbi_complete_with_noise(e);
    return GB_OK;
}

gb_status gbi_attempt(Elimination *e, unsigned features, const Columns *a, Lu *lu, int *rank,
                      Outcome *outcome)
{
    Attempt t = {.e = e, .features = features, .allowance = INFINITY, .failure = GROWTH};
    e->progress.cost = e->progress.next_poll = 0.0;
    TRY(gbi_peel_singletons(e, a, lu));
    gb_status status = e->steps < a->n ? eliminate_nucleus(&t) : GB_OK;
    gbi_fronts_release(e->memory, &t.fronts);
    *rank = e->steps;
    *outcome = t.failed ? t.failure : FINISHED;
    return status == GB_OK && !t.failed ? gbi_finish_elimination(e) : status;
}

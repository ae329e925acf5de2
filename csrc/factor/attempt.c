#include "attempt.h"

typedef struct {
    Elimination *e;
    unsigned features; /* a pairing is struck off once it has been considered */
    Fronts fronts;
    bool in_fronts;
    double allowance; /* what Markowitz's rule may cost before a plan on pairs by size */
    bool turned_down; /* one such plan has been; the next is taken as it is */
    Outcome failure;  /* what it means if the method now at work fails */
    bool failed;
} Attempt;

static bool fronts_would_pay(const Attempt *t, Pairing pairing, double step)
{
    const Elimination *e = t->e;
    double left = e->a.n - e->steps;
    if (pairing == ALONG_DIAGONAL)
        return step >= DIAGONAL_STEP && step * left >= DIAGONAL_WORK;
    return e->progress.cost >= t->allowance && step >= PAIRED_STEP && left >= PAIRED_ORDER &&
           step * left >= PAIRED_WORK * (double)e->active.nonzeros;
}

/* Making an unsymmetric pattern symmetric costs little if it has small separators. If it has none, which
 * shows in a large root, Markowitz's rule does far better. */
static bool is_poor_plan(const Attempt *t)
{
    double left = t->e->a.n - t->e->steps;
    double largest_root = t->features & FEW_SOLVES ? LARGEST_ROOT : LARGEST_ROOT_IN_UPDATES;
    return t->fronts.cost > CHEAP_PLAN * left && t->fronts.root > largest_root * left;
}

/* A pivot in a long row makes other rows long, and so on, which takes quadratic space. */
static bool spreads_long_row(const Active *active, Pivot pivot)
{
    int count = active->row[pivot.row].count, len = active->column[pivot.column].len;
    return len > 1 && count > active->long_len && count / len > LOPSIDED;
}

static bool is_decided(const Attempt *t)
{
    return t->failed || t->in_fronts;
}

static gb_status give_up(Attempt *t, Outcome reason)
{
    t->failure = reason;
    t->failed = true;
    return GB_OK;
}

/* A simplex basis, which has no diagonal, gains more from Forrest-Tomlin updates than from its blocks. */
static bool may_split(const Attempt *t, Pairing pairing)
{
    return t->features & MAY_SPLIT &&
           (pairing == ALONG_DIAGONAL || (pairing == BY_SIZE && t->features & FEW_SOLVES));
}

/* Gives up if the rows need scales before column j can pivot in row mate[j]. */
static gb_status consider_scales(Attempt *t, const int *mate, double tol)
{
    bool needed = false;
    if (t->features & UNSCALED_ROWS)
        TRY(gbi_row_scales_would_help(t->e, mate, tol, &needed));
    return needed ? give_up(t, UNEQUAL_ROWS) : GB_OK;
}

/* Eliminates the fronts, or leaves all as it is. */
static gb_status consider_fronts(Attempt *t, Pairing pairing)
{
    Elimination *e = t->e;
    bool suitable, reducible = false;
    if (pairing >= ALONG_DIAGONAL)
        t->features &= pairing == ALONG_DIAGONAL ? ~DIAGONAL_FRONTS : ~PAIRED_FRONTS;
    TRY(gbi_pair(e, &t->fronts, pairing, &suitable));
    if (!suitable)
        return GB_OK;
    if (may_split(t, pairing))
        TRY(gbi_is_reducible(e, &t->fronts, &reducible));
    if (reducible)
        return give_up(t, REDUCIBLE);
    TRY(consider_scales(t, t->fronts.mate, front_threshold(e, &t->fronts)));
    if (t->failed)
        return GB_OK;
    TRY(gbi_analyze(e, &t->fronts, &suitable));
    if (!suitable)
        return GB_OK;
    if (pairing == BY_SIZE && !t->turned_down && is_poor_plan(t)) {
        t->turned_down = true;
        t->allowance = e->progress.cost + t->fronts.cost;
        t->features |= PAIRED_FRONTS;
        return GB_OK;
    }
    t->failure = pairing == BY_SIZE ? WEAK_PAIRS : WEAK_DIAGONAL;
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
            fronts_would_pay(t, pairing, (double)pivot.cost))
            TRY(consider_fronts(t, pairing));
        if (is_decided(t))
            return GB_OK;
        if (!(t->features & DAMPED_ROWS) && spreads_long_row(&e->active, pivot) &&
            ++long_pivots == LONG_PIVOTS)
            return give_up(t, UNEQUAL_ROWS);
        TRY(gbi_pivot_step(e, pivot));
    }
    return GB_OK;
}

static gb_status consider_band(Attempt *t, Pairing pairing)
{
    Elimination *e = t->e;
    if (e->active.order < FRONTS_ORDER || !gbi_may_be_band(&e->a, pairing))
        return GB_OK;
    TRY(gbi_load_columns(e, false));
    return consider_fronts(t, pairing);
}

/* Takes the cheap steps that a symmetric pattern has, and hands the rest to fronts if they would pay. */
static gb_status consider_symmetry(Attempt *t)
{
    Elimination *e = t->e;
    const Active *active = &e->active;
    Glance glance = gbi_glance(e);
    if (!glance.has_diagonal)
        return GB_OK;
    TRY(gbi_load_columns(e, glance.has_short_columns));
    if (glance.has_short_columns)
        TRY(gbi_symmetrize(e));
    if (active->symmetric) {
        if (active->order >= FRONTS_ORDER) /* or fronts would start again after the steps */
            TRY(consider_scales(t, NULL, USABLE_DIAGONAL));
        if (t->failed)
            return GB_OK;
        TRY(gbi_diagonal_steps(e));
    }
    double left = e->a.n - e->steps, len = (double)active->nonzeros / left - 1.0;
    bool is_mesh = len >= MESH_DEGREE && len * len * left >= MESH_WORK && left >= FRONTS_ORDER;
    return is_mesh && gbi_is_nearly_symmetric(e) ? consider_fronts(t, ALONG_DIAGONAL) : GB_OK;
}

/* What can be done along the diagonal, without the rows that Markowitz's rule needs. */
static gb_status eliminate_along_diagonal(Attempt *t)
{
    const Active *active = &t->e->active;
    TRY(consider_band(t, NARROW_BAND));
    if (!is_decided(t))
        TRY(consider_symmetry(t));
    bool wide =
        !is_decided(t) && !active->symmetric && active->given >= WIDE_BAND_LENGTH * (long long)active->order;
    return wide ? consider_band(t, WIDE_BAND) : GB_OK;
}

/* Without short columns, Markowitz's rule has no cheap steps, and its fill would slow the ordering down. */
static gb_status consider_long_columns(Attempt *t)
{
    const Active *active = &t->e->active;
    if (active->symmetric || active->order < PAIRED_ORDER ||
        active->given < PAIRED_LENGTH * (long long)active->order)
        return GB_OK;
    TRY(gbi_load_columns(t->e, false));
    int shorter = 0;
    for (int j = 0; j < active->order; j++)
        shorter += active->column[j].len < PAIRED_LENGTH;
    return shorter < MOST_SHORT * active->order ? consider_fronts(t, BY_SIZE) : GB_OK;
}

static gb_status eliminate_nucleus(Attempt *t)
{
    Elimination *e = t->e;
    TRY(gbi_start_nucleus(e, !(t->features & LONG_COLUMNS)));
    if (t->features & DIAGONAL_FRONTS)
        TRY(eliminate_along_diagonal(t));
    if (!is_decided(t) && t->features & PAIRED_FRONTS && t->features & FEW_SOLVES)
        TRY(consider_long_columns(t));
    if (!is_decided(t) && e->steps < e->a.n) {
        TRY(gbi_load_nucleus(e));
        TRY(eliminate_sparse(t));
    }
    if (t->failed)
        return GB_OK;
    bool is_strictest = e->strict && e->active.long_count == 0;
    TRY(gbi_dense_phase(e, t->in_fronts ? &t->fronts : NULL, !(t->features & NO_BLOCK)));
    t->failed = !(e->active.growth <= GROWTH_LIMIT) && !is_strictest;
    if (t->features & NOISE_PIVOTS)
        gbi_complete_with_noise(e);
    return GB_OK;
}

gb_status gbi_attempt(Elimination *e, unsigned features, double *allowance, const Columns *a, Lu *lu,
                      int *rank, Outcome *outcome)
{
    Attempt t = {.e = e, .features = features, .allowance = *allowance, .failure = GROWTH};
    e->progress.cost = e->progress.next_poll = 0.0;
    TRY(gbi_peel_singletons(e, a, lu));
    gb_status status = e->steps < a->n ? eliminate_nucleus(&t) : GB_OK;
    gbi_fronts_release(e->memory, &t.fronts);
    *rank = e->steps;
    *allowance = t.allowance > 0.0 && !t.in_fronts && !t.failed ? NEXT_ALLOWANCE * e->progress.cost : 0.0;
    *outcome = t.failed ? t.failure : FINISHED;
    return status == GB_OK && !t.failed ? gbi_finish_elimination(e) : status;
}

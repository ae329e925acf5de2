/* Markowitz's rule on the diagonal of a symmetric pattern, which is the minimum degree rule (Tinney and
 * Walker 1967). A column then tells the pattern of its row, so a step needs no rows, no counts and no search,
 * and costs half as much. The columns are taken in sweeps with a rising bound on the degree. */
#include <string.h>

#include "elimination.h"

typedef struct {
    Elimination *e;
    int bound;            /* on the degree */
    int *waiting, count;  /* the columns that the sweep passes */
    int *fallen, pending; /* a stack of those whose degree has fallen below the bound */
    int steps;            /* since the last look at the growth */
    bool stopped;
} Sweeps;

/* A(:, j) -= multipliers * A(p, j), for the `degree` rows. slot is 1 for p and 2 + t for row t. */
GBI_INLINE gb_status update_neighbour(Elimination *e, int j, int degree, const int *rows,
                                      const Scalar *multiplier)
{
    Active *active = &e->active;
    ActiveColumn *column = &active->column[j];
    int len = column->len, place[MOST_DEGREE + 2];
    const int *slot = active->slot, *old = active->columns.index + column->start;
    memset(place, -1, sizeof place);
    for (int k = 0; k < len; k++) {
        place[slot[old[k]]] = k;
        KEEP_BRANCH;
    }
    if (len + degree > column->room) {
        int fill = 0;
        for (int t = 0; t < degree; t++)
            fill += place[2 + t] < 0;
        if (len + fill >= column->room)
            TRY(gbi_active_widen_column(e->memory, active, j, degree));
    }
    int *restrict index = active->columns.index + column->start;
    Scalar *restrict value = active->columns.value + column->start, factor = value[place[1]];
    double largest = 0.0;
    for (int t = 0; t < degree; t++) {
        bool fills = place[2 + t] < 0;
        int k = fills ? len : place[2 + t];
        value[len] = 0.0;
        len += fills;
        index[k] = rows[t];
        largest = larger(size_of(value[k] = difference(value[k], factor * multiplier[t])), largest);
    }
    index[place[1]] = index[--len];
    value[place[1]] = value[len];
    active->nonzeros += len - column->len;
    column->len = len;
    note_growth(active, j, largest);
    pool_push(&e->nucleus_upper, j, e->steps, factor);
    e->nucleus_upper.size -= factor == 0.0;
    return GB_OK;
}

/* The neighbours lie anywhere, and the branches of one update keep the processor from fetching the next. */
GBI_INLINE void prefetch_column(const Active *active, int j)
{
    ActiveColumn column = active->column[j];
    PREFETCH(active->columns.index + column.start);
    PREFETCH(active->columns.value + column.start);
    PREFETCH(active->columns.value + column.start + column.len);
}

/* Does nothing if the pivot is too small. */
GBI_INLINE gb_status step_of_degree(Sweeps *s, int p, int degree)
{
    Elimination *e = s->e;
    Active *active = &e->active;
    const int *index = active->columns.index + active->column[p].start;
    const Scalar *value = active->columns.value + active->column[p].start, pivot = value[0];
    double largest = 0.0;
    for (int t = 1; t <= degree; t++)
        largest = larger(size_of(value[t]), largest);
    if (!(size_of(pivot) >= e->pivot_tol * largest &&
          size_of(pivot) > SUSPECT * active->column[p].first_largest))
        return GB_OK;
    Pool *lower = &e->lu->L.columns.vectors.pool;
    TRY(pool_reserve(e->memory, lower, POOL_SOURCES, degree));
    TRY(pool_reserve(e->memory, &e->nucleus_upper, POOL_SOURCES, degree));
    int rows[MOST_DEGREE], lower_start = lower->size;
    Scalar multiplier[MOST_DEGREE];
    for (int t = 0; t < degree; t++) {
        active->slot[rows[t] = index[1 + t]] = 2 + t;
        pool_push(lower, e->steps, rows[t], multiplier[t] = value[1 + t] / pivot);
        lower->size -= multiplier[t] == 0.0;
        prefetch_column(active, rows[t]);
    }
    active->slot[p] = 1;
    active->column[p].len = 0;
    active->nonzeros -= degree + 1;
    active->live_columns--;
    for (int t = 0; t < degree; t++) {
        const ActiveColumn *column = &active->column[rows[t]];
        int before = column->len;
        if (before == 0) /* it is long */
            continue;
        TRY(update_neighbour(e, rows[t], degree, rows, multiplier));
        s->fallen[s->pending] = rows[t];
        s->pending += (column->len <= s->bound) & (before > s->bound) & (s->pending < active->order - 1);
    }
    for (int t = 0; t < degree; t++)
        active->slot[rows[t]] = 0;
    record_pivot(e, active->row_name[p], active->column_name[p], pivot, lower_start);
    s->steps++;
    return GB_OK;
}

static gb_status look_at_growth(Sweeps *s)
{
    s->stopped = s->e->active.growth > GROWN;
    double cost = s->steps * (200.0 + 60.0 * s->bound * s->bound);
    s->steps = 0;
    return spend(s->e, cost);
}

/* Pivots on column p if its degree is within the bound, and on those that fall below it. */
static gb_status take_from(Sweeps *s, int p)
{
    for (s->pending = 0;; p = s->fallen[--s->pending]) {
        int degree = s->e->active.column[p].len - 1;
        if (degree >= 0 && degree <= s->bound)
            TRY(degree == 1   ? step_of_degree(s, p, 1)
                : degree == 2 ? step_of_degree(s, p, 2)
                              : step_of_degree(s, p, degree));
        if (s->steps >= STEPS_BETWEEN_LOOKS)
            TRY(look_at_growth(s));
        if (s->pending == 0 || s->stopped)
            return GB_OK;
    }
}

/* Sweeps over the waiting columns, and keeps those that are left. Returns once the bound has passed the
 * degree. */
static gb_status sweep_up_to(Sweeps *s, int degree)
{
    const ActiveColumn *column = s->e->active.column;
    while (!s->stopped && s->count > 0 && s->bound <= degree) {
        int kept = 0, before = s->e->steps;
        for (int t = 0; t < s->count && !s->stopped; t++) {
            int j = s->waiting[kept] = s->waiting[t];
            if (column[j].len <= s->bound + 1)
                TRY(take_from(s, j));
            kept += column[j].len > 0;
        }
        s->count = kept;
        s->bound += s->e->steps - before <= kept / 4;
    }
    return GB_OK;
}

gb_status gbi_diagonal_steps(Elimination *e)
{
    Active *active = &e->active;
    Sweeps s = {e, .waiting = active->place, .fallen = e->suspects.index};
    memset(active->slot, 0, (size_t)active->order * sizeof *active->slot);
    for (int j = 0; j < active->order; s.waiting += s.count) {
        for (s.count = 0; s.count < STRETCH_OF_COLUMNS && j < active->order; j++)
            s.waiting[s.count++] = j;
        s.bound = 1;
        TRY(sweep_up_to(&s, LOCAL_DEGREE));
    }
    s.count = (int)(s.waiting - active->place);
    s.waiting = active->place;
    s.bound = LOCAL_DEGREE + 1;
    TRY(sweep_up_to(&s, CHEAP_DEGREE));
    return active->live_columns < FRONTS_ORDER ? sweep_up_to(&s, MOST_DEGREE) : GB_OK;
}

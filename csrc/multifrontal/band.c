/* A narrow band needs no ordering: its own order keeps the fill within the envelope (George and Liu 1981). */
#include "steps.h"

static double band_width(Pairing pairing)
{
    return pairing == NARROW_BAND ? NARROW_ENVELOPE : WIDE_ENVELOPE;
}

bool gbi_may_be_band(const Columns *a, Pairing pairing)
{
    long long above = 0, limit = (long long)(band_width(pairing) * a->nonzeros);
    for (int j = a->n - 1; j >= 0 && above <= limit; j -= BAND_STRIDE) {
        Sparse column = column_of(a, j);
        int first = j;
        for (int k = 0; k < column.len; k++)
            first = min_int(column.index[k], first);
        above += (j - first) * (j == a->n - 1 ? 1LL : BAND_STRIDE);
    }
    return above <= limit;
}

bool gbi_pair_in_band(const Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    int *first = fronts->position;
    for (int j = 0; j < active->order; j++)
        first[j] = fronts->mate[j] = fronts->variable[j] = j;
    long long envelope = 0;
    for (int j = 0; j < active->order; j++) {
        Sparse column = active_column(active, j);
        int own = first[j];
        for (int k = 0; k < column.len; k++) {
            own = min_int(column.index[k], own);
            first[column.index[k]] = min_int(j, first[column.index[k]]);
        }
        first[j] = column.len > 0 ? own : j;
        envelope += j - first[j];
    }
    return (double)envelope <= band_width(fronts->pairing) * (double)active->nonzeros;
}

void gbi_order_band(const Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    Ordering *ordering = &fronts->ordering;
    int *entering = memset(fronts->place, 0, (size_t)active->order * sizeof *entering), width = 0;
    for (int j = 0; j < active->order; j++)
        entering[fronts->position[j]] += active->column[j].len > 0;
    for (int j = 0; j < active->order; j++) {
        width += entering[j];
        if (active->column[j].len == 0)
            continue;
        width--;
        ordering->follower[j] = -1;
        ordering->supernode[ordering->supernodes] =
            (Supernode){j, 1, width, width > 0 ? ordering->supernodes + 1 : -1};
        ordering->supernodes++;
    }
}

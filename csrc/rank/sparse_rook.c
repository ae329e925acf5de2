/* Markowitz's rule among the rook pivots, while the Schur complement is sparse. */
#include "rook.h"

/* Whether an entry of this size is large enough for line t. A long line is tidied only once that is paid for.
 */
static bool is_large_in(Rook *rook, int t, double size)
{
    Line *line = &rook->line[t];
    if (size < ROOK_THRESHOLD * line->largest && line->untidy && ++line->untidy > line->len / APPEND_RATIO)
        gbi_rook_tidy(rook, t);
    return size >= ROOK_THRESHOLD * line->largest;
}

/* Improves on *best with the pivots in line t. Returns false if it has none. */
static bool search_line(Rook *rook, int t, Candidate *best)
{
    if (rook->line[t].count > 0 && is_deferred(rook, t))
        return false;
    if (rook->line[t].untidy)
        gbi_rook_tidy(rook, t);
    Sparse line = entries_of(rook, t);
    if (line.len == 0)
        gbi_rook_deactivate(rook, t);
    if (is_deferred(rook, t))
        return false;
    double least = ROOK_THRESHOLD * rook->line[t].largest, best_size = INFINITY;
    bool found = false;
    for (int k = 0; k < line.len; k++) {
        int other = line.index[k];
        double size = size_of(line.value[k]);
        if (size < least || !rook->crossing[other].active)
            continue;
        double cost = (line.len - 1.0) * max_int(rook->line[other].count - 1, 0);
        bool better = cost < best->cost || (cost == best->cost && size > best_size);
        if ((found && !better) || !is_large_in(rook, other, size) || is_deferred(rook, other))
            continue;
        found = true;
        if (better) {
            *best = (Candidate){min_int(t, other), max_int(t, other), cost};
            best_size = size;
        }
    }
    return found;
}

/* A line without a pivot leaves the lists until it changes, so that it is not searched in vain at each step.
 */
static Candidate search(Rook *rook)
{
    Candidate best = {-1, -1, INFINITY};
    int heads = rook->m + rook->n, most = max_int(rook->m, rook->n), searched = 0;
    for (int count = 0; count <= most; count++) {
        double unbeatable = count > 1 ? (count - 1.0) * (count - 1.0) : 0.0;
        for (int t = rook->by_count[heads + count].next, next; best.cost > unbeatable && t < heads;
             t = next) {
            next = rook->by_count[t].next;
            if (!search_line(rook, t, &best))
                list_remove(rook->by_count, t);
            else if (++searched == SEARCHED_LINES)
                return best;
        }
        if (best.cost <= unbeatable)
            break;
    }
    return best;
}

/* Lists all active lines. Returns whether any is deferred. */
static bool list_all(Rook *rook)
{
    bool deferred = false;
    for (int t = rook->m + rook->n; t-- > 0;) {
        if (rook->crossing[t].active) {
            list_line(rook, t);
            deferred |= is_deferred(rook, t);
        }
    }
    return deferred;
}

/* Copies line t to the scratch from place on, with the entry of line `last` at the end, if it has one. */
static Sparse hold(Rook *rook, int t, int last, int place, Scalar *entry)
{
    if (rook->line[t].untidy)
        gbi_rook_tidy(rook, t);
    Sparse line = entries_of(rook, t);
    int *index = rook->held_index + place, len = 0;
    Scalar *value = rook->held_value + place;
    *entry = 0.0;
    for (int k = 0; k < line.len; k++) {
        if (line.index[k] == last) {
            *entry = line.value[k];
        } else if (rook->crossing[line.index[k]].active) {
            index[len] = line.index[k];
            value[len++] = line.value[k];
        }
    }
    index[len] = last;
    value[len] = *entry;
    return (Sparse){len + 1, index, value};
}

static Sparse without_last(Sparse v)
{
    return (Sparse){v.len - 1, v.index, v.value};
}

/* Takes a dependent line out of those that cross it. */
static void discard_line(Rook *rook, int t, Sparse line)
{
    gbi_rook_deactivate(rook, t);
    for (int k = 0; k < line.len; k++) {
        Line *other = &rook->line[line.index[k]];
        other->count = max_int(other->count - 1, 0);
        other->untidy++;
        list_line(rook, line.index[k]);
    }
}

static gb_status take_pivot(Rook *rook, int i, int j)
{
    Scalar by_row, by_column;
    Sparse row = hold(rook, i, j, 0, &by_row), column = hold(rook, j, i, rook->n, &by_column);
    Scalar pivot = size_of(by_row) > size_of(by_column) ? by_row : by_column;
    int dependent = pivot == 0.0 ? j : gbi_rook_judge(rook, i, j, pivot, row, column);
    if (dependent >= 0) {
        discard_line(rook, dependent, dependent == i ? row : column);
        return advance(&rook->progress, 20.0 * (row.len + column.len));
    }
    row = without_last(row);
    column = without_last(column);
    TRY(gbi_rook_keep(rook, i, row, pivot));
    TRY(gbi_rook_keep(rook, j, column, pivot));
    Probe of_row, of_column;
    gbi_rook_pivot_probes(rook, i, j, pivot, &of_row, &of_column);
    TRY(gbi_rook_update(rook, column, pivot, row, of_row));
    return gbi_rook_update(rook, row, pivot, column, of_column);
}

gb_status gbi_rook_sparse_phase(Rook *rook)
{
    list_all(rook);
    /* Before giving up, all lines are searched once more with no step in between. */
    for (bool exhausted = false; rook->active[ROWS] > 0 && rook->active[COLUMNS] > 0;) {
        Candidate best = search(rook);
        if (best.row < 0) {
            bool deferred = list_all(rook);
            if (deferred ? !gbi_rook_relax(rook) : exhausted)
                break;
            exhausted = !deferred;
            continue;
        }
        exhausted = false;
        if (best.cost >= LEAST_DENSE_COST &&
            best.cost * DENSE_GAIN >= (double)rook->active[ROWS] * rook->active[COLUMNS])
            return gbi_rook_dense_phase(rook);
        TRY(take_pivot(rook, best.row, best.column));
    }
    return GB_OK;
}

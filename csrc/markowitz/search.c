/* Markowitz's rule with a threshold: among the entries that are large enough for their column, take one
 * with a small (row count - 1) (column count - 1). The search goes through the columns and rows by rising
 * count and ends after a few candidates (Zlatev 1980). A row or column with no acceptable entry leaves its
 * list until it changes (Suhl and Suhl 1990). */
#include <limits.h>

#include "elimination.h"

typedef struct {
    Active *active;
    double pivot_tol, floor;
    int row, column;
    long long cost;
} Search;

static double column_largest(const Active *active, ActiveColumn *column)
{
    if (column->largest < 0.0) {
        const Scalar *value = active->columns.value + column->start;
        double largest = 0.0;
        for (int k = 0; k < column->len; k++)
            largest = larger(size_of(value[k]), largest);
        column->largest = largest;
    }
    return column->largest;
}

static double least_acceptable(const Search *search, ActiveColumn *column)
{
    return larger(search->pivot_tol * column_largest(search->active, column),
                  search->floor * column->first_largest);
}

/* Both searches return whether the line may hold an acceptable entry. Here count, grade and row make one key.
 */
static bool search_column(Search *search, int j)
{
    const Active *active = search->active;
    ActiveColumn *column = &active->column[j];
    const int *index = active->columns.index + column->start;
    const Scalar *value = active->columns.value + column->start;
    double least = least_acceptable(search, column);
    uint64_t best = UINT64_MAX;
    int diagonal = active->column_name[j];
    double grades = (GRADES - 2) / column->largest;
    for (int k = 0; k < column->len; k++) {
        int i = index[k];
        uint64_t grade = (uint64_t)(GRADES - 1 - (int)smaller(size_of(value[k]) * grades, GRADES - 2)) &
                         -(uint64_t)(active->row_name[i] != diagonal);
        uint64_t key = ((uint64_t)active->row[i].count * GRADES + grade) << 32 | (uint32_t)i;
        key |= -(uint64_t)!(size_of(value[k]) >= least);
        best = key < best ? key : best;
    }
    if (best == UINT64_MAX)
        return false;
    long long cost = ((long long)(best >> 32) / GRADES - 1) * (column->len - 1);
    if (cost < search->cost)
        search->row = (int)(uint32_t)best, search->column = j, search->cost = cost;
    return true;
}

static bool search_row(Search *search, int i)
{
    const Active *active = search->active;
    const ActiveRow row = active->row[i];
    bool hopeful = false;
    for (int t = row.start; t < row.start + row.len; t++) {
        int j = active->rows.index[t];
        ActiveColumn *column = &active->column[j];
        long long cost = (long long)(row.count - 1) * (column->len - 1);
        hopeful |= cost >= search->cost;
        if (cost >= search->cost || column->len == 0)
            continue;
        int k = column->start, end = k + column->len;
        while (k < end && active->columns.index[k] != i)
            k++;
        if (k < end && size_of(active->columns.value[k]) >= least_acceptable(search, column)) {
            search->row = i, search->column = j, search->cost = cost;
            hopeful = true;
        }
    }
    return hopeful;
}

/* Searches one list. Returns true once nothing better than `bound` or no candidate is left to look for. */
GBI_INLINE bool search_list(Search *search, bool columns, int count, long long bound, int *candidates)
{
    Neighbours *list = columns ? search->active->column_list : search->active->row_list;
    int head = list_head(search->active, count);
    for (int item = list[head].next, next; item != head && search->cost > bound; item = next) {
        next = list[item].next;
        if (!(columns ? search_column(search, item) : search_row(search, item)))
            list_remove(list, item);
        else if (--*candidates == 0)
            return true;
    }
    return search->cost <= bound;
}

static bool find_pivot(Search *search, int candidates)
{
    Active *active = search->active;
    search->cost = LLONG_MAX;
    if (active->grown >= 0) {
        double pivot_tol = search->pivot_tol;
        search->pivot_tol = 1.0;
        search_column(search, active->grown);
        search->pivot_tol = pivot_tol;
        active->grown = -1;
        if (search->cost < LLONG_MAX)
            return true;
    }
    for (long long count = 1; count <= min_int(active->order, LAST_LIST); count++)
        if (search_list(search, true, (int)count, (count - 1) * (count - 1), &candidates) ||
            search_list(search, false, (int)count, (count - 1) * count, &candidates))
            break;
    return search->cost < LLONG_MAX;
}

static bool is_sparse(const Elimination *e)
{
    const Active *active = &e->active;
    int rows = e->a.n - e->steps;
    return (double)active->nonzeros <
           (DENSE_THRESHOLD + 0.8 * SMALL_DENSE_ORDER / (rows + SMALL_DENSE_ORDER)) * rows *
               active->live_columns;
}

bool gbi_find_pivot(Elimination *e, Pivot *pivot)
{
    Search search = {.active = &e->active, .pivot_tol = e->pivot_tol};
    for (; e->round < ROUNDS && is_sparse(e); e->round++) {
        search.floor = round_floor(e->round);
        if (find_pivot(&search, e->search_limit)) {
            *pivot = (Pivot){search.row, search.column, search.cost};
            return true;
        }
        if (e->active.long_count > 0 && e->a.n - e->steps <= SMALL_REMAINDER)
            break;
        gbi_active_relist(&e->active);
    }
    return false;
}

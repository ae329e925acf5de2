/* Pads the active matrix with zeros until its pattern is symmetric. */
#include <string.h>

#include "elimination.h"

/* Notes that column j lacks row i. */
GBI_INLINE void note_gap(Pool *gaps, int i, int j)
{
    gaps->index[gaps->size++] = i;
    gaps->index[gaps->size++] = j;
}

/* Passes the entries of column i in the rows before j, which have no mirror image. False if there are too
 * many gaps. */
GBI_INLINE bool pass_unmatched(const Active *active, int i, int j, int *next, Pool *gaps, int limit)
{
    const int *index = active->columns.index, end = active->column[i].start + active->column[i].len;
    for (; next[i] < end && index[next[i]] < j && gaps->size <= limit; next[i]++)
        if (active->column[index[next[i]]].len > 0)
            note_gap(gaps, i, index[next[i]]);
    return gaps->size <= limit;
}

/* With rising indices, the entries above the diagonal meet their mirror images in the order in which those
 * are stored. Also moves each diagonal entry to the front. False if the gaps pass the limit. */
static bool find_gaps(Active *active, Pool *gaps, int limit)
{
    const int *index = active->columns.index;
    int *next = active->place; /* by column: its first entry below the diagonal that is not yet matched */
    for (int j = 0; j < active->order; j++) {
        int start = active->column[j].start, end = start + active->column[j].len, k = start;
        if (gaps->size > limit)
            return false;
        for (; k < end && index[k] < j; k++) {
            int i = index[k], len = active->column[i].len;
            if (len > 0 && !pass_unmatched(active, i, j, next, gaps, limit))
                return false;
            if (next[i] < active->column[i].start + len && index[next[i]] == j)
                next[i]++;
            else if (len > 0)
                note_gap(gaps, j, i);
        }
        if (k < end && index[k] == j)
            pool_swap(&active->columns, start, k++);
        else if (start < end)
            note_gap(gaps, j, j);
        next[j] = k;
    }
    for (int i = 0; i < active->order; i++)
        if (!pass_unmatched(active, i, active->order, next, gaps, limit))
            return false;
    return true;
}

/* In the columns as they were given. */
static bool indices_rise(const Elimination *e)
{
    int falls = 0;
    for (int j = 0; j < e->active.order; j++) {
        Sparse column = column_of(&e->a, e->active.column_name[j]);
        for (int k = 1; k < column.len; k++)
            falls |= column.index[k] < column.index[k - 1];
    }
    return !falls;
}

/* Gives each row the number of the column whose mate it is. */
static void renumber_rows(Elimination *e)
{
    Active *active = &e->active;
    int *number = active->place, *name = active->slot, *index = active->columns.index;
    for (int j = 0; j < active->order; j++) {
        int i = mate_of(e, j);
        number[i] = j;
        name[j] = active->row_name[i];
    }
    for (int j = 0; j < active->order; j++) {
        ActiveColumn column = active->column[j];
        e->lu->rows.node[active->row_name[j] = name[j]] = ~j;
        rename_all(column.len, index + column.start, number);
    }
    for (int t = 0; t < active->long_count; t++) {
        ActiveColumn column = active->column[active->long_column[t]];
        rename_all(column.room, index + column.start, number);
    }
}

/* By Shell's method. */
static void sort_column(int len, int *index, Scalar *value)
{
    for (int gap = len; gap > 1;) {
        gap = gap > 12 ? gap / 3 | 1 : 1;
        for (int k = gap; k < len; k++) {
            int i = index[k], place = k;
            Scalar moved = value[k];
            for (; place >= gap && index[place - gap] > i; place -= gap)
                index[place] = index[place - gap], value[place] = value[place - gap];
            index[place] = i, value[place] = moved;
        }
    }
}

/* As find_gaps, for indices in any order. In most matrices they rise. */
static bool list_gaps(Elimination *e, Pool *gaps, int limit)
{
    Active *active = &e->active;
    if (memcmp(active->row_name, active->column_name, (size_t)active->order * sizeof(int)) != 0) {
        renumber_rows(e);
    } else {
        bool few = find_gaps(active, gaps, limit);
        if (gaps->size == 0 || indices_rise(e))
            return few;
    }
    for (ActiveColumn *column = active->column; column < active->column + active->order; column++)
        sort_column(column->len, active->columns.index + column->start,
                    active->columns.value + column->start);
    gaps->size = 0;
    return find_gaps(active, gaps, limit);
}

gb_status gbi_symmetrize(Elimination *e)
{
    Active *active = &e->active;
    Pool *gaps = &active->rows;
    int limit = 2 * (int)(MOST_GAPS * (double)active->nonzeros);
    TRY(pool_reserve(e->memory, gaps, POOL_PATTERN, limit + 4LL));
    active->symmetric = list_gaps(e, gaps, limit);
    for (int t = 0; t < gaps->size && active->symmetric; t += 2) {
        int i = gaps->index[t], j = gaps->index[t + 1];
        ActiveColumn *column = &active->column[j];
        if (column->len == column->room)
            TRY(gbi_active_widen_column(e->memory, active, j, 1));
        int place = column->start + column->len++;
        active->columns.index[place] = i;
        active->columns.value[place] = 0.0;
        active->nonzeros++;
        if (i == j)
            pool_swap(&active->columns, column->start, place);
    }
    active->padding = gaps->size / 2 / larger((double)active->nonzeros, 1.0);
    gaps->size = 0;
    return GB_OK;
}

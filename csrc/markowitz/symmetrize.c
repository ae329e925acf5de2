/* Pads the active matrix with zeros until its pattern is symmetric. */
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

gb_status gbi_symmetrize(Elimination *e)
{
    Active *active = &e->active;
    Pool *gaps = &active->rows;
    int limit = 2 * (int)(MOST_GAPS * (double)active->nonzeros);
    TRY(pool_reserve(e->memory, gaps, POOL_PATTERN, limit + 4LL));
    /* In any other order, an entry that seems to be missing may be there. */
    active->symmetric = find_gaps(active, gaps, limit) && (gaps->size == 0 || indices_rise(e));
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

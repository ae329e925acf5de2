#include "active.h"

#include <float.h>
#include <math.h>

#include "../base/compiler.h"

/* A difference this small relative to what was subtracted is rounding error, and is dropped. */
#define CANCELLED (4 * DBL_EPSILON)
/* A column that has grown by this factor is eliminated next, before it can grow further. */
#define GROWN 1e3

/* Room beyond the first entries of a row or column. */
enum { SLACK = 4 };

static void lay_out(Arena *arena, void *owner)
{
    Active *active = owner;
    size_t order = (size_t)active->order;
    CARVE(arena, active->row_name, order + 1);
    CARVE(arena, active->column_name, order + 1);
    CARVE(arena, active->column, order);
    CARVE(arena, active->row, order);
    CARVE(arena, active->column_list, 2 * order + 1);
    CARVE(arena, active->row_list, 2 * order + 1);
    CARVE(arena, active->slot, order);
    CARVE(arena, active->place, order + 2);
    CARVE(arena, active->target, order);
    CARVE(arena, active->heavy, order);
    CARVE(arena, active->suspect, order);
}

GBI_INLINE void list_insert(Neighbours *list, int item, int head)
{
    int next = list[head].next;
    list[item] = (Neighbours){head, next};
    list[next].previous = list[head].next = item;
}

GBI_INLINE void list_move(Neighbours *list, int item, int head)
{
    list_remove(list, item);
    list_insert(list, item, head);
}

void gbi_active_relist(Active *active)
{
    int order = active->order;
    for (int head = order; head <= 2 * order; head++)
        active->column_list[head] = active->row_list[head] = (Neighbours){head, head};
    for (int k = order - 1; k >= 0; k--) {
        list_insert(active->column_list, k, order + active->column[k].len);
        list_insert(active->row_list, k, order + active->row[k].count);
    }
}

/* Lists the rows or columns without a node. */
static void name_remaining(int n, const int *node, int *name)
{
    for (int k = 0, count = 0; k < n; k++) {
        name[count] = k;
        count += node[k] < 0;
    }
}

/* local[i] is the active row of row i of A, or -1 - node. */
static void load_column(Active *active, Sparse in, int j, const int *local, int heavy_len, Pool *upper)
{
    const Pool out = active->columns, above = *upper;
    int end = out.size, upper_end = above.size;
    double largest = 0.0;
    for (int k = 0; k < in.len; k++) {
        int i = local[in.index[k]];
        out.index[end] = i;
        above.index[upper_end] = -1 - i;
        above.source[upper_end] = j;
        out.value[end] = above.value[upper_end] = in.value[k];
        end += i >= 0;
        upper_end += i < 0;
        largest = larger(fabs(in.value[k]) * (i >= 0), largest);
    }
    upper->size = upper_end;
    int len = end - out.size;
    if (len > heavy_len)
        active->heavy[active->heavy_count++] = j;
    active->column[j] = (ActiveColumn){out.size, len > heavy_len ? 0 : len, len + SLACK, largest, largest};
    active->columns.size = end + SLACK;
    if (len > heavy_len)
        active->column[j].room = len;
}

static gb_status load_rows(Memory *memory, Active *active)
{
    int order = active->order;
    const int *index = active->columns.index;
    for (int i = 0; i < order; i++) {
        active->row[i].count = active->slot[i] = 0;
        active->place[i + 2] = -1;
    }
    active->place[1] = -1;
    for (int j = 0; j < order; j++) {
        ActiveColumn column = active->column[j];
        for (int k = column.start; k < column.start + column.len; k++)
            active->row[index[k]].count++;
        active->nonzeros += column.len;
        active->live_columns += column.len > 0;
    }
    TRY(pool_reserve(memory, &active->rows, POOL_PATTERN, 2 * (active->nonzeros + (long long)SLACK * order)));
    for (int i = 0; i < order; i++) {
        int count = active->row[i].count;
        active->row[i] = (ActiveRow){active->rows.size, 0, count + SLACK, count};
        active->rows.size += count + SLACK;
    }
    for (int j = 0; j < order; j++) {
        ActiveColumn column = active->column[j];
        for (int k = column.start; k < column.start + column.len; k++) {
            ActiveRow *row = &active->row[index[k]];
            active->rows.index[row->start + row->len++] = j;
        }
    }
    return GB_OK;
}

gb_status gbi_active_load(Memory *memory, Active *active, const Columns *a, int order, const int *row_node,
                          const int *column_node, bool set_aside, Pool *upper)
{
    active->order = order;
    active->nonzeros = active->live_columns = active->heavy_count = active->columns.size = active->rows.size =
        0;
    active->grown = -1;
    TRY(gbi_arena_lay_out(memory, &active->arena, lay_out, active));
    name_remaining(a->n, row_node, active->row_name);
    name_remaining(a->n, column_node, active->column_name);
    long long entries = 0;
    for (int j = 0; j < order; j++)
        entries += a->span[active->column_name[j]].len;
    TRY(pool_reserve(memory, &active->columns, POOL_VALUES, 2 * (entries + (long long)SLACK * order)));
    TRY(pool_reserve(memory, upper, POOL_SOURCES, entries));
    TRY(pool_reserve(memory, &active->rows, POOL_PATTERN, a->n));

    int *local = active->rows.index;
    for (int i = 0; i < a->n; i++)
        local[i] = -1 - row_node[i];
    for (int i = 0; i < order; i++)
        local[active->row_name[i]] = i;
    int heavy_len = set_aside ? (int)larger(100 + 4 * sqrt(order), 10.0 * (double)entries / order) : order;
    for (int j = 0; j < order; j++)
        load_column(active, column_of(a, active->column_name[j]), j, local, heavy_len, upper);
    TRY(load_rows(memory, active));
    gbi_active_relist(active);
    return GB_OK;
}

/* Moves a row to the end of its pool, without its eliminated columns and with room for extra more. */
static gb_status move_row(Memory *memory, Active *active, ActiveRow *row, int extra)
{
    Pool *pool = &active->rows;
    TRY(pool_reserve(memory, pool, POOL_PATTERN, 2LL * row->len + 2LL * extra));
    int *from = pool->index + row->start, *to = pool->index + pool->size, len = 0;
    for (int k = 0, old_len = row->len; k < old_len; k++) {
        to[len] = from[k];
        len += active->column[from[k]].len > 0;
    }
    *row = (ActiveRow){pool->size, len, len + len / 2 + 2 * extra, row->count};
    pool->size += row->room;
    return GB_OK;
}

static gb_status move_column(Memory *memory, Active *active, ActiveColumn *column, int extra)
{
    Pool *pool = &active->columns;
    int len = column->len;
    TRY(pool_reserve(memory, pool, POOL_VALUES, len + len / 2 + 2LL * extra));
    for (int k = 0; k < len; k++) {
        pool->index[pool->size + k] = pool->index[column->start + k];
        pool->value[pool->size + k] = pool->value[column->start + k];
    }
    column->start = pool->size;
    column->room = len + len / 2 + 2 * extra;
    pool->size += column->room;
    return GB_OK;
}

/* Turns the pivot column into targets and a column of L. Returns the pivot. */
static double take_pivot_column(Active *active, int i, int j, int node, Pool *lower)
{
    ActiveColumn *column = &active->column[j];
    int *index = active->columns.index + column->start, place = 0, count = column->len - 1;
    double *value = active->columns.value + column->start;
    for (int k = 0; k <= count; k++)
        place += k & -(index[k] == i);
    double pivot = value[place];
    index[place] = index[count];
    value[place] = value[count];
    for (int t = 0; t < count; t++) {
        active->target[t] = (Target){value[t] / pivot, index[t], 0};
        active->slot[index[t]] = t + 2;
        pool_push(lower, node, index[t], active->target[t].multiplier);
    }
    active->slot[i] = 1;
    active->nonzeros -= column->len;
    active->live_columns--;
    column->len = 0;
    list_remove(active->column_list, j);
    list_remove(active->row_list, i);
    return pivot;
}

/* Returns the new length. */
static int drop_zeros(Active *active, int *index, double *value, int len)
{
    int kept = 0;
    for (int k = 0; k < len; k++) {
        bool zero = value[k] == 0.0;
        active->row[index[k]].count -= zero;
        index[kept] = index[k];
        value[kept] = value[k];
        kept += !zero;
    }
    return kept;
}

/* Takes the pivot row's entry out of column j and subtracts that multiple of the multipliers. An entry that
 * is there and one that fills in take the same path, without a branch. Returns the entry, or 0. */
GBI_INLINE double update_column(Active *active, int j, int targets)
{
    ActiveColumn *column = &active->column[j];
    int *restrict index = active->columns.index + column->start, *restrict place = active->place;
    double *restrict value = active->columns.value + column->start;
    int *restrict pattern = active->rows.index;
    const int *slot = active->slot;
    int len = column->len;
    for (int k = 0; k < len; k++)
        place[slot[index[k]]] = k;
    int hole = place[1];
    place[1] = -1;
    if (hole < 0) {
        for (int t = 0; t < targets; t++)
            place[t + 2] = -1;
        return 0.0;
    }
    double entry = value[hole], largest = 0.0;
    bool cancelled = false;
    for (int t = 0; t < targets; t++) {
        Target *target = &active->target[t];
        int k = place[t + 2], fills = k < 0;
        place[t + 2] = -1;
        k += (len + 1) & -fills;
        index[len] = target->row;
        value[len] = 0.0;
        len += fills;
        pattern[target->end] = j;
        target->end += fills;
        double product = entry * target->multiplier, difference = value[k] - product;
        if (fabs(difference) <= CANCELLED * fabs(product))
            difference = 0.0, cancelled = true;
        value[k] = difference;
        largest = larger(fabs(difference), largest);
    }
    index[hole] = index[--len];
    value[hole] = value[len];
    if (cancelled)
        len = drop_zeros(active, index, value, len);
    active->nonzeros += len - column->len;
    active->live_columns -= len == 0;
    column->len = len;
    column->largest = -1.0;
    if (largest > active->growth * column->first_largest)
        active->growth = largest / column->first_largest;
    if (largest > GROWN * column->first_largest)
        active->grown = j;
    list_move(active->column_list, j, active->order + len);
    return entry;
}

gb_status gbi_active_eliminate(Memory *memory, Active *active, int i, int j, int node, Pool *lower,
                               Pool *upper, double *pivot, double *cost)
{
    const ActiveRow pivot_row = active->row[i];
    int targets = active->column[j].len - 1;
    TRY(pool_reserve(memory, lower, POOL_SOURCES, targets));
    TRY(pool_reserve(memory, upper, POOL_SOURCES, pivot_row.count));
    *pivot = take_pivot_column(active, i, j, node, lower);
    for (int t = 0; t < targets; t++) {
        ActiveRow *row = &active->row[active->target[t].row];
        if (row->len + pivot_row.count > row->room)
            TRY(move_row(memory, active, row, pivot_row.count));
        active->target[t].end = row->start + row->len;
    }
    int *pattern = active->rows.index + pivot_row.start, len = 0;
    for (int k = 0; k < pivot_row.len; k++) {
        int other = pattern[k];
        pattern[len] = other;
        len += active->column[other].len > 0;
    }
    long long scanned = 0;
    for (int k = 0; k < len; k++) {
        ActiveColumn *column = &active->column[pattern[k]];
        if (column->len + targets > column->room)
            TRY(move_column(memory, active, column, targets));
        scanned += column->len;
        double entry = update_column(active, pattern[k], targets);
        if (entry != 0.0)
            pool_push(upper, pattern[k], node, entry);
    }
    for (int t = 0; t < targets; t++) {
        Target target = active->target[t];
        ActiveRow *row = &active->row[target.row];
        row->count += target.end - (row->start + row->len) - 1;
        row->len = target.end - row->start;
        active->slot[target.row] = 0;
        list_move(active->row_list, target.row, active->order + row->count);
    }
    active->slot[i] = active->row[i].count = 0;
    *cost = 300.0 + 60.0 * (len + targets) + 1.5 * (double)scanned + 5.0 * len * targets;
    return GB_OK;
}

#include "active.h"

#include <float.h>
#include <string.h>

static void lay_out(Arena *arena, void *owner)
{
    Active *active = owner;
    size_t order = (size_t)active->order;
    CARVE(arena, active->row_name, order + 1);
    CARVE(arena, active->column_name, order + 1);
    CARVE(arena, active->column, order);
    CARVE(arena, active->slot, order);
    CARVE(arena, active->long_column, order);
    CARVE(arena, active->row, order);
    CARVE(arena, active->column_list, list_head(active, active->order) + 1);
    CARVE(arena, active->row_list, list_head(active, active->order) + 1);
    CARVE(arena, active->place, order + 1);
    CARVE(arena, active->target, order);
    CARVE(arena, active->multiplier, order);
}

void gbi_active_relist(Active *active)
{
    int order = active->order;
    for (int head = order; head <= list_head(active, order); head++)
        active->column_list[head] = active->row_list[head] = (Neighbours){head, head};
    for (int k = order - 1; k >= 0; k--) {
        list_insert(active->column_list, k, list_head(active, active->column[k].len));
        list_insert(active->row_list, k, list_head(active, active->row[k].count));
    }
}

/* Lists the rows or columns without a node. */
static void name_remaining(int n, int *node, int *name)
{
    int count = 0;
    for (int k = 0; k < n; k++) {
        name[count] = k;
        count += node[k] < 0;
    }
    for (int k = 0; k < count; k++)
        node[name[k]] = ~k;
}

/* Takes the entries of span, with the largest and the sum of their sizes, as column j. */
GBI_INLINE void set_column(Active *active, int j, Span span, double largest, double sum)
{
    double scale = span.len > LONG_COLUMN ? larger(smaller(sum, DBL_MAX) / LONG_COLUMN, largest) : largest;
    if (span.len > active->long_len && active->set_aside) {
        active->long_column[active->long_count++] = j;
        active->column[j] = (ActiveColumn){span.start, 0, span.len, largest, scale};
        return;
    }
    active->column[j] = (ActiveColumn){span.start, span.len, span.len + COLUMN_SLACK, largest, scale};
    active->nonzeros += span.len;
    active->live_columns += span.len > 0;
}

static void load_column(Active *active, Sparse in, int j, const int *row_node, Pool *upper)
{
    const Pool out = active->columns, above = *upper;
    int end = out.size, upper_end = above.size;
    double largest = 0.0, sum = 0.0;
    for (int k = 0; k < in.len; k++) {
        int i = ~row_node[in.index[k]];
        out.index[end] = i;
        above.index[upper_end] = ~i;
        above.source[upper_end] = j;
        out.value[end] = above.value[upper_end] = in.value[k];
        end += i >= 0;
        upper_end += i < 0;
        double size = size_of(in.value[k]) * (i >= 0);
        largest = larger(size, largest);
        sum += size;
    }
    upper->size = upper_end;
    set_column(active, j, (Span){out.size, end - out.size}, largest, sum);
    active->columns.size = end + COLUMN_SLACK;
}

static void drop_padding(Active *active)
{
    const Pool pool = active->columns;
    active->nonzeros = active->live_columns = 0;
    for (ActiveColumn *column = active->column; column < active->column + active->order; column++) {
        int end = column->start;
        for (int k = column->start; k < column->start + column->len; k++) {
            pool.index[end] = pool.index[k];
            end += (pool.value[end] = pool.value[k]) != 0.0;
        }
        active->nonzeros += column->len = end - column->start;
        active->live_columns += column->len > 0;
        column->largest = -1.0;
    }
    active->symmetric = false;
}

gb_status gbi_active_add_rows(Memory *memory, Active *active)
{
    if (active->symmetric)
        drop_padding(active);
    int order = active->order;
    const int *index = active->columns.index;
    for (int i = 0; i < order; i++) {
        active->row[i].count = active->slot[i] = 0;
        active->place[i + 1] = -1;
    }
    for (int j = 0; j < order; j++) {
        ActiveColumn column = active->column[j];
        for (int k = column.start; k < column.start + column.len; k++)
            active->row[index[k]].count++;
    }
    TRY(pool_reserve(memory, &active->rows, POOL_PATTERN,
                     2 * (active->nonzeros + (long long)ROW_SLACK * order)));
    for (int i = 0; i < order; i++) {
        int count = active->row[i].count;
        active->row[i] = (ActiveRow){active->rows.size, 0, count + ROW_SLACK, count};
        active->rows.size += count + ROW_SLACK;
    }
    for (int j = 0; j < order; j++) {
        ActiveColumn column = active->column[j];
        for (int k = column.start; k < column.start + column.len; k++) {
            ActiveRow *row = &active->row[index[k]];
            active->rows.index[row->start + row->len++] = j;
        }
    }
    gbi_active_relist(active);
    active->has_rows = true;
    return GB_OK;
}

/* Far above the mean, and above the fronts of a plane mesh, which grow as the root of its order. */
static int long_length(int order, long long entries)
{
    return (int)larger(100 + 4 * sqrt(order), 10.0 * (double)entries / order);
}

gb_status gbi_active_start(Memory *memory, Active *active, const Columns *a, int order, int *row_node,
                           int *column_node, bool set_aside)
{
    active->order = order;
    active->columns.size = active->rows.size = 0;
    active->grown = -1;
    active->growth = 1.0;
    active->has_rows = active->symmetric = false;
    active->set_aside = set_aside;
    TRY(gbi_arena_lay_out(memory, &active->arena, lay_out, active));
    name_remaining(a->n, row_node, active->row_name);
    name_remaining(a->n, column_node, active->column_name);
    active->given = 0;
    for (int j = 0; j < order; j++)
        active->given += a->span[active->column_name[j]].len;
    active->long_len = long_length(order, active->given);
    return GB_OK;
}

/* For when all of a is active. Without a pool, the columns stay where they are. */
GBI_INLINE void take_all(Active *active, const Columns *a, Pool *copy)
{
    const Pool out = copy ? *copy : (Pool){0};
    int end = 0;
    for (int j = 0; j < a->n; j++) {
        Sparse column = column_of(a, j);
        double largest = 0.0, sum = 0.0;
        for (int k = 0; k < column.len; k++) {
            largest = larger(size_of(column.value[k]), largest);
            sum += size_of(column.value[k]);
            if (copy)
                out.index[end + k] = column.index[k], out.value[end + k] = column.value[k];
        }
        set_column(active, j, copy ? (Span){end, column.len} : a->span[j], largest, sum);
        end += copy ? column.len + COLUMN_SLACK : 0;
    }
    active->columns.size = end;
}

void gbi_active_borrow(Active *active, const Columns *a)
{
    active->borrowed = a;
    active->nonzeros = active->live_columns = active->long_count = 0;
    take_all(active, a, NULL);
}

gb_status gbi_active_copy(Memory *memory, Active *active, const Columns *a, const int *row_node, Pool *upper)
{
    int order = active->order;
    active->borrowed = NULL;
    active->nonzeros = active->live_columns = active->long_count = 0;
    TRY(pool_reserve(memory, &active->columns, POOL_VALUES,
                     2 * (active->given + (long long)ROW_SLACK * order)));
    TRY(pool_reserve(memory, upper, POOL_SOURCES, active->given + active->given / 2));
    if (order == a->n) {
        take_all(active, a, &active->columns);
        return GB_OK;
    }
    for (int j = 0; j < order; j++)
        load_column(active, column_of(a, active->column_name[j]), j, row_node, upper);
    return GB_OK;
}

/* What a vector of that length gets when it moves to make room for extra entries. */
static long long room_for(int len, int extra)
{
    return len + len / 2 + 2LL * extra;
}

/* Both moves go to the end of a pool that has the room. A row leaves its eliminated columns behind. */
static void move_row(const Active *active, ActiveRow *row, const int *from, Pool *pool, int room)
{
    int *to = pool->index + pool->size, len = 0;
    for (int k = row->start, end = k + row->len; k < end; k++) {
        to[len] = from[k];
        len += active->column[from[k]].len > 0;
    }
    *row = (ActiveRow){pool->size, len, room, row->count};
    pool->size += row->room;
}

static void move_column(ActiveColumn *column, int len, const Pool *from, Pool *pool, int room)
{
    memcpy(pool->index + pool->size, from->index + column->start, (size_t)len * sizeof(int));
    memcpy(pool->value + pool->size, from->value + column->start, (size_t)len * sizeof(Scalar));
    column->start = pool->size;
    column->room = room;
    pool->size += room;
}

/* A full pool is replaced by one without the vectors that have moved or are done. That has to be empty enough
 * to pay for the next pass over all vectors. */
static gb_status start_afresh(Memory *memory, const Active *active, Pool *fresh, PoolKind kind,
                              long long live, int capacity)
{
    long long wanted = 2 * live + active->order;
    *fresh = (Pool){0};
    return pool_reserve(memory, fresh, kind, wanted > capacity ? wanted : capacity - 1);
}

static gb_status pack_rows(Memory *memory, Active *active, long long extra)
{
    for (int i = 0; i < active->order; i++)
        extra += active->row[i].room;
    Pool fresh;
    TRY(start_afresh(memory, active, &fresh, POOL_PATTERN, extra, active->rows.capacity));
    for (int i = 0; i < active->order; i++)
        move_row(active, &active->row[i], active->rows.index, &fresh, active->row[i].room);
    gbi_pool_release(memory, &active->rows);
    active->rows = fresh;
    return GB_OK;
}

static gb_status pack_columns(Memory *memory, Active *active, long long extra)
{
    for (int t = 0; t < active->long_count; t++)
        extra += active->column[active->long_column[t]].room;
    Pool fresh;
    TRY(start_afresh(memory, active, &fresh, POOL_VALUES, extra + active->nonzeros * 3 / 2,
                     active->columns.capacity));
    for (int j = 0; j < active->order; j++) {
        ActiveColumn *column = &active->column[j];
        if (column->len > 0)
            move_column(column, column->len, &active->columns, &fresh, (int)room_for(column->len, 0));
    }
    for (int t = 0; t < active->long_count; t++) {
        ActiveColumn *column = &active->column[active->long_column[t]];
        move_column(column, column->room, &active->columns, &fresh, column->room);
    }
    gbi_pool_release(memory, &active->columns);
    active->columns = fresh;
    return GB_OK;
}

gb_status gbi_active_widen_row(Memory *memory, Active *active, int i, int extra)
{
    ActiveRow *row = &active->row[i];
    long long room = room_for(row->len, extra);
    if (active->rows.size + room >= active->rows.capacity)
        TRY(pack_rows(memory, active, room));
    move_row(active, row, active->rows.index, &active->rows, 0);
    active->rows.size += row->room = (int)room_for(row->len, extra);
    return GB_OK;
}

gb_status gbi_active_widen_column(Memory *memory, Active *active, int j, int extra)
{
    ActiveColumn *column = &active->column[j];
    long long room = room_for(column->len, extra);
    if (active->columns.size + room >= active->columns.capacity)
        TRY(pack_columns(memory, active, room));
    move_column(column, column->len, &active->columns, &active->columns, (int)room);
    return GB_OK;
}

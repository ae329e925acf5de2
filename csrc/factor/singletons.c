#include "elimination.h"

/* The pattern of a row, as a chain through its entries in columns of more than one entry. */
typedef struct {
    int first, count;
} Row;

typedef struct {
    int next, column;
} Link;

typedef struct {
    Elimination *e;
    Row *row;
    Link *link;
    int *column_count; /* entries in rows without a pivot */
    int *queue;
} Peeling;

static void lay_out(Arena *arena, void *owner)
{
    Peeling *p = owner;
    CARVE(arena, p->row, p->e->a.n);
    CARVE(arena, p->column_count, p->e->a.n);
    CARVE(arena, p->queue, p->e->a.n + 1);
    CARVE(arena, p->link, p->e->a.nonzeros + 1);
}

/* Pivots on the columns of one entry. Returns the number of other columns, which it puts in the queue. */
static int take_unit_columns(Peeling *p)
{
    Elimination *e = p->e;
    const Columns a = e->a;
    Lu *lu = e->lu;
    int others = 0, units = 0, *unit = p->column_count;
    for (int j = 0; j < a.n; j++) {
        lu->rows.node[j] = lu->columns.node[j] = -1;
        p->row[j] = (Row){-1, 0};
        p->queue[others] = unit[units] = j;
        units += a.span[j].len == 1;
        others += a.span[j].len != 1;
    }
    for (int t = 0; t < units; t++) {
        int j = unit[t], place = a.span[j].start;
        if (lu->rows.node[a.index[place]] < 0)
            lu->upper.falling.vectors.span[record_pivot(e, a.index[place], j, a.value[place], 0)] =
                (Span){0, 0};
    }
    return others;
}

/* Chains the rows and counts the columns in the queue. Returns how many singletons it left there. */
static int chain_rows(Peeling *p, int columns)
{
    const int *row_node = p->e->lu->rows.node;
    int links = 0, queued = 0;
    for (int t = 0; t < columns; t++) {
        int j = p->queue[t], count = 0;
        Sparse column = column_of(&p->e->a, j);
        for (int k = 0; k < column.len; k++) {
            Row *row = &p->row[column.index[k]];
            p->link[links] = (Link){row->first, j};
            row->first = links++;
            row->count++;
            count += row_node[column.index[k]] < 0;
        }
        p->column_count[j] = count;
        p->queue[queued] = j;
        queued += count == 1;
    }
    return queued;
}

/* Divides the entries from start on by the pivot of the node that is being made, and gives them to it. */
GBI_INLINE void normalize(Pool *pool, int start, int end, int node, double pivot)
{
    double reciprocal = 1.0 / pivot;
    for (int k = start; k < end; k++) {
        pool->value[k] *= reciprocal;
        pool->source[k] = node;
    }
    pool->size = end;
}

/* Pivots on the one entry of column j in a row without a pivot. Returns that row. */
static int take_column(Elimination *e, int j)
{
    Vectors *upper = &e->lu->upper.falling.vectors;
    const Pool pool = upper->pool;
    const int *row_node = e->lu->rows.node;
    Sparse column = column_of(&e->a, j);
    int end = pool.size, place = 0;
    for (int k = 0; k < column.len; k++) {
        int node = row_node[column.index[k]];
        pool.index[end] = node;
        pool.value[end] = column.value[k];
        end += node >= 0;
        place += k & -(node < 0);
    }
    int node = record_pivot(e, column.index[place], j, column.value[place], 0);
    normalize(&upper->pool, pool.size, end, node, column.value[place]);
    upper->span[node] = (Span){pool.size, end - pool.size};
    return column.index[place];
}

static void peel_columns(Peeling *p, int queued)
{
    for (int t = 0; t < queued; t++) {
        if (p->column_count[p->queue[t]] != 1)
            continue;
        int i = take_column(p->e, p->queue[t]);
        for (int k = p->row[i].first; k >= 0; k = p->link[k].next) {
            int j = p->link[k].column;
            p->queue[queued] = j;
            queued += --p->column_count[j] == 1;
        }
    }
}

/* Pivots on entry (i, j), the last of its row. Returns the new length of the queue of rows. */
static int take_row(Peeling *p, int i, int j, int queued)
{
    Elimination *e = p->e;
    Vectors *upper = &e->lu->upper.falling.vectors;
    Pool *lower = &e->lu->lower.rising.vectors.pool;
    const Pool u = upper->pool, l = *lower;
    const int *row_node = e->lu->rows.node;
    Sparse column = column_of(&e->a, j);
    int upper_end = u.size, lower_end = l.size, place = 0;
    for (int k = 0; k < column.len; k++) {
        int row = column.index[k], node = row_node[row];
        bool below = (node < 0) & (row != i);
        u.index[upper_end] = node;
        l.index[lower_end] = p->queue[queued] = row;
        u.value[upper_end] = l.value[lower_end] = column.value[k];
        upper_end += node >= 0;
        lower_end += below;
        queued += below & (--p->row[row].count == 1);
        place += k & -(row == i);
    }
    normalize(&upper->pool, u.size, upper_end, e->steps, column.value[place]);
    normalize(lower, l.size, lower_end, e->steps, column.value[place]);
    upper->span[record_pivot(e, i, j, column.value[place], l.size)] = (Span){u.size, upper_end - u.size};
    return queued;
}

static gb_status peel_rows(Peeling *p)
{
    Elimination *e = p->e;
    Lu *lu = e->lu;
    int queued = 0;
    for (int i = 0; i < e->a.n; i++) {
        p->queue[queued] = i;
        queued += (lu->rows.node[i] < 0) & (p->row[i].count == 1);
    }
    for (int t = 0; t < queued; t++) {
        int i = p->queue[t], k = p->row[i].first;
        if (p->row[i].count != 1)
            continue;
        while (lu->columns.node[p->link[k].column] >= 0)
            k = p->link[k].next;
        int j = p->link[k].column;
        TRY(pool_reserve(e->memory, &lu->lower.rising.vectors.pool, POOL_SOURCES, e->a.span[j].len));
        queued = take_row(p, i, j, queued);
    }
    return GB_OK;
}

gb_status gbi_peel_singletons(Elimination *e)
{
    Peeling p = {.e = e};
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out, &p));
    int others = take_unit_columns(&p);
    int entries = e->a.nonzeros - e->steps;
    TRY(pool_reserve(e->memory, &e->lu->upper.falling.vectors.pool, POOL_SOURCES, entries));
    TRY(pool_reserve(e->memory, &e->lu->lower.rising.vectors.pool, POOL_SOURCES, entries / 2));
    peel_columns(&p, chain_rows(&p, others));
    return e->steps < e->a.n ? peel_rows(&p) : GB_OK;
}

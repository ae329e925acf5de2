#include "elimination.h"

/* The pattern of a row, as a chain through its entries in columns of more than one entry. */
typedef struct {
    int first, count;
} Row;

typedef struct {
    int next, column;
} Link;

/* Its entries in rows without a pivot: their number, and a sum that is the place of the last one left. */
typedef struct {
    int count;
    unsigned place;
} Column;

typedef struct {
    Elimination *e;
    Row *row;
    Link *link;
    Column *column;
    int *walking; /* the links that a level has yet to follow, one for each of its rows */
    int *queue;
} Peeling;

static void lay_out_peeling(Arena *arena, void *owner)
{
    Peeling *p = owner;
    CARVE(arena, p->row, p->e->a.n);
    CARVE(arena, p->column, p->e->a.n);
    CARVE(arena, p->walking, p->e->a.n + 1);
    CARVE(arena, p->queue, p->e->a.n + 1);
    CARVE(arena, p->link, p->e->a.nonzeros + 1);
}

/* Puts the columns of one entry in `walking` and the others in the queue. Returns the number of the first. */
static int find_unit_columns(Peeling *p)
{
    const Columns a = p->e->a;
    Lu *lu = p->e->lu;
    int others = 0, units = 0;
    for (int j = 0; j < a.n; j++) {
        lu->rows.node[j] = lu->columns.node[j] = -1;
        p->queue[others] = p->walking[units] = j;
        units += a.span[j].len == 1;
        others += a.span[j].len != 1;
    }
    return units;
}

static void take_unit_columns(Peeling *p, int units)
{
    const Columns a = p->e->a;
    Lu *lu = p->e->lu;
    for (int t = 0; t < units; t++) {
        int j = p->walking[t], place = a.span[j].start;
        if (lu->rows.node[a.index[place]] < 0)
            lu->Ut.rows.vectors.span[record_pivot(p->e, a.index[place], j, a.value[place], 0)] = (Span){0, 0};
    }
}

/* Chains the rows and counts the columns in the queue. Returns how many singletons it left there. */
static int chain_rows(Peeling *p, int columns)
{
    const int *row_node = p->e->lu->rows.node;
    int links = 0, queued = 0;
    for (int i = 0; i < p->e->a.n; i++)
        p->row[i] = (Row){-1, 0};
    for (int t = 0; t < columns; t++) {
        int j = p->queue[t], count = 0;
        unsigned place = 0u - (unsigned)links;
        Sparse column = column_of(&p->e->a, j);
        for (int k = 0; k < column.len; k++) {
            Row *row = &p->row[column.index[k]];
            p->link[links] = (Link){row->first, j};
            int active = row_node[column.index[k]] < 0;
            count += active;
            place += active ? (unsigned)links : 0;
            row->first = links++;
            row->count++;
        }
        p->column[j] = (Column){count, place};
        p->queue[queued] = j;
        queued += count == 1;
    }
    return queued;
}

/* Divides the entries from start on by the pivot of the node that is being made, and gives them to it. */
GBI_INLINE void normalize(Pool *pool, int start, int end, int node, Scalar pivot)
{
    Scalar reciprocal = 1.0 / pivot;
    for (int k = start; k < end; k++) {
        pool->value[k] *= reciprocal;
        pool->source[k] = node;
    }
    pool->size = end;
}

/* Pivots on the entry at the given place of column j, the only one in a row without a pivot. */
GBI_INLINE void take_column(Elimination *e, int j, Sparse column, int place)
{
    Vectors *upper = &e->lu->Ut.rows.vectors;
    const Pool pool = upper->pool;
    const int *row_node = e->lu->rows.node;
    int node = record_pivot(e, column.index[place], j, column.value[place], 0), len = column.len - 1;
    Scalar reciprocal = 1.0 / column.value[place];
    for (int k = 0; k < len; k++) {
        int from = k + (k >= place);
        pool.source[pool.size + k] = node;
        pool.index[pool.size + k] = row_node[column.index[from]];
        pool.value[pool.size + k] = column.value[from] * reciprocal;
        KEEP_BRANCH;
    }
    upper->span[node] = (Span){pool.size, len};
    upper->pool.size += len;
}

/* Follows the chains of a level's rows side by side, so that their cache misses overlap. Returns the new
 * length of the queue. */
static int leave_rows(Peeling *p, int rows, int queued)
{
    int *walking = p->walking, *queue = p->queue;
    while (rows > 0) {
        int unfinished = 0;
        for (int t = 0; t < rows; t++) {
            Link link = p->link[walking[t]];
            Column *column = &p->column[link.column];
            column->place -= (unsigned)walking[t];
            queue[queued] = link.column;
            queued += --column->count == 1;
            walking[unfinished] = link.next;
            unfinished += link.next >= 0;
        }
        rows = unfinished;
    }
    return queued;
}

/* Level by level, so that neighbouring nodes seldom depend on each other. */
static void peel_columns(Peeling *p, int queued)
{
    Elimination *e = p->e;
    for (int t = 0; t < queued;) {
        int rows = 0;
        for (; t < queued; t++) {
            int j = p->queue[t], place = (int)p->column[j].place;
            Sparse column = column_of(&e->a, j);
            if (p->column[j].count != 1 || e->lu->rows.node[column.index[place]] >= 0)
                continue;
            take_column(e, j, column, place);
            p->walking[rows++] = p->row[column.index[place]].first;
        }
        queued = leave_rows(p, rows, queued);
    }
}

/* Pivots on entry (i, j), the last of its row. Returns the new length of the queue of rows. */
static int take_row(Peeling *p, int i, int j, int queued)
{
    Elimination *e = p->e;
    Vectors *upper = &e->lu->Ut.rows.vectors;
    Pool *lower = &e->lu->L.columns.vectors.pool;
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
        if (row == i)
            place = k;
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
        TRY(pool_reserve(e->memory, &lu->L.columns.vectors.pool, POOL_SOURCES, e->a.span[j].len));
        queued = take_row(p, i, j, queued);
    }
    return GB_OK;
}

/* Far cheaper than the chains, which a mesh would make in vain. A few entries that are alone in both their
 * row and their column lead to nothing more, and taking them out would cost a copy of the rest. */
static bool is_worth_peeling(Peeling *p, int units)
{
    const Columns a = p->e->a;
    if (units > a.nonzeros / FEW_SINGLETONS)
        return true;
    int *count = memset(p->row, 0, (size_t)a.n * sizeof *count), short_rows = 0, alone = 0;
    for (int k = 0; k < a.nonzeros && a.source; k++)
        count[a.index[k]]++;
    for (int j = 0; j < a.n && !a.source; j++)
        for (int k = a.span[j].start, end = k + a.span[j].len; k < end; k++)
            count[a.index[k]]++;
    for (int i = 0; i < a.n; i++)
        short_rows += count[i] == 1;
    for (int t = 0; t < units; t++)
        alone += count[a.index[a.span[p->walking[t]].start]] == 1;
    return short_rows > alone || units > alone;
}

gb_status gbi_peel_singletons(Elimination *e, const Columns *a, Lu *lu)
{
    e->a = *a;
    e->lu = lu;
    e->steps = e->suspects.size = e->nucleus_upper.size = 0;
    TRY(gbi_lu_reset(e->memory, lu, a->n, a->n));
    Peeling p = {.e = e};
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out_peeling, &p));
    int units = find_unit_columns(&p);
    bool worthwhile = is_worth_peeling(&p, units);
    if (worthwhile)
        take_unit_columns(&p, units);
    int entries = e->a.nonzeros - e->steps;
    TRY(pool_reserve(e->memory, &e->lu->Ut.rows.vectors.pool, POOL_SOURCES, entries));
    TRY(pool_reserve(e->memory, &e->lu->L.columns.vectors.pool, POOL_SOURCES, entries));
    if (worthwhile) {
        peel_columns(&p, chain_rows(&p, a->n - units));
        if (e->steps < a->n)
            TRY(peel_rows(&p));
    }
    e->singletons = e->steps;
    lu->triangular = e->steps == a->n;
    return spend(e, FIXED_COST + (30.0 * a->n + 20.0 * a->nonzeros) * cache_penalty(a->n));
}

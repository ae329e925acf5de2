#include "block_order.h"

#include <limits.h>

#include "../base/memory.h"

enum { NONE = -1, LISTED = INT_MAX };

/* A depth-first search with an explicit stack. */
typedef struct {
    const Columns *a;
    int *column_of_row;
    int *path, *resume; /* by depth: the node, and the entry at which it goes on */
    int *mark;          /* by row */
} Walk;

static int end_of(const Columns *a, int j)
{
    return a->span[j].start + a->span[j].len;
}

/* The first unmatched row of column j. Matched rows stay so, and unseen[j] passes each of them once. */
static int free_row(const Walk *walk, int j, int *unseen)
{
    for (int end = end_of(walk->a, j); unseen[j] < end; unseen[j]++)
        if (walk->column_of_row[walk->a->index[unseen[j]]] == NONE)
            return walk->a->index[unseen[j]];
    return NONE;
}

/* Looks for an augmenting path from a column. A row's mark is the last root that visited it. */
static bool match_column(Walk *walk, int root, int *unseen, double *cost)
{
    const Columns *a = walk->a;
    walk->path[0] = root;
    walk->resume[0] = a->span[root].start;
    for (int depth = 0; depth >= 0;) {
        int j = walk->path[depth], i = free_row(walk, j, unseen);
        if (i != NONE) {
            walk->column_of_row[i] = j;
            while (--depth >= 0)
                walk->column_of_row[a->index[walk->resume[depth]]] = walk->path[depth];
            return true;
        }
        int e = walk->resume[depth], end = end_of(a, j);
        while (e < end && walk->mark[a->index[e]] == root)
            e++;
        *cost += 1 + e - walk->resume[depth];
        if (e == end) {
            depth--;
            continue;
        }
        walk->resume[depth++] = e;
        walk->mark[a->index[e]] = root;
        walk->path[depth] = walk->column_of_row[a->index[e]];
        walk->resume[depth] = a->span[walk->path[depth]].start;
    }
    return false;
}

/* Lists the components that a row reaches. A row's mark is NONE, LISTED, or the least height that it is known
 * to reach on the stack of open rows. Returns the number of rows listed so far. */
static int list_components(Walk *walk, int root, int *open, BlockOrder *order, int listed)
{
    const Columns *a = walk->a;
    int *low = walk->mark, height = 0;
    walk->path[0] = root;
    for (int depth = 0; depth >= 0;) {
        int i = walk->path[depth], j = walk->column_of_row[i];
        if (low[i] == NONE) {
            open[low[i] = height++] = i;
            walk->resume[depth] = a->span[j].start;
        }
        int e = walk->resume[depth], end = end_of(a, j), least = low[i];
        for (; e < end && low[a->index[e]] != NONE; e++)
            least = min_int(least, low[a->index[e]]);
        low[i] = least;
        if (e < end) {
            walk->resume[depth] = e; /* read again on return, for what the child reached */
            walk->path[++depth] = a->index[e];
            continue;
        }
        if (open[least] == i) {
            order->start[order->count++] = listed;
            while (height > least)
                low[order->rows[listed++] = open[--height]] = LISTED;
        }
        depth--;
    }
    return listed;
}

gb_status gbi_block_order(Progress *progress, const Columns *a, BlockOrder *order, int *work)
{
    int n = a->n, *spare = work + 4 * (size_t)n;
    Walk walk = {a, work, work + n, work + 2 * (size_t)n, work + 3 * (size_t)n};
    order->rank = order->count = 0;
    for (int k = 0; k < n; k++) {
        walk.column_of_row[k] = walk.mark[k] = NONE;
        spare[k] = a->span[k].start;
    }
    for (int j = 0; j < n; j++) {
        double cost = 0.0;
        order->rank += match_column(&walk, j, spare, &cost);
        TRY(advance(progress, cost));
    }
    if (order->rank < n)
        return GB_OK;
    for (int i = 0; i < n; i++)
        walk.mark[i] = NONE;
    for (int i = 0, listed = 0; i < n; i++)
        if (walk.mark[i] == NONE)
            listed = list_components(&walk, i, spare, order, listed);
    order->start[order->count] = n;
    for (int k = 0; k < n; k++)
        order->columns[k] = walk.column_of_row[order->rows[k]];
    return GB_OK;
}

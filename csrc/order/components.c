/* Tarjan's algorithm with an explicit stack. A row's height on the stack of open rows serves as its
 * depth-first number. */
#include "components.h"

#include <limits.h>

enum { UNSEEN = -1, LISTED = INT_MAX };

typedef struct {
    const Span *span;
    const int *index, *column_of_row;
    int *low;           /* per row: UNSEEN, LISTED, or the least height it is known to reach */
    int *open;          /* rows seen but not listed */
    int *path, *resume; /* the rows being searched, and the entry at which each goes on */
    int *order, *start;
    int height, listed, components;
} Tarjan;

/* Lists the open rows from the given height up as one component. */
static void close_component(Tarjan *t, int base)
{
    t->start[t->components++] = t->listed;
    for (int h = base; h < t->height; h++) {
        t->low[t->open[h]] = LISTED;
        t->order[t->listed++] = t->open[h];
    }
    t->height = base;
}

static void enter(Tarjan *t, int depth, int i)
{
    t->low[i] = t->height;
    t->open[t->height++] = i;
    t->path[depth] = i;
    t->resume[depth] = t->span[t->column_of_row[i]].start;
}

static void search_from(Tarjan *t, int root)
{
    enter(t, 0, root);
    for (int depth = 0; depth >= 0;) {
        int i = t->path[depth], low = t->low[i], p = t->resume[depth];
        Span span = t->span[t->column_of_row[i]];
        int end = span.start + span.len;
        for (; p < end && t->low[t->index[p]] != UNSEEN; p++)
            if (t->low[t->index[p]] < low)
                low = t->low[t->index[p]];
        t->low[i] = low;
        if (p < end) {
            t->resume[depth] = p; /* read again on return, for what the child reached */
            enter(t, ++depth, t->index[p]);
        } else {
            if (t->open[low] == i)
                close_component(t, low);
            depth--;
        }
    }
}

int gbi_strong_components(int n, const Span *span, const int *index, const int *column_of_row, int *order,
                          int *start, int *work)
{
    int *low = work, *open = low + n, *path = open + n, *resume = path + n;
    int units = 0;
    for (int i = 0; i < n; i++) {
        int unit = span[column_of_row[i]].len == 1;
        low[i] = unit ? LISTED : UNSEEN;
        order[units] = i;
        start[units] = units;
        units += unit;
    }
    Tarjan t = {span, index, column_of_row, low, open, path, resume, order, start, 0, units, units};
    for (int i = 0; i < n; i++)
        if (low[i] == UNSEEN)
            search_from(&t, i);
    start[t.components] = n;
    return t.components;
}

#include "steps.h"

/* Long columns, and those with long rows, stay out of the ordering, which they would slow down. */
static void choose_vertices(const Active *active, Fronts *fronts)
{
    for (int j = 0; j < active->order; j++)
        fronts->ordering.vertex[j] = (Vertex){
            .weight = active->column[j].len > 0 && active->row[fronts->mate[j]].count <= active->long_len};
}

/* Gives each vertex the variables of its column, and room for those of its row. Meanwhile `elements` counts
 * the first kind. */
static void list_columns(const Active *active, Fronts *fronts)
{
    Vertex *vertex = fronts->ordering.vertex;
    Pool *lists = &fronts->ordering.lists;
    for (int j = 0; j < active->order; j++) {
        if (vertex[j].weight == 0)
            continue;
        Sparse column = active_column(active, j);
        int *list = lists->index + lists->size, len = 0;
        for (int k = 0; k < column.len; k++) {
            int i = list[len] = fronts->variable[column.index[k]];
            len += vertex[i].weight & (i != j);
        }
        vertex[j].start = lists->size;
        vertex[j].len = vertex[j].elements = len;
        lists->size += len + active->row[fronts->mate[j]].count;
    }
}

/* Adds the variables of each row to its list, and drops those that the column gave already. */
static void mirror(int order, Fronts *fronts)
{
    Vertex *vertex = fronts->ordering.vertex;
    int *index = fronts->ordering.lists.index, *seen_by = fronts->place;
    for (int j = 0; j < order; j++) {
        seen_by[j] = -1;
        for (int k = vertex[j].start, end = k + vertex[j].elements; k < end; k++)
            index[vertex[index[k]].start + vertex[index[k]].len++] = j;
    }
    for (int j = 0; j < order; j++) {
        int *list = index + vertex[j].start, len = 0;
        for (int k = 0; k < vertex[j].len; k++) {
            int i = list[len] = list[k];
            len += seen_by[i] != j;
            seen_by[i] = j;
        }
        vertex[j].len = len;
    }
}

gb_status gbi_make_graph(Elimination *e, Fronts *fronts)
{
    Ordering *ordering = &fronts->ordering;
    TRY(gbi_ordering_reset(e->memory, ordering, e->active.order));
    TRY(pool_reserve(e->memory, &ordering->lists, POOL_PATTERN, 2 * e->active.nonzeros + e->active.order));
    choose_vertices(&e->active, fronts);
    list_columns(&e->active, fronts);
    mirror(e->active.order, fronts);
    return GB_OK;
}

#include "steps.h"

/* Gives each vertex the variables of its column, and room for as many more as its row has entries. Meanwhile
 * `elements` counts the first kind. */
static void list_columns(const Active *active, Fronts *fronts, const int *row_count)
{
    Vertex *vertex = fronts->ordering.vertex;
    Pool *lists = &fronts->ordering.lists;
    int *vertex_of_row = fronts->column;
    /* Long columns, and those with long rows, stay out of the ordering, which they would slow down. */
    for (int j = 0; j < active->order; j++) {
        vertex[j] =
            (Vertex){.weight = active->column[j].len > 0 && row_count[fronts->mate[j]] <= active->long_len};
        vertex_of_row[j] = -1;
    }
    for (int j = 0; j < active->order; j++)
        if (vertex[j].weight > 0)
            vertex_of_row[fronts->mate[j]] = j;
    for (int j = 0; j < active->order; j++) {
        if (vertex[j].weight == 0)
            continue;
        Sparse column = active_column(active, j);
        int *list = lists->index + lists->size, len = 0;
        for (int k = 0; k < column.len; k++) {
            int i = list[len] = vertex_of_row[column.index[k]];
            len += (i >= 0) & (i != j);
        }
        vertex[j].start = lists->size;
        vertex[j].len = vertex[j].elements = len;
        lists->size += len + row_count[fronts->mate[j]];
    }
}

/* Whether the lists rise and are their own mirror image, as those of many matrices are. */
static bool is_mirrored(int order, Fronts *fronts)
{
    const Vertex *vertex = fronts->ordering.vertex;
    const int *index = fronts->ordering.lists.index;
    Span *unmatched = fronts->spans;
    for (int j = 0; j < order; j++) {
        int k = vertex[j].start, end = k + vertex[j].len;
        for (; k < end && index[k] < j; k++) {
            Span *other = &unmatched[index[k]];
            if (other->len-- == 0 || index[other->start++] != j)
                return false;
        }
        unmatched[j] = (Span){k, end - k};
    }
    for (int j = 0; j < order; j++)
        if (unmatched[j].len > 0)
            return false;
    return true;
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
    const Active *active = &e->active;
    TRY(pool_reserve(e->memory, &fronts->ordering.lists, POOL_PATTERN, 2 * active->nonzeros + active->order));
    int *row_count = fronts->row;
    for (int i = 0; i < active->order; i++)
        row_count[i] = active->has_rows    ? active->row[i].count
                       : active->symmetric ? active->column[i].len
                                           : 0;
    for (int j = 0; j < active->order && !active->has_rows && !active->symmetric; j++) {
        Sparse column = active_column(active, j);
        for (int k = 0; k < column.len; k++)
            row_count[column.index[k]]++;
    }
    list_columns(active, fronts, row_count);
    if (!active->symmetric && !is_mirrored(active->order, fronts))
        mirror(active->order, fronts);
    return GB_OK;
}

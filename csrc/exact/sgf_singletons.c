/* Column singletons, then row singletons, each kind from a stack. No magnitude is tested. */
#include "arithmetic.h"
#include "sgf.h"

/* Each line of the list loses an entry, and goes on the stack if one is left. Returns the stack's height. */
static int count_down(Sparse lines, int *count, int *stack, int height)
{
    for (int t = 0; t < lines.len; t++)
        if (--count[lines.index[t]] == 1)
            stack[height++] = lines.index[t];
    return height;
}

static int stack_singletons(int n, const int *count, int *stack)
{
    int height = 0;
    for (int k = 0; k < n; k++) {
        stack[height] = k;
        height += count[k] == 1;
    }
    return height;
}

/* Places them from the front. Their rows are rows of V. */
static bool take_column_singletons(Sgf *sgf, const Columns *a)
{
    int *count = sgf->seen, *stack = sgf->list;
    for (int j = 0; j < sgf->n; j++)
        count[j] = a->span[j].len;
    for (int height = stack_singletons(sgf->n, count, stack); height > 0; sgf->step++) {
        int j = stack[--height];
        if (count[j] == 0)
            return false;
        const int *i = column_of(a, j).index;
        while (sgf->rows.position[*i] < sgf->step)
            i++;
        place_line(&sgf->rows, *i, sgf->step);
        place_line(&sgf->columns, j, sgf->step);
        height = count_down(row_of(sgf, *i), count, stack, height);
        sgf->pivot[*i] = take_from_row(sgf, *i, j);
    }
    return true;
}

/* Places them from the back, before *end. Their columns give columns of F. */
static bool take_row_singletons(Sgf *sgf, const Columns *a, int *end)
{
    int *count = sgf->seen, *stack = sgf->list, *position = sgf->rows.position;
    for (int i = 0; i < sgf->n; i++)
        count[i] = position[i] < sgf->step ? 0 : sgf->rows.span[i].len;
    for (int height = stack_singletons(sgf->n, count, stack); height > 0;) {
        int i = stack[--height], e = 0;
        if (count[i] == 0)
            return false;
        Sparse row = row_of(sgf, i);
        while (sgf->columns.position[row.index[e]] >= *end)
            e++;
        place_line(&sgf->rows, i, --*end);
        place_line(&sgf->columns, row.index[e], *end);
        Sparse column = column_of(a, row.index[e]);
        height = count_down(column, count, stack, height);
        sgf->pivot[i] = row.value[e];
        sgf->rows.span[i].len = 0;
        sgf->lower[i].start = sgf->multipliers.size;
        for (int t = 0; t < column.len; t++)
            if (position[column.index[t]] >= sgf->step && column.index[t] != i)
                append_entry(&sgf->multipliers, &sgf->lower[i], column.index[t],
                             column.value[t] / row.value[e]);
    }
    return true;
}

/* Moves the lines from position end on, last first, before those from position first. */
static void bring_forward(Lines *lines, int first, int end, int n, int *work)
{
    for (int k = 0; k < n - end; k++)
        work[k] = lines->at[n - 1 - k];
    memmove(lines->at + first + n - end, lines->at + first, (size_t)(end - first) * sizeof *work);
    memcpy(lines->at + first, work, (size_t)(n - end) * sizeof *work);
    for (int k = first; k < n; k++)
        lines->position[lines->at[k]] = k;
}

static void drop_pivoted_columns(Sgf *sgf, int i)
{
    Span *span = &sgf->rows.span[i];
    int *index = sgf->rows.pool.index + span->start, kept = 0;
    double *value = sgf->rows.pool.value + span->start;
    for (int t = 0; t < span->len; t++) {
        int j = index[kept] = index[t];
        value[kept] = value[t];
        kept += sgf->columns.position[j] >= sgf->step;
    }
    span->len = kept;
}

gb_status gbi_sgf_singletons(Sgf *sgf, const Columns *a)
{
    int n = sgf->n, end = n;
    if (!take_column_singletons(sgf, a) || !take_row_singletons(sgf, a, &end)) {
        sgf->step = SGF_LOST_SINGLETON;
        return GB_SINGULAR;
    }
    bring_forward(&sgf->rows, sgf->step, end, n, sgf->list);
    bring_forward(&sgf->columns, sgf->step, end, n, sgf->list);
    sgf->step += n - end;
    for (int k = sgf->step; k < n; k++)
        drop_pivoted_columns(sgf, sgf->rows.at[k]);
    return GB_OK;
}

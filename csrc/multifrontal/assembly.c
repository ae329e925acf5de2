/* How entries reach the fronts. An entry belongs to the earlier of the variables of its row and its column.
 */
#include <limits.h>
#include <string.h>

#include "steps.h"

/* The variable whose row holds an entry of column j, if that comes first. Otherwise -1. */
static int earlier_row(const Fronts *fronts, int i, int j)
{
    int variable = fronts->variable[i];
    return fronts->position[variable] < fronts->position[j] ? variable : -1;
}

gb_status gbi_sort_entries(Elimination *e, Fronts *fronts)
{
    Active *active = &e->active;
    Pool *rows = &fronts->row_entries;
    rows->size = 0;
    TRY(pool_reserve(e->memory, rows, POOL_VALUES, active->nonzeros));
    for (int j = 0; j < active->order; j++) {
        fronts->place[j] = -1;
        if (fronts->position[j] == INT_MAX)
            continue;
        fronts->row_span[j] = (Span){rows->size, 0};
        rows->size += active->row[fronts->mate[j]].count;
    }
    for (int j = 0; j < active->order; j++) {
        int *index = active->columns.index + active->column[j].start, len = 0;
        Scalar *value = active->columns.value + active->column[j].start;
        for (int k = 0; k < active->column[j].len; k++) {
            int variable = earlier_row(fronts, index[k], j);
            if (variable >= 0) {
                int place = fronts->row_span[variable].start + fronts->row_span[variable].len++;
                rows->index[place] = j;
                rows->value[place] = value[k];
            } else {
                index[len] = index[k];
                value[len++] = value[k];
            }
        }
        active->column[j].len = len;
    }
    return GB_OK;
}

static Sparse row_of(const Fronts *fronts, int j)
{
    Span span = fronts->row_span[j];
    return (Sparse){span.len, fronts->row_entries.index + span.start, fronts->row_entries.value + span.start};
}

/* Appends variable j to the front unless it is there. Returns the new order. */
GBI_INLINE int admit(Fronts *fronts, int j, int order)
{
    if (fronts->place[j] < 0)
        fronts->column[fronts->place[j] = order++] = j;
    return order;
}

static int admit_all(Fronts *fronts, const int *variables, int count, int order)
{
    for (int k = 0; k < count; k++)
        order = admit(fronts, variables[k], order);
    return order;
}

int gbi_list_variables(Elimination *e, Fronts *fronts, Front front, int *fully_summed)
{
    const ContributionBlock *end = fronts->contribution + fronts->contributions,
                            *children = end - front.children;
    const int *own = fronts->sequence + front.first;
    int order = admit_all(fronts, own, front.pivots, 0);
    for (const ContributionBlock *child = children; child < end; child++)
        order = admit_all(fronts, fronts->variables.index + child->variables, child->delayed, order);
    *fully_summed = order;
    for (const ContributionBlock *child = children; child < end; child++)
        order = admit_all(fronts, fronts->variables.index + child->variables, child->order, order);
    for (int t = 0; t < front.pivots; t++) {
        Sparse column = active_column(&e->active, own[t]), row = row_of(fronts, own[t]);
        for (int k = 0; k < column.len; k++)
            order = admit(fronts, fronts->variable[column.index[k]], order);
        order = admit_all(fronts, row.index, row.len, order);
    }
    return order;
}

/* Adds the last contribution block to the matrix whose variables have their places, and takes it off the
 * stack. */
static void extend_add(Fronts *fronts, DenseLu *dense)
{
    ContributionBlock child = fronts->contribution[--fronts->contributions];
    int *restrict place = fronts->relative, order = child.order;
    for (int k = 0; k < order; k++)
        place[k] = fronts->place[fronts->variables.index[child.variables + k]];
    for (int j = 0; j < order; j++) {
        const Scalar *from = fronts->stack + child.entries + (size_t)j * order;
        scatter_subtract((Sparse){order, place, from}, -1.0, dense->entry + place[j] * dense->ld);
    }
    fronts->variables.size = child.variables;
    fronts->stack_size = child.entries;
}

static void add_own_entries(Elimination *e, Fronts *fronts, Front front, DenseLu *dense)
{
    for (int t = 0; t < front.pivots; t++) {
        int j = fronts->sequence[front.first + t];
        Sparse column = active_column(&e->active, j), row = row_of(fronts, j);
        for (int k = 0; k < column.len; k++)
            dense->entry[t * dense->ld + fronts->place[fronts->variable[column.index[k]]]] = column.value[k];
        for (int k = 0; k < row.len; k++)
            dense->entry[fronts->place[row.index[k]] * dense->ld + t] = row.value[k];
        e->active.column[j].len = 0;
    }
}

gb_status gbi_assemble_front(Elimination *e, Fronts *fronts, Front front, int order, DenseLu *dense)
{
    DenseBlock *block = &e->lu->block;
    TRY(gbi_dense_block_reserve(e->memory, block, order, order));
    *dense = (DenseLu){order,         order,         block->ld, block->entry, fronts->row, fronts->column,
                       fronts->sizes, fronts->trial, 0,         0.0};
    memset(dense->entry, 0, dense->ld * (size_t)order * sizeof(Scalar));
    add_own_entries(e, fronts, front, dense);
    for (int child = 0; child < front.children; child++)
        extend_add(fronts, dense);
    for (int k = 0; k < order; k++) {
        dense->row[k] = fronts->mate[dense->column[k]];
        fronts->place[dense->column[k]] = -1;
    }
    return GB_OK;
}

gb_status gbi_push_contribution(Elimination *e, Fronts *fronts, const DenseLu *dense, int fully_summed)
{
    int rank = dense->rank, order = dense->rows - rank;
    size_t start = fronts->stack_size, count = (size_t)order * (size_t)order;
    if (start + count >= fronts->stack_capacity) {
        size_t capacity = 2 * (start + count) + 1;
        Scalar *stack = gbi_reallocate(e->memory, fronts->stack, capacity, sizeof *stack);
        if (!stack)
            return GB_NO_MEMORY;
        fronts->stack = stack;
        fronts->stack_capacity = capacity;
    }
    fronts->stack_size += count;
    Pool *variables = &fronts->variables;
    TRY(pool_reserve(e->memory, variables, POOL_PATTERN, order));
    fronts->contribution[fronts->contributions++] =
        (ContributionBlock){order, fully_summed - rank, variables->size, start};
    for (int k = rank; k < dense->columns; k++) {
        fronts->mate[variables->index[variables->size++] = dense->column[k]] = dense->row[k];
        memcpy(fronts->stack + start + (size_t)(k - rank) * order, dense->entry + k * dense->ld + rank,
               (size_t)order * sizeof(Scalar));
    }
    return GB_OK;
}

void gbi_add_contributions(Fronts *fronts, DenseLu *dense)
{
    for (int k = 0; k < dense->columns; k++)
        fronts->place[dense->column[k]] = k;
    while (fronts->contributions > 0)
        extend_add(fronts, dense);
}

/* How entries reach the fronts. Here a variable is known by its position in the sequence, and an entry
 * belongs to the front of the earlier of its row and its column. */
#include <string.h>

#include "steps.h"

static void describe_variables(const Active *active, Fronts *fronts, int *position_of_row, int *front_of)
{
    for (int f = 0; f <= fronts->count; f++) {
        const Front *front = &fronts->front[f];
        for (int v = front->first; v < front->first + front->pivots; v++) {
            int j = fronts->sequence[v];
            fronts->at[v] = (Variable){fronts->mate[j], j, active->column[j].first_largest};
            position_of_row[fronts->mate[j]] = v;
            front_of[v] = f;
        }
    }
}

/* With the values beyond a panel that its copy may overwrite. */
static size_t panel_bytes(int pivots, int border)
{
    return (panel_entries(pivots, border) + 4) * sizeof(Scalar);
}

static Entry *next_entries(const Elimination *e, const Fronts *fronts)
{
    return (Entry *)(e->lu->panels.values.bytes + fronts->next_entry);
}

/* Turns the counts of the entries into their first places. They start far enough ahead that the panels of the
 * plan never reach those of a later front. */
static gb_status place_entries(Elimination *e, Fronts *fronts, int *next)
{
    long long entries = 0, panels = 0, lead = 0;
    for (int f = 0; f <= fronts->count; f++) {
        Front *front = &fronts->front[f];
        front->entries = next[f];
        next[f] = (int)entries;
        entries += front->entries;
        if (f < fronts->count)
            panels += (long long)panel_entries(front->pivots, front->border);
        long long ahead = (panels + panels / DELAYED_SHARE + 4) * (long long)sizeof(Scalar) -
                          entries * (long long)sizeof(Entry);
        lead = ahead > lead ? ahead : lead;
    }
    if ((unsigned long long)(lead + entries * (long long)sizeof(Entry)) > SIZE_MAX / 2)
        return GB_NO_MEMORY;
    fronts->next_entry = (size_t)lead;
    fronts->entries_end = fronts->next_entry + (size_t)entries * sizeof(Entry);
    return stack_resize(e->memory, &e->lu->panels.values, fronts->entries_end);
}

gb_status gbi_sort_entries(Elimination *e, Fronts *fronts)
{
    const Active *active = &e->active;
    int *position_of_row = fronts->variable, *front_of = fronts->place, *next = fronts->row;
    describe_variables(active, fronts, position_of_row, front_of);
    memset(next, 0, ((size_t)fronts->count + 1) * sizeof *next);
    for (int j = 0; j < active->order; j++) {
        Sparse column = active_column(active, j);
        for (int k = 0, own = fronts->position[j]; k < column.len; k++)
            next[front_of[min_int(position_of_row[column.index[k]], own)]]++;
    }
    TRY(place_entries(e, fronts, next));
    Entry *entry = next_entries(e, fronts);
    for (int j = 0; j < active->order; j++) {
        Sparse column = active_column(active, j);
        for (int k = 0, own = fronts->position[j]; k < column.len; k++) {
            int i = position_of_row[column.index[k]];
            entry[next[front_of[min_int(i, own)]]++] = (Entry){i, own, column.value[k]};
        }
    }
    memset(fronts->place, -1, (size_t)active->order * sizeof *fronts->place);
    return GB_OK;
}

gb_status gbi_clear_the_way(Elimination *e, Fronts *fronts, int pivots, int border)
{
    Stack *values = &e->lu->panels.values;
    size_t needed = values->size + panel_bytes(pivots, border),
           left = fronts->entries_end - fronts->next_entry;
    if (needed <= fronts->next_entry)
        return GB_OK;
    size_t start = needed + (needed + left) / (4 * sizeof(Scalar)) * sizeof(Scalar);
    TRY(stack_resize(e->memory, values, start + left));
    memmove(values->bytes + start, values->bytes + fronts->next_entry, left);
    fronts->next_entry = start;
    fronts->entries_end = start + left;
    return GB_OK;
}

/* Appends variable v to the front unless it is there. Returns its place. */
GBI_INLINE int admit(int *restrict place, int *restrict listed, int v, int *order)
{
    int old = place[v], now = old < 0 ? *order : old;
    listed[*order] = v;
    place[v] = now;
    *order += old < 0;
    return now;
}

int gbi_list_variables(const Elimination *e, Fronts *fronts, Front front, int *fully_summed)
{
    const ContributionBlock *end = fronts->contribution + fronts->contributions,
                            *children = end - front.children;
    int *place = fronts->place, *listed = fronts->listed, *variables = fronts->variables.index, order = 0;
    for (; order < front.pivots; order++) {
        place[listed[order] = front.first + order] = order;
        KEEP_BRANCH;
    }
    for (const ContributionBlock *child = children; child < end; child++)
        for (int k = 0; k < child->delayed; k++)
            admit(place, listed, variables[child->variables + k], &order);
    *fully_summed = order;
    if (front.children > 0)
        for (int k = children->variables, end_of_lists = fronts->variables.size; k < end_of_lists; k++)
            variables[k] = admit(place, listed, variables[k], &order);
    for (const Entry *entry = next_entries(e, fronts), *last = entry + front.entries; entry < last; entry++)
        admit(place, listed, max_int(entry->row, entry->column), &order);
    return order;
}

/* Adds up to four columns of a contribution block, from column j on. They share the places of their rows. */
GBI_INLINE void add_columns(int count, int order, const int *place, int j, const Scalar *block, size_t ld,
                            const DenseLu *dense)
{
    Scalar *to[4], sum[4];
    const Scalar *from = block + (size_t)j * ld;
    for (int k = 0; k < count; k++)
        to[k] = dense->entry + place[j + k] * dense->ld;
    for (ptrdiff_t i = 0; i < order; i++) {
        ptrdiff_t row = place[i];
        for (int k = 0; k < count; k++)
            sum[k] = to[k][row] + from[k * ld + i];
        for (int k = 0; k < count; k++)
            to[k][row] = sum[k];
        KEEP_BRANCH;
    }
}

/* Adds the last contribution block, whose variables have become their places, and takes it off the stack. */
static void extend_add(Fronts *fronts, const DenseLu *dense)
{
    ContributionBlock child = fronts->contribution[--fronts->contributions];
    const int *place = fronts->variables.index + child.variables;
    const Scalar *from = child.in_place ? child.in_place : (Scalar *)(fronts->stack.bytes + child.entries);
    int j = 0;
    for (; j + 4 <= child.order; j += 4)
        add_columns(4, child.order, place, j, from, (size_t)child.ld, dense);
    if (child.order - j == 1)
        add_columns(1, child.order, place, j, from, (size_t)child.ld, dense);
    else if (child.order - j == 2)
        add_columns(2, child.order, place, j, from, (size_t)child.ld, dense);
    else if (child.order - j == 3)
        add_columns(3, child.order, place, j, from, (size_t)child.ld, dense);
    fronts->variables.size = child.variables;
    fronts->stack.size = child.entries;
}

gb_status gbi_assemble_front(Elimination *e, Fronts *fronts, Front front, int order, DenseBlock *block,
                             DenseLu *dense)
{
    size_t ld = dense_ld(order);
    if (((uint_least64_t)order + 1) * ld * sizeof(Scalar) > block->arena.size)
        TRY(gbi_dense_block_reserve(e->memory, block, order, order + 1));
    *dense = (DenseLu){order,         order,         ld, block->entry,    fronts->row, fronts->column,
                       fronts->sizes, fronts->trial, 0,  e->active.growth};
    memset(dense->entry, 0, ld * (size_t)order * sizeof(Scalar));
    int *place = fronts->place;
    const Entry *entry = next_entries(e, fronts);
    fronts->next_entry += (size_t)front.entries * sizeof *entry;
    for (int k = 0; k < front.entries; k++)
        dense->entry[place[entry[k].column] * ld + place[entry[k].row]] = entry[k].value;
    for (int child = 0; child < front.children; child++)
        extend_add(fronts, dense);
    for (int k = 0; k < order; k++) {
        Variable variable = fronts->at[fronts->listed[k]];
        dense->row[k] = variable.row;
        dense->column[k] = variable.column;
        dense->scale[k] = variable.scale;
        place[fronts->listed[k]] = -1;
    }
    return GB_OK;
}

gb_status gbi_push_contribution(Elimination *e, Fronts *fronts, const DenseLu *dense, int fully_summed,
                                bool in_place)
{
    int rank = dense->rank, order = dense->rows - rank;
    for (int k = rank; k < fully_summed; k++) /* a delayed pivot may have another row by now */
        fronts->at[fronts->listed[k] = fronts->position[dense->column[k]]].row = dense->row[k];
    Pool *variables = &fronts->variables;
    Stack *stack = &fronts->stack;
    const Scalar *corner = dense->entry + rank * (dense->ld + 1);
    fronts->contribution[fronts->contributions++] = (ContributionBlock){
        order,       fully_summed - rank,     variables->size, in_place ? (int)dense->ld : order,
        stack->size, in_place ? corner : NULL};
    TRY(pool_reserve(e->memory, variables, POOL_PATTERN, order));
    memcpy(variables->index + variables->size, fronts->listed + rank, (size_t)order * sizeof(int));
    variables->size += order;
    if (in_place)
        return GB_OK;
    size_t bytes = (size_t)order * (size_t)order * sizeof(Scalar);
    TRY(stack_reserve(e->memory, stack, bytes + 4 * sizeof(Scalar)));
    copy_columns(order, order, corner, dense->ld, (Scalar *)(stack->bytes + stack->size));
    stack->size += bytes;
    return GB_OK;
}

/* Groups become fronts. The last ones go on top while one dense matrix is cheaper for them, and a group joins
 * the front of its parent if the zeros that it brings cost less than a front of its own. */
#include <limits.h>

#include "frontal.h"

/* What an entry of sparse factors costs to store, sort and solve with, beside one of the dense block. */
#define SPARSE_ENTRY_COST 40.0
/* The dense block takes no columns that are emptier than this, since each solve pays for their zeros. */
#define LEAST_TOP_DENSITY 0.25

enum { ON_TOP = -1 };

/* Returns the number of groups that are not on top. */
static int choose_top(Fronts *fronts, int variables)
{
    Group *group = fronts->ordering.group;
    int below = fronts->ordering.groups, outside = variables;
    for (int g = 0; g < below; g++)
        outside -= group[g].pivots;
    fronts->top = outside;
    for (; below > 0; below--) {
        double pivots = group[below - 1].pivots, border = group[below - 1].border + outside;
        double in_block = front_cost(pivots, fronts->top) - front_cost(0, fronts->top);
        if (border < LEAST_TOP_DENSITY * fronts->top ||
            in_block > front_cost(pivots, border) + SPARSE_ENTRY_COST * pivots * (2 * border + pivots))
            break;
        fronts->top += group[below - 1].pivots;
    }
    fronts->cost = front_cost(fronts->top, 0);
    fronts->entries = 0;
    for (int g = 0; g < below; g++) {
        group[g].border += outside;
        fronts->entries += group_entries(group[g]);
    }
    return below;
}

/* Sets size[g] to the fronts in the subtree of group g. One that joins its parent is left with no pivots. */
static void amalgamate(Fronts *fronts, int below, int *size)
{
    Group *group = fronts->ordering.group;
    for (int g = 0; g < below; g++)
        size[g] = 0;
    for (int g = 0; g < below; g++) {
        Group *own = &group[g],
              *parent = own->parent >= 0 && own->parent < below ? &group[own->parent] : NULL;
        double alone = front_cost(own->pivots, own->border);
        if (parent && front_cost(own->pivots + parent->pivots, parent->border) <
                          alone + front_cost(parent->pivots, parent->border)) {
            parent->pivots += own->pivots;
            own->pivots = 0;
        } else {
            fronts->cost += alone;
            size[g]++;
        }
        if (parent)
            size[own->parent] += size[g];
        else
            own->parent = ON_TOP;
    }
}

/* Numbers the fronts so that each subtree is a range that ends with its root. Sets number[g] to the front of
 * group g. end[g] begins as the size of its subtree, and becomes the end of the range left for its children.
 */
static void number_fronts(Fronts *fronts, int below, int *end, int *number)
{
    const Group *group = fronts->ordering.group;
    fronts->count = 0;
    for (int g = 0; g < below; g++)
        fronts->count += group[g].pivots > 0;
    for (int g = below - 1, roots_end = fronts->count; g >= 0; g--) {
        int parent = group[g].parent, *range_end = parent == ON_TOP ? &roots_end : &end[parent],
            size = end[g];
        end[g] = *range_end;
        *range_end -= size;
        if (group[g].pivots == 0) {
            number[g] = number[parent];
            continue;
        }
        fronts->front[number[g] = --end[g]] = (Front){0, group[g].pivots, 0};
        if (parent != ON_TOP)
            fronts->front[number[parent]].children++;
    }
}

static void make_sequence(Fronts *fronts, int below, const int *number)
{
    const Ordering *ordering = &fronts->ordering;
    for (int f = 0, first = 0; f < fronts->count; f++) {
        fronts->front[f].first = first;
        first += fronts->front[f].pivots;
        fronts->front[f].pivots = 0;
    }
    for (int j = 0; j < ordering->n; j++)
        fronts->position[j] = INT_MAX;
    for (int g = 0; g < below; g++) {
        Front *front = &fronts->front[number[g]];
        for (int j = ordering->group[g].leader; j >= 0; j = ordering->follower[j])
            fronts->sequence[fronts->position[j] = front->first + front->pivots++] = j;
    }
}

void gbi_plan_fronts(Fronts *fronts, int variables)
{
    int below = choose_top(fronts, variables), *size = fronts->row, *number = fronts->column;
    amalgamate(fronts, below, size);
    number_fronts(fronts, below, size, number);
    make_sequence(fronts, below, number);
}

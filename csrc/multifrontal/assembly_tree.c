/* Supernodes become fronts. The last ones go to the root while one dense matrix is cheaper for them, and a
 * supernode joins the front of its parent if the zeros that it brings cost less than a front of its own
 * (relaxed amalgamation: Ashcraft and Grimes 1989). */
#include <limits.h>

#include "steps.h"

enum { IN_ROOT = -1 };

/* Returns the number of supernodes that are not in the root. */
static int choose_root(Fronts *fronts, int variables)
{
    Supernode *supernode = fronts->ordering.supernode;
    int below = fronts->ordering.supernodes, outside = variables;
    for (int g = 0; g < below; g++)
        outside -= supernode[g].pivots;
    fronts->root = outside;
    for (; below > 0; below--) {
        double pivots = supernode[below - 1].pivots, border = supernode[below - 1].border + outside;
        double in_block = front_cost(pivots, fronts->root) - front_cost(0, fronts->root);
        if (border < LEAST_ROOT_DENSITY * fronts->root ||
            in_block > front_cost(pivots, border) + SPARSE_ENTRY_COST * pivots * (2 * border + pivots))
            break;
        fronts->root += supernode[below - 1].pivots;
    }
    fronts->cost = front_cost(fronts->root, 0);
    fronts->entries = fronts->widest = 0;
    for (int g = 0; g < below; g++)
        supernode[g].border += outside;
    return below;
}

/* Along a chain, each front would grow until one more pivot costs as much as a front of its own, which is far
 * beyond the best width. So what a front costs beside its pivots is credited only in proportion. */
static bool joins_parent(const Supernode *own, const Supernode *parent, double alone)
{
    double share = smaller((double)parent->pivots / own->pivots, 1.0);
    return front_cost(own->pivots + parent->pivots, parent->border) <
           alone + front_cost(parent->pivots, parent->border) - (1.0 - share) * front_cost(0, own->border);
}

/* Sets size[g] to the fronts in the subtree of supernode g. One that joins its parent is left with no pivots.
 */
static void amalgamate(Fronts *fronts, int below, int *size)
{
    Supernode *supernode = fronts->ordering.supernode;
    for (int g = 0; g < below; g++)
        size[g] = 0;
    for (int g = 0; g < below; g++) {
        Supernode *own = &supernode[g],
                  *parent = own->parent >= 0 && own->parent < below ? &supernode[own->parent] : NULL;
        double alone = front_cost(own->pivots, own->border);
        if (parent && joins_parent(own, parent, alone)) {
            parent->pivots += own->pivots;
            own->pivots = 0;
        } else {
            fronts->cost += alone;
            fronts->entries += supernode_entries(*own);
            fronts->widest = max_int(own->pivots + own->border, fronts->widest);
            size[g]++;
        }
        if (parent)
            size[own->parent] += size[g];
        else
            own->parent = IN_ROOT;
    }
}

/* Numbers the fronts so that each subtree is a range that ends with its root. Sets number[g] to the front of
 * supernode g. end[g] begins as the size of its subtree, and becomes the end of the range left for its
 * children.
 */
static void number_fronts(Fronts *fronts, int below, int *end, int *number)
{
    const Supernode *supernode = fronts->ordering.supernode;
    fronts->count = 0;
    for (int g = 0; g < below; g++)
        fronts->count += supernode[g].pivots > 0;
    for (int g = below - 1, roots_end = fronts->count; g >= 0; g--) {
        int parent = supernode[g].parent, *range_end = parent == IN_ROOT ? &roots_end : &end[parent],
            size = end[g];
        end[g] = *range_end;
        *range_end -= size;
        if (supernode[g].pivots == 0) {
            number[g] = number[parent];
            continue;
        }
        fronts->front[number[g] = --end[g]] = (Front){0, supernode[g].pivots, supernode[g].border, 0, 0};
        if (parent != IN_ROOT)
            fronts->front[number[parent]].children++;
    }
}

static void make_sequence(const Elimination *e, Fronts *fronts, int below, const int *number)
{
    const Ordering *ordering = &fronts->ordering;
    int first = 0;
    for (int f = 0; f < fronts->count; f++) {
        fronts->front[f].first = first;
        first += fronts->front[f].pivots;
        fronts->front[f].pivots = 0;
    }
    for (int j = 0; j < ordering->n; j++)
        fronts->position[j] = INT_MAX;
    for (int g = 0; g < below; g++) {
        Front *front = &fronts->front[number[g]];
        for (int j = ordering->supernode[g].leader; j >= 0; j = ordering->follower[j])
            fronts->sequence[fronts->position[j] = front->first + front->pivots++] = j;
    }
    Front *root = &fronts->front[fronts->count];
    *root = (Front){.first = first};
    for (int j = 0; j < ordering->n; j++)
        if (fronts->position[j] == INT_MAX && e->lu->columns.node[e->active.column_name[j]] < 0)
            fronts->sequence[fronts->position[j] = first + root->pivots++] = j;
}

void gbi_plan_fronts(const Elimination *e, Fronts *fronts)
{
    int below = choose_root(fronts, e->a.n - e->steps), *size = fronts->row, *number = fronts->column;
    amalgamate(fronts, below, size);
    number_fronts(fronts, below, size, number);
    make_sequence(e, fronts, below, number);
}

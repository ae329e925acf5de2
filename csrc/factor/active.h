/* The active matrix of the Markowitz phase, in its own numbering: values by columns, patterns by rows.
 *
 * Nothing is ever searched for in a row. A row may therefore list columns in which it has no entry any
 * more, even twice; its count is exact. */
#ifndef GBI_ACTIVE_H
#define GBI_ACTIVE_H

#include "../base/memory.h"
#include "../base/sparse.h"

typedef struct {
    int start, len, room;
    double largest;       /* in absolute value; negative if not known */
    double first_largest; /* the same before elimination began */
} ActiveColumn;

typedef struct {
    int start, len, room, count;
} ActiveRow;

/* Circular lists of the rows, or columns, with the same count. Item order + c heads the list of count c.
 * An item in no list points to itself. */
typedef struct {
    int previous, next;
} Neighbours;

/* A row of the pivot column during one step. */
typedef struct {
    double multiplier;
    int row;
    int end; /* of its pattern */
} Target;

typedef struct {
    int order;
    int *row_name, *column_name; /* the numbers in A */
    ActiveColumn *column;
    ActiveRow *row;
    Neighbours *column_list, *row_list;
    Pool columns, rows;
    long long nonzeros;
    int live_columns; /* those with entries */

    /* Columns so long that updating them in each step would take quadratic time. They stay out until the
     * dense phase. */
    int *heavy, heavy_count;

    int *suspect, suspect_count; /* nodes; see SUSPECT */
    int grown;                   /* a column that has grown too much, or -1 */
    double growth;

    int *slot;  /* by row: 2 + its place among the targets, 1 for the pivot row, else 0 */
    int *place; /* by slot: where the row is in the column being updated, or -1 */
    Target *target;
    Arena arena;
} Active;

/* Loads the rows and columns of a that have a negative node. The other entries of these columns go to
 * upper. With set_aside, heavy columns are only listed. */
gb_status gbi_active_load(Memory *memory, Active *active, const Columns *a, int order, const int *row_node,
                          const int *column_node, bool set_aside, Pool *upper);
/* Eliminates with entry (i, j) as the pivot of the given node. Appends the multipliers to lower and the
 * rest of the row to upper, and adds what the step took to *cost. */
gb_status gbi_active_eliminate(Memory *memory, Active *active, int i, int j, int node, Pool *lower,
                               Pool *upper, double *pivot, double *cost);
/* Puts every row and column back into the list of its count. */
void gbi_active_relist(Active *active);

static inline void list_remove(Neighbours *list, int item)
{
    Neighbours around = list[item];
    list[around.previous].next = around.next;
    list[around.next].previous = around.previous;
    list[item] = (Neighbours){item, item};
}

#endif

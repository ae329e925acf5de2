/* The active matrix of the Markowitz phase, in its own numbering: values by columns, patterns by rows.
 *
 * Nothing is ever searched for in a row. A row may therefore list columns in which it has no entry any
 * more, even twice; its count is exact. */
#ifndef GBI_ACTIVE_H
#define GBI_ACTIVE_H

#include "../base/lists.h"
#include "../base/pool.h"
#include "../base/sparse.h"
#include "tuning.h"

typedef struct {
    int start, len, room;
    double largest;       /* in absolute value; negative if not known */
    double first_largest; /* the same before elimination began, or more for a long column */
} ActiveColumn;

typedef struct {
    int start, len, room, count;
} ActiveRow;

/* A row of the pivot column during one step. */
typedef struct {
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
    const Columns *borrowed; /* if not NULL, the columns still lie in this matrix, and must not be changed */
    bool symmetric; /* in pattern, long columns apart, with stored zeros and with the diagonal first in each
                       column */
    double padding; /* the share of those zeros, when they were added */
    bool has_rows;  /* Markowitz's rule needs them, with the lists */
    long long nonzeros; /* negative until it has its columns */
    int live_columns;   /* those with entries */

    /* Columns so long that updating them in each step would take quadratic time. They stay out until
     * Markowitz's rule has ended, with len 0 and `room` entries. */
    int *long_column, long_count, long_len;
    bool set_aside;
    long long given; /* the entries that its columns have in A */

    int grown; /* a column that has grown too much, or -1 */
    double growth;

    /* Scratch of a step. */
    Target *target;
    int *slot;          /* by row: 1 + its place among the targets, else 0 */
    int *place;         /* by slot: where the row is in the column being updated, or -1 */
    Scalar *multiplier; /* by target */
    Arena arena;
} Active;

/* Names the rows and columns of a that have a negative node, which becomes the complement of their number
 * here. With set_aside, long columns will only be listed. */
gb_status gbi_active_start(Memory *memory, Active *active, const Columns *a, int order, int *row_node,
                           int *column_node, bool set_aside);
/* Either takes the columns. The first needs all of a to be active. With the second, the entries in other rows
 * go to upper. */
void gbi_active_borrow(Active *active, const Columns *a);
gb_status gbi_active_copy(Memory *memory, Active *active, const Columns *a, const int *row_node, Pool *upper);
/* For columns that were copied. */
gb_status gbi_active_add_rows(Memory *memory, Active *active);
/* Make room for extra more entries. Any other row, or column, may move too; a row keeps its room. */
gb_status gbi_active_widen_row(Memory *memory, Active *active, int i, int extra);
gb_status gbi_active_widen_column(Memory *memory, Active *active, int j, int extra);
/* Puts every row and column back into the list of its count. */
void gbi_active_relist(Active *active);

static inline Sparse active_column(const Active *active, int j)
{
    const ActiveColumn *column = &active->column[j];
    if (active->borrowed)
        return (Sparse){column->len, active->borrowed->index + column->start,
                        active->borrowed->value + column->start};
    return (Sparse){column->len, active->columns.index + column->start,
                    active->columns.value + column->start};
}

/* Column j has come to hold an entry of that size. */
static inline void note_growth(Active *active, int j, double size)
{
    if (size > active->growth * active->column[j].first_largest)
        active->growth = size / active->column[j].first_largest;
}

static inline int list_head(const Active *active, int count)
{
    return active->order + min_int(count, LAST_LIST);
}

#endif

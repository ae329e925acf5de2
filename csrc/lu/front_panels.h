/* Factors as the multifrontal method leaves them: the pivots of each front are a supernode, stored as two
 * dense panels. That takes half the memory of sparse columns, and serves the dense solves.
 *
 * A front of p pivots and a border of b stores [L11 \ U11; L21], which is p + b by p, and then U12, which is
 * p by b, both by columns. It also lists the nodes of the b rows and of the b columns. */
#ifndef GBI_FRONT_PANELS_H
#define GBI_FRONT_PANELS_H

#include "../base/stack.h"
#include "sweep.h"

typedef struct {
    int count;      /* of fronts; 0 if the factors have no panels */
    int first, end; /* the nodes of their pivots */
    Pool shapes;    /* p and b of each */
    Pool nodes;
    Stack values;
    /* The entries outside the panels and the dense block, by columns. Those of the columns from `end` on
     * start at the splits. */
    Pool lower, upper;
    int lower_split, upper_split;
    long long nonzeros; /* of all these, without the pivots */
} FrontPanels;

/* One front. */
typedef struct {
    int first, pivots, border;
    int *rows, *columns;
    Scalar *L, *U;
} FrontPanel;

/* Adds a front, and sets *front to it. The caller sees to the room for its values. */
gb_status gbi_panels_add(Memory *memory, FrontPanels *panels, int pivots, int border, FrontPanel *front);

/* panel_solve.c. x := inv(L) x up to the dense block, and x := inv(U) x from there; or the same with U' and
 * L'. */
void gbi_panels_forward(const FrontPanels *panels, bool transposed, Scalar *x);
void gbi_panels_backward(const FrontPanels *panels, bool transposed, Scalar *x);

bool gbi_panels_are_finite(const FrontPanels *panels);
/* About the most entries in a row or a column of L + U. counts is scratch, by node. */
int gbi_panels_longest(const FrontPanels *panels, int nodes, Span *counts);
/* Writes the same factors as sparse columns. */
gb_status gbi_panels_unpack(Memory *memory, const FrontPanels *panels, int nodes, Vectors *L, Vectors *U);
/* On failure the copy must still be released. */
gb_status gbi_panels_copy(Memory *memory, FrontPanels *copy, const FrontPanels *panels);
void gbi_panels_release(Memory *memory, FrontPanels *panels);

static inline size_t panel_entries(int pivots, int border)
{
    return (size_t)pivots * (pivots + 2 * (size_t)border);
}

/* Stands before the first front, for next_panel. */
static inline FrontPanel before_panels(const FrontPanels *panels)
{
    return (FrontPanel){panels->first, .rows = panels->nodes.index, .L = (Scalar *)panels->values.bytes};
}

GBI_INLINE void set_shape(FrontPanel *front, int pivots, int border)
{
    front->pivots = pivots;
    front->border = border;
    front->columns = front->rows + border;
    front->U = front->L + (size_t)pivots * (size_t)(pivots + border);
}

/* Moves from the front before f to front f. */
GBI_INLINE void next_panel(const FrontPanels *panels, int f, FrontPanel *front)
{
    front->first += front->pivots;
    front->rows += 2 * front->border;
    front->L += panel_entries(front->pivots, front->border);
    set_shape(front, panels->shapes.index[2 * f], panels->shapes.index[2 * f + 1]);
}

#endif

/* The parts of the frontal phase, in the order in which they run. */
#ifndef GBI_STEPS_H
#define GBI_STEPS_H

#include "../dense/dense_lu.h"

/* pairing.c. Looks at a sample, and costs little. */
bool gbi_is_nearly_symmetric(const Elimination *e);
/* Both set mate and variable. The second is in auction.c. */
void gbi_pair_along_diagonal(Elimination *e);
gb_status gbi_pair_by_size(Elimination *e);
/* Whether many more variables could pivot on their own entry if each row were divided by its largest. */
bool gbi_row_scales_would_help(Elimination *e);

/* graph.c. Gives the ordering the pattern of A + A'. */
gb_status gbi_make_graph(Elimination *e);

/* front_tree.c. Makes the fronts from the supernodes of the finished ordering. */
void gbi_plan_fronts(Fronts *fronts, int variables);

/* assembly.c. Sorts the entries by front, once. */
gb_status gbi_sort_entries(Elimination *e);
/* Lists the variables of a front in `column`, with the *candidates first that may pivot. Returns their
 * number. */
int gbi_list_variables(Elimination *e, Front front, int *candidates);
/* Makes the matrix of those, and takes the contribution blocks of the children off the stack. */
gb_status gbi_assemble_front(Elimination *e, Front front, int order, DenseLu *dense);
gb_status gbi_push_contribution(Elimination *e, const DenseLu *dense, int candidates);
/* Adds the contribution blocks that are left to the matrix of the dense phase, whose rows and columns are
 * paired. */
void gbi_add_contributions(Fronts *fronts, DenseLu *dense);

#endif

/* The parts of the multifrontal method, in the order in which they run. */
#ifndef GBI_STEPS_H
#define GBI_STEPS_H

#include "fronts.h"
#include "tuning.h"

/* pairing.c. Looks at a sample, and costs little. */
bool gbi_is_nearly_symmetric(const Elimination *e);
/* Both set mate and variable. The second is in auction.c. */
void gbi_pair_along_diagonal(Elimination *e, Fronts *fronts);
gb_status gbi_pair_by_size(Elimination *e, Fronts *fronts);

/* graph.c. Gives the ordering the pattern of A + A'. */
gb_status gbi_make_graph(Elimination *e, Fronts *fronts);

/* assembly_tree.c. Makes the fronts from the supernodes of the finished ordering. */
void gbi_plan_fronts(Fronts *fronts, int variables);

/* assembly.c. Sorts the entries by front, once. */
gb_status gbi_sort_entries(Elimination *e, Fronts *fronts);
/* Lists the variables of a front in `column`, with the *fully_summed first. Returns their
 * number. */
int gbi_list_variables(Elimination *e, Fronts *fronts, Front front, int *fully_summed);
/* Makes the matrix of those, and takes the contribution blocks of the children off the stack. */
gb_status gbi_assemble_front(Elimination *e, Fronts *fronts, Front front, int order, DenseLu *dense);
gb_status gbi_push_contribution(Elimination *e, Fronts *fronts, const DenseLu *dense, int fully_summed);

#endif

/* The vector work of an iteration of the primal simplex method, in the order of its use.
 *
 * Phase 1 minimizes the sum of infeasibilities: a basic variable costs 1 above its bounds and -1 below,
 * and all others nothing. */
#ifndef GBI_LP_PRIMAL_H
#define GBI_LP_PRIMAL_H

#include "tableau.h"

/* What the ratio test returns in place of a row. */
typedef enum { GBI_LP_NO_BOUND = -1, GBI_LP_OWN_BOUND = -2 } gbi_lp_stop;

/* Ranks all variables. */
void gbi_lp_primal_rank(gbi_lp_tableau *t);
/* Takes the variable's reduced cost and weight from its column. If the old ones flattered it, ranks it
 * anew and returns 0. */
int gbi_lp_primal_confirm_merit(gbi_lp_tableau *t, int entering);
/* The leaving row, or a gbi_lp_stop. Sets target and step. */
int gbi_lp_primal_ratio_test(gbi_lp_tableau *t, int entering, int phase);
/* Computes the row and sets row_pivot. */
gb_status gbi_lp_primal_compute_row(gbi_lp_tableau *t, int row, int entering);
/* Makes the exchange. Nothing changes on failure. */
gb_status gbi_lp_primal_pivot(gbi_lp_tableau *t, int row, int entering, int phase);
/* Takes the entering variable to its other bound. */
void gbi_lp_primal_flip(gbi_lp_tableau *t, int entering);
/* Follows either of the two in phase 1: changes the costs of variables that crossed a bound. */
gb_status gbi_lp_primal_update_costs(gbi_lp_tableau *t);

#endif

/* The vector work of an iteration of the dual simplex method, in the order of its use. */
#ifndef GBI_LP_DUAL_H
#define GBI_LP_DUAL_H

#include "tableau.h"

/* Flips bounds or shifts costs until the reduced costs have the right signs. The basic values must be
 * computed afterwards. */
void gbi_lp_dual_make_feasible(gbi_lp_tableau *t);
/* Ranks all rows. */
void gbi_lp_dual_rank(gbi_lp_tableau *t);
/* The entering variable, or -1 if none stops the step. Sets search, target, row_pivot and step. */
int gbi_lp_dual_ratio_test(gbi_lp_tableau *t, int row);
/* Makes the exchange, with the bound flips of the ratio test. Nothing changes on failure. */
gb_status gbi_lp_dual_pivot(gbi_lp_tableau *t, int row, int entering);

#endif

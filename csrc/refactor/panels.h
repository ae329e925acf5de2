/* The elimination of one supernode. */
#ifndef GBI_PANELS_H
#define GBI_PANELS_H

#include "plan.h"

/* Applies the updates from the first on, and factorizes the panel. Returns about what that cost. */
double gbi_eliminate_panel(const Plan *plan, const Panel *panel, const Update *first, const Update *end);

#endif

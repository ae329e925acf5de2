/* Strong components of a pattern with a perfect matching. */
#ifndef GBI_COMPONENTS_H
#define GBI_COMPONENTS_H

#include "../base/sparse.h"

/* Row i leads to the rows of column column_of_row[i]. Lists the rows by component, each component after
 * all that it leads to, and returns the number of components. Component b is order[start[b]] to
 * order[start[b + 1] - 1]. work has 4 n ints. */
int gbi_strong_components(int n, const Span *span, const int *index, const int *column_of_row, int *order,
                          int *start, int *work);

#endif

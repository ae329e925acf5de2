/* Maximum matching between the rows and columns of a square pattern. */
#ifndef GBI_MATCHING_H
#define GBI_MATCHING_H

#include "../base/sparse.h"

enum { UNMATCHED = -1 };

/* Fills the two maps and returns the number of pairs. work has 4 n ints. */
int gbi_match(int n, const Span *span, const int *index, int *column_of_row, int *row_of_column, int *work);
/* The same from the pairs that the maps hold. */
void gbi_extend_matching(int n, const Span *span, const int *index, int *column_of_row, int *row_of_column,
                         int *work);

#endif

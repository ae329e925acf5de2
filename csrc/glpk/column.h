/* Columns as GLPK's interface passes them. */
#ifndef GBI_COLUMN_H
#define GBI_COLUMN_H

#include <math.h>

#include "glpkbasis/common.h"

/* Copies the non-zeros of ind[1..len], val[1..len] to index and value, both from 0, and returns their
 * number, or GB_GLPK_INVALID. index may be ind + 1 and value val + 1. seen has n zeros, as it will after. */
static inline int column_import(int n, int len, const int ind[], const double val[], unsigned char *seen,
                                int *index, double *value)
{
    if (len < 0 || len > n)
        return GB_GLPK_INVALID;
    int good = 0, count = 0;
    for (; good < len; good++) {
        int i = ind[good + 1];
        if (i < 1 || i > n || seen[i - 1] || !isfinite(val[good + 1]))
            break;
        seen[i - 1] = 1;
    }
    for (int t = 1; t <= good; t++) {
        seen[ind[t] - 1] = 0;
        if (val[t] != 0.0) {
            index[count] = ind[t] - 1;
            value[count++] = val[t];
        }
    }
    return good == len ? count : GB_GLPK_INVALID;
}

#endif

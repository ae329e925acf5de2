#include "_reader.h"

#include "glpkbasis.h"

int gbi_read_compressed(void *info, int j, int ind[], double val[])
{
    const gb_matrix *a = info;
    int start = a->start[j - 1], len = a->start[j] - start;
    for (int t = 0; t < len && len <= a->n; t++) {
        ind[t + 1] = a->index[start + t] + 1;
        val[t + 1] = a->value[start + t];
    }
    return len;
}

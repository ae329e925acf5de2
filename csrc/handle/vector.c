#include <stdlib.h>

#include "glpkbasis.h"

gb_status gb_vector_init(gb_vector *v, int n)
{
    if (!v)
        return GB_INVALID;
    *v = (gb_vector){0};
    if (n < 0 || n > GB_MAX_ORDER)
        return n < 0 ? GB_INVALID : GB_TOO_LARGE;
    *v = (gb_vector){n, 0, calloc((size_t)n + 1, sizeof(int)), calloc((size_t)n + 1, sizeof *v->value)};
    if (v->index && v->value)
        return GB_OK;
    gb_vector_free(v);
    return GB_NO_MEMORY;
}

void gb_vector_free(gb_vector *v)
{
    if (!v)
        return;
    free(v->index);
    free(v->value);
    *v = (gb_vector){0};
}

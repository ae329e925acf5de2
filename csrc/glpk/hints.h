/* The control fields of lufint and btfint that size their storage. */
#ifndef GBI_HINTS_H
#define GBI_HINTS_H

#include "area.h"

/* The room for order n in a driver that has n_max. */
static inline int hinted_room(int n_max, int n, int delta_n0, int delta_n)
{
    int delta = n_max ? delta_n : delta_n0;
    return n <= n_max ? n_max : delta > 0 && delta <= GB_MAX_ORDER - n ? n + delta : n;
}

/* Makes *sva an area of count empty vectors, creating it if it is NULL. Returns 0 or a GB_GLPK_* code. */
static inline int hinted_area(SVA **sva, int count, int sva_n_max, int sva_size)
{
    if (!*sva)
        *sva = sva_create_area(sva_n_max > 0 ? sva_n_max : count, sva_size > 0 ? sva_size : count);
    return *sva ? gbi_area_reset(*sva, count) : GB_GLPK_NO_MEMORY;
}

#endif

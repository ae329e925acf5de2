/* The public functions that serve real and complex handles alike. */
#include "glpkbasis.h"

#define LIMITS_TEXT "order " TEXT(GB_MAX_ORDER) " and " TEXT(GB_MAX_NONZEROS) " non-zeros"
#define TEXT(macro) QUOTED(macro)
#define QUOTED(words) #words

const char *gb_strerror(gb_status status)
{
    switch (status) {
    case GB_OK:
        return "no error";
    case GB_SINGULAR:
        return "the matrix is singular";
    case GB_INVALID:
        return "an argument is invalid";
    case GB_NO_MEMORY:
        return "out of memory";
    case GB_TOO_LARGE:
        return "too large: the limits are " LIMITS_TEXT " in the matrix or its factors";
    case GB_INTERRUPTED:
        return "interrupted";
    }
    return "unknown status";
}

void gb_default_options(gb_options *options)
{
    if (options)
        *options = (gb_options){.pivot_tol = 0.1, .max_updates = -1};
}

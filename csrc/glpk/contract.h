/* Numbers and conventions that callers of GLPK's drivers rely on. */
#ifndef GBI_CONTRACT_H
#define GBI_CONTRACT_H

#include <float.h>

#include "glpkbasis/common.h"

/* An update is refused below this pivot. The bound is absolute: GLPK expects a scaled matrix. */
#define GLPK_LEAST_PIVOT 1e-5

/* The control fields of a new LUFINT or BTFINT. */
#define GLPK_DEFAULT_CONTROLS .sgf_piv_tol = 0.1, .sgf_piv_lim = 4, .sgf_suhl = 1, .sgf_eps_tol = DBL_EPSILON

/* What the control field nn_max or nfs_max asks for. */
static inline int update_limit(int field)
{
    return field ? field : 100;
}

/* GLPK's simplex method aborts on a code it does not know. Built with its prefix, a driver therefore
 * reports an update that failed in a way of our own as one at the limit, which asks for new factors. */
#define GBI_INSIDE_glp_ 1
static inline int update_code(int code, int limit_code)
{
#if GB_PREFIXED(GBI_INSIDE, GB_PREFIX)
    return code < 0 ? limit_code : code;
#else
    (void)limit_code;
    return code;
#endif
}

#endif

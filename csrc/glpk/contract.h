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

/* Built with GLPK's prefix, the drivers serve its simplex method. */
#define GBI_PREFIX_IS_glp_ 1
#if GB_PREFIXED(GBI_PREFIX_IS, GB_PREFIX)
#define DROP_IN 1
#else
#define DROP_IN 0
#endif

/* The drop-ins allocate in another way, and a program may link one beside the library. So the private
 * routines of this folder have a name for each prefix. */
#define PRIVATE_NAME(name) GB_PREFIXED(gbi_, GB_NAME(name))

/* That method aborts on a code it does not know. So the drop-in reports an update that failed in a way of
 * our own as one at the limit, which asks for new factors. */
static inline int update_code(int code, int limit_code)
{
    return DROP_IN && code < 0 ? limit_code : code;
}

#endif

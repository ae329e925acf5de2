#include "names.h"

#ifdef GBI_COMPLEX
#include "../update/basis.c"
#include "../update/checkpoint.c"
#include "../update/estimate.c"
#include "../update/extend.c"
#include "../update/forrest_tomlin.c"
#include "../update/reorder.c"
#include "../update/schur.c"
#include "../update/solve.c"
#include "../update/solve_lanes.c"
#endif

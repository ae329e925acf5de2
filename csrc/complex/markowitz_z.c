#include "names.h"

#ifdef GBI_COMPLEX
#include "../markowitz/active.c"
#include "../markowitz/dense_pivots.c"
#include "../markowitz/diagonal_steps.c"
#include "../markowitz/elimination.c"
#include "../markowitz/long_columns.c"
#include "../markowitz/pivot_step.c"
#include "../markowitz/search.c"
#include "../markowitz/singletons.c"
#include "../markowitz/symmetrize.c"
#include "../markowitz/weak_diagonal.c"
#endif

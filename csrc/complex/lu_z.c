#include "names.h"

#ifdef GBI_COMPLEX
#include "../lu/export.c"
#include "../lu/front_panels.c"
#include "../lu/lu.c"
#include "../lu/panel_solve.c"
#include "../lu/slices.c"
#include "../lu/sweep.c"
#include "../lu/triangle.c"
#include "../lu/work.c"
#endif

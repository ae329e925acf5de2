#include "names.h"

#ifdef GBI_COMPLEX
#include "../refactor/numeric.c"
#include "../refactor/panels.c"
#include "../refactor/plan.c"
#include "../refactor/schedule.c"
#include "../refactor/symbolic.c"
#endif

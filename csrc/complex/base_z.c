#include "names.h"

#ifdef GBI_COMPLEX
#include "../base/dense_solve.c"
#include "../base/kernels.c"
#include "../base/pool.c"
#endif

#include "names.h"

#ifdef GBI_COMPLEX
#include "../dense/dense_lu.c"
#include "../dense/small_lu.c"
#endif

#include "names.h"

#ifdef GBI_COMPLEX
#include "../order/minimum_fill.c"
#endif

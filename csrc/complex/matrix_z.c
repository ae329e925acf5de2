#include "names.h"

#ifdef GBI_COMPLEX
#include "../matrix/checksum.c"
#include "../matrix/edit.c"
#include "../matrix/matrix.c"
#include "../matrix/residual.c"
#include "../matrix/residual_lanes.c"
#include "../matrix/undo.c"
#endif

#include "names.h"

#ifdef GBI_COMPLEX
#include "../rank/deferral.c"
#include "../rank/dense_rook.c"
#include "../rank/interface.c"
#include "../rank/lines.c"
#include "../rank/null_space.c"
#include "../rank/pivots.c"
#include "../rank/sparse_rook.c"
#endif

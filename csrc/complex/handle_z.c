#include "names.h"

#ifdef GBI_COMPLEX
#include "../handle/changes.c"
#include "../handle/condition.c"
#include "../handle/defect.c"
#include "../handle/dense_solves.c"
#include "../handle/determinant.c"
#include "../handle/handle.c"
#include "../handle/queries.c"
#include "../handle/refine.c"
#include "../handle/repair.c"
#include "../handle/scope.c"
#include "../handle/set_matrix.c"
#include "../handle/small_pivot.c"
#include "../handle/sparse_solves.c"
#include "../handle/vector.c"
#endif

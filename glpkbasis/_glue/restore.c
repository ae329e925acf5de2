#ifndef GBI_COMPLEX
#include "restore.h"
#endif

#include "../../csrc/handle/handle.h"

gb_status gbi_py_restore(gb_factor *f, int n, const int *start, const int *index, const Scalar *value)
{
    int repair = f->options.repair;
    f->options.repair = 0;
    gb_status status = gb_set_matrix(f, n, start, index, value);
    if (status == GB_SINGULAR) {
        f->trusting = true;
        status = gb_set_matrix(f, n, start, index, value);
        f->trusting = false;
    }
    f->options.repair = repair;
    return status;
}

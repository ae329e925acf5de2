/* The 1-norm of inv(A) by Hager's method with Higham's safeguard (Higham 1988). */
#include <string.h>

#include "../base/kernels.h"
#include "../base/vectors.h"
#include "handle.h"

enum { HAGER_STEPS = 5 };

/* A is measured in units of its largest entry, up to this, so that neither a tiny nor a huge A overflows. */
#define LARGEST_UNIT 0x1p960

/* The right-hand sides have the given norm, and *estimate is that times the norm of inv(A). */
static gb_status estimate_inverse(gb_factor *f, double norm, Scalar *x, double *estimate)
{
    int n = f->matrix.now.n;
    for (int k = 0; k < n; k++) /* growing and alternating, against the cases that mislead the search */
        x[k] = (k % 2 ? -1.0 : 1.0) * (1.0 + k / larger(n - 1.0, 1.0)) * (norm / (1.5 * n));
    TRY(gbi_solve_columns(f, GB_NOTRANS, 1, x, (size_t)n));
    double safeguard = norm_1(n, x), best = 0.0;
    for (int k = 0; k < n; k++)
        x[k] = norm / n;
    for (int step = 0, column = -1; step < HAGER_STEPS; step++) {
        TRY(gbi_solve_columns(f, GB_NOTRANS, 1, x, (size_t)n));
        double found = norm_1(n, x);
        if (found <= best)
            break;
        best = found;
        for (int k = 0; k < n; k++)
            x[k] = with_sign_of(norm, conjugate(x[k]));
        TRY(gbi_solve_columns(f, GB_TRANS, 1, x, (size_t)n));
        int next = place_of_largest(n, x);
        if (next == column)
            break;
        memset(x, 0, (size_t)n * sizeof *x);
        x[column = next] = norm;
    }
    *estimate = larger(best, safeguard);
    return GB_OK;
}

gb_status gb_condest(gb_factor *f, double *condition)
{
    if (!f || !condition)
        return f ? invalid(f, "condition is NULL") : GB_INVALID;
    const Columns a = matrix_columns(&f->matrix);
    *condition = 1.0;
    if (a.n == 0)
        return GB_OK;
    double inverse = 0.0, unit = 0.0, norm = 0.0;
    for (int j = 0; j < a.n; j++)
        unit = larger(gbi_largest(a.span[j].len, a.value + a.span[j].start), unit);
    unit = smaller(unit, LARGEST_UNIT);
    Scalar *x = gbi_reallocate(&f->memory, NULL, (size_t)a.n, sizeof *x);
    gb_status status = x ? estimate_inverse(f, unit, x, &inverse) : GB_NO_MEMORY;
    gbi_release(&f->memory, x);
    TRY(conclude(f, status));
    for (int j = 0; j < a.n; j++) {
        double sum = 0.0;
        for (int k = a.span[j].start; k < a.span[j].start + a.span[j].len; k++)
            sum += modulus(a.value[k]) / unit;
        norm = larger(sum, norm);
    }
    *condition = larger(norm * inverse, 1.0);
    return GB_OK;
}

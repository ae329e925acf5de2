/* The kernels take matrices by columns, so they see F' and the lower triangle U'. */
#include "small_lu.h"

#include <math.h>
#include <string.h>

#include "../base/compiler.h"
#include "../base/dense_solve.h"
#include "../base/kernels.h"
#include "tuning.h"

/* y -= F x */
static void subtract_f_times(const SmallLu *lu, const Scalar *x, Scalar *y)
{
    int n = lu->n, nonzeros = 0;
    for (int j = 0; j < n; j++)
        nonzeros += x[j] != 0.0;
    if (nonzeros * STRIDED_COST > n) {
        gbi_subtract_dots(n, n, lu->f, (size_t)lu->stride, x, y);
        return;
    }
    for (int j = 0; j < n; j++)
        if (x[j] != 0.0)
            for (int i = 0; i < n; i++)
                y[i] -= lu->f[(size_t)i * lu->stride + j] * x[j];
}

/* work := -x and x := 0, so that subtracting a product with work leaves the product with x. */
static void move_negated(int n, Scalar *x, Scalar *work)
{
    for (int i = 0; i < n; i++) {
        work[i] = -x[i];
        x[i] = 0.0;
    }
}

void gbi_small_assign(SmallLu *lu, const SmallLu *from)
{
    size_t n = (size_t)(lu->n = from->n);
    for (size_t i = 0; i < n; i++) {
        memcpy(lu->f + i * lu->stride, from->f + i * from->stride, n * sizeof *lu->f);
        memcpy(lu->u + i * lu->stride + i, from->u + i * from->stride + i, (n - i) * sizeof *lu->u);
    }
}

void gbi_small_expand(SmallLu *lu, const Scalar *c, const Scalar *r, Scalar d)
{
    size_t n = (size_t)lu->n, stride = (size_t)lu->stride;
    Scalar *f_row = lu->f + n * stride, *u_row = lu->u + n * stride;
    memset(f_row, 0, n * sizeof *f_row);
    subtract_f_times(lu, c, f_row);
    for (size_t i = 0; i < n; i++) {
        lu->u[i * stride + n] = -f_row[i];
        lu->f[i * stride + n] = f_row[i] = 0.0;
        u_row[i] = r[i];
    }
    f_row[n] = 1.0;
    u_row[n] = d;
    lu->n++;
}

static void swap_rows(int n, Scalar *restrict x, Scalar *restrict y)
{
    for (int i = 0; i < n; i++) {
        Scalar old = x[i];
        x[i] = y[i];
        y[i] = old;
    }
}

int gbi_small_restore(SmallLu *lu, bool givens, double tolerance)
{
    int n = lu->n, last = n - 1;
    size_t stride = (size_t)lu->stride;
    Scalar *f_last = lu->f + last * stride, *spike = lu->u + last * stride;
    for (int k = 0; k < last; k++) {
        Scalar *f_row = lu->f + k * stride, *u_row = lu->u + k * stride;
        if (larger(size_of(u_row[k]), size_of(spike[k])) < tolerance)
            return 1;
        if (spike[k] == 0.0)
            continue;
        if (givens) {
            double length = hypot(modulus(u_row[k]), modulus(spike[k]));
            Scalar c = conjugate(u_row[k]) / length, s = conjugate(spike[k]) / length;
            gbi_rotate(n - k, c, s, u_row + k, spike + k);
            gbi_rotate(n, c, s, f_row, f_last);
        } else {
            if (size_of(u_row[k]) < size_of(spike[k])) {
                swap_rows(n - k, u_row + k, spike + k);
                swap_rows(n, f_row, f_last);
            }
            Scalar multiplier = spike[k] / u_row[k];
            gbi_subtract_multiple(n - k, multiplier, u_row + k, spike + k);
            gbi_subtract_multiple(n, multiplier, f_row, f_last);
        }
        spike[k] = 0.0;
    }
    return size_of(spike[last]) < tolerance ? 2 : 0;
}

void gbi_small_solve(const SmallLu *lu, Scalar *x, Scalar *work)
{
    move_negated(lu->n, x, work);
    subtract_f_times(lu, work, x);
    gbi_dense_lower_transposed(lu->n, lu->u, (size_t)lu->stride, false, x);
}

void gbi_small_solve_transposed(const SmallLu *lu, Scalar *x, Scalar *work)
{
    gbi_dense_lower(lu->n, lu->u, (size_t)lu->stride, false, x);
    move_negated(lu->n, x, work);
    gbi_subtract_columns(lu->n, lu->n, lu->f, (size_t)lu->stride, work, x);
}

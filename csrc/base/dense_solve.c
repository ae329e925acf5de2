/* Each solve alternates a small triangle on the diagonal with a product for the rest of its columns.
 * The one short triangle is placed so that the products have a multiple of STEP rows. */
#include "dense_solve.h"

#include "compiler.h"
#include "kernels.h"

enum { STEP = 4 };

static int leading_zeros(int n, const Scalar *x)
{
    int count = 0;
    while (count < n && x[count] == 0.0)
        count++;
    return count;
}

static int without_trailing_zeros(int n, const Scalar *x)
{
    while (n > 0 && x[n - 1] == 0.0)
        n--;
    return n;
}

/* The small triangle of order n, top down or bottom up. Entry (i, j) is a[i * down + j * across]. */
GBI_INLINE void substitute(int n, const Scalar *a, size_t down, size_t across, bool forward, bool unit,
                           Scalar *x)
{
    for (int step = 0; step < n; step++) {
        int i = forward ? step : n - 1 - step;
        Scalar sum = x[i];
        for (int earlier = 0; earlier < step; earlier++) {
            int j = forward ? earlier : n - 1 - earlier;
            sum -= a[i * down + j * across] * x[j];
        }
        x[i] = unit ? sum : sum / a[i * (down + across)];
    }
}

void gbi_dense_lower(int n, const Scalar *a, size_t ld, bool unit, Scalar *x)
{
    int k = leading_zeros(n, x), odd = (n - k) % STEP;
    if (odd > 0) {
        substitute(odd, a + k * (ld + 1), 1, ld, true, unit, x + k);
        gbi_subtract_columns(n - k - odd, odd, a + k * (ld + 1) + odd, ld, x + k, x + k + odd);
    }
    for (k += odd; k < n; k += STEP) {
        substitute(STEP, a + k * (ld + 1), 1, ld, true, unit, x + k);
        gbi_subtract_columns(n - k - STEP, STEP, a + k * (ld + 1) + STEP, ld, x + k, x + k + STEP);
    }
}

void gbi_dense_lower_columns(int n, const Scalar *a, size_t ld, int count, Scalar *x)
{
    int odd = n % STEP;
    for (int j = 0; j < count && odd > 1; j++)
        substitute(odd, a, 1, ld, true, true, x + j * ld);
    for (int k = odd; k < n; k += STEP) {
        if (k > 0)
            gbi_subtract_product(STEP, count, k, a + k, x, x + k, ld);
        for (int j = 0; j < count; j++)
            substitute(STEP, a + k * (ld + 1), 1, ld, true, true, x + j * ld + k);
    }
}

void gbi_dense_lower_transposed(int n, const Scalar *a, size_t ld, bool unit, Scalar *x)
{
    n = without_trailing_zeros(n, x);
    int k = n;
    for (; k >= STEP; k -= STEP) {
        gbi_subtract_dots(n - k, STEP, a + (k - STEP) * ld + k, ld, x + k, x + k - STEP);
        substitute(STEP, a + (k - STEP) * (ld + 1), ld, 1, false, unit, x + k - STEP);
    }
    if (k > 0) {
        gbi_subtract_dots(n - k, k, a + k, ld, x + k, x);
        substitute(k, a, ld, 1, false, unit, x);
    }
}

void gbi_dense_upper(int n, const Scalar *a, size_t ld, Scalar *x)
{
    n = without_trailing_zeros(n, x);
    int odd = n % STEP, k = n - odd;
    if (odd > 0) {
        substitute(odd, a + k * (ld + 1), 1, ld, false, true, x + k);
        gbi_subtract_columns(k, odd, a + k * ld, ld, x + k, x);
    }
    for (k -= STEP; k >= 0; k -= STEP) {
        substitute(STEP, a + k * (ld + 1), 1, ld, false, true, x + k);
        gbi_subtract_columns(k, STEP, a + k * ld, ld, x + k, x);
    }
}

void gbi_dense_upper_transposed(int n, const Scalar *a, size_t ld, Scalar *x)
{
    int top = leading_zeros(n, x), k = top;
    for (; k + STEP <= n; k += STEP) {
        gbi_subtract_dots(k - top, STEP, a + k * ld + top, ld, x + top, x + k);
        substitute(STEP, a + k * (ld + 1), ld, 1, true, true, x + k);
    }
    if (k < n) {
        gbi_subtract_dots(k - top, n - k, a + k * ld + top, ld, x + top, x + k);
        substitute(n - k, a + k * (ld + 1), ld, 1, true, true, x + k);
    }
}

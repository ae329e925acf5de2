/* The portable kernels, and the choice between them and those of kernels_avx2.h. */
#include "kernels.h"

#include <math.h>

#include "compiler.h"

#ifdef GBI_AVX2
#include "kernels_avx2.h"
#define PREFER_AVX2(statement)                                                                               \
    if (has_avx2()) {                                                                                        \
        statement;                                                                                           \
    } else
#else
#define PREFER_AVX2(statement)
#endif

/* For a statement that does the first entries, and leaves the rest to the loop that follows. */
#define START_WITH_AVX2(statement) PREFER_AVX2(statement)(void) 0
#ifdef GBI_COMPLEX
#define START_REAL_WITH_AVX2(statement) (void)0
#else
#define START_REAL_WITH_AVX2 START_WITH_AVX2
#endif

double gbi_largest(int n, const Scalar *x)
{
    double most = 0.0;
    PREFER_AVX2(most = largest_avx2(n, x))
    for (int i = 0; i < n; i++)
        most = larger(size_of(x[i]), most);
    return most;
}

Range gbi_range(int n, const Scalar *x)
{
    Range range = {INFINITY, 0.0, false};
    int k = 0;
    START_WITH_AVX2(range = range_avx2(k = n - n % 8, x));
    for (; k < n; k++) {
        range.smallest = x[k] != 0.0 ? smaller(size_of(x[k]), range.smallest) : range.smallest;
        range.largest = isnan(size_of(x[k])) ? INFINITY : larger(size_of(x[k]), range.largest);
        range.has_zero |= x[k] == 0.0;
    }
    return range;
}

bool gbi_all_finite(int n, const Scalar *x)
{
    Scalar zero = 0.0; /* becomes NaN with an infinity or a NaN */
    PREFER_AVX2(zero = dot_avx2(n, x, x, true))
    for (int i = 0; i < n; i++)
        zero += 0.0 * x[i];
    return zero == 0.0;
}

Scalar gbi_dot(int n, const Scalar *x, const Scalar *y)
{
    Scalar sum = 0.0;
    PREFER_AVX2(sum = dot_avx2(n, x, y, false))
    for (int i = 0; i < n; i++)
        sum += x[i] * y[i];
    return sum;
}

Scalar gbi_dot_and_largest(int n, const Scalar *x, const Scalar *y, double *largest)
{
    Scalar sum = 0.0;
    int k = 0;
    *largest = 0.0;
    START_WITH_AVX2(sum = dot_and_largest_avx2(k = n - n % 8, x, y, largest));
    for (; k < n; k++) {
        sum += x[k] * y[k];
        *largest = larger(size_of(y[k]), *largest);
    }
    return sum;
}

int gbi_count_nonzeros(int n, const Scalar *x)
{
    int k = 0, count = 0;
    START_WITH_AVX2(count = count_nonzeros_avx2(k = n - n % 4, x));
    for (; k < n; k++)
        count += x[k] != 0.0;
    return count;
}

int gbi_list_nonzeros(int n, const Scalar *x, int *index)
{
    int k = 0, count = 0;
    START_REAL_WITH_AVX2(count = list_nonzeros_avx2(k = n - n % 8, x, index));
    for (; k < n; k++) {
        index[count] = k;
        count += x[k] != 0.0;
    }
    return count;
}

int gbi_gather(int n, const Scalar *x, const int *from, const Scalar *scale, int *index, Scalar *y)
{
    int k = 0, count = 0;
    START_REAL_WITH_AVX2(count = gather_avx2(k = n - n % 8, x, from, scale, index, y));
    for (; k < n; k++) {
        y[k] = x[from[k]] * scale[k] + 0.0;
        index[count] = k;
        count += y[k] != 0.0;
    }
    return count;
}

void gbi_subtract_multiple(int n, Scalar a, const Scalar *x, Scalar *y)
{
    PREFER_AVX2(subtract_multiple_avx2(n, a, x, y))
    for (int i = 0; i < n; i++)
        y[i] -= a * x[i];
}

void gbi_rotate(int n, Scalar c, Scalar s, Scalar *x, Scalar *y)
{
    int i = 0;
    START_WITH_AVX2(rotate_avx2(i = n - n % 4, c, s, x, y));
    for (; i < n; i++) {
        Scalar old = x[i];
        x[i] = c * old + s * y[i];
        y[i] = conjugate(c) * y[i] - conjugate(s) * old;
    }
}

void gbi_subtract_columns(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x, Scalar *y)
{
    PREFER_AVX2(subtract_columns_avx2(rows, columns, a, ld, x, y))
    for (int j = 0; j < columns; j++)
        if (x[j] != 0.0)
            gbi_subtract_multiple(rows, x[j], a + j * ld, y);
}

void gbi_subtract_dots(int rows, int columns, const Scalar *a, size_t ld, const Scalar *x, Scalar *y)
{
    PREFER_AVX2(subtract_dots_avx2(rows, columns, a, ld, x, y))
    for (int j = 0; j < columns; j++)
        y[j] -= gbi_dot(rows, a + j * ld, x);
}

void gbi_subtract_product(int rows, int columns, int depth, const Scalar *a, const Scalar *b, Scalar *c,
                          size_t ld)
{
    PREFER_AVX2(subtract_product_avx2(rows, columns, depth, a, b, c, ld))
    for (int j = 0; j < columns; j++)
        gbi_subtract_columns(rows, depth, a, ld, b + j * ld, c + j * ld);
}

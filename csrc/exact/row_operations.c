#include "row_operations.h"

#include "arithmetic.h"

GBI_INLINE void subtract(int n, double a, const double *restrict x, double *restrict y)
{
    for (int k = 0; k < n; k++)
        y[k] -= a * x[k];
}

/* Magnitudes are in the order of their bits, and compilers vectorize a maximum only of integers. */
GBI_INLINE double subtract_and_measure(int n, double a, const double *restrict x, double *restrict y)
{
    int64_t most = 0;
    for (int k = 0; k < n; k++) {
        int64_t bits = log_bits(y[k] -= a * x[k]);
        most = bits > most ? bits : most;
    }
    double largest;
    memcpy(&largest, &most, sizeof largest);
    return largest;
}

GBI_INLINE void rotate(int n, double c, double s, double *restrict x, double *restrict y)
{
    for (int k = 0; k < n; k++) {
        double upper = x[k], lower = y[k];
        x[k] = c * upper - s * lower;
        y[k] = s * upper + c * lower;
    }
}

#ifdef GBI_AVX2
#define WITHOUT_FMA __attribute__((target("avx2")))

WITHOUT_FMA static void subtract_avx2(int n, double a, const double *x, double *y)
{
    subtract(n, a, x, y);
}

WITHOUT_FMA static double subtract_and_measure_avx2(int n, double a, const double *x, double *y)
{
    return subtract_and_measure(n, a, x, y);
}

WITHOUT_FMA static void rotate_avx2(int n, double c, double s, double *x, double *y)
{
    rotate(n, c, s, x, y);
}

#define WIDEST(name, ...) (has_avx2() ? name##_avx2(__VA_ARGS__) : name(__VA_ARGS__))
#else
#define WIDEST(name, ...) name(__VA_ARGS__)
#endif

void gbi_row_subtract(int n, double a, const double *x, double *y)
{
    WIDEST(subtract, n, a, x, y);
}

double gbi_row_subtract_and_measure(int n, double a, const double *x, double *y)
{
    return WIDEST(subtract_and_measure, n, a, x, y);
}

void gbi_row_rotate(int n, double c, double s, double *x, double *y)
{
    WIDEST(rotate, n, c, s, x, y);
}

void gbi_row_swap(int n, double *restrict x, double *restrict y)
{
    for (int k = 0; k < n; k++) {
        double old = x[k];
        x[k] = y[k];
        y[k] = old;
    }
}

/* Every sum starts from +0, so no zero term can change it, and none is computed where that saves time. */
#include "glpkbasis/ifu.h"

#include "../exact/arithmetic.h"
#include "../exact/row_operations.h"
#include "arrays.h"
#include "contract.h"

enum { SMALL_PIVOT_ON_THE_WAY = 1, SMALL_LAST_PIVOT = 2 };

static double *row_at(const IFU *ifu, double *matrix, int i)
{
    return matrix + (size_t)i * (size_t)ifu->n_max;
}

/* y := F x, from 0. Each sum is taken in ascending index, four columns in a pass. */
static void multiply_by_f(const IFU *ifu, const double *restrict x, double *restrict y)
{
    int n = ifu->n, j[4], count = 0;
    memset(y, 0, (size_t)n * sizeof *y);
    for (int k = 0; k < n; k++) {
        j[count] = k;
        if ((count += x[k] != 0.0) < 4)
            continue;
        for (int i = 0; i < n; i++) {
            const double *f = row_at(ifu, ifu->f, i);
            y[i] = y[i] + f[j[0]] * x[j[0]] + f[j[1]] * x[j[1]] + f[j[2]] * x[j[2]] + f[j[3]] * x[j[3]];
        }
        count = 0;
    }
    for (int t = 0; t < count; t++)
        for (int i = 0; i < n; i++)
            y[i] += row_at(ifu, ifu->f, i)[j[t]] * x[j[t]];
}

int ifu_expand(IFU *ifu, double c[], double r[], double d)
{
    int n = ifu->n;
    if (n < 0 || n >= ifu->n_max)
        return GB_GLPK_INVALID;
    double *f_last = row_at(ifu, ifu->f, n), *u_last = row_at(ifu, ifu->u, n);
    multiply_by_f(ifu, c + 1, f_last);
    for (int i = 0; i < n; i++) {
        row_at(ifu, ifu->u, i)[n] = f_last[i];
        row_at(ifu, ifu->f, i)[n] = f_last[i] = 0.0;
        u_last[i] = r[i + 1];
    }
    f_last[n] = 1.0;
    u_last[n] = d;
    ifu->n++;
    return 0;
}

/* Row k and the last row, of F and of U from column k on. */
typedef struct {
    int f_len, u_len;
    double *f, *f_last, *u, *u_last;
} RowPair;

/* These two clear the last row's first entry. They return false if both first entries are too small. */
static bool eliminate(RowPair rows)
{
    if (fabs(rows.u_last[0]) > fabs(rows.u[0])) {
        gbi_row_swap(rows.u_len, rows.u, rows.u_last);
        gbi_row_swap(rows.f_len, rows.f, rows.f_last);
    }
    if (fabs(rows.u[0]) < GLPK_LEAST_PIVOT)
        return false;
    if (rows.u_last[0] != 0.0) {
        double multiplier = rows.u_last[0] / rows.u[0];
        gbi_row_subtract(rows.u_len - 1, multiplier, rows.u + 1, rows.u_last + 1);
        gbi_row_subtract(rows.f_len, multiplier, rows.f, rows.f_last);
    }
    return true;
}

static bool rotate(RowPair rows)
{
    double diagonal = rows.u[0], below = rows.u_last[0];
    if (fabs(diagonal) < GLPK_LEAST_PIVOT && fabs(below) < GLPK_LEAST_PIVOT)
        return false;
    if (below == 0.0)
        return true;
    bool steep = !(fabs(below) < fabs(diagonal));
    double tau = steep ? -diagonal / below : -below / diagonal;
    double major = 1.0 / sqrt(1.0 + tau * tau), minor = major * tau;
    double c = steep ? minor : major, s = steep ? major : minor;
    gbi_row_rotate(rows.u_len, c, s, rows.u, rows.u_last);
    gbi_row_rotate(rows.f_len, c, s, rows.f, rows.f_last);
    return true;
}

static inline int update(IFU *ifu, double c[], double r[], double d, bool (*clear)(RowPair))
{
    int code = ifu_expand(ifu, c, r, d), n = ifu->n;
    if (code)
        return code;
    double *f_last = row_at(ifu, ifu->f, n - 1), *spike = row_at(ifu, ifu->u, n - 1);
    for (int k = 0; k < n - 1; k++)
        if (!clear(
                (RowPair){n, n - k, row_at(ifu, ifu->f, k), f_last, row_at(ifu, ifu->u, k) + k, spike + k}))
            return SMALL_PIVOT_ON_THE_WAY;
    return fabs(spike[n - 1]) < GLPK_LEAST_PIVOT ? SMALL_LAST_PIVOT : 0;
}

int ifu_bg_update(IFU *ifu, double c[], double r[], double d)
{
    return update(ifu, c, r, d, eliminate);
}

int ifu_gr_update(IFU *ifu, double c[], double r[], double d)
{
    return update(ifu, c, r, d, rotate);
}

void ifu_a_solve(IFU *ifu, double x[], double w[])
{
    int n = ifu->n, first = n, end = 0; /* the non-zeros so far lie in x[first + 1..end] */
    multiply_by_f(ifu, x + 1, w + 1);
    for (int i = n - 1; i >= 0; i--) {
        const double *u = row_at(ifu, ifu->u, i);
        double rest = w[i + 1];
        for (int j = first; j < end; j++)
            rest -= u[j] * x[j + 1];
        x[i + 1] = rest / u[i];
        if (rest != 0.0) {
            first = i;
            end = max_int(end, i + 1);
        }
    }
}

void ifu_at_solve(IFU *ifu, double x[], double w[])
{
    int n = ifu->n;
    double *y = w + 1;
    memcpy(y, x + 1, (size_t)n * sizeof *y);
    fill(n, x, 0.0);
    for (int i = 0; i < n; i++) {
        if (y[i] == 0.0)
            continue;
        const double *u = row_at(ifu, ifu->u, i);
        y[i] /= u[i];
        gbi_row_subtract(n - i - 1, y[i], u + i + 1, y + i + 1);
        gbi_row_subtract(n, -y[i], row_at(ifu, ifu->f, i), x + 1);
    }
}

#include "reference.h"
#include "heap.h"

#include <math.h>
#include <stdint.h>

/* Ten digits away from singular, which leaves room for the estimate to be rough. */
static const double CLEAR_CONDITION = 1e6;

/* 2^31 - 1. Since 2^31 = 1 modulo it, the exponent of a double reduces modulo 31. */
static const uint64_t PRIME = 2147483647;

static void swap_rows(Reference *r, int i, int k)
{
    for (int j = 0; j < r->n; j++) {
        double value = r->lu[i * r->n + j];
        r->lu[i * r->n + j] = r->lu[k * r->n + j];
        r->lu[k * r->n + j] = value;
    }
    int row = r->row[i];
    r->row[i] = r->row[k];
    r->row[k] = row;
    r->sign = -r->sign;
}

static bool eliminate(Reference *r)
{
    int n = r->n;
    double *lu = r->lu;
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k; i < n; i++)
            if (fabs(lu[i * n + k]) > fabs(lu[best * n + k]))
                best = i;
        if (best != k)
            swap_rows(r, best, k);
        double pivot = lu[k * n + k];
        if (pivot == 0.0)
            return false;
        r->sign *= copysign(1.0, pivot);
        r->log_abs += log(fabs(pivot));
        for (int i = k + 1; i < n; i++)
            if (lu[i * n + k] != 0.0) {
                double multiplier = lu[i * n + k] /= pivot;
                for (int j = k + 1; j < n; j++)
                    lu[i * n + j] -= multiplier * lu[k * n + j];
            }
    }
    return true;
}

/* One step of the power method on inv(A' A). */
static double estimate_condition(Reference r, Matrix a)
{
    double *b = NEW(double, r.n);
    for (int i = 0; i < r.n; i++)
        b[i] = sin(1.0 + i * i);
    double *y = reference_solve(r, GB_TRANS, b), *x = reference_solve(r, GB_NOTRANS, y);
    double condition = r.n ? matrix_norm(a, GB_NOTRANS) * vector_norm(r.n, x) / vector_norm(r.n, y) : 1.0;
    free(b);
    free(y);
    free(x);
    return isnan(condition) ? INFINITY : condition;
}

Reference reference_factorize(Matrix a)
{
    Reference r = {a.n, NEW(int, a.n), NEW(double, a.n *a.n), 1.0, 0.0, INFINITY};
    for (int j = 0; j < a.n; j++) {
        r.row[j] = j;
        for (int k = a.start[j]; k < a.start[j + 1]; k++)
            r.lu[a.index[k] * a.n + j] = a.value[k];
    }
    if (eliminate(&r))
        r.condition = estimate_condition(r, a);
    return r;
}

void reference_free(Reference r)
{
    free(r.row);
    free(r.lu);
}

static void solve_plain(Reference r, const double *b, double *x)
{
    for (int i = 0; i < r.n; i++) {
        double sum = b[r.row[i]];
        for (int j = 0; j < i; j++)
            sum -= r.lu[i * r.n + j] * x[j];
        x[i] = sum;
    }
    for (int i = r.n - 1; i >= 0; i--) {
        double sum = x[i];
        for (int j = i + 1; j < r.n; j++)
            sum -= r.lu[i * r.n + j] * x[j];
        x[i] = sum / r.lu[i * r.n + i];
    }
}

static void solve_transposed(Reference r, const double *b, double *x)
{
    double *y = CLONE(double, b, r.n);
    for (int i = 0; i < r.n; i++) {
        double known = y[i] /= r.lu[i * r.n + i];
        for (int j = i + 1; j < r.n; j++)
            y[j] -= r.lu[i * r.n + j] * known;
    }
    for (int i = r.n - 1; i >= 0; i--) {
        double known = x[r.row[i]] = y[i];
        for (int j = 0; j < i; j++)
            y[j] -= r.lu[i * r.n + j] * known;
    }
    free(y);
}

double *reference_solve(Reference r, gb_trans trans, const double *b)
{
    double *x = NEW(double, r.n);
    (trans == GB_TRANS ? solve_transposed : solve_plain)(r, b, x);
    return x;
}

double reference_condition(Reference r, Matrix a)
{
    double *unit = NEW(double, r.n), inverse_norm = 0.0;
    for (int j = 0; j < r.n; j++) {
        unit[j] = 1.0;
        double *column = reference_solve(r, GB_NOTRANS, unit), sum = 0.0;
        for (int i = 0; i < r.n; i++)
            sum += fabs(column[i]);
        inverse_norm = fmax(inverse_norm, sum);
        unit[j] = 0.0;
        free(column);
    }
    free(unit);
    return matrix_norm(a, GB_TRANS) * inverse_norm;
}

bool clearly_regular(Reference r)
{
    return r.condition <= CLEAR_CONDITION;
}

static uint64_t residue(double value)
{
    int exponent;
    uint64_t digits = (uint64_t)ldexp(frexp(fabs(value), &exponent), 53);
    uint64_t size = (digits % PRIME << (exponent % 31 + 31) % 31) % PRIME;
    return value < 0.0 ? (PRIME - size) % PRIME : size;
}

/* Each column in turn clears its first non-zero row from the later columns. */
int exact_rank(Matrix a)
{
    int n = a.n, rank = 0;
    uint64_t *columns = NEW(uint64_t, n *n);
    for (int j = 0; j < n; j++)
        for (int k = a.start[j]; k < a.start[j + 1]; k++)
            columns[j * n + a.index[k]] = residue(a.value[k]);
    for (int j = 0; j < n; j++) {
        const uint64_t *column = columns + j * n;
        int p = 0;
        while (p < n && column[p] == 0)
            p++;
        rank += p < n;
        for (uint64_t *later = columns + (j + 1) * n; p < n && later < columns + n * n; later += n) {
            uint64_t multiplier = PRIME - later[p];
            for (int i = 0; multiplier != PRIME && i < n; i++)
                later[i] = (later[i] * column[p] + column[i] * multiplier) % PRIME;
        }
    }
    free(columns);
    return rank;
}

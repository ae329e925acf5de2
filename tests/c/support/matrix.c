#include "matrix.h"
#include "check.h"
#include "heap.h"

#include <math.h>

static Sparse sparse_new(int len)
{
    return (Sparse){len, NEW(int, len), NEW(double, len)};
}

Sparse sparse_unit(int i, double value)
{
    Sparse v = sparse_new(1);
    v.index[0] = i;
    v.value[0] = value;
    return v;
}

Sparse sparse_from_dense(int n, const double *x)
{
    int len = 0;
    for (int i = 0; i < n; i++)
        len += x[i] != 0.0;
    Sparse v = sparse_new(len);
    for (int i = 0, k = 0; i < n; i++)
        if (x[i] != 0.0) {
            v.index[k] = i;
            v.value[k++] = x[i];
        }
    return v;
}

Sparse sparse_random(int n, int len)
{
    Sparse v = sparse_new(n > 0 ? len : 0);
    for (int k = 0; k < v.len; k++) {
        v.index[k] = k > 0 && one_in(16) ? v.index[random_below(k)] : random_below(n);
        v.value[k] = k > 0 && one_in(16) ? 0.0 : random_value();
    }
    return v;
}

double *sparse_to_dense(Sparse v, int n)
{
    double *x = NEW(double, n);
    for (int k = 0; k < v.len; k++)
        x[v.index[k]] += v.value[k];
    return x;
}

void sparse_free(Sparse v)
{
    free(v.index);
    free(v.value);
}

void entries_add(Entries *entries, int row, int column, double value)
{
    if (entries->count == entries->capacity) {
        entries->capacity = 2 * entries->capacity + 64;
        entries->entry = realloc(entries->entry, entries->capacity * sizeof(Entry));
        CHECK(entries->entry);
    }
    entries->entry[entries->count++] = (Entry){row, column, value};
}

/* A stable counting sort. */
static void sort_entries(int n, Entries *entries, bool by_column)
{
    int *next = NEW(int, n + 1);
    Entry *from = entries->entry, *to = NEW(Entry, entries->count);
    for (int k = 0; k < entries->count; k++)
        next[1 + (by_column ? from[k].column : from[k].row)]++;
    for (int i = 0; i < n; i++)
        next[i + 1] += next[i];
    for (int k = 0; k < entries->count; k++)
        to[next[by_column ? from[k].column : from[k].row]++] = from[k];
    entries->entry = to;
    free(from);
    free(next);
}

Matrix matrix_assemble(int n, Entries entries)
{
    sort_entries(n, &entries, false);
    sort_entries(n, &entries, true);
    Entry *entry = entries.entry;
    int count = 0;
    for (int k = 0; k < entries.count; k++)
        if (k + 1 < entries.count && entry[k + 1].row == entry[k].row &&
            entry[k + 1].column == entry[k].column)
            entry[k + 1].value += entry[k].value;
        else if (entry[k].value != 0.0)
            entry[count++] = entry[k];

    Matrix a = {n, NEW(int, n + 1), NEW(int, count), NEW(double, count)};
    for (int k = 0; k < count; k++) {
        a.start[entry[k].column + 1]++;
        a.index[k] = entry[k].row;
        a.value[k] = entry[k].value;
    }
    for (int j = 0; j < n; j++)
        a.start[j + 1] += a.start[j];
    free(entry);
    return a;
}

Matrix matrix_from_rows(int n, const double *rows)
{
    Entries entries = {0};
    for (int k = 0; k < n * n; k++)
        entries_add(&entries, k / n, k % n, rows[k]);
    return matrix_assemble(n, entries);
}

Matrix matrix_clone(Matrix a)
{
    int count = a.start[a.n];
    return (Matrix){a.n, CLONE(int, a.start, a.n + 1), CLONE(int, a.index, count),
                    CLONE(double, a.value, count)};
}

void matrix_free(Matrix a)
{
    free(a.start);
    free(a.index);
    free(a.value);
}

double *matrix_times(Matrix a, gb_trans trans, const double *x)
{
    double *y = NEW(double, a.n);
    for (int j = 0; j < a.n; j++)
        for (int k = a.start[j]; k < a.start[j + 1]; k++)
            if (trans == GB_TRANS)
                y[j] += a.value[k] * x[a.index[k]];
            else
                y[a.index[k]] += a.value[k] * x[j];
    return y;
}

double *matrix_line(Matrix a, gb_trans trans, int k)
{
    double *unit = NEW(double, a.n);
    unit[k] = 1.0;
    double *line = matrix_times(a, trans, unit);
    free(unit);
    return line;
}

double matrix_norm(Matrix a, gb_trans trans)
{
    double *sum = NEW(double, a.n);
    for (int j = 0; j < a.n; j++)
        for (int k = a.start[j]; k < a.start[j + 1]; k++)
            sum[trans == GB_TRANS ? j : a.index[k]] += fabs(a.value[k]);
    double norm = vector_norm(a.n, sum);
    free(sum);
    return norm;
}

double vector_norm(int n, const double *x)
{
    double norm = 0.0;
    for (int i = 0; i < n; i++)
        if (!(fabs(x[i]) <= norm))
            norm = isnan(x[i]) ? INFINITY : fabs(x[i]);
    return norm;
}

double backward_error(Matrix a, gb_trans trans, const double *x, const double *b)
{
    double *residual = matrix_times(a, trans, x);
    for (int i = 0; i < a.n; i++)
        residual[i] -= b[i];
    double size = vector_norm(a.n, residual);
    free(residual);
    return size == 0.0 ? 0.0 : size / (matrix_norm(a, trans) * vector_norm(a.n, x) + vector_norm(a.n, b));
}

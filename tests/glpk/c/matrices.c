#include "matrices.h"

/* Rounding errors, times the condition numbers of up to 1e5 that the samples reach under updates. */
static const double FORWARD_TOL = 1e-9;
static const double BACKWARD_TOL = 1e-12;

static double uniform(void)
{
    return random_below(1 << 30) * 0x1p-30;
}

int random_int(int low, int high)
{
    return low + random_below(high - low + 1);
}

double random_entry(void)
{
    double size = 0.5 + uniform();
    return uniform() < 0.5 ? -size : size;
}

Vector random_vector(int n, double density)
{
    Vector x = {{0}};
    for (int i = 1; i <= n; i++)
        if (uniform() < density)
            x.at[i] = random_entry();
    int i = random_int(1, n);
    x.at[i] = random_entry();
    return x;
}

static void shuffle(int n, int order[])
{
    for (int k = 1; k <= n; k++) {
        int other = random_int(1, k);
        order[k] = k;
        order[k] = order[other];
        order[other] = k;
    }
}

static double chance_of_entry(int kind, int n, int i, int j)
{
    switch (kind) {
    case 0:
        return j % 3 ? 0.0 : 6.0 / n;
    case 1:
        return 3.0 / n;
    case 2:
        return i / 7 == j / 7 ? 0.4 : i < j ? 3.0 / n : 0.0;
    default:
        return 0.8;
    }
}

Matrix *sample_matrix(int sample)
{
    static const int orders[] = {1, 2, 3, 8, 21, 60, 140};
    static Matrix a;
    int n = orders[sample % 7], row[MAX_ORDER + 1], column[MAX_ORDER + 1];
    memset(&a, 0, sizeof a);
    a.n = n;
    shuffle(n, row);
    shuffle(n, column);
    for (int j = 1; j <= n; j++) {
        double weight = 1.0;
        for (int i = 1; i <= n; i++)
            if (i != j && uniform() < chance_of_entry(sample % 4, n, i, j))
                weight += fabs(a.at[row[i]][column[j]] = random_entry());
        a.at[row[j]][column[j]] = copysign(weight, random_entry());
    }
    return &a;
}

int read_column(void *matrix, int j, int ind[], double val[])
{
    const Matrix *a = matrix;
    int len = 0;
    for (int i = 1; i <= a->n; i++) {
        if (a->at[i][j] != 0.0) {
            ind[++len] = i;
            val[len] = a->at[i][j];
        }
    }
    return len;
}

int read_column_shuffled(void *matrix, int j, int ind[], double val[])
{
    Column sorted;
    sorted.len = read_column(matrix, j, sorted.ind, sorted.val);
    for (int t = 1; t <= sorted.len; t++) {
        int other = 1 + (31 * j + 17 * sorted.ind[t]) % t;
        if (other < t)
            ind[t] = ind[other], val[t] = val[other];
        ind[other] = sorted.ind[t], val[other] = sorted.val[t];
    }
    return sorted.len;
}

Column column_from(int n, const Vector *x)
{
    Column column = {0};
    for (int i = n; i >= 1; i--) {
        if (x->at[i] != 0.0) {
            column.ind[++column.len] = i;
            column.val[column.len] = x->at[i];
        }
    }
    return column;
}

Vector matrix_column(const Matrix *a, int j)
{
    Vector x = {{0}};
    for (int i = 1; i <= a->n; i++)
        x.at[i] = a->at[i][j];
    return x;
}

void set_column(Matrix *a, int j, const Vector *x)
{
    for (int i = 1; i <= a->n; i++)
        a->at[i][j] = x->at[i];
}

int agree(int n, const double x[], const double y[])
{
    double difference = 0.0, size = 0.0;
    for (int i = 1; i <= n; i++) {
        difference += fabs(x[i] - y[i]);
        size += fabs(y[i]);
    }
    return isfinite(difference) && difference <= FORWARD_TOL * size;
}

int solves(const Matrix *a, int transposed, const Vector *x, const Vector *b)
{
    double error = 0.0, size = 0.0;
    for (int i = 1; i <= a->n; i++) {
        double residual = b->at[i];
        for (int j = 1; j <= a->n; j++) {
            double term = (transposed ? a->at[j][i] : a->at[i][j]) * x->at[j];
            residual -= term;
            size += fabs(term);
        }
        error += fabs(residual);
    }
    return isfinite(error) && error <= BACKWARD_TOL * size;
}

static Vector expanded(const SVA *sva, int k)
{
    Vector x = {{0}};
    for (int p = sva->ptr[k]; p < sva->ptr[k] + sva->len[k]; p++)
        x.at[sva->ind[p]] += sva->val[p];
    return x;
}

int same_vectors(const SVA *a, const SVA *b, int ref, int count)
{
    for (int k = ref; k < ref + count; k++) {
        Vector x = expanded(a, k), y = expanded(b, k);
        if (a->len[k] != b->len[k] || memcmp(&x, &y, sizeof x) != 0)
            return 0;
    }
    return 1;
}

int same_bits(int n, const double x[], const double y[])
{
    return memcmp(x + 1, y + 1, (size_t)n * sizeof *x) == 0;
}

int same_lists(const SVA *a, const SVA *b, int ref, int count)
{
    for (int k = ref; k < ref + count; k++) {
        size_t len = (size_t)a->len[k];
        if (a->len[k] != b->len[k] ||
            memcmp(a->ind + a->ptr[k], b->ind + b->ptr[k], len * sizeof(int)) != 0 ||
            memcmp(a->val + a->ptr[k], b->val + b->ptr[k], len * sizeof(double)) != 0)
            return 0;
    }
    return 1;
}

int same_ifu(const IFU *a, const IFU *b)
{
    size_t bytes = (size_t)a->n * sizeof(double);
    for (int i = 0; i < a->n && i < b->n; i++)
        if (memcmp(a->f + i * a->n_max, b->f + i * b->n_max, bytes) != 0 ||
            memcmp(a->u + i * a->n_max, b->u + i * b->n_max, bytes) != 0)
            return 0;
    return a->n == b->n;
}

#include "tableau.h"

#include <float.h>
#include <math.h>

/* The scaled matrix has entries near 1, so smaller entries of the tableau are rounding errors. */
#define NOISE 1e-14

static int is_idle(const gbi_lp_tableau *t, int j)
{
    return t->place[j] == GBI_LP_BASIC || t->place[j] == GBI_LP_FIXED;
}

void gbi_lp_split_rows(gbi_lp_tableau *t)
{
    const gbi_lp_lines columns = t->by_column, rows = t->by_row;
    int *next = t->row_split;
    for (int i = 0; i < t->m; i++)
        next[i] = rows.start[i + 1];
    /* Rows fill from their ends, the idle variables first. */
    for (int idle = 1; idle >= 0; idle--) {
        for (int j = t->size - 1; j >= 0; j--) {
            if (is_idle(t, j) != idle)
                continue;
            for (int k = columns.start[j]; k < columns.start[j + 1]; k++) {
                int at = --next[columns.index[k]];
                rows.index[at] = j;
                rows.value[at] = columns.value[k];
            }
        }
    }
    for (int i = 0; i < t->m; i++)
        while (next[i] < rows.start[i + 1] && !is_idle(t, rows.index[next[i]]))
            next[i]++;
}

/* Takes the entries of variable j across the split of their rows. */
static void cross_split(gbi_lp_tableau *t, int j, int to_idle)
{
    const gbi_lp_lines columns = t->by_column, rows = t->by_row;
    for (int k = columns.start[j]; k < columns.start[j + 1]; k++) {
        int i = columns.index[k];
        int border = to_idle ? --t->row_split[i] : t->row_split[i]++;
        int at = border;
        while (rows.index[at] != j)
            at += to_idle ? -1 : 1;
        rows.index[at] = rows.index[border];
        rows.value[at] = rows.value[border];
        rows.index[border] = j;
        rows.value[border] = columns.value[k];
    }
}

double gbi_lp_dot(const gbi_lp_tableau *t, int j, const double *y)
{
    const gbi_lp_lines columns = t->by_column;
    double sum = 0.0;
    for (int k = columns.start[j]; k < columns.start[j + 1]; k++)
        sum += columns.value[k] * y[columns.index[k]];
    return sum;
}

gb_status gbi_lp_correct_values(gbi_lp_tableau *t, double *value)
{
    const gbi_lp_lines columns = t->by_column;
    double *residual = t->scratch;
    for (int j = 0; j < t->size; j++)
        if (value[j] != 0.0)
            for (int k = columns.start[j]; k < columns.start[j + 1]; k++)
                residual[columns.index[k]] -= columns.value[k] * value[j];
    gb_status status = gb_solve(t->factor, GB_NOTRANS, 1, residual, t->m);
    for (int i = 0; i < t->m; i++) {
        value[t->basic[i]] += residual[i];
        residual[i] = 0.0;
    }
    return status;
}

gb_status gbi_lp_correct_duals(gbi_lp_tableau *t, const double *cost, double *y)
{
    double *residual = t->scratch;
    for (int i = 0; i < t->m; i++)
        residual[i] = cost[t->basic[i]] - gbi_lp_dot(t, t->basic[i], y);
    gb_status status = gb_solve(t->factor, GB_TRANS, 1, residual, t->m);
    for (int i = 0; i < t->m; i++) {
        y[i] += residual[i];
        residual[i] = 0.0;
    }
    return status;
}

void gbi_lp_compute_reduced(gbi_lp_tableau *t, const double *y)
{
    for (int j = 0; j < t->size; j++)
        t->reduced[j] = t->place[j] == GBI_LP_BASIC ? 0.0 : t->cost[j] - gbi_lp_dot(t, j, y);
}

/* Sums the rows into scratch and lists the positions reached. */
static int sum_few_rows(gbi_lp_tableau *t, const gb_vector *y)
{
    const gbi_lp_lines rows = t->by_row;
    double *sum = t->scratch;
    int *reached = t->row.index, count = 0;
    for (int p = 0; p < y->count; p++) {
        int i = y->index[p];
        double factor = y->value[i];
        if (fabs(factor) <= NOISE)
            continue;
        for (int k = rows.start[i], end = t->row_split[i]; k < end; k++) {
            int j = rows.index[k];
            double before = sum[j], after = before + factor * rows.value[k];
            reached[count] = j;
            count += before == 0.0;
            sum[j] = after == 0.0 ? DBL_MIN : after; /* stays marked as reached */
        }
    }
    return count;
}

static void sum_many_rows(gbi_lp_tableau *t, const gb_vector *y)
{
    const gbi_lp_lines rows = t->by_row;
    double *sum = t->scratch;
    for (int p = 0; p < y->count; p++) {
        int i = y->index[p];
        double factor = y->value[i];
        if (fabs(factor) > NOISE)
            for (int k = rows.start[i], end = t->row_split[i]; k < end; k++)
                sum[rows.index[k]] += factor * rows.value[k];
    }
}

void gbi_lp_price(gbi_lp_tableau *t, const gb_vector *y)
{
    int work = 0;
    for (int p = 0; p < y->count && work < t->size; p++)
        work += t->row_split[y->index[p]] - t->by_row.start[y->index[p]];
    int few = work < t->size, reached = t->size;
    if (few)
        reached = sum_few_rows(t, y);
    else
        sum_many_rows(t, y);

    gbi_lp_row row = {0, t->row.index, t->row.value};
    for (int k = 0; k < reached; k++) {
        int j = few ? row.index[k] : k;
        double entry = t->scratch[j];
        t->scratch[j] = 0.0;
        row.index[row.count] = j;
        row.value[row.count] = entry;
        row.count += fabs(entry) > NOISE;
    }
    t->row = row;
}

gb_status gbi_lp_compute_row(gbi_lp_tableau *t, int row)
{
    const double one = 1.0;
    gb_status status = gb_solve_sparse(t->factor, GB_TRANS, 1, &row, &one, t->inverse_row);
    if (status == GB_OK)
        gbi_lp_price(t, t->inverse_row);
    return status;
}

gb_status gbi_lp_compute_column(gbi_lp_tableau *t, int entering)
{
    const gbi_lp_lines columns = t->by_column;
    int first = columns.start[entering];
    return gb_solve_sparse(t->factor, GB_NOTRANS, columns.start[entering + 1] - first, columns.index + first,
                           columns.value + first, t->column);
}

gb_status gbi_lp_replace(gbi_lp_tableau *t, int row, int entering)
{
    const gbi_lp_lines columns = t->by_column;
    int first = columns.start[entering];
    return gb_replace_column(t->factor, row, columns.start[entering + 1] - first, columns.index + first,
                             columns.value + first);
}

void gbi_lp_move(gbi_lp_tableau *t, int entering, double distance)
{
    const gb_vector column = *t->column;
    if (distance == 0.0)
        return;
    t->value[entering] += distance;
    for (int k = 0; k < column.count; k++)
        t->value[t->basic[column.index[k]]] -= distance * column.value[column.index[k]];
}

void gbi_lp_flip(gbi_lp_tableau *t, int j)
{
    t->value[j] = t->place[j] == GBI_LP_AT_LOWER ? t->upper[j] : t->lower[j];
    t->place[j] = (signed char)-t->place[j];
}

void gbi_lp_exchange(gbi_lp_tableau *t, int row, int entering)
{
    int leaving = t->basic[row];
    double step = t->reduced[entering] / t->row_pivot;
    if (step != 0.0)
        for (int k = 0; k < t->row.count; k++)
            t->reduced[t->row.index[k]] -= step * t->row.value[k];
    t->reduced[entering] = 0.0;
    t->reduced[leaving] = -step;

    t->basic[row] = entering;
    t->place[entering] = GBI_LP_BASIC;
    if (t->lower[leaving] == t->upper[leaving])
        t->place[leaving] = GBI_LP_FIXED;
    else
        t->place[leaving] = t->target == t->lower[leaving] ? GBI_LP_AT_LOWER : GBI_LP_AT_UPPER;
    cross_split(t, entering, 1);
    if (!is_idle(t, leaving))
        cross_split(t, leaving, 0);
}

void gbi_lp_clear(gb_vector *v)
{
    for (int k = 0; k < v->count; k++)
        v->value[v->index[k]] = 0.0;
    v->count = 0;
}

#include "tableau.h"

#include <float.h>
#include <math.h>

#include "../base/compiler.h"
#include "../base/kernels.h"
#include "../base/pair.h"

/* The scaled matrix has entries near 1, so smaller entries of the tableau are rounding errors. */
#define NOISE 1e-14
/* Searching this many entries for non-zeros costs about as much as listing one on the way. */
enum { SEARCH_SPEED = 8 };

static int is_idle(const gbi_lp_tableau *t, int j)
{
    return t->place[j] == GBI_LP_BASIC || t->place[j] == GBI_LP_FIXED;
}

static int is_split(const gbi_lp_tableau *t)
{
    for (int j = 0; j < t->size; j++)
        if (t->behind_split[j] != is_idle(t, j))
            return 0;
    return 1;
}

static void split_rows(gbi_lp_tableau *t)
{
    const gbi_lp_lines columns = t->by_column, rows = t->by_row;
    int *next = t->row_split;
    for (int j = 0; j < t->size; j++)
        t->behind_split[j] = (signed char)is_idle(t, j);
    for (int i = 0; i < t->m; i++)
        next[i] = rows.start[i + 1];
    /* Rows fill from their ends, the idle variables first. */
    for (int idle = 1; idle >= 0; idle--) {
        for (int j = t->size - 1; j >= 0; j--) {
            if (t->behind_split[j] != idle)
                continue;
            for (int k = columns.start[j]; k < columns.start[j + 1]; k++) {
                int at = --next[columns.index[k]];
                rows.index[at] = j;
                rows.value[at] = columns.value[k];
            }
        }
    }
    for (int i = 0; i < t->m; i++)
        while (next[i] < rows.start[i + 1] && !t->behind_split[rows.index[next[i]]])
            next[i]++;
}

void gbi_lp_rest_at_bounds(gbi_lp_tableau *t, const signed char *prefer_upper)
{
    for (int j = 0; j < t->size; j++) {
        double lower = t->lower[j], upper = t->upper[j];
        int has_lower = lower > -INFINITY, at_upper = upper < INFINITY && (prefer_upper[j] || !has_lower);
        t->value[j] = at_upper ? upper : has_lower ? lower : 0.0;
        t->place[j] = lower == upper ? GBI_LP_FIXED
                      : at_upper     ? GBI_LP_AT_UPPER
                      : has_lower    ? GBI_LP_AT_LOWER
                                     : GBI_LP_FREE;
    }
    for (int i = 0; i < t->m; i++)
        t->place[t->basic[i]] = GBI_LP_BASIC;
    if (!is_split(t))
        split_rows(t);
}

/* Takes the entries of variable j across the split of their rows. */
static void cross_split(gbi_lp_tableau *t, int j, int to_idle)
{
    const gbi_lp_lines columns = t->by_column, rows = t->by_row;
    t->behind_split[j] = (signed char)to_idle;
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

/* Solves for the residual in change. A dense solve would refine the result, which a correction does not need.
 */
static gb_status solve_residual(gbi_lp_tableau *t, gb_trans trans)
{
    gb_vector *change = t->change;
    change->count = gbi_list_nonzeros(t->m, change->value, change->index);
    return gb_solve_vector(t->factor, trans, change, change);
}

gb_status gbi_lp_correct_values(gbi_lp_tableau *t, double *value)
{
    const gbi_lp_lines columns = t->by_column;
    double *residual = t->change->value;
    gbi_lp_clear(t->change);
    for (int j = 0; j < t->size; j++)
        if (value[j] != 0.0)
            for (int k = columns.start[j]; k < columns.start[j + 1]; k++)
                residual[columns.index[k]] -= columns.value[k] * value[j];
    gb_status status = solve_residual(t, GB_NOTRANS);
    for (int i = 0; i < t->m; i++)
        value[t->basic[i]] += residual[i];
    return status;
}

gb_status gbi_lp_correct_duals(gbi_lp_tableau *t, const double *cost, double *y)
{
    double *residual = t->change->value;
    for (int i = 0; i < t->m; i++)
        residual[i] = cost[t->basic[i]] - gbi_lp_dot(t, t->basic[i], y);
    gb_status status = solve_residual(t, GB_TRANS);
    for (int i = 0; i < t->m; i++)
        y[i] += residual[i];
    return status;
}

void gbi_lp_compute_reduced(gbi_lp_tableau *t, const double *y)
{
    for (int j = 0; j < t->size; j++)
        t->reduced[j] = t->place[j] == GBI_LP_BASIC ? 0.0 : t->cost[j] - gbi_lp_dot(t, j, y);
}

/* The solves keep every value, but here the rounding errors among them would only make work. */
static void drop_noise(gb_vector *v)
{
    int kept = 0, *index = v->index;
    double *value = v->value;
    for (int k = 0, count = v->count; k < count; k++) {
        int i = index[k];
        double entry = value[i];
        value[i] = zero_below(entry, NOISE);
        index[kept] = i;
        kept += !(fabs(entry) < NOISE);
    }
    v->count = kept;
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

/* The same by a search of scratch. Where a short row ends is unpredictable, so rows are taken in whole groups
 * of entries, of which those beyond the end add zero. */
static int sum_many_rows(gbi_lp_tableau *t, const gb_vector *y)
{
    static const double inside[2 * GBI_LP_GROUP] = {1.0, 1.0, 1.0, 1.0};
    const gbi_lp_lines rows = t->by_row;
    double *restrict sum = t->scratch;
    for (int p = 0; p < y->count; p++) {
        int i = y->index[p], left = t->row_split[i] - rows.start[i];
        const int *index = rows.index + rows.start[i];
        const double *value = rows.value + rows.start[i], factor = y->value[i];
        for (; left > GBI_LP_GROUP; left -= GBI_LP_GROUP, index += GBI_LP_GROUP, value += GBI_LP_GROUP)
            for (int k = 0; k < GBI_LP_GROUP; k++)
                sum[index[k]] += factor * value[k];
        for (int k = 0; k < GBI_LP_GROUP; k++)
            sum[index[k]] += factor * (value[k] * inside[GBI_LP_GROUP - left + k]);
    }
    return gbi_list_nonzeros(t->size, sum, t->row.index);
}

void gbi_lp_price(gbi_lp_tableau *t, gb_vector *y)
{
    drop_noise(y);
    int work = 0, many = t->size / SEARCH_SPEED;
    for (int p = 0; p < y->count && work < many; p++)
        work += t->row_split[y->index[p]] - t->by_row.start[y->index[p]];
    int reached = work < many ? sum_few_rows(t, y) : sum_many_rows(t, y);

    gbi_lp_row row = {0, t->row.index, t->row.value};
    for (int k = 0; k < reached; k++) {
        int j = row.index[k];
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
    gb_status status = gb_solve_sparse(t->factor, GB_NOTRANS, columns.start[entering + 1] - first,
                                       columns.index + first, columns.value + first, t->column);
    if (status == GB_OK)
        drop_noise(t->column);
    return status;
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

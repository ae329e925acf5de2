/* Within a panel the elimination looks left, so that a column can be tried and put off untouched. After
 * each panel one matrix product brings the rest up to date. Complete pivoting has panels of one column. A
 * small matrix is eliminated right-looking instead, with the multipliers in registers. */
#include "dense_lu.h"

#include <string.h>

#include "../base/dense_solve.h"
#include "../base/kernels.h"
#include "../base/memory.h"
#ifdef GBI_AVX2
#include "../base/pack.h"
#endif

typedef struct {
    int start;              /* its first pivot; dense->rank is its end */
    int partner[GBI_PANEL]; /* the row that each of its pivots was swapped with */
    bool swapped;
} Panel;

/* What a pivot must be: in one of the first rows, and large beside its column as it is and as it was. */
typedef struct {
    int rows;
    double pivot_tol, floor;
    bool complete;
} Rule;

static void swap_values(Scalar *x, Scalar *y)
{
    Scalar old = *x;
    *x = *y;
    *y = old;
}

static void swap_names(int *x, int *y)
{
    int old = *x;
    *x = *y;
    *y = old;
}

static Scalar *column_at(const DenseLu *dense, int j)
{
    return dense->entry + j * dense->ld;
}

static int padded(int rows)
{
    return (rows + 3) / 4 * 4;
}

static void swap_columns(DenseLu *dense, int j, int k)
{
    for (int i = 0; i < dense->rows; i++)
        swap_values(column_at(dense, j) + i, column_at(dense, k) + i);
    swap_names(&dense->column[j], &dense->column[k]);
    double scale = dense->scale[j];
    dense->scale[j] = dense->scale[k];
    dense->scale[k] = scale;
}

static void interchange(const DenseLu *dense, const Panel *panel, Scalar *x)
{
    for (int k = panel->start; k < dense->rank && panel->swapped; k++)
        swap_values(x + k, x + panel->partner[k - panel->start]);
}

/* Makes the next column a pivot column, unless nothing in it meets the rule. */
static bool try_column(DenseLu *dense, Panel *panel, const Rule *rule)
{
    int k = dense->rank, start = panel->start, below = dense->rows - k;
    Scalar *x = dense->trial, *column = column_at(dense, k);
    double scale = dense->scale[k];
    memcpy(x + start, column + start, (size_t)(k - start + padded(below)) * sizeof *x);
    if (k > start) {
        interchange(dense, panel, x);
        gbi_dense_lower(k - start, column_at(dense, start) + start, dense->ld, true, x + start);
        gbi_subtract_columns(padded(below), k - start, column_at(dense, start) + k, dense->ld, x + start,
                             x + k);
    }
    double largest = gbi_largest(below, x + k);
    if (largest > dense->growth * scale)
        dense->growth = largest / scale;
    double best =
        rule->rows == dense->rows || size_of(x[k]) == largest ? largest : gbi_largest(rule->rows - k, x + k);
    if (!(best > rule->floor * scale && best >= rule->pivot_tol * largest))
        return false;
    int i = k;
    while (size_of(x[i]) != best)
        i++;
    panel->partner[k - start] = i;
    if (i != k) {
        panel->swapped = true;
        swap_names(&dense->row[k], &dense->row[i]);
        swap_values(x + k, x + i);
        for (int j = start; j < k; j++)
            swap_values(column_at(dense, j) + k, column_at(dense, j) + i);
    }
    memcpy(column + start, x + start, (size_t)(k + 1 - start) * sizeof *x);
    Scalar pivot = x[k];
    for (i = k + 1; i < dense->rows; i++)
        column[i] = x[i] / pivot;
    dense->rank++;
    return true;
}

static void apply_panel(DenseLu *dense, const Panel *panel)
{
    int start = panel->start, end = dense->rank;
    for (int j = 0; j < dense->columns && panel->swapped; j++)
        if (j < start || j >= end)
            interchange(dense, panel, column_at(dense, j));
    if (start == end || end == dense->columns)
        return;
    const Scalar *lower = column_at(dense, start);
    Scalar *rest = column_at(dense, end);
    gbi_dense_lower_columns(end - start, lower + start, dense->ld, dense->columns - end, rest + start);
    gbi_subtract_product(padded(dense->rows - end), dense->columns - end, end - start, lower + end,
                         rest + start, rest + end, dense->ld);
}

static void bring_largest_forward(DenseLu *dense, int end)
{
    int k = dense->rank, best = k;
    double most = 0.0;
    for (int j = k; j < end; j++) {
        double size = gbi_largest(dense->rows - k, column_at(dense, j) + k) / dense->scale[j];
        if (size > most)
            most = size, best = j;
    }
    swap_columns(dense, k, best);
}

#ifdef GBI_AVX2
/* As try_column, for a matrix that is up to date, and is left so. It works on `height` rows from top on. */
GBI_AVX2 GBI_INLINE bool try_small_column(DenseLu *dense, const Rule *rule, int top, int height)
{
    int k = dense->rank, row = k;
    size_t ld = dense->ld;
    Scalar *x = dense->entry + k * ld, *end = dense->entry + dense->columns * ld;
    Pack most = SPREAD(0.0), multipliers[SMALL_ORDER / PACK];
    for (int i = 0; i < height; i += PACK)
        most = extreme(_mm256_and_pd(sizes_of(load_pack(x + top + i)), values_from(k - top - i)), most, true);
    double largest = extreme_lane(most, true), scale = dense->scale[k], best = size_of(x[k]);
    if (largest > dense->growth * scale)
        dense->growth = largest / scale;
    for (int i = k + 1; i < rule->rows && best < largest; i++)
        if (size_of(x[i]) > best)
            best = size_of(x[row = i]);
    if (!(best > rule->floor * scale && best >= rule->pivot_tol * largest))
        return false;
    if (row != k) {
        swap_names(&dense->row[k], &dense->row[row]);
        for (Scalar *column = dense->entry; column < end; column += ld)
            swap_values(column + k, column + row);
    }
    Scalar pivot = x[k];
    for (int i = 0; i < height; i += PACK) {
        Pack below = values_from(k + 1 - top - i), old = load_pack(x + top + i);
        multipliers[i / PACK] = _mm256_and_pd(quotients(old, pivot), below);
        store_pack(x + top + i, _mm256_blendv_pd(old, multipliers[i / PACK], below));
    }
    for (Scalar *column = x + ld; column < end; column += ld) {
        Scalar factor = column[k], *rest = column + top;
        for (int i = 0; i < height; i += PACK)
            store_pack(rest + i, minus_multiple(load_pack(rest + i), factor, multipliers[i / PACK]));
    }
    dense->rank++;
    return true;
}

/* With a constant height, the multipliers stay in registers. */
GBI_AVX2 static void try_small_columns(DenseLu *dense, const Rule *rule, int end)
{
    while (dense->rank < min_int(end, rule->rows)) {
        int top = dense->rank / 4 * 4, height = padded(dense->rows) - top;
        if (!(height == 4    ? try_small_column(dense, rule, top, 4)
              : height == 8  ? try_small_column(dense, rule, top, 8)
              : height == 12 ? try_small_column(dense, rule, top, 12)
              : height == 16 ? try_small_column(dense, rule, top, 16)
              : height == 20 ? try_small_column(dense, rule, top, 20)
              : height == 24 ? try_small_column(dense, rule, top, 24)
              : height == 28 ? try_small_column(dense, rule, top, 28)
              : height == 32 ? try_small_column(dense, rule, top, 32)
                             : try_small_column(dense, rule, top, height)))
            swap_columns(dense, dense->rank, --end);
    }
}
#endif

static gb_status pay_for_pivots(Progress *progress, const DenseLu *dense, int start)
{
    double rows = dense->rows - start, columns = dense->columns - start;
    return advance(progress, (dense->rank - start) * (rows * columns / 6 + 10 * (rows + columns)));
}

/* Tries each column before `end` once. Those that fail go behind the others. */
static gb_status try_columns(Progress *progress, DenseLu *dense, const Rule *rule, int end)
{
#ifdef GBI_AVX2
    if (dense->rows <= SMALL_ORDER && !rule->complete && has_avx2()) {
        int start = dense->rank;
        try_small_columns(dense, rule, end);
        return pay_for_pivots(progress, dense, start);
    }
#endif
    int width = rule->complete ? 1 : GBI_PANEL;
    while (dense->rank < min_int(end, rule->rows)) {
        Panel panel;
        panel.start = dense->rank;
        panel.swapped = false;
        if (rule->complete)
            bring_largest_forward(dense, end);
        while (dense->rank < min_int(min_int(end, rule->rows), panel.start + width))
            if (!try_column(dense, &panel, rule))
                swap_columns(dense, dense->rank, --end);
        apply_panel(dense, &panel);
        TRY(pay_for_pivots(progress, dense, panel.start));
    }
    return GB_OK;
}

gb_status gbi_dense_lu(Progress *progress, DenseLu *dense, bool complete)
{
    dense->rank = 0;
    for (int round = 0; round < ROUNDS; round++)
        TRY(try_columns(progress, dense, &(Rule){dense->rows, 1.0, round_floor(round), complete},
                        dense->columns));
    return GB_OK;
}

gb_status gbi_front_lu(Progress *progress, DenseLu *dense, int fully_summed, double pivot_tol)
{
    Rule rule = {fully_summed, pivot_tol, SUSPECT, false};
    dense->rank = 0;
    TRY(try_columns(progress, dense, &rule, fully_summed));
    /* A column that failed may pass after the pivots that followed it. */
    return dense->rank > 0 && dense->rank < fully_summed ? try_columns(progress, dense, &rule, fully_summed)
                                                         : GB_OK;
}

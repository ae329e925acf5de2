/* Dividing each row by its largest entry keeps the backward error small in the user's norm, and is the
 * default. It does not undo a bad scaling of the columns, which makes the largest entry of a row an accident.
 * For that, a few sweeps balance the mean exponents of rows and columns (Curtis and Reid 1972), and their
 * column scales are used if they explain most of the spread. That work is on exponents, where nothing can
 * overflow. */
#include "equilibrate.h"

#include <string.h>

#include "../base/compiler.h"
#include "../base/kernels.h"
#include "../base/vectors.h"
#include "../order/weighted_matching.h"

static void lay_out_scaling(Arena *arena, void *owner)
{
    Scaling *scaling = owner;
    CARVE(arena, scaling->row_scale, scaling->a.n);
    CARVE(arena, scaling->row_mean, scaling->a.n);
    CARVE(arena, scaling->row_sum, scaling->a.n);
    CARVE(arena, scaling->row_count, scaling->a.n);
    CARVE(arena, scaling->span, scaling->a.n);
    CARVE(arena, scaling->by_source, scaling->a.n + 1);
    CARVE(arena, scaling->weight, scaling->a.nonzeros);
}

static int exponent_of(double x)
{
    return (int)(log_bits(x) >> LOG_POINT) - LOG_BIAS;
}

static double reciprocal_power(double exponent)
{
    uint64_t bits = (uint64_t)(LOG_BIAS - (int)smaller(larger(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT))
                    << LOG_POINT;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* Of the largest entries of the rows, and of those of the columns. */
typedef struct {
    bool differ;   /* those of one kind differ much */
    bool moderate; /* none comes close to overflow */
} Spread;

/* Copies a matrix that has no sources. */
static gb_status add_sources(Memory *memory, Scaling *scaling)
{
    const Columns a = scaling->a;
    TRY(pool_reserve(memory, &scaling->entries, POOL_SOURCES, a.nonzeros));
    const Pool out = scaling->entries;
    for (int j = 0, end = 0; j < a.n; j++) {
        Sparse column = column_of(&a, j);
        scaling->span[j] = (Span){end, column.len};
        for (int k = 0; k < column.len; k++, end++)
            out.index[end] = column.index[k], out.value[end] = column.value[k], out.source[end] = j + 1;
    }
    scaling->a = (Columns){a.n, a.nonzeros, scaling->span, out.index, out.value, out.source};
    return GB_OK;
}

/* Leaves the largest entry of each row in row_scale. */
static Spread find_largest(Scaling *scaling)
{
    const Columns a = scaling->a;
    double *restrict of_row = memset(scaling->row_scale, 0, (size_t)a.n * sizeof(double));
    double *restrict of_column = memset(scaling->by_source, 0, ((size_t)a.n + 1) * sizeof(double));
    for (int k = 0; k < a.nonzeros; k++) {
        double size = size_of(a.value[k]);
        of_row[a.index[k]] = larger(size, of_row[a.index[k]]);
        of_column[a.source[k]] = larger(size, of_column[a.source[k]]);
    }
    double least = INFINITY, least_row = INFINITY, most = 0.0;
    for (int i = 0; i < a.n; i++) {
        least = smaller(of_column[i + 1], least);
        least_row = smaller(of_row[i] > 0.0 ? of_row[i] : INFINITY, least_row);
        most = larger(of_row[i], most);
    }
    least = smaller(least_row, least);
    return (Spread){!range_is_well_scaled(least, most), range_is_moderate(least, most)};
}

/* Makes each entry's exponent its weight, and sums these by rows. */
static void load_exponents(Scaling *scaling)
{
    const Columns a = scaling->a;
    int *restrict count = memset(scaling->row_count, 0, (size_t)a.n * sizeof(int));
    int *restrict weight = scaling->weight;
    double *restrict sum = memset(scaling->row_sum, 0, (size_t)a.n * sizeof(double));
    for (int k = 0; k < a.nonzeros; k++) {
        sum[a.index[k]] += weight[k] = exponent_of(size_of(a.value[k]));
        count[a.index[k]]++;
    }
}

/* Takes out the mean of each row, then the mean or the largest of what is left in each column. row_sum
 * becomes the sum or the largest of what the columns' share leaves in each row. Returns the sum of the
 * squares that rows and columns leave. */
GBI_INLINE double balance(Scaling *scaling, bool mean)
{
    const Columns a = scaling->a;
    const int *weight = scaling->weight;
    double *restrict row_mean = scaling->row_mean, *restrict next = scaling->row_sum;
    double *restrict own = scaling->by_source, squares = 0.0;
    for (int i = 0; i < a.n; i++) {
        row_mean[i] = next[i] / max_int(1, scaling->row_count[i]);
        next[i] = own[i + 1] = mean ? 0.0 : -INFINITY;
    }
    for (int k = 0; k < a.nonzeros; k++) {
        double left = weight[k] - row_mean[a.index[k]];
        own[a.source[k]] = mean ? own[a.source[k]] + left : larger(left, own[a.source[k]]);
    }
    for (int j = 0; j < a.n && mean; j++)
        own[j + 1] /= max_int(1, a.span[j].len);
    for (int k = 0; k < a.nonzeros; k++) {
        double rest = weight[k] - own[a.source[k]], left = rest - row_mean[a.index[k]];
        next[a.index[k]] = mean ? next[a.index[k]] + rest : larger(rest, next[a.index[k]]);
        squares += left * left;
    }
    return squares;
}

/* Leaves the exponent of each row in row_sum, or returns false if column scales would not help. */
static bool balance_columns_too(Scaling *scaling, int entries)
{
    long long squares = 0;
    for (int k = 0; k < entries; k++)
        squares += scaling->weight[k] * scaling->weight[k];
    double within_rows = (double)squares;
    for (int i = 0; i < scaling->a.n; i++)
        within_rows -= scaling->row_sum[i] * scaling->row_sum[i] / max_int(1, scaling->row_count[i]);
    if (within_rows < HARMLESS_VARIANCE * entries)
        return false;
    double left = INFINITY;
    /* No sweep gains more than the one before. */
    for (int to_come = MEAN_SWEEPS - 1; to_come >= 0; to_come--) {
        double before = smaller(left, within_rows);
        left = balance(scaling, true);
        if (left - to_come * (before - left) > UNEXPLAINED * within_rows)
            return false;
    }
    balance(scaling, false);
    return true;
}

/* Shifts the row exponents so that they and those of the columns lie around zero. False if they do not fit.
 */
static bool centre(Scaling *scaling)
{
    double *exponent = scaling->row_sum, least = INFINITY, most = -INFINITY;
    for (int k = 0; k < scaling->a.nonzeros; k++) {
        double own = exponent[scaling->a.index[k]], column = own - scaling->weight[k];
        least = smaller(smaller(own, column), least);
        most = larger(larger(own, column), most);
    }
    for (int i = 0; i < scaling->a.n; i++)
        exponent[i] = scaling->row_count[i] > 0 ? exponent[i] - floor((least + most) / 2) : 0.0;
    return most - least <= WIDEST_SPREAD;
}

/* From the levelled forest, the scaled matrix is the same in any units. A forest can drift along a band,
 * though. Leaves the exponents in row_sum. */
static gb_status scale_by_matching(Memory *memory, Progress *progress, Scaling *scaling, ScaleKind *kind)
{
    Weights weights = {scaling->a.n, scaling->a.span, scaling->a.index, scaling->weight};
    TRY(gbi_level_forest(memory, &weights, scaling->row_sum));
    bool fits = centre(scaling);
    if (fits)
        TRY(gbi_match_by_weight(memory, progress, &weights, scaling->row_sum));
    if (!fits || !(fits = centre(scaling))) {
        for (int i = 0; i < scaling->a.n; i++)
            scaling->row_sum[i] = exponent_of(scaling->row_scale[i]);
        TRY(gbi_match_by_weight(memory, progress, &weights, scaling->row_sum));
        fits = centre(scaling);
    }
    *kind = fits ? SCALED_BY_MATCHING : SCALED_BY_ROWS;
    return GB_OK;
}

/* The share of a sample of the columns whose diagonal entry is at least `least` times their largest, with the
 * rows scaled if scale is not NULL. A small matrix has none, since it gains little from keeping its diagonal.
 */
static double large_diagonal(const Columns *a, const double *scale, double least)
{
    int seen = 0, large = 0;
    for (int j = 0; j < a->n; j += (a->n / DIAGONAL_SAMPLE) | 1, seen++)
        large += relative_size(column_of(a, j), j, scale) >= least;
    return seen >= DIAGONAL_SAMPLE / 2 ? (double)large / seen : 0.0;
}

static bool has_usable_diagonal(const Columns *a)
{
    return large_diagonal(a, NULL, USABLE_DIAGONAL) >= FULL_USABLE;
}

/* If only the columns are in odd units, scaling the rows can ruin a good diagonal, and the sparsity with it.
 */
static bool spoils_diagonal(const Scaling *scaling, const Columns *a)
{
    double before = large_diagonal(a, NULL, LARGE_DIAGONAL);
    return before >= GOOD_DIAGONAL &&
           before - large_diagonal(a, scaling->row_scale, LARGE_DIAGONAL) > SPOILED;
}

gb_status gbi_equilibrate(Memory *memory, Progress *progress, Scaling *scaling, ScaleRequest request,
                          Columns *a, ScaleKind *kind)
{
    ScaleChoice choice = request.choice;
    bool damp = request.damp, optional = choice == BEST_FIT && !damp;
    bool may_keep = optional && has_usable_diagonal(a);
    *kind = UNSCALED;
    if (may_keep && request.moderate)
        return GB_OK;
    scaling->a = *a;
    TRY(gbi_arena_lay_out(memory, &scaling->arena, lay_out_scaling, scaling));
    if (!a->source)
        TRY(add_sources(memory, scaling));
    Spread spread = find_largest(scaling);
    if ((may_keep && spread.moderate) || (!spread.differ && !damp && choice != MATCHED))
        return GB_OK;
    load_exponents(scaling);
    if (choice == MATCHED)
        TRY(scale_by_matching(memory, progress, scaling, kind));
    else
        *kind = choice == BEST_FIT && spread.differ && balance_columns_too(scaling, a->nonzeros)
                    ? SCALED_WITH_COLUMNS
                    : SCALED_BY_ROWS;
    for (int i = 0; i < a->n; i++) {
        double exponent = *kind == SCALED_BY_ROWS ? exponent_of(scaling->row_scale[i]) : scaling->row_sum[i];
        if (damp && scaling->row_count[i] > LONG_ROW)
            exponent += exponent_of(scaling->row_count[i]);
        scaling->row_scale[i] = reciprocal_power(exponent);
    }
    if (optional && spread.moderate && spoils_diagonal(scaling, a)) {
        *kind = UNSCALED;
        return GB_OK;
    }
    TRY(pool_reserve(memory, &scaling->entries, POOL_SOURCES, a->nonzeros));
    *a = scaling->a;
    Scalar *scaled = scaling->entries.value;
    for (int k = 0; k < a->nonzeros; k++)
        scaled[k] = a->value[k] * scaling->row_scale[a->index[k]];
    /* Without rounding errors, a singular matrix shows in whichever row and column come last, and the rest
     * may be all but singular too. A change in the last bits brings out the null vectors, which tell better.
     */
    for (int k = 0; k < a->nonzeros && choice == MATCHED; k++)
        scaled[k] *= 1.0 + copysign(DBL_EPSILON, random_term(k));
    a->value = scaled;
    return GB_OK;
}

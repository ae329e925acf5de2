/* Puts the values in their slots, eliminates, and writes the factors. */
#include "../base/kernels.h"
#include "panels.h"

/* Returns the largest entry of the scaled matrix, given that of the values. */
static double load(const Plan *plan, const Scalar *value, double largest)
{
    Scalar *restrict slot = memset(plan->slot, 0, (size_t)plan->slots * sizeof *slot);
    const Scalar *scale = plan->pivots.row_scale;
    const int *place = plan->place, *index = plan->index;
    ptrdiff_t k = 0, paired = plan->duplicates ? 0 : plan->entries - plan->entries % 2;
    if (plan->pivots.scaling == UNSCALED && !plan->duplicates) {
        for (; k < paired; k += 2)
            scatter_pair(slot, places_at(place + k), pair_at(value + k));
    } else {
        Largest sizes = {0};
        for (; k < paired; k += 2) {
            Pair scaled = pair_times(pair_at(value + k), gather_pair(scale, places_at(index + k)));
            scatter_pair(slot, places_at(place + k), scaled);
            sizes = with_sizes(sizes, scaled);
        }
        largest = largest_of(sizes);
    }
    for (; k < plan->entries; k++)
        largest = larger(size_of(slot[place[k]] += value[k] * scale[index[k]]), largest);
    return largest;
}

/* Divides a strip of a column by its pivot, and subtracts its multiples. Returns where the record goes on. */
GBI_INLINE const int *run_strip(Scalar *restrict slot, const int *record, int count, const Scalar *column,
                                Scalar pivot, Scalar *restrict lower, int width)
{
    Pair multipliers[RECORDED_STRIP / 2];
    for (int t = 0; t < width / 2; t++)
        store_pair(lower + 2 * t, multipliers[t] = pair_over(pair_at(column + 2 * t), pair_of(pivot, pivot)));
    Scalar last = width % 2 ? lower[width - 1] = column[width - 1] / pivot : 0.0;
    for (; count > 0; count--, record += 1 + width) {
        Scalar upper = slot[record[0]];
        for (int t = 0; t < width / 2; t++) {
            Places targets = places_at(record + 1 + 2 * t);
            scatter_pair(slot, targets,
                         pair_minus(gather_pair(slot, targets), multipliers[t], pair_of(upper, upper)));
        }
        if (width % 2)
            slot[record[width]] -= last * upper;
        KEEP_BRANCH;
    }
    return record;
}

static void run_record(const Plan *plan, Scalar *L)
{
    _Static_assert(RECORDED_STRIP == 6, "each narrower strip has its case below");
    Scalar *slot = plan->slot;
    for (const int *record = plan->record, *end = record + plan->recorded; record < end;) {
        const Scalar *column = slot + record[PIVOT_SLOT], pivot = *column++;
        Scalar *lower = L + record[LOWER_START];
        int len = record[LOWER_LEN], count = record[UPPER_LEN];
        record += RECORD_HEAD;
        for (; len >= RECORDED_STRIP;
             len -= RECORDED_STRIP, column += RECORDED_STRIP, lower += RECORDED_STRIP)
            record = run_strip(slot, record, count, column, pivot, lower, RECORDED_STRIP);
        record = len == 1   ? run_strip(slot, record, count, column, pivot, lower, 1)
                 : len == 2 ? run_strip(slot, record, count, column, pivot, lower, 2)
                 : len == 3 ? run_strip(slot, record, count, column, pivot, lower, 3)
                 : len == 4 ? run_strip(slot, record, count, column, pivot, lower, 4)
                 : len == 5 ? run_strip(slot, record, count, column, pivot, lower, 5)
                            : record;
    }
}

static void write_lower(const Plan *plan, const Panel *panel, const Vectors *L)
{
    for (int node = panel->first; node < panel->first + panel->width; node++) {
        const Scalar *from = plan->slot + plan->pivot_slot[node];
        Scalar *to = L->pool.value + L->span[node].start;
        for (ptrdiff_t t = 0, len = L->span[node].len, ld = panel->ld; t < len; t++) {
            to[t] = from[(t + 1) * ld];
            KEEP_BRANCH;
        }
    }
}

/* Writes L as it goes. */
static gb_status eliminate(Progress *progress, const Plan *plan, const Vectors *L)
{
    run_record(plan, L->pool.value);
    const Update *updates = (const Update *)plan->updates.bytes, *first = updates;
    for (const Panel *panel = plan->panel; panel < plan->panel + plan->panels; panel++) {
        const Update *end = updates ? updates + panel->updates_end : NULL;
        TRY(advance(progress, gbi_eliminate_panel(plan, panel, first, end)));
        write_lower(plan, panel, L);
        first = end;
    }
    return GB_OK;
}

static void add_vector(Vectors *vectors, int node, const int *index, int len)
{
    vectors->span[node] = (Span){vectors->pool.size, len};
    for (int t = 0; t < len; t++)
        pool_push(&vectors->pool, node, index[t], 0.0);
}

/* Gives the factors the pattern of the plan. */
static gb_status lay_out_factors(Memory *memory, const Plan *plan, Lu *lu)
{
    const Pattern *pattern = &plan->pattern;
    const PivotOrder *pivots = &plan->pivots;
    Vectors *L = &lu->L.columns.vectors, *U = &lu->Ut.rows.vectors;
    int order = plan->n - pivots->block_start;
    TRY(gbi_lu_reset(memory, lu, plan->n, plan->n));
    TRY(pool_reserve(memory, &L->pool, POOL_SOURCES, plan->lower));
    TRY(pool_reserve(memory, &U->pool, POOL_SOURCES, plan->upper.size));
    if (order > 0) {
        TRY(gbi_dense_block_reserve(memory, &lu->block, order, order));
        memset(lu->block.entry, 0, lu->block.ld * (size_t)order * sizeof(Scalar));
    }
    lu->block.order = order;
    for (int j = 0; j < plan->n; j++) {
        int in_block = max_int(j - pivots->block_start, 0);
        side_assign(&lu->rows, pivots->row[j], j, pivots->row_scale[pivots->row[j]]);
        side_assign(&lu->columns, pivots->column[j], j, 0.0);
        add_vector(U, j, pattern->entries.index + pattern->start[j],
                   pattern->diagonal[j] - pattern->start[j] - in_block);
        add_vector(L, j, pattern->entries.index + pattern->diagonal[j] + 1,
                   j < pivots->block_start ? column_len(pattern, j) : 0);
    }
    U->pool.source[U->pool.size] = 0; /* the partner of an odd last entry */
    gbi_lu_survey(lu);
    lu->layout = plan->number;
    return GB_OK;
}

typedef struct {
    double multiplier, upper; /* the largest entries of L, and of U before it is divided by the pivots */
} Sizes;

static void write_block(const Plan *plan, const Lu *lu, const Scalar *reciprocal, Sizes *sizes)
{
    int order = lu->block.order, start = block_start(lu);
    for (int j = 0, p = plan->panels; j < order; j += plan->panel[p].width) {
        const Panel *panel = &plan->panel[--p];
        const Scalar *from = plan->slot + panel->slot + (size_t)(panel->height - order) * panel->ld;
        for (int c = 0; c < panel->width; c++) {
            int k = panel->first + c - start;
            Scalar *column = lu->block.entry + k * lu->block.ld;
            for (int i = 0; i < order; i++)
                column[i] = from[(size_t)i * panel->ld + c];
            sizes->upper = larger(gbi_largest(k + 1, column), sizes->upper);
            sizes->multiplier = larger(gbi_largest(order - k - 1, column + k + 1), sizes->multiplier);
            for (int i = 0; i < k; i++)
                column[i] *= reciprocal[start + k];
        }
    }
}

/* The multipliers of a pivot with an empty row of U multiply nothing, and may be of any size. */
static double largest_multiplier(const Plan *plan, const Pool *L, double harmless)
{
    double largest = gbi_largest(L->size, L->value);
    if (largest <= harmless)
        return largest;
    largest = 0.0;
    for (int e = 0; e < L->size; e++)
        largest = larger(size_of(L->value[e]) * (plan->pattern.row_len[L->source[e]] > 0), largest);
    return largest;
}

/* Returns false if a pivot is zero, or a triangular matrix overflowed. Any other will show that in a trial.
 */
static bool write_factors(const Plan *plan, Lu *lu, double harmless, Sizes *sizes)
{
    const Pool L = lu->L.columns.vectors.pool, U = lu->Ut.rows.vectors.pool;
    const Scalar *slot = plan->slot;
    Scalar *restrict reciprocal = plan->scattered;
    const int *column = plan->pivots.column, *from = plan->upper.index;
    Scalar *restrict scale = lu->columns.scale, *restrict value = U.value;
    Largest upper = {0};
    for (ptrdiff_t j = 0, n = plan->n; j < n; j += 2) {
        Pair pivots = gather_pair(slot, places_at(plan->pivot_slot + j));
        Pair inverses = pair_over(pair_of(1.0, 1.0), pivots);
        store_pair(reciprocal + j, inverses);
        scatter_pair(scale, places_at(column + j), inverses);
        upper = with_sizes(upper, pivots);
    }
    for (ptrdiff_t e = 0; e < U.size; e += 2) {
        Pair entries = gather_pair(slot, places_at(from + e));
        store_pair(value + e, pair_times(entries, gather_pair(reciprocal, places_at(U.source + e))));
        upper = with_sizes(upper, entries);
    }
    *sizes = (Sizes){largest_multiplier(plan, &L, harmless), largest_of(upper)};
    write_block(plan, lu, reciprocal, sizes);
    return gbi_all_finite(plan->n, reciprocal) &&
           (!plan->is_triangular || (gbi_all_finite(U.size, U.value) && gbi_all_finite(L.size, L.value)));
}

gb_status gbi_refactor(Memory *memory, Progress *progress, Plan *plan, const Scalar *value, double largest,
                       double pivot_tol, Lu *lu, bool *sound)
{
    largest = load(plan, value, largest);
    double harmless = STALE_MULTIPLIER / pivot_tol;
    if (lu->layout != plan->number)
        TRY(lay_out_factors(memory, plan, lu));
    TRY(eliminate(progress, plan, &lu->L.columns.vectors));
    Sizes sizes;
    *sound = write_factors(plan, lu, harmless, &sizes) && sizes.multiplier <= harmless &&
             sizes.upper <= STALE_GROWTH * larger(lu->longest / LONG_SUM_TERMS, 1.0) * largest;
    plan->largest_product = larger(sizes.multiplier, 1.0) * sizes.upper;
    gbi_lu_drop_copies(lu);
    lu->scaling = plan->pivots.scaling;
    lu->blocks = plan->pivots.blocks;
    lu->triangular = plan->is_triangular;
    /* Multipliers that the threshold allows are no risk in fresh factors either. */
    lu->risk = lu->scaling == UNSCALED ? larger(sizes.multiplier * pivot_tol, 1.0) * sizes.upper / largest
                                       : INFINITY;
    lu->cost = plan->pivots.cost;
    lu->upkeep = lu->condition = 0.0;
    return GB_OK;
}

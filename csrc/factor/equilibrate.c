/* Balancing the largest entries alone does not undo a bad scaling of a sparse matrix: many scalings have
 * all maxima at one. So a few sweeps first balance the mean exponents (Curtis and Reid 1972), and only then
 * the largest ones. All the work is on exponents, where nothing can overflow. */
#include "equilibrate.h"

#include <math.h>
#include <string.h>

#include "../base/compiler.h"

enum { MEAN_SWEEPS = 4, LARGEST_EXPONENT = 1000 };

static void lay_out(Arena *arena, void *owner)
{
    Scaling *scaling = owner;
    CARVE(arena, scaling->row_scale, scaling->n);
    CARVE(arena, scaling->column_scale, scaling->n);
    CARVE(arena, scaling->row_count, scaling->n);
    CARVE(arena, scaling->span, scaling->n);
}

static bool spread_is_small(int n, const double *size)
{
    double smallest = INFINITY, largest = 0.0;
    for (int k = 0; k < n; k++)
        if (size[k] > 0.0)
            smallest = smaller(size[k], smallest), largest = larger(size[k], largest);
    return range_is_well_scaled(smallest, largest);
}

static bool is_well_scaled(Scaling *scaling, const Columns *a)
{
    double *row_largest = scaling->row_scale;
    memset(row_largest, 0, (size_t)a->n * sizeof(double));
    for (int j = 0; j < a->n; j++) {
        Sparse column = column_of(a, j);
        double largest = 0.0;
        for (int k = 0; k < column.len; k++) {
            row_largest[column.index[k]] = larger(fabs(column.value[k]), row_largest[column.index[k]]);
            largest = larger(fabs(column.value[k]), largest);
        }
        scaling->column_scale[j] = largest;
    }
    return spread_is_small(a->n, row_largest) && spread_is_small(a->n, scaling->column_scale);
}

/* Copies the pattern, with each entry's column as its source and its exponent as its value. */
static void load_exponents(Scaling *scaling, const Columns *a)
{
    Pool *entries = &scaling->entries;
    memset(scaling->row_count, 0, (size_t)a->n * sizeof(int));
    for (int j = 0; j < a->n; j++) {
        Sparse column = column_of(a, j);
        scaling->span[j] = (Span){entries->size, column.len};
        for (int k = 0; k < column.len; k++) {
            uint64_t bits;
            memcpy(&bits, &column.value[k], sizeof bits);
            pool_push(entries, j, column.index[k], (int)(bits >> 52 & 0x7ff) - 1023);
            scaling->row_count[column.index[k]]++;
        }
    }
}

/* Sets the exponent of each line to the mean, or the largest, of its entries less those of the lines that
 * cross it. */
GBI_INLINE void balance(Scaling *scaling, bool rows, bool mean)
{
    const Pool entries = scaling->entries;
    const int *line = rows ? entries.index : entries.source,
              *crossing = rows ? entries.source : entries.index;
    double *own = rows ? scaling->row_scale : scaling->column_scale;
    const double *other = rows ? scaling->column_scale : scaling->row_scale;
    for (int k = 0; k < scaling->n; k++)
        own[k] = mean ? 0.0 : -INFINITY;
    for (int k = 0; k < entries.size; k++) {
        double exponent = entries.value[k] - other[crossing[k]];
        own[line[k]] = mean ? own[line[k]] + exponent : larger(exponent, own[line[k]]);
    }
    for (int k = 0; k < scaling->n && mean; k++)
        own[k] /= max_int(1, rows ? scaling->row_count[k] : scaling->span[k].len);
}

gb_status gbi_equilibrate(Memory *memory, Scaling *scaling, Columns *a, bool *scaled)
{
    scaling->n = a->n;
    TRY(gbi_arena_lay_out(memory, &scaling->arena, lay_out, scaling));
    *scaled = !is_well_scaled(scaling, a);
    if (!*scaled)
        return GB_OK;
    Pool *entries = &scaling->entries;
    entries->size = 0;
    TRY(pool_reserve(memory, entries, POOL_SOURCES, a->nonzeros));
    load_exponents(scaling, a);
    memset(scaling->column_scale, 0, (size_t)a->n * sizeof(double));
    for (int sweep = 0; sweep <= MEAN_SWEEPS; sweep++) {
        balance(scaling, true, true);
        if (sweep < MEAN_SWEEPS)
            balance(scaling, false, true);
    }
    balance(scaling, false, false);
    balance(scaling, true, false);
    for (int i = 0; i < a->n; i++) {
        double exponent = smaller(larger(scaling->row_scale[i], -LARGEST_EXPONENT), LARGEST_EXPONENT);
        uint64_t bits = (uint64_t)(1023 - (int)exponent) << 52;
        memcpy(&scaling->row_scale[i], &bits, sizeof bits);
    }
    for (int j = 0; j < a->n; j++) {
        Sparse column = column_of(a, j);
        for (int k = 0; k < column.len; k++)
            entries->value[scaling->span[j].start + k] =
                column.value[k] * scaling->row_scale[column.index[k]];
    }
    *a = (Columns){a->n, a->nonzeros, scaling->span, entries->index, entries->value};
    return GB_OK;
}

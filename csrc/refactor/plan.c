#include "plan.h"

#include "../base/vectors.h"

static void lay_out(Arena *arena, void *owner)
{
    Plan *plan = owner;
    int **by_node[] = {&plan->start,           &plan->pivots.row,    &plan->pivots.column,
                       &plan->pivots.row_node, &plan->pattern.start, &plan->pattern.diagonal,
                       &plan->pattern.row_len, &plan->pivot_slot,    &plan->position};
    for (size_t k = 0; k < sizeof by_node / sizeof *by_node; k++)
        CARVE(arena, *by_node[k], plan->n + 1);
    CARVE(arena, plan->index, plan->entries);
    CARVE(arena, plan->source, plan->entries);
    CARVE(arena, plan->place, plan->entries);
    CARVE(arena, plan->pivots.row_scale, plan->n);
    CARVE(arena, plan->column_size, plan->n);
    CARVE(arena, plan->start_vector, plan->n);
    CARVE(arena, plan->random_side, plan->n);
    CARVE(arena, plan->scattered, plan->n + 1);
}

/* The order of the last part of a dense block that has few zeros. A plan gains more from skipping those than
 * a first factorization does. */
static int full_corner(const DenseBlock *block)
{
    int order = 0;
    for (int k = block->order - 1, zeros = 0; k >= 0; k--) {
        for (int t = k + 1; t < block->order; t++)
            zeros += (block->entry[k * block->ld + t] == 0.0) + (block->entry[t * block->ld + k] == 0.0);
        double size = block->order - k;
        if (zeros <= BLOCK_ZEROS * size * size)
            order = block->order - k;
    }
    return order >= LEAST_CORNER ? order : 0;
}

/* The nodes that twins add in block triangular form are left out: the plan is for a plain LU in the same
 * order. */
static void take_pivots(PivotOrder *pivots, const Lu *lu, int *row_of_column)
{
    for (int i = 0; i < lu->n; i++) {
        row_of_column[pivot_column(lu, i)] = i;
        pivots->row_scale[i] = lu->rows.scale[i];
    }
    for (int node = 0, k = 0; node < lu->base; node++) {
        int j = lu->columns.owner[node];
        if (j >= 0) {
            pivots->column[k] = j;
            pivots->row_node[pivots->row[k] = row_of_column[j]] = k;
            k++;
        }
    }
    pivots->block_start = lu->n - full_corner(&lu->block);
    pivots->scaling = lu->scaling;
    pivots->blocks = lu->blocks;
    pivots->cost = lu->cost;
}

static void take_matrix(Plan *plan, Compressed a)
{
    int first = a.start[0], *seen_by = memset(plan->position, 0, (size_t)a.n * sizeof *seen_by);
    for (int j = 0; j <= a.n; j++)
        plan->start[j] = a.start[j] - first;
    for (int j = 0; j < a.n; j++) {
        plan->column_size[j] = DBL_MIN;
        for (int k = plan->start[j]; k < plan->start[j + 1]; k++) {
            int i = plan->index[k] = a.index[first + k];
            plan->duplicates |= seen_by[i] == j + 1;
            seen_by[i] = plan->source[k] = j + 1;
            plan->column_size[j] =
                larger(size_of(a.value[first + k] * plan->pivots.row_scale[i]), plan->column_size[j]);
        }
        plan->start_vector[j] = random_term(j) / plan->column_size[j];
        plan->random_side[j] = random_term(j) / plan->pivots.row_scale[j];
    }
}

gb_status gbi_plan_make(Memory *memory, Progress *progress, Plan *plan, unsigned number, Compressed a,
                        const Lu *lu)
{
    gbi_plan_release(memory, plan);
    plan->n = a.n;
    plan->entries = a.start[a.n] - a.start[0];
    bool done = false;
    gb_status status = gbi_arena_lay_out(memory, &plan->arena, lay_out, plan);
    if (status == GB_OK) {
        take_pivots(&plan->pivots, lu, plan->position);
        take_matrix(plan, a);
        long long limit = MOST_FILL * (gbi_lu_nonzeros(lu) + plan->entries);
        status = gbi_find_pattern(memory, progress, plan, limit < GB_MAX_NONZEROS ? limit : GB_MAX_NONZEROS,
                                  &done);
    }
    if (status == GB_OK && done)
        status = gbi_schedule(memory, plan, &done);
    if (status == GB_OK && done)
        plan->number = number;
    else
        gbi_plan_release(memory, plan);
    return status;
}

bool gbi_plan_fits(const Plan *plan, Compressed a)
{
    if (plan->number == 0 || a.n != plan->n || !a.start || !a.index || !a.value || a.start[0] < 0)
        return false;
    unsigned differs = 0;
    for (int j = 0; j <= a.n; j++)
        differs |= ((unsigned)a.start[j] - (unsigned)a.start[0]) ^ (unsigned)plan->start[j];
    return differs == 0 && a.start[a.n] >= a.start[0] &&
           memcmp(a.index + a.start[0], plan->index, (size_t)plan->entries * sizeof *a.index) == 0;
}

void gbi_plan_release(Memory *memory, Plan *plan)
{
    gbi_arena_release(memory, &plan->arena);
    gbi_arena_release(memory, &plan->schedule_arena);
    gbi_pool_release(memory, &plan->pattern.entries);
    gbi_pool_release(memory, &plan->upper);
    gbi_pool_release(memory, &plan->panel_rows);
    gbi_release(memory, plan->updates.bytes);
    *plan = (Plan){0};
}

#include "generalized_lu.h"

#include <stdlib.h>

#include "../base/kernels.h"
#include "../base/pool.h"
#include "../base/progress.h"
#include "../base/sparse.h"

/* Rows that grow one after another. */
typedef struct {
    int *start;
    Pool pool;
} Rows;

typedef struct {
    gbi_lu_problem a;
    Memory memory;
    Progress progress;
    Rows L, U, D; /* D holds the pivot vectors, at length 1 */
    double *pivot;
    Span *sets_on; /* by column: the steps so far whose pivot vectors hold it, in `steps` */
    int *steps;

    /* Row t is at work: high + low, in the columns `support`. The steps that may have to act on it form a
     * heap. */
    int t, len, waiting;
    double *high, *low, peak;
    int *support, *heap;
    int *column_mark, *step_mark; /* t + 1 once it has met them */
    Arena arena;
} Sweep;

static void lay_out(Arena *arena, void *owner)
{
    Sweep *s = owner;
    int m = s->a.m, n = s->a.n;
    CARVE(arena, s->L.start, m + 1);
    CARVE(arena, s->U.start, m + 1);
    CARVE(arena, s->D.start, m + 1);
    CARVE(arena, s->pivot, m);
    CARVE(arena, s->sets_on, n + 1);
    CARVE(arena, s->steps, s->a.set_start[m]);
    CARVE(arena, s->high, n);
    CARVE(arena, s->low, n);
    CARVE(arena, s->support, n);
    CARVE(arena, s->heap, m);
    CARVE(arena, s->column_mark, n);
    CARVE(arena, s->step_mark, m);
}

static Sparse row_of(const Rows *rows, int t)
{
    int start = rows->start[t];
    return (Sparse){rows->start[t + 1] - start, rows->pool.index + start, rows->pool.value + start};
}

static void append(Rows *rows, int index, double value)
{
    rows->pool.index[rows->pool.size] = index;
    rows->pool.value[rows->pool.size++] = value;
}

static void push_step(Sweep *s, int step)
{
    int k = s->waiting++;
    for (; k > 0 && s->heap[(k - 1) / 2] > step; k = (k - 1) / 2)
        s->heap[k] = s->heap[(k - 1) / 2];
    s->heap[k] = step;
}

static int pop_first_step(Sweep *s)
{
    int first = s->heap[0], last = s->heap[--s->waiting], k = 0;
    for (int child = 1; child < s->waiting; k = child, child = 2 * k + 1) {
        child += child + 1 < s->waiting && s->heap[child + 1] < s->heap[child];
        if (s->heap[child] > last)
            break;
        s->heap[k] = s->heap[child];
    }
    s->heap[k] = last;
    return first;
}

/* Column j joins the support. The steps after this one that hold it have to act. */
static void meet(Sweep *s, int j, int step)
{
    s->column_mark[s->support[s->len++] = j] = s->t + 1;
    const int *steps = s->steps + s->sets_on[j].start;
    for (int k = s->sets_on[j].len; k-- > 0 && steps[k] > step;) {
        if (s->step_mark[steps[k]] <= s->t)
            push_step(s, steps[k]);
        s->step_mark[steps[k]] = s->t + 1;
    }
}

/* high + low += a b, with the errors of the product and of the sum in low. */
GBI_INLINE void add_product(double a, double b, double *high, double *low)
{
    double product = a * b;
    Terms terms = {*high, *low + fma(a, b, -product), 0.0};
    add_term(&terms, product);
    *high = terms.sum, *low = terms.error;
}

/* The row times pivot vector d, or 0 if that is rounding error. */
static double along(const Sweep *s, Sparse d)
{
    double sum = 0.0, error = 0.0, size = 0.0;
    for (int k = 0; k < d.len; k++) {
        double entry = s->high[d.index[k]];
        size += fabs(entry * d.value[k]);
        if (s->a.compensated) {
            error += s->low[d.index[k]] * d.value[k];
            add_product(entry, d.value[k], &sum, &error);
        } else {
            sum += entry * d.value[k];
        }
    }
    return fabs(sum + error) <= larger(DBL_EPSILON * size, s->a.negligible) ? 0.0 : sum + error;
}

/* Subtracts the multiple of U(p,:) that makes the row orthogonal to pivot vector p. Returns the cost. */
static double take_out(Sweep *s, int p)
{
    Sparse d = row_of(&s->D, p), u = row_of(&s->U, p);
    double multiplier = along(s, d) / s->pivot[p], peak = s->peak;
    if (multiplier == 0.0)
        return 30.0 + 3.0 * d.len;
    append(&s->L, p, multiplier);
    for (int k = 0; k < u.len; k++) {
        int j = u.index[k];
        if (s->column_mark[j] <= s->t)
            meet(s, j, p);
        if (s->a.compensated)
            add_product(-multiplier, u.value[k], &s->high[j], &s->low[j]);
        else
            s->high[j] -= multiplier * u.value[k];
        peak = larger(fabs(s->high[j]), peak);
    }
    s->peak = peak;
    if (d.len == 1)
        s->high[d.index[0]] = s->low[d.index[0]] = 0.0;
    return 30.0 + 5.0 * (d.len + u.len);
}

/* Keeps the row as U(t,:), and its part in its set as the pivot vector. */
static gb_status keep(Sweep *s)
{
    int t = s->t, first = s->a.set_start[t], end = s->a.set_start[t + 1];
    TRY(pool_reserve(&s->memory, &s->U.pool, POOL_VALUES, s->len));
    TRY(pool_reserve(&s->memory, &s->D.pool, POOL_VALUES, end - first));
    for (int k = 0; k < s->len && first < end; k++) {
        int j = s->support[k];
        if (fabs(s->high[j] += s->low[j]) > s->a.negligible)
            append(&s->U, j, s->high[j]);
    }
    for (int k = first; k < end; k++) {
        int j = s->a.set_index[k];
        if (fabs(s->high[j]) > s->a.negligible) {
            append(&s->D, j, s->high[j]);
            s->steps[s->sets_on[j].start + s->sets_on[j].len++] = t;
        }
    }
    s->L.start[t + 1] = s->L.pool.size, s->U.start[t + 1] = s->U.pool.size,
                   s->D.start[t + 1] = s->D.pool.size;
    int len = s->D.pool.size - s->D.start[t];
    double *d = s->D.pool.value + s->D.start[t], largest = gbi_largest(len, d), squares = 0.0;
    for (int k = 0; k < len; k++)
        squares += (d[k] / largest) * (d[k] / largest);
    s->pivot[t] = largest * sqrt(squares);
    for (int k = 0; k < len; k++)
        d[k] /= s->pivot[t];
    return max_int(s->L.pool.size, s->U.pool.size) > GB_MAX_NONZEROS ? GB_TOO_LARGE : GB_OK;
}

static gb_status reduce_row(Sweep *s)
{
    double cost = 50.0;
    TRY(pool_reserve(&s->memory, &s->L.pool, POOL_VALUES, min_int(s->t, s->a.set_start[s->t]) + 1));
    s->peak = 0.0;
    for (int k = s->a.start[s->t]; k < s->a.start[s->t + 1]; k++) {
        meet(s, s->a.index[k], -1);
        s->peak = larger(fabs(s->high[s->a.index[k]] = s->a.value[k]), s->peak);
    }
    while (s->waiting > 0)
        cost += take_out(s, pop_first_step(s));
    append(&s->L, s->t, 1.0);
    TRY(keep(s));
    for (; s->len > 0; s->len--)
        s->high[s->support[s->len - 1]] = s->low[s->support[s->len - 1]] = 0.0;
    return advance(&s->progress, cost);
}

static gb_status export_rows(const Rows *rows, int m, gb_matrix *matrix)
{
    size_t starts = ((size_t)m + 1) * sizeof(int), count = (size_t)rows->pool.size;
    *matrix =
        (gb_matrix){m, malloc(starts), calloc(count + 1, sizeof(int)), calloc(count + 1, sizeof(double))};
    if (!matrix->start || !matrix->index || !matrix->value)
        return GB_NO_MEMORY;
    memcpy(matrix->start, rows->start, starts);
    for (size_t k = 0; k < count; k++)
        matrix->index[k] = rows->pool.index[k], matrix->value[k] = rows->pool.value[k];
    return GB_OK;
}

static gb_status factorize(Sweep *s, gb_matrix *lower, gb_matrix *upper, double *peaks)
{
    TRY(gbi_arena_lay_out(&s->memory, &s->arena, lay_out, s));
    memset(s->arena.base, 0, s->arena.size);
    for (int k = 0; k < s->a.set_start[s->a.m]; k++)
        s->sets_on[s->a.set_index[k] + 1].start++;
    for (int j = 0; j < s->a.n; j++)
        s->sets_on[j + 1].start += s->sets_on[j].start;
    for (; s->t < s->a.m; peaks[s->t++] = s->peak)
        TRY(reduce_row(s));
    TRY(export_rows(&s->L, s->a.m, lower));
    return export_rows(&s->U, s->a.m, upper);
}

gb_status gbi_generalized_lu(const gbi_lu_problem *problem, const gb_options *options, gb_matrix *lower,
                             gb_matrix *upper, double *peaks)
{
    Sweep s = {*problem, .memory = {.allocator = options->allocator},
               .progress = {.interrupt = options->interrupt, .context = options->interrupt_context}};
    *lower = *upper = (gb_matrix){0};
    gb_status status = factorize(&s, lower, upper, peaks);
    gbi_pool_release(&s.memory, &s.L.pool);
    gbi_pool_release(&s.memory, &s.U.pool);
    gbi_pool_release(&s.memory, &s.D.pool);
    gbi_arena_release(&s.memory, &s.arena);
    return status;
}

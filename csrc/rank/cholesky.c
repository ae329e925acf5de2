#include "cholesky.h"

#include "../base/kernels.h"
#include "../order/minimum_fill.h"
#include "tuning.h"

static void lay_out(Arena *arena, void *owner)
{
    Cholesky *f = owner;
    CARVE(arena, f->order, f->n);
    CARVE(arena, f->place, f->n);
    CARVE(arena, f->column, f->n);
    CARVE(arena, f->pivot, f->n);
    CARVE(arena, f->parent, f->n);
    CARVE(arena, f->mark, f->n);
    CARVE(arena, f->stack, f->n);
    CARVE(arena, f->row, f->n);
}

/* Long columns would slow the ordering down, so they stay out of it and go last. */
static gb_status choose_order(Memory *memory, Progress *progress, Cholesky *f, const Columns *g, Ordering *o)
{
    TRY(gbi_ordering_reset(memory, o, f->n));
    TRY(pool_reserve(memory, &o->lists, POOL_PATTERN, 2LL * g->nonzeros + f->n));
    int longest = (int)(LONG_COLUMN * sqrt(f->n)), step = 0;
    for (int j = 0, last = f->n; j < f->n; j++) {
        Sparse column = column_of(g, j);
        o->vertex[j] = (Vertex){.start = o->lists.size, .weight = column.len <= longest};
        if (column.len > longest)
            f->order[--last] = j;
        for (int k = 0; k < column.len && column.len <= longest; k++) {
            o->lists.index[o->lists.size] = column.index[k];
            o->lists.size += g->span[column.index[k]].len <= longest;
        }
        o->vertex[j].len = o->lists.size - o->vertex[j].start;
    }
    for (gbi_ordering_start(o); o->remaining > 0;) {
        TRY(gbi_ordering_step(memory, o));
        TRY(advance(progress, 200.0 + 60.0 * o->supernode[o->supernodes - 1].border));
    }
    for (int s = 0; s < o->supernodes; s++)
        for (int j = o->supernode[s].leader; j >= 0; j = o->follower[j])
            f->order[step++] = j;
    for (int k = 0; k < f->n; k++)
        f->place[f->order[k]] = k;
    return GB_OK;
}

/* Finds the elimination tree, and gives each column of L its room. Row k of L is the paths in that tree from
 * the entries of G up to k. */
static gb_status analyze(Memory *memory, Progress *progress, Cholesky *f, const Columns *g)
{
    long long entries = 0;
    for (int k = 0; k < f->n; k++) {
        Sparse column = column_of(g, f->order[k]);
        int count = 0;
        f->parent[k] = -1;
        f->mark[k] = k;
        f->column[k].len = 0;
        for (int e = 0; e < column.len; e++) {
            for (int j = f->place[column.index[e]]; j < k && f->mark[j] != k; j = f->parent[j], count++) {
                f->parent[j] = f->parent[j] < 0 ? k : f->parent[j];
                f->mark[j] = k;
                f->column[j].len++;
            }
        }
        if ((entries += count) > GB_MAX_NONZEROS)
            return GB_TOO_LARGE;
        TRY(advance(progress, 5.0 * count));
    }
    for (int k = 0, start = 0; k < f->n; k++) {
        int room = f->column[k].len;
        f->column[k] = (Span){start, 0};
        start += room;
        f->row[k] = 0.0;
    }
    return pool_reserve(memory, &f->lower, POOL_VALUES, entries);
}

/* Scatters row k of P G P', and stacks the pattern of row k of L from the place returned on, children first.
 */
static int start_row(Cholesky *f, Sparse column, int k)
{
    int top = f->n;
    f->mark[k] = k;
    for (int e = 0; e < column.len; e++) {
        int j = f->place[column.index[e]], path = 0;
        if (j > k)
            continue;
        f->row[j] = column.value[e];
        for (; f->mark[j] != k; j = f->parent[j])
            f->mark[f->stack[path++] = j] = k;
        while (path > 0)
            f->stack[--top] = f->stack[--path];
    }
    return top;
}

/* x -= multiple L(:,j). The last columns are mostly runs of consecutive rows. */
static void subtract_column(const Cholesky *f, int j, Scalar multiple, Scalar *x)
{
    Span span = f->column[j];
    const int *index = f->lower.index + span.start;
    const Scalar *value = f->lower.value + span.start;
    if (span.len >= LEAST_RUN && index[span.len - 1] - index[0] == span.len - 1)
        gbi_subtract_multiple(span.len, multiple, value, x + index[0]);
    else
        for (int e = 0; e < span.len; e++)
            x[index[e]] -= multiple * value[e];
}

static gb_status factorize(Progress *progress, Cholesky *f, const Columns *g, double least)
{
    for (int k = 0; k < f->n; k++) {
        double pivot = 1.0, cost = 0.0;
        for (int top = start_row(f, column_of(g, f->order[k]), k); top < f->n; top++) {
            int j = f->stack[top], place = f->column[j].start + f->column[j].len;
            Scalar entry = f->row[j];
            f->row[j] = 0.0;
            subtract_column(f, j, entry, f->row);
            f->lower.index[place] = k;
            pivot -= entry * (f->lower.value[place] = entry / f->pivot[j]);
            cost += ++f->column[j].len;
        }
        if (!((f->pivot[k] = pivot) >= least))
            return GB_SINGULAR;
        TRY(advance(progress, 2.0 * cost));
    }
    return GB_OK;
}

void gbi_cholesky_solve(const Cholesky *f, Scalar *x)
{
    for (int j = 0; j < f->n; j++)
        subtract_column(f, j, x[j], x);
    for (int j = f->n; j-- > 0;) {
        Scalar sum = x[j] / f->pivot[j];
        for (int e = f->column[j].start, end = e + f->column[j].len; e < end; e++)
            sum -= f->lower.value[e] * x[f->lower.index[e]];
        x[j] = sum;
    }
}

/* By inverse iteration from a vector without a pattern: the fractional parts of k^2 times the golden ratio.
 */
static double least_eigenvalue(const Cholesky *f)
{
    Scalar *x = f->row;
    double before = 0.0;
    for (int k = 0; k < f->n; k++)
        x[k] = (double)(int64_t)(((uint64_t)k * (uint64_t)k + 1) * 0x9e3779b97f4a7c15u >> 11) * 0x1p-53 - 0.5;
    for (int step = 0; step < POWER_STEPS; step++) {
        before = gbi_dot(f->n, x, x);
        gbi_cholesky_solve(f, x);
    }
    return sqrt(before / gbi_dot(f->n, x, x));
}

gb_status gbi_cholesky(Memory *memory, Progress *progress, Cholesky *f, const Columns *g, double least)
{
    Ordering ordering = {0};
    f->n = g->n;
    TRY(gbi_arena_lay_out(memory, &f->arena, lay_out, f));
    gb_status status = choose_order(memory, progress, f, g, &ordering);
    gbi_pool_release(memory, &ordering.lists);
    gbi_arena_release(memory, &ordering.arena);
    TRY(status);
    TRY(analyze(memory, progress, f, g));
    TRY(factorize(progress, f, g, least));
    return least_eigenvalue(f) >= least ? GB_OK : GB_SINGULAR;
}

void gbi_cholesky_release(Memory *memory, Cholesky *f)
{
    gbi_pool_release(memory, &f->lower);
    gbi_arena_release(memory, &f->arena);
}

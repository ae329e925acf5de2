#include "normal_equations.h"

#include "../base/kernels.h"
#include "cholesky.h"
#include "tuning.h"

struct gbi_normal {
    Memory memory;
    int m, n;
    const int *start, *index;
    const Scalar *value;
    double *scale; /* brings each column of B to length 1 */
    Cholesky factors;
};

/* The scaled B by rows, and B'B without its diagonal. */
typedef struct {
    int m, n, nonzeros;
    int *row_start, *row_index, *mark;
    Scalar *row_value, *sum;
    Span *span;
    Pool entries;
    Arena arena;
} Gram;

static void lay_out(Arena *arena, void *owner)
{
    Gram *gram = owner;
    CARVE(arena, gram->row_start, gram->m + 2);
    CARVE(arena, gram->row_index, gram->nonzeros);
    CARVE(arena, gram->row_value, gram->nonzeros);
    CARVE(arena, gram->mark, gram->n);
    CARVE(arena, gram->sum, gram->n);
    CARVE(arena, gram->span, gram->n);
}

static gb_status scale_and_transpose(gbi_normal *b, Gram *gram)
{
    memset(gram->row_start, 0, ((size_t)b->m + 2) * sizeof *gram->row_start);
    for (int k = 0; k < gram->nonzeros; k++)
        gram->row_start[b->index[k] + 2]++;
    for (int i = 1; i <= b->m; i++)
        gram->row_start[i + 1] += gram->row_start[i];
    for (int j = 0; j < b->n; j++) {
        const Scalar *column = b->value + b->start[j];
        double square = gbi_dot(b->start[j + 1] - b->start[j], column, column);
        if (square < sqrt(DBL_MIN))
            return GB_SINGULAR;
        b->scale[j] = 1.0 / sqrt(square);
        for (int k = b->start[j]; k < b->start[j + 1]; k++) {
            int place = gram->row_start[b->index[k] + 1]++;
            gram->row_index[place] = j;
            gram->row_value[place] = b->value[k] * b->scale[j];
        }
        gram->mark[j] = -1;
        gram->sum[j] = 0.0;
    }
    return GB_OK;
}

static gb_status multiply(gbi_normal *b, Progress *progress, Gram *gram)
{
    Pool *pool = &gram->entries;
    double limit = smaller(GRAM_FILL * (double)gram->nonzeros + SMALL_GRAM, GB_MAX_NONZEROS / 2);
    for (int j = 0; j < b->n; j++) {
        TRY(pool_reserve(&b->memory, pool, POOL_VALUES, b->n));
        int *index = pool->index + pool->size, len = 0;
        double cost = 0.0;
        gram->mark[j] = j;
        for (int k = b->start[j]; k < b->start[j + 1]; k++) {
            Scalar factor = b->value[k] * b->scale[j];
            int first = gram->row_start[b->index[k]], end = gram->row_start[b->index[k] + 1];
            for (int e = first; e < end; e++) {
                int i = index[len] = gram->row_index[e];
                len += gram->mark[i] != j;
                gram->mark[i] = j;
                gram->sum[i] += factor * gram->row_value[e];
            }
            cost += 4.0 * (end - first);
        }
        for (int k = 0; k < len; k++) {
            pool->value[pool->size + k] = gram->sum[index[k]];
            gram->sum[index[k]] = 0.0;
        }
        gram->sum[j] = 0.0;
        gram->span[j] = (Span){pool->size, len};
        if ((pool->size += len) > limit)
            return GB_TOO_LARGE;
        TRY(advance(progress, cost));
    }
    return GB_OK;
}

static gb_status factorize(gbi_normal *b, Progress *progress, Gram *gram)
{
    if (!(b->scale = gbi_reallocate(&b->memory, NULL, (size_t)b->n, sizeof *b->scale)))
        return GB_NO_MEMORY;
    TRY(gbi_arena_lay_out(&b->memory, &gram->arena, lay_out, gram));
    TRY(scale_and_transpose(b, gram));
    TRY(multiply(b, progress, gram));
    Columns g = {b->n, gram->entries.size, gram->span, gram->entries.index, gram->entries.value};
    return gbi_cholesky(&b->memory, progress, &b->factors, &g, LEAST_GRAM_EIGENVALUE);
}

gb_status gbi_normal_factorize(gbi_normal **normal, int m, int n, const int *start, const int *index,
                               const Scalar *value, const gb_options *options)
{
    Memory memory = {.allocator = options->allocator};
    gbi_normal *b = *normal = gbi_reallocate(&memory, NULL, 1, sizeof *b);
    if (!b)
        return GB_NO_MEMORY;
    *b = (gbi_normal){memory, m, n, start, index, .value = value};
    Progress progress = {.interrupt = options->interrupt, .context = options->interrupt_context};
    Gram gram = {m, n, .nonzeros = start[n]};
    gb_status status = factorize(b, &progress, &gram);
    gbi_pool_release(&b->memory, &gram.entries);
    gbi_arena_release(&b->memory, &gram.arena);
    if (status != GB_OK) {
        gbi_normal_free(b);
        *normal = NULL;
    }
    return status;
}

void gbi_normal_free(gbi_normal *normal)
{
    Memory memory = normal->memory;
    gbi_cholesky_release(&memory, &normal->factors);
    gbi_release(&memory, normal->scale);
    gbi_release(&memory, normal);
}

/* Each step solves B'B z = g for the residual g of the normal equations. For least squares z corrects x, and
 * y is b - B x. For the shortest solution B z corrects it, and y is its negative. */
void gbi_normal_solve(const gbi_normal *normal, gb_trans trans, const Scalar *b, Scalar *x, Scalar *work)
{
    int m = normal->m, n = normal->n;
    const int *start = normal->start, *index = normal->index, *place = normal->factors.place;
    Scalar *y = work, *z = y + m, *sum = z + n;
    for (int i = 0; i < m; i++)
        y[i] = trans == GB_TRANS ? 0.0 : b[i];
    for (int j = 0; j < n; j++)
        sum[j] = 0.0;
    for (int step = 0; step < MOST_NORMAL_SOLVES; step++) {
        for (int j = 0; j < n; j++) {
            Scalar g = trans == GB_TRANS ? b[j] : 0.0;
            for (int k = start[j]; k < start[j + 1]; k++)
                g += normal->value[k] * y[index[k]];
            z[place[j]] = g * normal->scale[j];
        }
        gbi_cholesky_solve(&normal->factors, z);
        gbi_subtract_multiple(n, -1.0, z, sum);
        for (int j = 0; j < n; j++) {
            Scalar change = z[place[j]] * normal->scale[j];
            for (int k = start[j]; k < start[j + 1]; k++)
                y[index[k]] -= change * normal->value[k];
        }
        if (gbi_largest(n, z) <= CONVERGED * gbi_largest(n, sum))
            break;
    }
    for (int k = 0; k < (trans == GB_TRANS ? m : n); k++)
        x[k] = trans == GB_TRANS ? -y[k] : sum[place[k]] * normal->scale[k];
}

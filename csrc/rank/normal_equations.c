#include "normal_equations.h"

#include "../base/kernels.h"
#include "cholesky.h"
#include "tuning.h"

struct gbi_normal {
    Memory memory;
    Progress progress;
    int m, n;
    const int *start, *index;
    const double *value;
    double *scale; /* brings each column of B to length 1; 0 if it is too short for that */
    Span *span;    /* the columns of the scaled B'B, without its diagonal */
    Pool gram;
    Cholesky factors;
    double eigenvalue; /* their least */
    Arena arena;
};

/* B by rows, and scratch for its product. */
typedef struct {
    int m, n, nonzeros;
    int *start, *index, *mark;
    double *value, *sum;
    Arena arena;
} Rows;

static void lay_out(Arena *arena, void *owner)
{
    gbi_normal *b = owner;
    CARVE(arena, b->scale, b->n);
    CARVE(arena, b->span, b->n);
}

static void lay_out_rows(Arena *arena, void *owner)
{
    Rows *rows = owner;
    CARVE(arena, rows->start, rows->m + 2);
    CARVE(arena, rows->index, rows->nonzeros);
    CARVE(arena, rows->value, rows->nonzeros);
    CARVE(arena, rows->mark, rows->n);
    CARVE(arena, rows->sum, rows->n);
}

gb_status gbi_normal_prepare(int m, int n, int entries, const int *start, const int *index, double *value,
                             int *exponent)
{
    bool sound = start[0] == 0 && start[n] == entries && gbi_all_finite(entries, value);
    for (int j = 0; j < n; j++)
        sound &= start[j] <= start[j + 1];
    for (int j = 0; j < n && sound; j++)
        for (int k = start[j], last = -1; k < start[j + 1]; last = index[k++])
            sound &= last < index[k] && index[k] < m;
    if (!sound)
        return GB_INVALID;
    frexp(gbi_largest(entries, value), exponent);
    /* In two factors, since one may be out of range. */
    double first = ldexp(1.0, -*exponent / 2), second = ldexp(1.0, *exponent / 2 - *exponent);
    for (int k = 0; k < entries; k++)
        value[k] = value[k] * first * second;
    return GB_OK;
}

void gbi_normal_transpose(int m, int n, const int *start, const int *index, const double *value,
                          int *row_start, int *row_index, double *row_value)
{
    memset(row_start, 0, ((size_t)m + 2) * sizeof *row_start);
    for (int k = 0; k < start[n]; k++)
        row_start[index[k] + 2]++;
    for (int i = 1; i <= m; i++)
        row_start[i + 1] += row_start[i];
    for (int j = 0; j < n; j++) {
        for (int k = start[j]; k < start[j + 1]; k++) {
            int place = row_start[index[k] + 1]++;
            row_index[place] = j;
            row_value[place] = value[k];
        }
    }
}

static void choose_scales(gbi_normal *b)
{
    for (int j = 0; j < b->n; j++) {
        const double *column = b->value + b->start[j];
        double square = gbi_dot(b->start[j + 1] - b->start[j], column, column);
        b->scale[j] = square < sqrt(DBL_MIN) ? 0.0 : 1.0 / sqrt(square);
    }
}

static gb_status multiply(gbi_normal *b, Rows *rows)
{
    Pool *pool = &b->gram;
    double limit = smaller(GRAM_FILL * (double)rows->nonzeros + SMALL_GRAM, GB_MAX_NONZEROS / 2);
    TRY(gbi_arena_lay_out(&b->memory, &b->arena, lay_out, b));
    TRY(gbi_arena_lay_out(&b->memory, &rows->arena, lay_out_rows, rows));
    choose_scales(b);
    gbi_normal_transpose(b->m, b->n, b->start, b->index, b->value, rows->start, rows->index, rows->value);
    for (int j = 0; j < b->n; j++)
        rows->mark[j] = -1, rows->sum[j] = 0.0;
    for (int i = 0; i < b->m; i++) {
        double len = rows->start[i + 1] - rows->start[i];
        if (len * (len - 1) > limit)
            return GB_TOO_LARGE;
    }
    for (int j = 0; j < b->n; j++) {
        TRY(pool_reserve(&b->memory, pool, POOL_VALUES, b->n));
        int *index = pool->index + pool->size, len = 0;
        double cost = 0.0;
        rows->mark[j] = j;
        for (int k = b->start[j]; k < b->start[j + 1]; k++) {
            double factor = b->value[k] * b->scale[j];
            int first = rows->start[b->index[k]], end = rows->start[b->index[k] + 1];
            for (int e = first; e < end; e++) {
                int i = index[len] = rows->index[e];
                len += rows->mark[i] != j;
                rows->mark[i] = j;
                rows->sum[i] += factor * rows->value[e];
            }
            cost += 4.0 * (end - first);
        }
        for (int k = 0; k < len; k++) {
            pool->value[pool->size + k] = rows->sum[index[k]] * b->scale[index[k]];
            rows->sum[index[k]] = 0.0;
        }
        rows->sum[j] = 0.0;
        b->span[j] = (Span){pool->size, len};
        if ((pool->size += len) > limit)
            return GB_TOO_LARGE;
        TRY(advance(&b->progress, cost));
    }
    return GB_OK;
}

static Columns gram_of(const gbi_normal *b)
{
    return (Columns){b->n, b->gram.size, b->span, b->gram.index, b->gram.value, NULL};
}

gb_status gbi_normal_analyze(gbi_normal **normal, int m, int n, const int *start, const int *index,
                             const double *value, double most_flops, const gb_options *options)
{
    Memory memory = {.allocator = options->allocator};
    gbi_normal *b = *normal = gbi_reallocate(&memory, NULL, 1, sizeof *b);
    if (!b)
        return GB_NO_MEMORY;
    Progress progress = {.interrupt = options->interrupt, .context = options->interrupt_context};
    *b = (gbi_normal){memory, progress, m, n, start, index, .value = value};
    Rows rows = {m, n, .nonzeros = start[n]};
    gb_status status = multiply(b, &rows);
    gbi_arena_release(&b->memory, &rows.arena);
    Columns g = gram_of(b);
    if (status == GB_OK)
        status = gbi_cholesky_analyze(&b->memory, &b->progress, &b->factors, &g, most_flops);
    if (status != GB_OK) {
        gbi_normal_free(b);
        *normal = NULL;
    }
    return status;
}

/* y += a B(:,j) */
static void add_column(const gbi_normal *b, int j, double a, double *y)
{
    for (int k = b->start[j]; k < b->start[j + 1]; k++)
        y[b->index[k]] += a * b->value[k];
}

/* A step of refinement. Solves B'B z = B'y + c, where c may be NULL, and takes B z off y. z is scaled, and in
 * the order of the factors. work has n entries. */
static void correct(const gbi_normal *b, const double *c, double *y, double *z, double *work)
{
    const int *place = b->factors.place;
    for (int j = 0; j < b->n; j++) {
        double sum = c ? c[j] : 0.0;
        for (int k = b->start[j]; k < b->start[j + 1]; k++)
            sum += b->value[k] * y[b->index[k]];
        z[place[j]] = sum * b->scale[j];
    }
    gbi_cholesky_solve(&b->factors, z, work);
    for (int j = 0; j < b->n; j++)
        add_column(b, j, -z[place[j]] * b->scale[j], y);
}

/* GB_SINGULAR unless refinement for B x = 0 takes the least eigenvector quickly to zero. A null vector would
 * stay. */
static gb_status try_refinement(gbi_normal *b)
{
    int n = b->n;
    double *x = b->factors.trial, *y = gbi_reallocate(&b->memory, NULL, (size_t)b->m + (size_t)n, sizeof *y);
    if (!y)
        return GB_NO_MEMORY;
    bool shrinks = true;
    for (int step = 0; step < POWER_STEPS && shrinks; step++) {
        double before = gbi_largest(n, x), *z = y + b->m;
        memset(y, 0, (size_t)b->m * sizeof *y);
        for (int j = 0; j < n; j++)
            add_column(b, j, x[b->factors.place[j]] * b->scale[j], y);
        correct(b, NULL, y, z, x + n);
        gbi_subtract_multiple(n, 1.0, z, x);
        shrinks = gbi_largest(n, x) <= SLOWEST_REFINEMENT * before;
    }
    gbi_release(&b->memory, y);
    return shrinks ? GB_OK : GB_SINGULAR;
}

gb_status gbi_normal_factorize(gbi_normal *b, unsigned char *used, int may_skip, int *rank)
{
    int most_terms = 0, allowed = 0;
    for (int j = 0; j < b->n; j++) {
        allowed += used[j];
        used[j] &= b->scale[j] > 0.0;
        most_terms = max_int(b->start[j + 1] - b->start[j], most_terms);
    }
    double least_pivot = may_skip ? larger(SAFE_EIGENVALUE, DBL_EPSILON * most_terms) : LEAST_EIGENVALUE;
    Columns g = gram_of(b);
    TRY(gbi_cholesky_factorize(&b->progress, &b->factors, &g, least_pivot, used));
    *rank = 0;
    for (int j = 0; j < b->n; j++)
        *rank += used[j];
    b->eigenvalue = gbi_cholesky_least_eigenvalue(&b->factors);
    if (!(b->eigenvalue >= LEAST_EIGENVALUE) || (*rank < allowed && !may_skip))
        return GB_SINGULAR;
    return b->eigenvalue >= larger(SAFE_EIGENVALUE, SAFE_PER_TERM * most_terms) ? GB_OK : try_refinement(b);
}

static bool gives_null_vector(const gbi_normal *b, const unsigned char *used, int j)
{
    return !used[j] && b->start[j + 1] > b->start[j];
}

int gbi_normal_nullity(const gbi_normal *b, const unsigned char *used, double tol)
{
    int nullity = 0, entries = b->start[b->n];
    double largest_scale = 0.0;
    for (int j = 0; j < b->n; j++) {
        nullity += gives_null_vector(b, used, j);
        largest_scale = larger(b->scale[j] * used[j], largest_scale);
    }
    double condition = largest_scale * sqrt(gbi_dot(entries, b->value, b->value) / b->eigenvalue);
    double each = NULL_VECTOR_SOLVES * (entries + b->factors.value_count) + (double)nullity * b->n;
    double by_rook = ROOK_ENTRIES * entries + ROOK_OVERHEAD + b->factors.flops / FLOPS_PER_ENTRY;
    return PROOF_MARGIN * tol * condition < 1.0 && nullity * each <= by_rook ? nullity : -1;
}

/* Makes column `count` of Q orthonormal to those before it, by Gram-Schmidt's method done twice. */
static void orthonormalize(int n, int count, double *Q)
{
    double *q = Q + (size_t)count * (size_t)n;
    for (int pass = 0; pass < 2; pass++)
        for (const double *earlier = Q; earlier < q; earlier += n)
            gbi_subtract_multiple(n, gbi_dot(n, earlier, q), earlier, q);
    double length = sqrt(gbi_dot(n, q, q));
    for (int j = 0; j < n; j++)
        q[j] /= length;
}

gb_status gbi_normal_null_space(gbi_normal *b, const unsigned char *used, double tol, double *Q, double *work)
{
    int m = b->m, n = b->n;
    double *y = work, squares = 0.0,
           longest = 0.0; /* of B Q; of the columns, which bounds the norm from below */
    for (int j = 0; j < n; j++)
        longest = larger(b->scale[j] > 0.0 ? 1.0 / b->scale[j] : 0.0, longest);
    for (int j = 0, count = 0; j < n; j++) {
        if (!gives_null_vector(b, used, j))
            continue;
        double *q = Q + (size_t)count * (size_t)n;
        memset(y, 0, (size_t)m * sizeof *y);
        add_column(b, j, -1.0, y);
        gbi_normal_solve(b, GB_NOTRANS, y, q, y + m);
        q[j] = 1.0;
        if (gbi_largest(n, q) > LARGEST_NULL_ENTRY)
            return GB_SINGULAR;
        orthonormalize(n, count++, Q);
        memset(y, 0, (size_t)m * sizeof *y);
        for (int i = 0; i < n; i++)
            add_column(b, i, q[i], y);
        if (!(sqrt(squares += gbi_dot(m, y, y)) <= tol * longest))
            return GB_SINGULAR;
        TRY(advance(&b->progress, 10.0 * (b->start[n] + b->factors.value_count)));
    }
    return GB_OK;
}

void gbi_normal_free(gbi_normal *normal)
{
    Memory memory = normal->memory;
    gbi_cholesky_release(&memory, &normal->factors);
    gbi_pool_release(&memory, &normal->gram);
    gbi_arena_release(&memory, &normal->arena);
    gbi_release(&memory, normal);
}

/* For least squares z corrects x, and y is b - B x. For the shortest solution y is the negative of x. */
void gbi_normal_solve(const gbi_normal *normal, gb_trans trans, const double *b, double *x, double *work)
{
    int m = normal->m, n = normal->n;
    const int *place = normal->factors.place;
    double *y = work, *z = y + m, *sum = z + n;
    for (int i = 0; i < m; i++)
        y[i] = trans == GB_TRANS ? 0.0 : b[i];
    for (int j = 0; j < n; j++)
        sum[j] = 0.0;
    double last = INFINITY;
    for (int step = 0; step < MOST_NORMAL_SOLVES; step++) {
        correct(normal, trans == GB_TRANS ? b : NULL, y, z, sum + n);
        gbi_subtract_multiple(n, -1.0, z, sum);
        double size = gbi_largest(n, z);
        if (size <= CONVERGED * gbi_largest(n, sum) || (step > 1 && size > last / 2))
            break;
        last = size;
    }
    for (int k = 0; k < (trans == GB_TRANS ? m : n); k++)
        x[k] = trans == GB_TRANS ? -y[k] : sum[place[k]] * normal->scale[k];
}

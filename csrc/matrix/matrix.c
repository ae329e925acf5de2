#include "matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "../base/compiler.h"
#include "../base/kernels.h"

static void lay_out(Arena *arena, void *owner)
{
    Matrix *matrix = owner;
    CARVE(arena, matrix->span, matrix->capacity);
    CARVE(arena, matrix->place, matrix->capacity);
    CARVE(arena, matrix->journal, matrix->capacity);
    CARVE(arena, matrix->rows.first, matrix->capacity);
}

/* Room for a matrix, and for some appended lines and replaced columns. */
static gb_status reserve(Memory *memory, Matrix *matrix, int n, int nonzeros)
{
    matrix->capacity = n + n / 8 + 16;
    TRY(gbi_arena_lay_out(memory, &matrix->arena, lay_out, matrix));
    memset(matrix->place, 0, (size_t)matrix->capacity * sizeof(int));
    return pool_reserve(memory, &matrix->pool, POOL_SOURCES, nonzeros + nonzeros / 2LL + 64);
}

/* Sums the duplicates among the entries from start on, and drops the zeros. */
static gb_status merge_duplicates(Matrix *matrix, Pool *pool, int start, const char **error)
{
    int end = start;
    for (int k = start; k < pool->size; k++) {
        int i = pool->index[k], place = matrix->place[i];
        if (place >= start && place < end && pool->index[place] == i) {
            pool->value[place] += pool->value[k];
        } else {
            pool->index[end] = i;
            pool->value[end] = pool->value[k];
            matrix->place[i] = end++;
        }
    }
    pool->size = start;
    for (int k = start; k < end; k++) {
        double size = size_of(pool->value[k]);
        if (!(size <= DBL_MAX))
            return refuse(error, GB_INVALID, "a value is NaN or infinite");
        if (size == 0.0)
            continue;
        matrix->now.smallest = smaller(size, matrix->now.smallest);
        matrix->now.largest = larger(size, matrix->now.largest);
        pool->index[pool->size] = pool->index[k];
        pool->value[pool->size++] = pool->value[k];
    }
    return GB_OK;
}

gb_status gbi_matrix_clean(Memory *memory, Matrix *matrix, Sparse v, Pool *pool, const char **error)
{
    if (v.len < 0 || (v.len > 0 && (!v.index || !v.value)))
        return refuse(error, GB_INVALID, "a vector has a negative length or a NULL array");
    if (v.len > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    TRY(pool_reserve(memory, pool, POOL_SOURCES, v.len));
    int start = pool->size;
    for (int k = 0; k < v.len; k++) {
        if ((unsigned)v.index[k] >= (unsigned)matrix->now.n)
            return refuse(error, GB_INVALID, "an index is out of range");
        pool->index[start + k] = v.index[k];
        pool->value[start + k] = v.value[k];
    }
    pool->size += v.len;
    return merge_duplicates(matrix, pool, start, error);
}

static gb_status check_arrays(int n, const int *start, const int *index, const Scalar *value,
                              const char **error)
{
    if (n < 0)
        return refuse(error, GB_INVALID, "the order is negative");
    if (n > GB_MAX_ORDER)
        return GB_TOO_LARGE;
    if (n == 0)
        return GB_OK;
    if (!start)
        return refuse(error, GB_INVALID, "start is NULL");
    int falls = start[0] < 0;
    for (int j = 0; j < n; j++)
        falls |= start[j + 1] < start[j];
    if (falls)
        return refuse(error, GB_INVALID, "start is negative or decreases");
    if (start[n] - start[0] > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    return start[n] > start[0] && (!index || !value) ? refuse(error, GB_INVALID, "index or value is NULL")
                                                     : GB_OK;
}

static void drop_zeros(Matrix *matrix)
{
    const Pool pool = matrix->pool;
    int end = 0;
    for (int j = 0; j < matrix->now.n; j++) {
        Span old = matrix->span[j];
        int start = end;
        for (int k = old.start; k < old.start + old.len; k++) {
            pool.index[end] = pool.index[k];
            pool.value[end] = pool.value[k];
            pool.source[end] = j + 1;
            end += pool.value[k] != 0.0;
        }
        matrix->span[j] = (Span){start, end - start};
    }
    matrix->pool.size = end;
}

/* seen_by is all zero. */
static bool has_duplicates(int count, const int *index, const int *source, int *seen_by)
{
    int twice = 0;
    for (int k = 0; k < count; k++) {
        twice |= seen_by[index[k]] == source[k];
        seen_by[index[k]] = source[k];
    }
    return twice;
}

/* Takes the arrays if they are valid and have no duplicates, which passes without a branch for each column
 * can tell. Otherwise returns false. */
static bool load_clean(Matrix *matrix, const int *start, const int *index, const Scalar *value)
{
    int n = matrix->now.n, first = start[0], count = start[n] - first, outside = 0;
    if (count <= 0)
        return false;
    index += first;
    value += first;
    for (int k = 0; k < count; k++)
        outside |= (unsigned)index[k] >= (unsigned)n;
    Range range = gbi_range(count, value);
    if (outside || range.largest == INFINITY)
        return false;
    int *source = memset(matrix->pool.source, 0, (size_t)count * sizeof *source);
    for (int j = 0; j < n; j++) {
        matrix->span[j] = (Span){start[j] - first, start[j + 1] - start[j]};
        source[start[j] - first] = j + 1;
    }
    int falls = 0;
    for (int k = 1; k < count; k++)
        falls |= (index[k] <= index[k - 1]) & (source[k] == 0);
    for (int k = 0, column = 0; k < count; k++)
        source[k] = column = max_int(column, source[k]);
    if (falls && has_duplicates(count, index, source, matrix->place))
        return false;
    memcpy(matrix->pool.index, index, (size_t)count * sizeof *index);
    memcpy(matrix->pool.value, value, (size_t)count * sizeof *value);
    matrix->pool.size = count;
    if (range.has_zero)
        drop_zeros(matrix);
    matrix->now = (Extent){n, matrix->pool.size, 0, range.smallest, range.largest, 0};
    return true;
}

gb_status gbi_matrix_load(Memory *memory, Matrix *matrix, int n, const int *start, const int *index,
                          const Scalar *value, const char **error)
{
    TRY(check_arrays(n, start, index, value, error));
    TRY(reserve(memory, matrix, n, n > 0 ? start[n] - start[0] : 0));
    matrix->now = (Extent){.n = n, .smallest = INFINITY};
    if (n == 0 || load_clean(matrix, start, index, value))
        return GB_OK;
    for (int j = 0; j < n; j++) {
        int len = start[j + 1] - start[j], first = matrix->pool.size;
        if (len > 0)
            TRY(gbi_matrix_clean(memory, matrix, (Sparse){len, index + start[j], value + start[j]},
                                 &matrix->pool, error));
        matrix->span[j] = (Span){first, matrix->pool.size - first};
        set_sources(matrix, matrix->span[j], j + 1);
    }
    matrix->now.nonzeros = matrix->pool.size;
    return GB_OK;
}

int gbi_matrix_longest(Matrix *matrix)
{
    if (matrix->now.longest > 0)
        return matrix->now.longest;
    const Pool pool = matrix->pool;
    int *count = memset(matrix->place, 0, (size_t)matrix->now.n * sizeof *count), longest = 0;
    for (int k = 0; k < pool.size; k++)
        if (pool.source[k] > 0)
            count[pool.index[k]]++;
    for (int j = 0; j < matrix->now.n; j++)
        longest = max_int(max_int(count[j], matrix->span[j].len), longest);
    return matrix->now.longest = longest;
}

bool gbi_matrix_can_hold(const Matrix *matrix, int n, int entries)
{
    return n <= matrix->capacity && entries < matrix->pool.capacity;
}

void gbi_matrix_refill(Matrix *matrix, Compressed a, const int *source, unsigned pattern, Range range)
{
    int first = a.start[0], count = a.start[a.n] - first;
    const Pool pool = matrix->pool;
    if (matrix->pattern != pattern) {
        for (int j = 0; j < a.n; j++)
            matrix->span[j] = (Span){a.start[j] - first, a.start[j + 1] - a.start[j]};
        memcpy(pool.index, a.index + first, (size_t)count * sizeof *pool.index);
        memcpy(pool.source, source, (size_t)count * sizeof *source);
    }
    memcpy(pool.value, a.value + first, (size_t)count * sizeof *pool.value);
    matrix->now.n = a.n;
    matrix->pool.size = count;
    if (range.has_zero)
        drop_zeros(matrix);
    int longest = matrix->pattern == pattern ? matrix->now.longest : 0;
    matrix->now = (Extent){a.n, matrix->pool.size, 0, range.smallest, range.largest, longest};
    matrix->pattern = range.has_zero ? 0 : pattern;
    matrix->rows.valid = false;
}

gb_status gbi_matrix_copy(Memory *memory, Matrix *copy, const Matrix *matrix)
{
    const Pool in = matrix->pool;
    TRY(reserve(memory, copy, matrix->now.n, matrix->now.nonzeros));
    const Pool out = copy->pool;
    double smallest = INFINITY, largest = 0.0;
    int end = 0;
    for (int j = 0; j < matrix->now.n; j++) {
        Span span = matrix->span[j];
        copy->span[j] = (Span){end, span.len};
        int k = span.start;
        for (; k < span.start + span.len; k++, end++) {
            out.index[end] = in.index[k];
            out.value[end] = in.value[k];
            out.source[end] = j + 1;
            smallest = smaller(size_of(in.value[k]), smallest);
            largest = larger(size_of(in.value[k]), largest);
        }
        for (int room = span.len / 4; room > 0 && k < in.size && in.index[k] == FREE_ENTRY; room--, k++)
            out.index[end] = FREE_ENTRY, out.value[end] = 0.0, out.source[end++] = 0;
    }
    copy->now = (Extent){matrix->now.n, matrix->now.nonzeros, copy->pool.size = end, smallest, largest, 0};
    return GB_OK;
}

void gbi_matrix_release(Memory *memory, Matrix *matrix)
{
    gbi_arena_release(memory, &matrix->arena);
    gbi_pool_release(memory, &matrix->pool);
    gbi_pool_release(memory, &matrix->rows.links);
}

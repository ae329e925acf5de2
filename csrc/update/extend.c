#include "extend.h"

#include <string.h>

/* An added column has room for FIRST_ROOM entries, and moves to twice the room whenever that is used. The
 * entry before it then holds its old start. */
enum { FIRST_ROOM = 4 };
/* The pools start with room for so many entries, or a short run would spend its time on growing them. */
enum { FIRST_ENTRIES = 256 };

static gb_status reserve_vector(Memory *memory, Triangle *triangle, long long len)
{
    len += triangle->added_rows.pool.capacity == 0 ? FIRST_ENTRIES : 0;
    TRY(pool_reserve(memory, &triangle->added_rows.pool, POOL_VALUES, len));
    return pool_reserve(memory, &triangle->added_columns.pool, POOL_VALUES,
                        2LL * triangle->added_rows.pool.size + (FIRST_ROOM + 1) * len);
}

gb_status gbi_lu_reserve_node(Memory *memory, Lu *lu, long long lower_len, long long upper_len)
{
    lu->layout = 0;
    if (!lu->retired)
        TRY(gbi_lu_prepare_updates(memory, lu));
    TRY(reserve_vector(memory, &lu->L, lower_len));
    return reserve_vector(memory, &lu->Ut, upper_len);
}

static bool is_full(Span span)
{
    return (span.len & ((span.len - 1) | (FIRST_ROOM - 1))) == 0;
}

static void add_to_column(Vectors *columns, int node, int target, Scalar value)
{
    Span span = columns->span[node];
    Pool *pool = &columns->pool;
    if (is_full(span)) {
        pool->index[pool->size++] = span.start;
        for (int e = 0; e < span.len; e++) {
            pool->index[pool->size + e] = pool->index[span.start + e];
            pool->value[pool->size + e] = pool->value[span.start + e];
        }
        span.start = pool->size;
        pool->size += max_int(FIRST_ROOM, 2 * span.len);
    }
    pool->index[span.start + span.len] = target;
    pool->value[span.start + span.len++] = value;
    columns->span[node] = span;
}

void gbi_triangle_add(Lu *lu, Triangle *triangle, Sparse v, Scalar factor, Scalar probe)
{
    Pool *pool = &triangle->added_rows.pool;
    int start = pool->size, end = start;
    for (int e = 0; e < v.len; e++) {
        int node = pool->index[end] = v.index[e];
        pool->value[end] = factor * v.value[e];
        end += !lu->retired[node];
    }
    pool->size = end;
    triangle->probe[lu->size] = probe;
    lu->triangular = false;
    lu->longest = max_int(max_int(end - start, lu->size - lu->base), lu->longest);
    triangle->added_rows.span[lu->size] = (Span){start, end - start};
    lu->upkeep += end - start; /* bounds the memory of vectors that no solve meets */
    for (int e = start; e < end; e++)
        add_to_column(&triangle->added_columns, pool->index[e], lu->size, pool->value[e]);
}

void gbi_triangle_remove(const Lu *lu, Triangle *triangle)
{
    Sparse row = vector_of(&triangle->added_rows, lu->size);
    Vectors *columns = &triangle->added_columns;
    for (int e = row.len - 1; e >= 0; e--) {
        Span *span = &columns->span[row.index[e]];
        span->len--;
        if (is_full(*span))
            span->start = columns->pool.index[columns->pool.size = span->start - 1];
    }
    triangle->added_rows.pool.size -= row.len;
}

void gbi_triangle_hand_over(const Lu *lu, Triangle *triangle, int node)
{
    Span span = triangle->added_rows.span[node];
    triangle->added_rows.span[lu->size] = span.len > 0 ? span : (Span){0, 0};
    triangle->added_rows.span[node].len = 0;
    triangle->probe[lu->size] = triangle->probe[node];
    for (int e = span.start; e < span.start + span.len; e++) {
        Span column = triangle->added_columns.span[triangle->added_rows.pool.index[e]];
        int *target = triangle->added_columns.pool.index + column.start + column.len - 1;
        while (*target != node)
            target--;
        *target = lu->size;
    }
}

/* A stream runs through the entries whatever the span says, so they become zeros. */
static void erase(Packed *packed, int node)
{
    Vectors *vectors = &packed->vectors;
    gbi_slices_erase(&packed->slices, node);
    Span *span = &vectors->span[node];
    memset(vectors->pool.value + span->start, 0, (size_t)span->len * sizeof(Scalar));
    span->len = 0;
}

void gbi_lu_retire(Lu *lu, int node)
{
    Triangle *upper = &lu->Ut;
    if (node < lu->base) {
        erase(&upper->columns, node);
        erase(&upper->rows, node);
    }
    if (node < lu->base && node >= block_start(lu)) {
        const DenseBlock *block = &lu->block;
        int k = node - block_start(lu);
        memset(block->entry + k * block->ld, 0, (size_t)k * sizeof(Scalar));
        for (int j = k + 1; j < block->order; j++)
            block->entry[j * block->ld + k] = 0.0;
    }
    upper->added_rows.span[node].len = upper->added_columns.span[node].len = 0;
    lu->columns.owner[node] = -1;
    upper->probe[node] = 0.0;
    lu->retired[node] = true;
    lu->retired_list[lu->retired_count++] = node;
}

#include "extend.h"

#include <string.h>

/* The pools start with room for so many entries, or a short run would spend its time on growing them. */
enum { FIRST_ENTRIES = 256 };

static gb_status reserve_vector(Memory *memory, Triangle *triangle, long long len)
{
    len += triangle->added_rows.pool.capacity == 0 ? FIRST_ENTRIES : 0;
    TRY(pool_reserve(memory, &triangle->added_rows.pool, POOL_SOURCES, len));
    return pool_reserve(memory, &triangle->added_columns.links, POOL_PATTERN, len);
}

gb_status gbi_lu_reserve_node(Memory *memory, Lu *lu, long long lower_len, long long upper_len)
{
    lu->layout = 0;
    if (!lu->retired)
        TRY(gbi_lu_prepare_updates(memory, lu));
    TRY(reserve_vector(memory, &lu->L, lower_len));
    return reserve_vector(memory, &lu->Ut, upper_len);
}

void gbi_triangle_add(Lu *lu, Triangle *triangle, Sparse v, Scalar factor, Scalar probe)
{
    const Pool pool = triangle->added_rows.pool;
    const Chains columns = triangle->added_columns;
    const bool *retired = lu->retired;
    int start = pool.size, end = start, row = lu->size;
    for (int e = 0; e < v.len; e++) {
        int node = v.index[e];
        if (retired[node])
            continue;
        Span column = columns.span[node];
        pool.index[end] = node, pool.source[end] = row, pool.value[end] = factor * v.value[e];
        columns.links.index[end] = column.start;
        columns.span[node] = (Span){end++, column.len + 1};
    }
    triangle->added_rows.pool.size = triangle->added_columns.links.size = end;
    triangle->added_rows.span[row] = (Span){start, end - start};
    triangle->probe[row] = probe;
    lu->triangular = false;
    lu->longest = max_int(max_int(end - start, row - lu->base), lu->longest);
    lu->upkeep += end - start; /* bounds the memory of vectors that no solve meets */
}

void gbi_triangle_remove(const Lu *lu, Triangle *triangle)
{
    Pool *pool = &triangle->added_rows.pool;
    Chains *columns = &triangle->added_columns;
    for (int left = triangle->added_rows.span[lu->size].len; left > 0; left--) {
        Span *column = &columns->span[pool->index[--pool->size]];
        *column = (Span){columns->links.index[pool->size], column->len - 1};
    }
    columns->links.size = pool->size;
}

void gbi_triangle_hand_over(const Lu *lu, Triangle *triangle, int node)
{
    Span span = triangle->added_rows.span[node];
    triangle->added_rows.span[lu->size] = span.len > 0 ? span : (Span){0, 0};
    triangle->added_rows.span[node].len = 0;
    triangle->probe[lu->size] = triangle->probe[node];
    for (int e = span.start; e < span.start + span.len; e++)
        triangle->added_rows.pool.source[e] = lu->size;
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

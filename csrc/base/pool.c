#include "pool.h"

#include <limits.h>
#include <string.h>

/* A pool also holds slack and abandoned vectors, so it may pass GB_MAX_NONZEROS as far as int allows. */
enum { POOL_LIMIT = INT_MAX - 1 };

gb_status gbi_pool_grow(Memory *memory, Pool *pool, PoolKind kind, long long extra)
{
    long long needed = pool->size + extra + 1, generous = 2LL * pool->capacity;
    if (needed > POOL_LIMIT)
        return GB_TOO_LARGE;
    size_t capacity = (size_t)(needed > generous ? needed : generous < POOL_LIMIT ? generous : POOL_LIMIT);
    size_t old = (size_t)pool->capacity, used = (size_t)pool->size * sizeof(int);
    size_t value_size = kind == POOL_PATTERN ? 0 : sizeof(Scalar);
    size_t source_size = kind == POOL_SOURCES ? sizeof(int) : 0;
    char *block = gbi_reallocate(memory, pool->block, capacity, value_size + sizeof(int) + source_size);
    if (!block)
        return GB_NO_MEMORY;
    pool->block = block;
    pool->capacity = (int)capacity;
    pool->value = value_size ? (Scalar *)block : NULL;
    pool->index = (int *)(block + capacity * value_size);
    if (source_size) {
        pool->source = pool->index + capacity;
        memmove(pool->source, block + old * (value_size + sizeof(int)), used);
    }
    memmove(pool->index, block + old * value_size, used);
    return GB_OK;
}

gb_status gbi_pool_copy(Memory *memory, Pool *copy, PoolKind kind, const Pool *pool)
{
    *copy = (Pool){0};
    if (!pool->block)
        return GB_OK;
    TRY(gbi_pool_grow(memory, copy, kind, pool->size));
    size_t size = (size_t)(copy->size = pool->size);
    memcpy(copy->index, pool->index, size * sizeof(int));
    if (kind != POOL_PATTERN)
        memcpy(copy->value, pool->value, size * sizeof(Scalar));
    if (kind == POOL_SOURCES)
        memcpy(copy->source, pool->source, size * sizeof(int));
    return GB_OK;
}

void gbi_pool_release(Memory *memory, Pool *pool)
{
    gbi_release(memory, pool->block);
    *pool = (Pool){0};
}

/* Entries of sparse vectors, in arrays that grow together. */
#ifndef GBI_POOL_H
#define GBI_POOL_H

#include "memory.h"

/* The first size entries are in use. */
typedef struct {
    int size, capacity;
    Scalar *value;
    int *index;
    int *source; /* the vector that each entry belongs to; only with POOL_SOURCES */
    void *block;
} Pool;

typedef enum { POOL_PATTERN, POOL_VALUES, POOL_SOURCES } PoolKind;

gb_status gbi_pool_grow(Memory *memory, Pool *pool, PoolKind kind, long long extra);
gb_status gbi_pool_copy(Memory *memory, Pool *copy, PoolKind kind, const Pool *pool);
void gbi_pool_release(Memory *memory, Pool *pool);

/* Makes room for extra more entries and one to spare, which branch-free loops may overwrite. */
static inline gb_status pool_reserve(Memory *memory, Pool *pool, PoolKind kind, long long extra)
{
    return pool->size + extra < pool->capacity ? GB_OK : gbi_pool_grow(memory, pool, kind, extra);
}

static inline void pool_push(Pool *pool, int source, int index, Scalar value)
{
    pool->source[pool->size] = source;
    pool->index[pool->size] = index;
    pool->value[pool->size++] = value;
}

/* Exchanges the indices and the values of two entries. */
static inline void pool_swap(const Pool *pool, int a, int b)
{
    int index = pool->index[a];
    Scalar value = pool->value[a];
    pool->index[a] = pool->index[b], pool->value[a] = pool->value[b];
    pool->index[b] = index, pool->value[b] = value;
}

#endif

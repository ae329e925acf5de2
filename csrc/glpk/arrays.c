#include "arrays.h"

#include <limits.h>
#include <stdlib.h>

#if DROP_IN

/* A program may use the drop-in's routines without GLPK. It then has the C library's allocator. */
#if defined(__GNUC__) && defined(__ELF__)
__attribute__((weak)) void *glp_alloc(int n, int size);
__attribute__((weak)) void glp_free(void *ptr);
#define HAS_GLPK (glp_alloc != NULL)
#else
void *glp_alloc(int n, int size);
void glp_free(void *ptr);
#define HAS_GLPK 1
#endif

/* Precedes each block. */
typedef union {
    size_t bytes;
    max_align_t alignment;
} Header;

/* GLPK counts items and their size in int. It does not return if memory is short, but calls its error hook.
 */
static Header *allocate(size_t bytes)
{
    size_t unit = bytes / INT_MAX + 1;
    if (!HAS_GLPK || unit > INT_MAX)
        return HAS_GLPK ? NULL : malloc(bytes);
    return glp_alloc((int)((bytes + unit - 1) / unit), (int)unit);
}

/* A block that glp_realloc fails to grow is lost to glp_free_env, so this one copies. */
void *gbi_heap_resize(void *block, size_t bytes)
{
    size_t held = block ? ((Header *)block - 1)->bytes : 0;
    if (block && bytes <= held && bytes >= held / 2)
        return block;
    Header *header = bytes <= SIZE_MAX / 2 ? allocate(sizeof *header + bytes) : NULL;
    if (!header)
        return NULL;
    header->bytes = bytes;
    if (block)
        memcpy(header + 1, block, bytes < held ? bytes : held);
    gbi_heap_free(block);
    return header + 1;
}

void gbi_heap_free(void *block)
{
    if (block)
        (HAS_GLPK ? glp_free : free)((Header *)block - 1);
}

#else

void *gbi_heap_resize(void *block, size_t bytes)
{
    return realloc(block, bytes);
}

void gbi_heap_free(void *block)
{
    free(block);
}

#endif

/* Allocation through the user's allocator, with overflow checks and a count of the bytes held. */
#ifndef GBI_MEMORY_H
#define GBI_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#include "glpkbasis.h"
#include "scalar.h"

/* All zero: the C library's allocator, nothing held. */
typedef struct {
    gb_allocator allocator;
    size_t bytes;
} Memory;

/* Returns a status other than GB_OK to the caller. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        gb_status tried = (call);                                                                            \
        if (tried != GB_OK)                                                                                  \
            return tried;                                                                                    \
    } while (0)

/* As realloc for count items of the given size. On failure returns NULL and keeps block. */
void *gbi_reallocate(Memory *memory, void *block, size_t count, size_t size);
void gbi_release(Memory *memory, void *block);

/* Announces that blocks of about so many bytes in all will soon be allocated, and freed again. */
gb_status gbi_expect(const Memory *memory, size_t bytes);

/* One allocation cut into arrays. A layout function calls CARVE for each of them; it is run once to
 * measure and once to set the pointers. */
typedef struct {
    char *base;
    uint_least64_t used;
    size_t size;
} Arena;

typedef void Layout(Arena *arena, void *owner);

#define CARVE(arena, array, count) ((array) = carve(arena, (uint_least64_t)(count) * sizeof *(array)))

static inline void *carve(Arena *arena, uint_least64_t bytes)
{
    uint_least64_t start = arena->used;
    arena->used += (bytes + 31) / 32 * 32;
    return arena->used <= arena->size && arena->base ? arena->base + start : NULL;
}

/* Lays the arrays out, in the old block if it is large enough. Contents are not kept. */
gb_status gbi_arena_lay_out(Memory *memory, Arena *arena, Layout *layout, void *owner);
void gbi_arena_release(Memory *memory, Arena *arena);

#endif

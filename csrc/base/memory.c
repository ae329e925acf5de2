#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* for madvise */
#endif
#include "memory.h"

#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

/* On a large matrix, faulting in small pages costs as much as factorizing a simplex basis. */
static void ask_for_large_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t page = 4096, worthwhile = (size_t)4 << 20;
    if (bytes >= worthwhile)
        madvise((void *)((uintptr_t)block / page * page), bytes + (uintptr_t)block % page, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

/* Precedes each block. */
typedef union {
    size_t bytes;
    max_align_t alignment;
} Header;

void *gbi_reallocate(Memory *memory, void *block, size_t count, size_t size)
{
    if (count > (SIZE_MAX / 2) / size)
        return NULL;
    size_t bytes = sizeof(Header) + count * size;
    Header *header = block ? (Header *)block - 1 : NULL;
    size_t old_bytes = header ? header->bytes : 0;
    const gb_allocator *own = &memory->allocator;
    header = own->reallocate ? own->reallocate(own->context, header, bytes) : realloc(header, bytes);
    if (!header)
        return NULL;
    if (!own->reallocate)
        ask_for_large_pages(header, bytes);
    header->bytes = bytes;
    memory->bytes += bytes - old_bytes;
    return header + 1;
}

void gbi_release(Memory *memory, void *block)
{
    if (!block)
        return;
    Header *header = (Header *)block - 1;
    memory->bytes -= header->bytes;
    if (memory->allocator.release)
        memory->allocator.release(memory->allocator.context, header);
    else
        free(header);
}

/* glibc hands free memory back to the system once it is twice the largest block that it has seen freed, up to
 * 32 MB. A loop over matrices of such a size would then spend a quarter of its time on faulting the same
 * pages in again. */
gb_status gbi_expect(const Memory *memory, size_t bytes)
{
#ifdef __GLIBC__
    const size_t least = (size_t)1 << 17, most = (size_t)31 << 20;
    if (!memory->allocator.reallocate && bytes >= least && bytes < 2 * most) {
        void *volatile untouched = malloc(bytes < most ? bytes : most);
        if (!untouched)
            return GB_NO_MEMORY;
        free(untouched);
    }
#else
    (void)memory, (void)bytes;
#endif
    return GB_OK;
}

gb_status gbi_arena_lay_out(Memory *memory, Arena *arena, Layout *layout, void *owner)
{
    arena->used = 0;
    layout(arena, owner);
    if (arena->base && arena->used <= arena->size)
        return GB_OK;
    uint_least64_t needed = arena->used;
    gbi_arena_release(memory, arena);
    if (needed > SIZE_MAX / 2 || !(arena->base = gbi_reallocate(memory, NULL, (size_t)needed, 1)))
        return GB_NO_MEMORY;
    arena->size = (size_t)needed;
    layout(arena, owner);
    return GB_OK;
}

void gbi_arena_release(Memory *memory, Arena *arena)
{
    gbi_release(memory, arena->base);
    *arena = (Arena){0};
}

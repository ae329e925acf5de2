/* Records of any type, last in, first out. */
#ifndef GBI_STACK_H
#define GBI_STACK_H

#include <string.h>

#include "memory.h"

typedef struct {
    char *bytes;
    size_t size, capacity;
} Stack;

static inline gb_status stack_reserve(Memory *memory, Stack *stack, size_t extra)
{
    if (stack->size + extra <= stack->capacity)
        return GB_OK;
    size_t capacity = 2 * (stack->size + extra);
    char *bytes = gbi_reallocate(memory, stack->bytes, capacity, 1);
    if (!bytes)
        return GB_NO_MEMORY;
    *stack = (Stack){bytes, stack->size, capacity};
    return GB_OK;
}

/* There must be room. */
static inline void stack_push(Stack *stack, const void *record, size_t bytes)
{
    memcpy(stack->bytes + stack->size, record, bytes);
    stack->size += bytes;
}

static inline void stack_pop(Stack *stack, void *record, size_t bytes)
{
    memcpy(record, stack->bytes + (stack->size -= bytes), bytes);
}

#endif

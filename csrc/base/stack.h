/* Records of any type, last in, first out. */
#ifndef GBI_STACK_H
#define GBI_STACK_H

#include <string.h>

#include "memory.h"

typedef struct {
    char *bytes;
    size_t size, capacity;
} Stack;

/* To a capacity of at least its size. On failure it stays as it is. */
static inline gb_status stack_resize(Memory *memory, Stack *stack, size_t capacity)
{
    char *bytes = gbi_reallocate(memory, stack->bytes, capacity, 1);
    if (!bytes)
        return GB_NO_MEMORY;
    *stack = (Stack){bytes, stack->size, capacity};
    return GB_OK;
}

static inline gb_status stack_reserve(Memory *memory, Stack *stack, size_t extra)
{
    return stack->size + extra <= stack->capacity ? GB_OK
                                                  : stack_resize(memory, stack, 2 * (stack->size + extra));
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

/* The C library's allocator, wrapped by the linker so that it can be counted and made to fail. */
#ifndef HEAP_H
#define HEAP_H

#include <stdbool.h>
#include <stdlib.h>

/* Zeroed, never NULL, and of the exact size, so that AddressSanitizer sees any step beyond. */
#define NEW(type, count) ((type *)heap_zeroed((size_t)(count) * sizeof(type)))
#define CLONE(type, array, count) ((type *)heap_clone(array, (size_t)(count) * sizeof(type)))
void *heap_zeroed(size_t bytes);
void *heap_clone(const void *block, size_t bytes);

/* Blocks allocated and not yet freed. */
long heap_blocks(void);

/* Counts requests from zero. Request number `failing` fails, and if `lasting` all after it too. */
void heap_watch(long failing, bool lasting);
/* Whether a request has failed since then. */
bool heap_has_refused(void);
/* Ends the failures, and returns the number of requests since heap_watch. */
long heap_unwatch(void);

#endif

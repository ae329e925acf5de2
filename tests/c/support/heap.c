#include "heap.h"
#include "check.h"

#include <string.h>

void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t bytes);
void __real_free(void *block);

static long blocks, requests, failing_request = -1;
static bool failure_lasts;

static bool refuse(void)
{
    long request = requests++;
    return failing_request >= 0 && (failure_lasts ? request >= failing_request : request == failing_request);
}

static void *counted(void *block)
{
    blocks += block != NULL;
    return block;
}

void *__wrap_malloc(size_t bytes)
{
    return refuse() ? NULL : counted(__real_malloc(bytes));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return refuse() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t bytes)
{
    if (!block)
        return __wrap_malloc(bytes);
    CHECK(bytes > 0); /* C libraries differ on whether that frees the block */
    return refuse() ? NULL : __real_realloc(block, bytes);
}

void __wrap_free(void *block)
{
    blocks -= block != NULL;
    __real_free(block);
}

void *heap_zeroed(size_t bytes)
{
    void *block = counted(__real_calloc(bytes ? bytes : 1, 1));
    CHECK(block);
    return block;
}

void *heap_clone(const void *block, size_t bytes)
{
    return bytes ? memcpy(heap_zeroed(bytes), block, bytes) : heap_zeroed(0);
}

long heap_blocks(void)
{
    return blocks;
}

void heap_watch(long failing, bool lasting)
{
    requests = 0;
    failing_request = failing;
    failure_lasts = lasting;
}

bool heap_has_refused(void)
{
    return 0 <= failing_request && failing_request < requests;
}

long heap_unwatch(void)
{
    failing_request = -1;
    return requests;
}

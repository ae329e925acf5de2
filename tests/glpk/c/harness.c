/* Runs the case named on the command line, and fails it if a block of memory is left. Linked with
 * --wrap for malloc, calloc, realloc and free. */
#include "harness.h"

#include <glpk.h>
#include <stdio.h>

#define DECLARE_GLPK(name) extern __typeof__(name) _glp_##name;
ROUTINES(DECLARE_GLPK)

#define OUR_ROUTINE(name) gb_##name,
#define GLPK_ROUTINE(name) _glp_##name,
const Library library[SIDES] = {{ROUTINES(OUR_ROUTINE)}, {ROUTINES(GLPK_ROUTINE)}};

enum { MAX_TESTS = 100 };
static struct {
    const char *name;
    void (*run)(void);
} tests[MAX_TESTS];
static int test_count, live_blocks, allocations_left = -1, has_failed;

void add_test(const char *name, void (*run)(void))
{
    CHECK(test_count < MAX_TESTS);
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void fail(const char *file, int line, const char *claim)
{
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, claim);
    _Exit(1);
}

void fail_allocation_after(int count)
{
    allocations_left = count;
    has_failed = 0;
}

int allocation_has_failed(void)
{
    return has_failed;
}

void *__real_realloc(void *block, size_t bytes);
void __real_free(void *block);

void *__wrap_realloc(void *block, size_t bytes)
{
    if (allocations_left >= 0 && allocations_left-- == 0) {
        has_failed = 1;
        return NULL;
    }
    void *moved = __real_realloc(block, bytes);
    live_blocks += moved && !block;
    return moved;
}

void *__wrap_malloc(size_t bytes)
{
    return __wrap_realloc(NULL, bytes);
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = __wrap_malloc(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}

int main(int argc, char **argv)
{
    CHECK(argc == 2);
    int k = 0;
    while (k < test_count && strcmp(tests[k].name, argv[1]) != 0)
        k++;
    CHECK(k < test_count);
    tests[k].run();
    glp_free_env();
    CHECK(live_blocks == 0);
    return 0;
}

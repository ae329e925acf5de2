/* run [--seed N] [TEXT]: runs the tests whose names hold TEXT, and checks that they free all they allocate.
 */
#include "check.h"
#include "heap.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static struct {
    const char *name;
    void (*run)(void);
} tests[200];
static int test_count;

int (*after_each_test)(void);

static const char *running;
static unsigned long seed = 1;
static uint64_t random_state;
static char notes[NOTE_LEVELS][160];

void register_test(const char *name, void (*run)(void))
{
    running = name;
    CHECK(test_count < COUNT(tests));
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void note(NoteLevel level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notes[level], sizeof notes[level], format, arguments);
    va_end(arguments);
    for (int below = level + 1; below < NOTE_LEVELS; below++)
        notes[below][0] = '\0';
}

void fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "FAILED --seed %lu %s\n  %s:%d: ", seed, running, file, line);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    for (int level = 0; level < NOTE_LEVELS; level++)
        if (notes[level][0])
            fprintf(stderr, "  %s\n", notes[level]);
    _Exit(EXIT_FAILURE); /* skips the leak report, which would list all that the test still holds */
}

void check_status(const char *file, int line, const char *call, gb_status status, gb_status expected)
{
    if (status != expected)
        fail(file, line, "%s gave \"%s\", not \"%s\"", call, gb_strerror(status), gb_strerror(expected));
}

void check_at_most(const char *file, int line, const char *name, double value, double limit)
{
    if (!(value <= limit))
        fail(file, line, "%s is %g, above %g", name, value, limit);
}

/* Knuth's 64-bit linear congruential generator, of which only the high bits are used. */
int random_below(int limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (int)((random_state >> 32) * (uint64_t)limit >> 32);
}

bool one_in(int chances)
{
    return random_below(chances) == 0;
}

double random_value(void)
{
    double size = (16 + random_below(113)) / 64.0;
    return one_in(2) ? size : -size;
}

int *random_permutation(int n)
{
    int *order = NEW(int, n);
    for (int k = 0; k < n; k++) {
        int other = random_below(k + 1);
        order[k] = order[other];
        order[other] = k;
    }
    return order;
}

static void run_test(int k)
{
    clock_t begin = clock();
    running = tests[k].name;
    random_state = seed;
    note(NOTE_SETTING, "");
    tests[k].run();
    if (after_each_test)
        after_each_test();
    note(NOTE_SETTING, "memory was leaked");
    CHECK(heap_blocks() == 0);
    printf("ok %s (%.1f s)\n", running, (double)(clock() - begin) / CLOCKS_PER_SEC);
    fflush(stdout);
}

static bool holds_any(const char *name, int count, const char **texts)
{
    while (count > 0 && !strstr(name, texts[count - 1]))
        count--;
    return count > 0;
}

int main(int argc, char **argv)
{
    const char *text = "", *unwanted[8];
    int count = 0;
    for (int k = 1; k < argc; k++)
        if (strcmp(argv[k], "--seed") == 0 && k + 1 < argc)
            seed = strtoul(argv[++k], NULL, 10);
        else if (strcmp(argv[k], "--without") == 0 && k + 1 < argc && count < COUNT(unwanted))
            unwanted[count++] = argv[++k];
        else
            text = argv[k];

    int matches = 0;
    for (int k = 0; k < test_count; k++)
        if (strstr(tests[k].name, text) && (*text || !holds_any(tests[k].name, count, unwanted))) {
            run_test(k);
            matches++;
        }
    if (matches == 0)
        fprintf(stderr, "no test's name holds \"%s\"\n", text);
    return matches ? EXIT_SUCCESS : EXIT_FAILURE;
}

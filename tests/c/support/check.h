/* Tests, assertions and seeded random numbers. A failed check prints its context and ends the run. */
#ifndef CHECK_H
#define CHECK_H

#include <glpkbasis.h>
#include <stdbool.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define TEST(name)                                                                                           \
    static void name(void);                                                                                  \
    __attribute__((constructor)) static void register_##name(void)                                           \
    {                                                                                                        \
        register_test(#name, name);                                                                          \
    }                                                                                                        \
    static void name(void)

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, "%s", #condition))
#define CHECK_STATUS(call, expected) check_status(__FILE__, __LINE__, #call, call, expected)
#define CHECK_OK(call) CHECK_STATUS(call, GB_OK)
#define CHECK_AT_MOST(value, limit) check_at_most(__FILE__, __LINE__, #value, value, limit)

/* Called, if set, before the check for leaks. */
extern int (*after_each_test)(void);

void register_test(const char *name, void (*run)(void));
_Noreturn void fail(const char *file, int line, const char *format, ...);
void check_status(const char *file, int line, const char *call, gb_status status, gb_status expected);
void check_at_most(const char *file, int line, const char *name, double value, double limit);

/* Sets one line of what a failure prints, and clears the lines below it. */
typedef enum { NOTE_SETTING, NOTE_CASE, NOTE_STEP, NOTE_CALL, NOTE_LEVELS } NoteLevel;
void note(NoteLevel level, const char *format, ...);

int random_below(int limit);
bool one_in(int chances);
/* A multiple of 1/64 between 1/4 and 2 in size, so that sums and small multiples are exact. */
double random_value(void);
/* Free the result. */
int *random_permutation(int n);

#endif

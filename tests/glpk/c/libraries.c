#include "libraries.h"

#include <glpk.h>

#define DECLARE_GLPK(name) extern __typeof__(name) _glp_##name;
ROUTINES(DECLARE_GLPK)

#define OUR_ROUTINE(name) gb_##name,
#define GLPK_ROUTINE(name) _glp_##name,
const Library library[SIDES] = {{ROUTINES(OUR_ROUTINE)}, {ROUTINES(GLPK_ROUTINE)}};

/* GLPK keeps an environment, which would count as a leak. */
__attribute__((constructor)) static void free_environment_after_each_test(void)
{
    after_each_test = glp_free_env;
}

#include "names.h"

#ifdef GBI_COMPLEX
#include "../factor/attempt.c"
#include "../factor/block_form.c"
#include "../factor/cancellation.c"
#include "../factor/dense_phase.c"
#include "../factor/equilibrate.c"
#include "../factor/factorize.c"
#include "../factor/rank.c"
#include "../factor/regularity.c"
#endif

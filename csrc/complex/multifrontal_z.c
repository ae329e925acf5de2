#include "names.h"

#ifdef GBI_COMPLEX
#include "../multifrontal/assembly.c"
#include "../multifrontal/assembly_tree.c"
#include "../multifrontal/auction.c"
#include "../multifrontal/band.c"
#include "../multifrontal/graph.c"
#include "../multifrontal/multifrontal.c"
#include "../multifrontal/pairing.c"
#include "../multifrontal/reducible.c"
#endif

/* A column replacement without a row eta, where the spiked U is still triangular in another order (Schork and
 * Gondzio 2017). That is so if the spike has its pivot in the leaving node, and no entry in the other nodes
 * that the leaving row reaches. Those nodes then follow the spike to the end, as they are. */
#ifndef GBI_REORDER_H
#define GBI_REORDER_H

#include "../lu/lu.h"

/* reach is the row of inv(U) for the leaving node, which is its first. size and probe are those
 * of the new column of U. Sets *done if the update was made. */
gb_status gbi_reorder_update(Memory *memory, Lu *lu, Sparse reach, Sparse spike, double size, Scalar probe,
                             bool *done);

#endif

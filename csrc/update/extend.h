/* How an update adds a node to the factors, and retires one. */
#ifndef GBI_EXTEND_H
#define GBI_EXTEND_H

#include "../lu/lu.h"

/* Makes room for one more node whose row of L and column of U have up to that many entries. */
gb_status gbi_lu_reserve_node(Memory *memory, Lu *lu, long long lower_len, long long upper_len);
/* Gives node lu->size the row factor * v, less its entries at retired nodes, and its entry of
 * the probe. */
void gbi_triangle_add(Lu *lu, Triangle *triangle, Sparse v, Scalar factor, Scalar probe);
/* Gives node lu->size the row of another, which must be an added one or empty. */
void gbi_triangle_hand_over(const Lu *lu, Triangle *triangle, int node);
/* Takes back the last gbi_triangle_add, for node lu->size. */
void gbi_triangle_remove(const Lu *lu, Triangle *triangle);
/* Takes the row and column of a node out of U. */
void gbi_lu_retire(Lu *lu, int node);

#endif

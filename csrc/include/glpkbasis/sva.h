/* Sparse vector area: many sparse vectors in one pair of arrays.
 *
 *     1            m_ptr           r_ptr         size
 *     | left part  | free middle   | right part     |
 *
 * Vectors in the left part can grow; those in the right part are fixed. A routine that returns int
 * gives a negative GB_GLPK_* code on failure, and every vector then still holds its entries. Any of
 * them may move the arrays. An area has fewer than 2^31 - 1 vectors and slots. */
#ifndef GLPKBASIS_SVA_H
#define GLPKBASIS_SVA_H

#include "common.h"

#define sva_create_area GB_NAME(sva_create_area)
#define sva_delete_area GB_NAME(sva_delete_area)
#define sva_alloc_vecs GB_NAME(sva_alloc_vecs)
#define sva_resize_area GB_NAME(sva_resize_area)
#define sva_defrag_area GB_NAME(sva_defrag_area)
#define sva_more_space GB_NAME(sva_more_space)
#define sva_enlarge_cap GB_NAME(sva_enlarge_cap)
#define sva_reserve_cap GB_NAME(sva_reserve_cap)
#define sva_make_static GB_NAME(sva_make_static)
#define sva_check_area GB_NAME(sva_check_area)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SVA {
    int n_max, n;     /* room for vectors, and their number */
    int *ptr;         /* vector k starts at ind[ptr[k]] and val[ptr[k]]; 0 if cap[k] is 0 */
    int *len;         /* its entries */
    int *cap;         /* its slots */
    int size;         /* slots in all */
    int m_ptr, r_ptr; /* the first slot of the middle and of the right part */
    int head, tail;   /* the left part's vectors, chained in address order */
    int *prev, *next; /* 0 ends the chain; -1 marks a vector outside it */
    int *ind;
    double *val;
    int talky; /* ignored: nothing is printed */
} SVA;

/* An area with no vectors. NULL if memory is short or an argument is not positive. */
SVA *sva_create_area(int n_max, int size);
/* NULL is allowed. */
void sva_delete_area(SVA *sva);

/* Adds count > 0 empty vectors and returns the number of the first. */
int sva_alloc_vecs(SVA *sva, int count);

/* Grows or shrinks the middle by delta slots. The right part moves. */
int sva_resize_area(SVA *sva, int delta);
/* Packs the left part; its capacities drop to the lengths. */
void sva_defrag_area(SVA *sva);
/* Packs, then grows, until the middle has at least m_size slots. */
int sva_more_space(SVA *sva, int m_size);

/* The next three take their slots from the middle, which they grow if it is too small. */

/* Moves vector k to the end of the left part, with new_cap > cap[k] slots. skip copies no values. */
int sva_enlarge_cap(SVA *sva, int k, int new_cap, int skip);
/* Gives vector k, which has no slots, new_cap > 0 of them in the right part. */
int sva_reserve_cap(SVA *sva, int k, int new_cap);
/* Moves vector k to the right part, unless it is there; its capacity drops to its length. */
int sva_make_static(SVA *sva, int k);

/* 0 if the fields are as described above, else 1. */
int sva_check_area(SVA *sva);

#ifdef __cplusplus
}
#endif

#endif

/* Whole matrices in a sparse vector area.
 *
 * A matrix is n consecutive vectors from number ref. Routines that return int give 0 or a GB_GLPK_* code. */
#ifndef GBI_AREA_H
#define GBI_AREA_H

#include "../lu/sweep.h"
#include "glpkbasis/sva.h"

typedef enum { AREA_RIGHT, AREA_LEFT } AreaPart;

/* A matrix's vectors, numbered from 1. It lasts until the area next changes. */
typedef struct {
    const int *ptr, *len, *ind;
    const double *val;
} Stored;

static inline Stored stored_at(const SVA *sva, int ref)
{
    return (Stored){sva->ptr + ref - 1, sva->len + ref - 1, sva->ind, sva->val};
}

/* Its indices count from 1, like the arrays that it meets. */
static inline Sparse vector_at(Stored m, int k)
{
    return (Sparse){m.len[k], m.ind + m.ptr[k], m.val + m.ptr[k]};
}

/* Appends an entry to vector k, which has room for it. */
static inline void vector_push(SVA *sva, int k, int index, double value)
{
    int p = sva->ptr[k] + sva->len[k]++;
    sva->ind[p] = index;
    sva->val[p] = value;
}

static inline int in_left_part(const SVA *sva, int k)
{
    return 0 < sva->ptr[k] && sva->ptr[k] < sva->m_ptr;
}

/* Leaves vector k empty and without slots. Those in the left part go to the vector before it. */
void gbi_area_release(SVA *sva, int k);
/* Gives vector k, which has no slots, cap > 0 of them from the middle, which has that many. */
void gbi_area_place(SVA *sva, int k, int cap, AreaPart part);

/* Leaves the area with count empty vectors and nothing else. */
int gbi_area_reset(SVA *sva, int count);
/* Empties the matrix and gives its vector k room for len[k] entries. */
int gbi_area_lay_out(SVA *sva, int ref, int n, const int len[], AreaPart part);
/* Replaces the matrix at to_ref by the transpose of that at from_ref. len is work. */
int gbi_area_transpose(SVA *sva, int n, int from_ref, int to_ref, AreaPart part, int len[]);
/* Replaces the matrix by the columns that col gives, and returns their non-zeros. ind and val are work. */
int gbi_area_load(SVA *sva, int ref, int n, AreaPart part, gb_column_reader col, void *info, int ind[],
                  double val[]);
/* 1 if the two matrices are not each other's transpose. */
int gbi_area_check_transpose(const SVA *sva, int n, int rows_ref, int columns_ref);

#endif

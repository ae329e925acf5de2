/* Whole matrices in a sparse vector area.
 *
 * A matrix is n consecutive vectors from number ref. Routines that return int give 0 or a GB_GLPK_* code. */
#ifndef GBI_AREA_H
#define GBI_AREA_H

#include "../base/sparse.h"
#include "contract.h"
#include "glpkbasis/sva.h"

#define gbi_area_release PRIVATE_NAME(area_release)
#define gbi_area_place PRIVATE_NAME(area_place)
#define gbi_area_reset PRIVATE_NAME(area_reset)
#define gbi_area_lay_out PRIVATE_NAME(area_lay_out)
#define gbi_area_transpose PRIVATE_NAME(area_transpose)
#define gbi_area_load PRIVATE_NAME(area_load)
#define gbi_area_check_transpose PRIVATE_NAME(area_check_transpose)

typedef enum { AREA_RIGHT, AREA_LEFT } AreaPart;

/* The order in which a solve meets a matrix's vectors. It is fastest if they lie one behind the other. */
typedef struct {
    const int *sequence; /* from 1; NULL for the vectors' own numbers */
    bool backward;
} Sweep;

#define BY_NUMBER ((Sweep){NULL, false})
#define FORWARD(sequence) ((Sweep){sequence, false})
#define BACKWARD(sequence) ((Sweep){sequence, true})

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
int gbi_area_lay_out(SVA *sva, int ref, int n, const int len[], AreaPart part, Sweep order);
/* Replaces the matrix at to_ref by the transpose of that at from_ref, with descending indices. len is work.
 */
int gbi_area_transpose(SVA *sva, int n, int from_ref, int to_ref, AreaPart part, Sweep order, int len[]);
/* Replaces the matrix by the columns that col gives, and returns their non-zeros. ind and val are work. */
int gbi_area_load(SVA *sva, int ref, int n, AreaPart part, gb_column_reader col, void *info, int ind[],
                  double val[]);
/* 1 if the two matrices are not each other's transpose. */
int gbi_area_check_transpose(const SVA *sva, int n, int rows_ref, int columns_ref);

#endif

/* Read-only views of sparse data, 0-based, and sums over them. */
#ifndef GBI_SPARSE_H
#define GBI_SPARSE_H

#include <float.h>

#include "compiler.h"
#include "pair.h"

/* A sum is rounding error if it is below this multiple of the sizes of its terms: changing them in their last
 * bits would make it zero. */
#define CANCELLED (4 * DBL_EPSILON)

/* a - b, or zero if that is rounding error. */
GBI_INLINE Scalar difference(Scalar a, Scalar b)
{
    return difference_above(a, b, CANCELLED);
}

/* Entries start to start + len - 1 of a pair of index and value arrays. */
typedef struct {
    int start, len;
} Span;

typedef struct {
    int len;
    const int *index;
    const Scalar *value;
} Sparse;

/* A square matrix by columns, with finite non-zero values and no duplicates. */
typedef struct {
    int n, nonzeros;
    const Span *span;
    const int *index;
    const Scalar *value;
    /* NULL, or the column of each entry plus one. The columns then leave no gaps, so a pass can take all
     * entries as one stream, without a branch for each column. */
    const int *source;
} Columns;

/* A square matrix as the user gives it, perhaps with zeros and duplicates. */
typedef struct {
    int n;
    const int *start, *index;
    const Scalar *value;
} Compressed;

static inline Sparse column_of(const Columns *a, int j)
{
    Span span = a->span[j];
    return (Sparse){span.len, a->index + span.start, a->value + span.start};
}

/* A compensated sum (Knuth's two-sum), whose error does not grow with the number of terms, and the sum of the
 * sizes of the terms. */
typedef struct {
    Scalar sum, error;
    double size;
} Terms;

GBI_INLINE void add_term(Terms *terms, Scalar term)
{
    Scalar sum = terms->sum + term, taken = sum - terms->sum;
    terms->error += (terms->sum - (sum - taken)) + (term - taken);
    terms->sum = sum;
    terms->size += size_of(term);
}

GBI_INLINE Scalar total(Terms terms)
{
    return terms.sum + terms.error;
}

/* Of v'x. If place is not NULL, entry i of x is x[place[i]]. */
GBI_INLINE Terms terms_of(Sparse v, const Scalar *x, const int *place)
{
    Terms terms = {0.0, 0.0, 0.0};
    for (int k = 0; k < v.len; k++)
        add_term(&terms, v.value[k] * x[place ? place[v.index[k]] : v.index[k]]);
    return terms;
}

/* Entry i of diag(scale) v, relative to the largest. scale may be NULL. */
GBI_INLINE double relative_size(Sparse v, int i, const double *scale)
{
    double own = 0.0, largest = 0.0;
    for (int k = 0; k < v.len; k++) {
        double size = size_of(v.value[k]) * (scale ? scale[v.index[k]] : 1.0);
        own += v.index[k] == i ? size : 0.0;
        largest = larger(size, largest);
    }
    return own / largest;
}

/* The largest entry of diag(scale) v. */
static inline double largest_scaled(Sparse v, const Scalar *scale)
{
    double largest = 0.0;
    for (int k = 0; k < v.len; k++)
        largest = larger(size_of(v.value[k] * scale[v.index[k]]), largest);
    return largest;
}

#endif

/* Substitution with a unit triangular matrix by columns: each node in turn subtracts its value times its
 * column. Forward for a lower triangle, backward for an upper one.
 *
 * A hypersparse sweep (Hall and McKinnon 2005) visits only the non-zeros. It finds the next in a bitset,
 * where Gilbert and Peierls (1988) search the graph first. A full sweep passes all nodes. */
#ifndef GBI_SWEEP_H
#define GBI_SWEEP_H

#include "../base/pool.h"
#include "../base/sparse.h"
#include "tuning.h"
#include "work.h"

/* A sparse vector for each node. */
typedef struct {
    Span *span;
    Pool pool;
} Vectors;

/* Vectors that lie one behind the other in a pool with sources. A full sweep runs through the short ones
 * as one stream of entries, without a branch for each; the long ones are worth skipping at a zero. */
typedef struct {
    Vectors vectors;
    int first; /* the first node with entries */
    int *long_node, long_count, longest;
    int streamed; /* entries of short vectors */
} Packed;

/* Sets the other fields from the vectors of count nodes. */
void gbi_survey_vectors(Packed *packed, int count);

/* Hypersparse sweeps over the marked nodes below stop, or from stop on. Each returns the first node that it
 * did not do (INT_MAX or -1 if none is left), which is early if the list passes the sparse limit.
 *
 * A forward sweep lists the nodes as it does them: in order, once each. A backward sweep, which ends a solve,
 * needs neither. It lists a node when it finds it zero, and marks only those from work->first_marked on. */
int gbi_sweep_forward(Work *work, const Vectors *vectors, int stop);
int gbi_sweep_backward(Work *work, const Vectors *vectors, int stop);

/* Full sweeps that begin with node first, which must be one of the packed. */
void gbi_full_sweep_forward(const Packed *packed, int first, Scalar *x);
void gbi_full_sweep_backward(const Packed *packed, int first, Scalar *x);

static inline Sparse vector_of(const Vectors *vectors, int node)
{
    Span span = vectors->span[node];
    return (Sparse){span.len, vectors->pool.index + span.start, vectors->pool.value + span.start};
}

/* x -= a v */
GBI_INLINE void scatter_subtract(Sparse v, Scalar a, Scalar *restrict x)
{
    int e = 0;
    for (; e + 4 <= v.len; e += 4) {
        int i0 = v.index[e], i1 = v.index[e + 1], i2 = v.index[e + 2], i3 = v.index[e + 3];
        Scalar x0 = x[i0] - a * v.value[e], x1 = x[i1] - a * v.value[e + 1];
        Scalar x2 = x[i2] - a * v.value[e + 2], x3 = x[i3] - a * v.value[e + 3];
        x[i0] = x0, x[i1] = x1, x[i2] = x2, x[i3] = x3;
    }
    for (; e < v.len; e++)
        x[v.index[e]] -= a * v.value[e];
}

/* Substitutes with the entries from, from + step, ... up to but without to. */
GBI_INLINE void stream(const Pool *pool, int from, int to, int step, Scalar *restrict x)
{
    const int *index = pool->index, *source = pool->source;
    const Scalar *value = pool->value;
    for (ptrdiff_t e = from; e != to; e += step)
        x[index[e]] -= value[e] * x[source[e]];
}

GBI_INLINE Scalar gather_dot(Sparse v, const Scalar *x)
{
    Scalar s0 = 0.0, s1 = 0.0, s2 = 0.0, s3 = 0.0;
    int e = 0;
    for (; e + 4 <= v.len; e += 4) {
        s0 += v.value[e] * x[v.index[e]];
        s1 += v.value[e + 1] * x[v.index[e + 1]];
        s2 += v.value[e + 2] * x[v.index[e + 2]];
        s3 += v.value[e + 3] * x[v.index[e + 3]];
    }
    for (; e < v.len; e++)
        s0 += v.value[e] * x[v.index[e]];
    return (s0 + s1) + (s2 + s3);
}

#endif

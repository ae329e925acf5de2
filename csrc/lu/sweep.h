/* Substitution with a unit triangular matrix by columns: each node in turn subtracts its value times its
 * column. Forward for a lower triangle, backward for an upper one.
 *
 * A hypersparse sweep (Hall and McKinnon 2005) visits only the non-zeros. It finds the next in a bitset,
 * where Gilbert and Peierls (1988) search the graph first. A full sweep passes all nodes. */
#ifndef GBI_SWEEP_H
#define GBI_SWEEP_H

#include "../base/pair.h"
#include "../base/pool.h"
#include "../base/sparse.h"
#include "slices.h"
#include "tuning.h"

/* A sparse vector for each node. */
typedef struct {
    Span *span;
    Pool pool;
} Vectors;

/* The entries of a pool with sources, by their index. Those of a node are a linked list, so that one more
 * costs a small constant. */
typedef struct {
    Span *span; /* by node: the newest entry, and their number */
    Pool links; /* by entry: the index is the next older one */
} Chains;

/* Vectors that lie one behind the other in a pool with sources. A full sweep runs through the short ones
 * as one stream of entries, without a branch for each; the long ones are worth skipping at a zero. */
typedef struct {
    Vectors vectors;
    int first, filled; /* the first node with entries, and the number of those */
    int *long_node, long_count, longest;
    int streamed; /* entries of short vectors */
    Slices slices;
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
/* Goes on with a forward sweep, to its end and without a limit, where each entry passes its node's value on
 * to its source. It begins with the seeds, which stand behind the list. */
void gbi_sweep_chains(Work *work, const Chains *chains, const Pool *entries, int seeds);

/* Full sweeps that begin with node first, which must be one of the packed. They return how many entries of
 * long vectors they skipped. */
int gbi_full_sweep_forward(const Packed *packed, int first, Scalar *x);
int gbi_full_sweep_backward(const Packed *packed, int first, Scalar *x);

static inline Sparse vector_of(const Vectors *vectors, int node)
{
    Span span = vectors->span[node];
    return (Sparse){span.len, vectors->pool.index + span.start, vectors->pool.value + span.start};
}

/* x -= a v */
GBI_INLINE void scatter_subtract(Sparse v, Scalar a, Scalar *restrict x)
{
    const Pair both = pair_of(a, a);
    ptrdiff_t e = 0;
    for (; e + 4 <= v.len; e += 4) {
        Places front = places_at(v.index + e), back = places_at(v.index + e + 2);
        Pair first = pair_minus(gather_pair(x, front), both, pair_at(v.value + e));
        Pair second = pair_minus(gather_pair(x, back), both, pair_at(v.value + e + 2));
        scatter_pair(x, front, first);
        scatter_pair(x, back, second);
        KEEP_BRANCH;
    }
    for (; e < v.len; e++)
        x[v.index[e]] -= a * v.value[e];
}

/* Substitutes with the entries from, from + step, ... up to but without to. */
GBI_INLINE void stream(const Pool *pool, int from, int to, int step, Scalar *restrict x)
{
    const int *index = pool->index, *source = pool->source;
    const Scalar *value = pool->value;
    ptrdiff_t e = from;
    if ((to - from) % 2 != 0) {
        x[index[e]] -= value[e] * x[source[e]];
        e += step;
    }
    for (; e != to; e += 2 * step) {
        Places targets = places_at(index + e - (step < 0)), sources = places_at(source + e - (step < 0));
        x[step > 0 ? targets.first : targets.second] -=
            value[e] * x[step > 0 ? sources.first : sources.second];
        x[step > 0 ? targets.second : targets.first] -=
            value[e + step] * x[step > 0 ? sources.second : sources.first];
    }
}

GBI_INLINE Scalar gather_dot(Sparse v, const Scalar *x)
{
    Pair front = pair_of(0.0, 0.0), back = front;
    ptrdiff_t e = 0;
    for (; e + 4 <= v.len; e += 4) {
        front = pair_plus(front, pair_at(v.value + e), gather_pair(x, places_at(v.index + e)));
        back = pair_plus(back, pair_at(v.value + e + 2), gather_pair(x, places_at(v.index + e + 2)));
        KEEP_BRANCH;
    }
    Scalar first = half_of(front, 0);
    for (; e < v.len; e++)
        first += v.value[e] * x[v.index[e]];
    return (first + half_of(front, 1)) + (half_of(back, 0) + half_of(back, 1));
}

#endif

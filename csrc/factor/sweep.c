#include "sweep.h"

#include <limits.h>

/* From this length on, leaving the stream for a vector costs less than it saves. */
enum { LONG_VECTOR = 16 };

void gbi_find_long_vectors(Packed *packed, int count)
{
    int found = 0;
    for (int k = 0; k < count; k++) {
        packed->long_node[found] = k;
        found += packed->vectors.span[k].len >= LONG_VECTOR;
    }
    packed->long_count = found;
}

/* The loops below are written once and compiled for each direction and depth. They work on a local copy
 * of the Work, which the compiler keeps in registers. */

GBI_INLINE int next_bit(uint64_t bits, bool rising)
{
    return rising ? lowest_bit(bits) : highest_bit(bits);
}

/* Does the marked nodes of one word. Returns the node at which the sweep ends, or -1 to go on. */
GBI_INLINE int sweep_word(Work *work, const Vectors *vectors, int word, int stop, bool rising)
{
    for (uint64_t bits; (bits = work->word[word]) != 0;) {
        int node = 64 * word + next_bit(bits, rising);
        if ((rising ? node >= stop : node < stop) || work->count > work->sparse_limit)
            return node;
        work->word[word] = rising ? bits & (bits - 1) : bits ^ bit((unsigned)node);
        double value = work->value[node];
        if (!significant(value, work->tiny)) {
            work->value[node] = 0.0;
            continue;
        }
        work->list[work->count++] = node;
        Sparse v = vector_of(vectors, node);
        work->cost += NODE_COST + ENTRY_COST * v.len;
        for (int e = 0; e < v.len; e++) {
            unsigned target = (unsigned)v.index[e];
            work->value[target] -= value * v.value[e];
            work_mark(work, target);
        }
    }
    return -1;
}

GBI_INLINE int sweep_middle(Work *work, const Vectors *vectors, int middle, int stop, bool rising)
{
    while (work->middle[middle] != 0) {
        int word = 64 * middle + next_bit(work->middle[middle], rising);
        int end = sweep_word(work, vectors, word, stop, rising);
        if (end >= 0)
            return end;
        work->middle[middle] ^= bit((unsigned)word);
    }
    return -1;
}

GBI_INLINE int sweep(Work *shared, const Vectors *shared_vectors, int stop, bool rising, bool deep)
{
    Work work = *shared;
    const Vectors vectors = *shared_vectors;
    work.deep = deep;
    int end = -1, width = 1 << (work.shift - (deep ? 12 : 6));
    while (work.top != 0) {
        int group = next_bit(work.top, rising);
        for (int k = 0; k < width; k++) {
            int part = group * width + (rising ? k : width - 1 - k);
            end = deep ? sweep_middle(&work, &vectors, part, stop, rising)
                       : sweep_word(&work, &vectors, part, stop, rising);
            if (end >= 0)
                goto done;
        }
        work.top ^= bit((unsigned)group);
    }
done:
    shared->top = work.top;
    shared->count = work.count;
    shared->cost = work.cost;
    return end;
}

int gbi_sweep_rising(Work *work, const Vectors *vectors, int stop)
{
    int end = work->deep ? sweep(work, vectors, stop, true, true) : sweep(work, vectors, stop, true, false);
    return end < 0 ? INT_MAX : end;
}

int gbi_sweep_falling(Work *work, const Vectors *vectors, int stop)
{
    return work->deep ? sweep(work, vectors, stop, false, true) : sweep(work, vectors, stop, false, false);
}

/* Entries from, from + step, ... up to but without to. */
GBI_INLINE void stream(const Pool *pool, int from, int to, int step, double *restrict x)
{
    const int *index = pool->index, *source = pool->source;
    const double *value = pool->value;
    for (ptrdiff_t e = from; e != to; e += step)
        x[index[e]] -= value[e] * x[source[e]];
}

GBI_INLINE void long_vector(const Vectors *vectors, int node, double tiny, double *x)
{
    if (significant(x[node], tiny))
        scatter_subtract(vector_of(vectors, node), x[node], x);
    else
        x[node] = 0.0;
}

void gbi_sweep_all_rising(const Packed *packed, int first, double tiny, double *x)
{
    const Vectors *vectors = &packed->vectors;
    int e = vectors->span[first].start;
    for (int t = 0; t < packed->long_count; t++) {
        int node = packed->long_node[t];
        if (node < first)
            continue;
        Span span = vectors->span[node];
        stream(&vectors->pool, e, span.start, 1, x);
        long_vector(vectors, node, tiny, x);
        e = span.start + span.len;
    }
    stream(&vectors->pool, e, vectors->pool.size, 1, x);
}

void gbi_sweep_all_falling(const Packed *packed, int first, double tiny, double *x)
{
    const Vectors *vectors = &packed->vectors;
    int e = vectors->span[first].start + vectors->span[first].len;
    for (int t = packed->long_count - 1; t >= 0; t--) {
        int node = packed->long_node[t];
        if (node > first)
            continue;
        Span span = vectors->span[node];
        stream(&vectors->pool, e - 1, span.start + span.len - 1, -1, x);
        long_vector(vectors, node, tiny, x);
        e = span.start;
    }
    stream(&vectors->pool, e - 1, -1, -1, x);
}

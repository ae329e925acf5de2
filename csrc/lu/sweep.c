#include "sweep.h"

#include <limits.h>

void gbi_survey_vectors(Packed *packed, int count)
{
    const Pool *pool = &packed->vectors.pool;
    packed->first = pool->size > 0 ? pool->source[0] : count;
    int found = 0, streamed = pool->size, longest = 0, filled = 0;
    for (int k = packed->first; k < count; k++) {
        filled += packed->vectors.span[k].len > 0;
        if (packed->vectors.span[k].len >= LONG_VECTOR) {
            packed->long_node[found++] = k;
            streamed -= packed->vectors.span[k].len;
            longest = max_int(packed->vectors.span[k].len, longest);
        }
    }
    packed->filled = filled;
    packed->long_count = found;
    packed->streamed = streamed;
    packed->longest = longest;
}

/* The loops below are written once and compiled for each direction and depth. They work on a local copy
 * of the Work, which the compiler keeps in registers. */

GBI_INLINE int next_bit(uint64_t bits, bool forward)
{
    return forward ? lowest_bit(bits) : highest_bit(bits);
}

/* Subtracts value times v. Returns the marks that this made in the given word. */
GBI_INLINE uint64_t spread(Work *work, Sparse v, Scalar value, unsigned word, bool forward)
{
    uint64_t near = 0;
    for (int e = 0; e < v.len; e++) {
        unsigned target = (unsigned)v.index[e];
        uint64_t wanted = forward || target >= work->first_marked;
        Scalar old = work->value[target];
        work->value[target] = difference(old, value * v.value[e]);
        if (!forward) {
            work->list[work->count] = (int)target;
            work->count += old == 0.0;
        }
        work_mark_if(work, target, wanted);
        near |= (wanted & (target >> 6 == word)) << (target & 63);
    }
    return near;
}

/* Does the marked nodes of one word. Returns the node at which the sweep ends, or -1 to go on. The word is
 * read once, so that the processor can run ahead to the next node instead of waiting for the marks. */
GBI_INLINE int sweep_word(Work *work, const Vectors *vectors, int word, int stop, bool forward)
{
    uint64_t bits = work->word[word];
    if (bits == 0)
        return -1;
    do {
        int node = 64 * word + next_bit(bits, forward);
        if ((forward ? node >= stop : node < stop) || work->count > work->sparse_limit) {
            work->word[word] = bits;
            return node;
        }
        bits = forward ? bits & (bits - 1) : bits ^ bit((unsigned)node);
        Scalar value = work->value[node];
        if (size_of(value) < UNDERFLOWING) {
            if (forward && value != 0.0)
                work->list[work->count++] = node;
            continue;
        }
        if (forward)
            work->list[work->count++] = node;
        Sparse v = vector_of(vectors, node);
        work->cost += NODE_COST + ENTRY_COST * v.len;
        uint64_t near = spread(work, v, value, (unsigned)word, forward);
        if (near != 0) {
            KEEP_BRANCH;
            bits |= near;
        }
    } while (bits != 0);
    work->word[word] = 0;
    return -1;
}

GBI_INLINE int sweep_middle(Work *work, const Vectors *vectors, int middle, int stop, bool forward)
{
    while (work->middle[middle] != 0) {
        int word = 64 * middle + next_bit(work->middle[middle], forward);
        int end = sweep_word(work, vectors, word, stop, forward);
        if (end >= 0)
            return end;
        work->middle[middle] ^= bit((unsigned)word);
    }
    return -1;
}

GBI_INLINE int sweep(Work *shared, const Vectors *shared_vectors, int stop, bool forward, bool deep)
{
    Work work = *shared;
    const Vectors vectors = *shared_vectors;
    work.deep = deep;
    int end = -1, width = 1 << (work.shift - (deep ? 12 : 6));
    while (work.top != 0) {
        int group = next_bit(work.top, forward);
        for (int k = 0; k < width; k++) {
            int part = group * width + (forward ? k : width - 1 - k);
            end = deep ? sweep_middle(&work, &vectors, part, stop, forward)
                       : sweep_word(&work, &vectors, part, stop, forward);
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

GBI_INLINE int sweep_any(Work *work, const Vectors *vectors, int stop, bool forward)
{
    if (forward)
        return work->deep ? sweep(work, vectors, stop, true, true) : sweep(work, vectors, stop, true, false);
    return work->deep ? sweep(work, vectors, stop, false, true) : sweep(work, vectors, stop, false, false);
}

#ifdef GBI_AVX2
/* For the bit instructions that come with it. */
GBI_AVX2 static int sweep_avx2(Work *work, const Vectors *vectors, int stop, bool forward)
{
    return sweep_any(work, vectors, stop, forward);
}
#endif

static int sweep_chosen(Work *work, const Vectors *vectors, int stop, bool forward)
{
#ifdef GBI_AVX2
    if (has_avx2())
        return sweep_avx2(work, vectors, stop, forward);
#endif
    return sweep_any(work, vectors, stop, forward);
}

int gbi_sweep_forward(Work *work, const Vectors *vectors, int stop)
{
    int end = work->top ? sweep_chosen(work, vectors, stop, true) : -1;
    return end < 0 ? INT_MAX : end;
}

int gbi_sweep_backward(Work *work, const Vectors *vectors, int stop)
{
    return sweep_chosen(work, vectors, stop, false);
}

GBI_INLINE void long_vector(const Vectors *vectors, int node, Scalar *x)
{
    if (x[node] != 0.0)
        scatter_subtract(vector_of(vectors, node), x[node], x);
}

void gbi_full_sweep_forward(const Packed *packed, int first, Scalar *x)
{
    const Vectors *vectors = &packed->vectors;
    int e = vectors->span[first].start;
    for (int t = 0; t < packed->long_count; t++) {
        int node = packed->long_node[t];
        if (node < first)
            continue;
        Span span = vectors->span[node];
        stream(&vectors->pool, e, span.start, 1, x);
        long_vector(vectors, node, x);
        e = span.start + span.len;
    }
    stream(&vectors->pool, e, vectors->pool.size, 1, x);
}

void gbi_full_sweep_backward(const Packed *packed, int first, Scalar *x)
{
    const Vectors *vectors = &packed->vectors;
    int e = vectors->span[first].start + vectors->span[first].len;
    for (int t = packed->long_count - 1; t >= 0; t--) {
        int node = packed->long_node[t];
        if (node > first)
            continue;
        Span span = vectors->span[node];
        stream(&vectors->pool, e - 1, span.start + span.len - 1, -1, x);
        long_vector(vectors, node, x);
        e = span.start;
    }
    stream(&vectors->pool, e - 1, -1, -1, x);
}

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

/* Subtracts a term from a node. */
GBI_INLINE void hit(Work *work, size_t target, Scalar term, bool forward)
{
    if (!forward) {
        work->list[(unsigned)work->count] = (int)target;
        work->count += is_zero(work->value + target);
    }
    work->value[target] = difference(work->value[target], term);
    work_mark_if(work, target, forward || target >= work->first_marked);
}

/* What a sweep runs over. If chained, the spans are those of Chains, and the pool holds their entries. */
typedef struct {
    Vectors vectors;
    const int *next;
    bool chained;
} Graph;

GBI_INLINE void pass_on(Work *work, const Graph *graph, size_t node, Scalar value, bool forward)
{
    Span span = graph->vectors.span[node];
    const Pool *pool = &graph->vectors.pool;
    work->cost += NODE_COST + ENTRY_COST * span.len;
    if (graph->chained)
        for (int left = span.len, e = span.start; left > 0; left--, e = graph->next[e])
            hit(work, (unsigned)pool->source[e], value * pool->value[e], true);
    else
        for (size_t e = (unsigned)span.start, end = e + (unsigned)span.len; e < end; e++)
            hit(work, (unsigned)pool->index[e], value * pool->value[e], forward);
}

/* Does the marked nodes of one word. Returns the node at which the sweep ends, or -1 to go on. New marks in
 * the word come in by a branch, so that the processor can run ahead instead of waiting for them. */
GBI_INLINE int sweep_word(Work *work, const Graph *graph, int word, int stop, bool forward)
{
    uint64_t bits = work->word[word];
    if (bits == 0)
        return -1;
    work->word[word] = 0;
    do {
        int node = 64 * word + next_bit(bits, forward);
        if (!graph->chained && ((forward ? node >= stop : node < stop) || work->count > work->sparse_limit)) {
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
        pass_on(work, graph, (unsigned)node, value, forward);
        if (work->word[word] != 0) {
            KEEP_BRANCH;
            bits |= work->word[word];
            work->word[word] = 0;
        }
    } while (bits != 0);
    return -1;
}

GBI_INLINE int sweep_middle(Work *work, const Graph *graph, int middle, int stop, bool forward)
{
    while (work->middle[middle] != 0) {
        int word = 64 * middle + next_bit(work->middle[middle], forward);
        int end = sweep_word(work, graph, word, stop, forward);
        if (end >= 0)
            return end;
        work->middle[middle] ^= bit((unsigned)word);
    }
    return -1;
}

/* The seeds stand behind the list, and pass their values on first. */
GBI_INLINE int sweep(Work *shared, const Graph graph, int seeds, int stop, bool forward, bool deep)
{
    Work work = *shared;
    work.deep = deep;
    for (const int *node = work.list + work.count, *last = node + seeds; node < last; node++)
        pass_on(&work, &graph, (unsigned)*node, work.value[*node], forward);
    int end = -1, width = 1 << (work.shift - (deep ? 12 : 6));
    while (work.top != 0) {
        int group = next_bit(work.top, forward);
        for (int k = 0; k < width; k++) {
            int part = group * width + (forward ? k : width - 1 - k);
            end = deep ? sweep_middle(&work, &graph, part, stop, forward)
                       : sweep_word(&work, &graph, part, stop, forward);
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

GBI_INLINE int sweep_at_depth(Work *work, Graph graph, int seeds, int stop, bool forward)
{
    return work->deep ? sweep(work, graph, seeds, stop, forward, true)
                      : sweep(work, graph, seeds, stop, forward, false);
}

GBI_INLINE int sweep_any(Work *work, const Graph *graph, int seeds, int stop, bool forward)
{
    if (graph->chained)
        return sweep_at_depth(work, (Graph){graph->vectors, graph->next, true}, seeds, 0, true);
    Graph plain = {graph->vectors, NULL, false};
    return forward ? sweep_at_depth(work, plain, 0, stop, true) : sweep_at_depth(work, plain, 0, stop, false);
}

#ifdef GBI_AVX2
/* For the bit instructions that come with it. */
GBI_AVX2 static int sweep_avx2(Work *work, const Graph *graph, int seeds, int stop, bool forward)
{
    return sweep_any(work, graph, seeds, stop, forward);
}
#endif

static int sweep_chosen(Work *work, const Graph *graph, int seeds, int stop, bool forward)
{
#ifdef GBI_AVX2
    if (has_avx2())
        return sweep_avx2(work, graph, seeds, stop, forward);
#endif
    return sweep_any(work, graph, seeds, stop, forward);
}

int gbi_sweep_forward(Work *work, const Vectors *vectors, int stop)
{
    int end = work->top ? sweep_chosen(work, &(Graph){*vectors, NULL, false}, 0, stop, true) : -1;
    return end < 0 ? INT_MAX : end;
}

int gbi_sweep_backward(Work *work, const Vectors *vectors, int stop)
{
    return work->top ? sweep_chosen(work, &(Graph){*vectors, NULL, false}, 0, stop, false) : -1;
}

void gbi_sweep_chains(Work *work, const Chains *chains, const Pool *entries, int seeds)
{
    if (work->top || seeds > 0)
        sweep_chosen(work, &(Graph){{chains->span, *entries}, chains->links.index, true}, seeds, 0, true);
}

/* Returns the entries that it skipped. */
GBI_INLINE int long_vector(const Vectors *vectors, int node, Scalar *x)
{
    if (x[node] == 0.0)
        return vectors->span[node].len;
    scatter_subtract(vector_of(vectors, node), x[node], x);
    return 0;
}

int gbi_full_sweep_forward(const Packed *packed, int first, Scalar *x)
{
    const Vectors *vectors = &packed->vectors;
    int e = vectors->span[first].start, skipped = 0;
    for (int t = 0; t < packed->long_count; t++) {
        int node = packed->long_node[t];
        if (node < first)
            continue;
        Span span = vectors->span[node];
        stream(&vectors->pool, e, span.start, 1, x);
        skipped += long_vector(vectors, node, x);
        e = span.start + span.len;
    }
    stream(&vectors->pool, e, vectors->pool.size, 1, x);
    return skipped;
}

int gbi_full_sweep_backward(const Packed *packed, int first, Scalar *x)
{
    const Vectors *vectors = &packed->vectors;
    int e = vectors->span[first].start + vectors->span[first].len, skipped = 0;
    for (int t = packed->long_count - 1; t >= 0; t--) {
        int node = packed->long_node[t];
        if (node > first)
            continue;
        Span span = vectors->span[node];
        stream(&vectors->pool, e - 1, span.start + span.len - 1, -1, x);
        skipped += long_vector(vectors, node, x);
        e = span.start;
    }
    stream(&vectors->pool, e - 1, -1, -1, x);
    return skipped;
}

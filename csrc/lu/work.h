/* The vector that a solve works on, indexed by node. Between solves it is all zero and unmarked.
 *
 * While it is sparse, a node that may be non-zero is either marked, which means that a sweep has yet to
 * reach it, or listed. The marks are a bitset in pivot order with two levels of summary, so that the next
 * one is found without a search of the graph and without a pass over all nodes. */
#ifndef GBI_WORK_H
#define GBI_WORK_H

#include "../base/compiler.h"
#include "../base/memory.h"

typedef struct {
    Scalar *value;
    bool dense; /* nothing is marked or listed, and any node may be non-zero */
    int *list, count;
    int sparse_limit;      /* a sweep that has listed more nodes turns the vector dense */
    unsigned first_marked; /* for backward sweeps; earlier nodes have no entries to pass on */
    long long cost;        /* running total of the sparse sweeps, in about a cycle each */

    uint64_t *word;   /* a bit for each node */
    uint64_t *middle; /* a bit for each word; kept only if deep */
    uint64_t top;     /* a bit for each 2^shift nodes */
    int shift;
    bool deep;

    int capacity;
    Arena arena;
} Work;

/* Makes room for that many nodes. On failure the vector is as it was. */
gb_status gbi_work_reserve(Memory *memory, Work *work, int capacity);
/* Removes all marks, which lie in [from, to). */
void gbi_work_unmark(Work *work, int from, int to);
/* Returns a vector of that many nodes, without marks, to its state between solves. */
void gbi_work_clear(Work *work, int size);

GBI_INLINE uint64_t bit(unsigned position)
{
    return (uint64_t)1 << (position & 63);
}

/* wanted is 0 or 1. */
GBI_INLINE void work_mark_if(Work *work, size_t node, uint64_t wanted)
{
    work->word[node >> 6] |= wanted << (node & 63);
    if (work->deep)
        work->middle[node >> 12] |= wanted << (node >> 6 & 63);
    work->top |= wanted << (node >> work->shift);
}

GBI_INLINE void work_mark(Work *work, unsigned node)
{
    work_mark_if(work, node, 1);
}

#endif

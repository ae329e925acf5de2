/* A triangle laid out for full sweeps, once those have proved frequent.
 *
 * A sweep by columns reads and writes a node for each entry. By rows, a node collects its sum in a register.
 * The rows are sorted into levels that do not depend on each other (Anderson and Saad 1989), and within those
 * by length, so that a slice of them goes side by side (Monakov, Lokhmotov and Avetisyan 2010). Each row
 * keeps the order of its terms, so the result is the same to the bit. */
#ifndef GBI_SLICES_H
#define GBI_SLICES_H

#include "../base/pool.h"
#include "work.h"

/* Starts as all zero. */
typedef struct {
    int sweeps; /* full sweeps that they would have sped up, less those that they would have slowed */
    int count;  /* of slices; 0 until they are made */
    /* For each slice the end of its entries, and the nodes of its rows. A negative end stands for one row
     * alone. */
    int *head;
    Pool entries; /* those of a slice interleaved, and padded with zeros */
    struct Lane {
        int start, step, len;
    } *lane; /* by node: where its entries are */
    int nodes;
    Scalar *hidden; /* scratch */
    Arena arena;
} Slices;

/* For the entries of a triangle with that many nodes, which a sweep passes in rising or falling order. */
gb_status gbi_slices_make(Memory *memory, Slices *slices, const Pool *entries, int nodes, bool forward);
/* From now on the node collects nothing. */
void gbi_slices_erase(Slices *slices, int node);
/* Ends a sweep that has done the nodes from `from` to before `to`, whose non-zeros the work lists. */
void gbi_sweep_slices(const Slices *slices, Work *work, int from, int to);
void gbi_slices_release(Memory *memory, Slices *slices);

#endif

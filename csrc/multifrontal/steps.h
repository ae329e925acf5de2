/* The parts of the multifrontal method, in the order in which they run. */
#ifndef GBI_STEPS_H
#define GBI_STEPS_H

#include "fronts.h"

/* pairing.c. See Fronts. */
double gbi_symmetry(const Elimination *e);
/* Both set mate and variable. The second is in auction.c. */
void gbi_pair_along_diagonal(Elimination *e, Fronts *fronts);
gb_status gbi_pair_by_size(Elimination *e, Fronts *fronts);

/* band.c. The first pairs, and tells whether the envelope is small. The second then stands in for the
 * ordering. */
bool gbi_pair_in_band(const Elimination *e, Fronts *fronts);
void gbi_order_band(const Elimination *e, Fronts *fronts);

/* graph.c. Gives the ordering the pattern of A + A'. */
gb_status gbi_make_graph(Elimination *e, Fronts *fronts);

/* assembly_tree.c. Makes the fronts from the supernodes of the finished ordering. */
void gbi_plan_fronts(const Elimination *e, Fronts *fronts);

/* assembly.c. Sorts the entries by front, once. */
gb_status gbi_sort_entries(Elimination *e, Fronts *fronts);
/* Moves those that are left out of the way of a panel. */
gb_status gbi_clear_the_way(Elimination *e, Fronts *fronts, int pivots, int border);
/* Lists the variables of a front in `listed`, with the *fully_summed first. Returns their
 * number. */
int gbi_list_variables(const Elimination *e, Fronts *fronts, Front front, int *fully_summed);
/* Makes the matrix of those, and takes the contribution blocks of the children off the stack. */
gb_status gbi_assemble_front(Elimination *e, Fronts *fronts, Front front, int order, DenseBlock *block,
                             DenseLu *dense);
gb_status gbi_push_contribution(Elimination *e, Fronts *fronts, const DenseLu *dense, int fully_summed,
                                bool in_place);

/* Packs columns that lie ld apart. Short ones go four values at a time, so up to three beyond each are read,
 * and beyond the last written. */
GBI_INLINE void copy_columns(int rows, int columns, const Scalar *from, size_t ld, Scalar *to)
{
    for (int j = 0; j < columns; j++, from += ld, to += rows) {
        if (rows > 32)
            memcpy(to, from, (size_t)rows * sizeof *to);
        for (int i = 0; i < rows && rows <= 32; i += 4) {
            memcpy(to + i, from + i, 4 * sizeof *to);
            KEEP_BRANCH;
        }
    }
}

#endif

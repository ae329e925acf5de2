/* The constants of the stored factors and their solves. Costs are in about a cycle each. */
#ifndef GBI_LU_TUNING_H
#define GBI_LU_TUNING_H

/* What a hypersparse sweep spends on a node and on an entry, and what a plain loop spends beside its entries.
 */
enum { NODE_COST = 24, ENTRY_COST = 3, LOOP_COST = 8 };
/* What an entry of a chain costs, with those that it leads to in turn. */
enum { LINK_COST = 10 };
/* A full sweep takes shorter vectors as one stream of entries. */
enum { LONG_VECTOR = 16 };
/* A triangle is cut into slices after so many full sweeps, which have then cost about as much as that does.
 */
enum { SWEEPS_BEFORE_SLICES = 10 };
/* It needs so many entries, and so many more for each row: a short row gains nothing. */
enum { LEAST_TO_SLICE = 300 };
#define LEAST_ROW_TO_SLICE 3.0
/* The rows of a slice, and the least share of it that is not padding. */
enum { SLICE = 4 };
#define LEAST_SLICE_DENSITY 0.6
/* Slices pay unless a hypersparse sweep has already done this share of the entries, or a sweep by columns
 * would skip it. */
#define MOST_SPARED 0.5
/* Up to this order, a solve with the panels of a front gains nothing from the dense kernels. */
enum { LARGE_FRONT = 32 };

/* A hypersparse sweep passes on no value below this, which has lost most of its bits to underflow. Rounding
 * could keep it from ever reaching zero. */
#define UNDERFLOWING 0x1p-1054
/* Factors have room for this many updates, and for an eighth of their order. So on a large matrix, the
 * factorizations that a lack of room forces cost a constant for each update. */
enum { LEAST_UPDATES = 128 };

#endif

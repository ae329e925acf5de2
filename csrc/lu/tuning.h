/* The constants of the stored factors and their solves. Costs are in about a cycle each. */
#ifndef GBI_LU_TUNING_H
#define GBI_LU_TUNING_H

/* What a hypersparse sweep spends on a node and on an entry, and what a plain loop spends beside its entries.
 */
enum { NODE_COST = 24, ENTRY_COST = 3, LOOP_COST = 8 };
/* A full sweep takes shorter vectors as one stream of entries. */
enum { LONG_VECTOR = 16 };
/* Up to this order, a solve with the panels of a front gains nothing from the dense kernels. */
enum { LARGE_FRONT = 32 };

/* A hypersparse sweep passes on no value below this, which has lost most of its bits to underflow. Rounding
 * could keep it from ever reaching zero. */
#define UNDERFLOWING 0x1p-1054
/* Factors have room for this many updates, and for an eighth of their order. So on a large matrix, the
 * factorizations that a lack of room forces cost a constant for each update. */
enum { LEAST_UPDATES = 128 };

#endif

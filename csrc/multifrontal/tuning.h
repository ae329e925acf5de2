/* The constants of the multifrontal method. */
#ifndef GBI_MULTIFRONTAL_TUNING_H
#define GBI_MULTIFRONTAL_TUNING_H

/* The pattern counts as symmetric if this share of a sample of its entries has a mirror image. */
#define LEAST_SYMMETRY 0.3
enum { SAMPLED_COLUMNS = 48, SAMPLED_ENTRIES = 8 };
/* A glance takes in about so many columns, and looks for this share with a diagonal entry. Where all are
 * long, as in a mesh with constraints, the second is enough: fronts fill the diagonal before they get there.
 */
enum { GLANCED_COLUMNS = 64 };
#define FULL_DIAGONAL 0.8
#define PART_DIAGONAL 0.5

/* A pattern counts as reducible if no block has more than the first share of it, and the second lies between
 * them. */
#define LARGEST_BLOCK 0.5
#define LEAST_COUPLING 0.01

/* A matrix counts as a band if one half of its envelope is at most this multiple of its entries. The first
 * look is at one column in so many. */
#define NARROW_ENVELOPE 1.2
#define WIDE_ENVELOPE 5.0
enum { BAND_STRIDE = 7 };

/* See front_threshold. */
#define LOW_GROWTH 700.0
#define HIGH_GROWTH 4000.0

/* Prices in the auction are binary logarithms, and a bid raises one by an amount in this range. After so many
 * passes over the matrix, augmenting paths place what is left. */
#define LEAST_RAISE 0.25
#define LARGEST_RAISE 64.0
#define MOST_PASSES 20.0

/* What an entry of a panel costs to store and to solve with, beside one of the dense block. */
#define SPARSE_ENTRY_COST 3.0
/* The root takes no columns that are emptier than this, since each solve pays for their zeros. */
#define LEAST_ROOT_DENSITY 0.6

/* The room for the panels allows for delayed pivots with one in so many of their entries. */
enum { DELAYED_SHARE = 16 };
/* Delayed pivots enlarge the fronts. The method gives up beyond this multiple of the planned cost, or if the
 * stack holds this many numbers for each entry of the factors, which is several times the memory that they
 * take. */
#define OVERRUN 8.0
#define STACK_SHARE 4.0

#endif

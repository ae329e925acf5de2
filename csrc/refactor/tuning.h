/* The constants of the refactorization. */
#ifndef GBI_REFACTOR_TUNING_H
#define GBI_REFACTOR_TUNING_H

/* The structural pattern may hold this many times the entries of the factors that lent their pivots, which
 * left out zeros and cancellations, and of A. */
enum { MOST_FILL = 3 };
/* A dense block stays one as far as it has at most this share of zeros, if that leaves it this order. */
#define BLOCK_ZEROS 0.1
enum { LEAST_CORNER = 16 };

/* A pivot's operations are recorded if there are at most this many for each entry of its row and column. */
enum { RECORDED_SHARE = 16 };
/* Its column is taken in strips that fit the registers. Levels are formed among so many pivots at a time,
 * which keeps their slots in the cache. Rows and columns from the last length on count as one shape. */
enum { RECORDED_STRIP = 6, LEVELLED_PIVOTS = 1024, SHAPE_LENGTHS = 16 };
/* A supernode has at most so many columns, and its zeros may multiply its work and its entries by this. */
enum { WIDEST_SUPERNODE = 32, MOST_PADDING = 3 };
/* Pivots are stale if a multiplier is this many times what the threshold allows a fresh one, or if an entry
 * of U is this many times the largest of A. A sum of more than LONG_SUM_TERMS terms may grow in proportion.
 */
#define STALE_MULTIPLIER 1e3
#define STALE_GROWTH 3e4
#define LONG_SUM_TERMS 32.0

#endif

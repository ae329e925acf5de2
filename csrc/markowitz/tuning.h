/* The constants of the sparse elimination. */
#ifndef GBI_MARKOWITZ_TUNING_H
#define GBI_MARKOWITZ_TUNING_H

/* The dense kernels take over from this density, and from a higher one if the order is near SMALL_DENSE_ORDER
 * or below, where they gain less. */
#define DENSE_THRESHOLD 0.2
#define SMALL_DENSE_ORDER 40.0
/* Among rows with the same count, the search prefers the diagonal, and then the larger entry, in this many
 * grades. */
enum { GRADES = 32 };
/* A pattern is made symmetric if that adds at most this share to its entries. */
#define MOST_GAPS 0.25
/* Up to the first degree, a step on the diagonal costs less than its variable would in an ordering and a
 * front. Below the order at which fronts begin, the steps compete with Markowitz's rule, and go up to the
 * second. */
enum { CHEAP_DEGREE = 6, MOST_DEGREE = 12, FRONTS_ORDER = 200 };
/* Up to this degree their order hardly matters to the fill, so they go by stretches that stay in the cache.
 */
enum { LOCAL_DEGREE = 3, STRETCH_OF_COLUMNS = 2000 };
enum { STEPS_BETWEEN_LOOKS = 48 }; /* at the growth */
/* Row scales are worth a new start if they give this share of a sample of the columns a sound pivot. */
#define LEAST_GAIN 0.1
enum { WEIGHED_COLUMNS = 100 };

/* What a factorization costs whatever its size, mostly in allocations and in code that has left the cache. */
#define FIXED_COST 12000.0
/* Isolated entries stay in the nucleus if they are at most one in so many. */
enum { FEW_SINGLETONS = 100 };
/* Counts from here on share one list, which bounds the cost of a search. */
enum { LAST_LIST = 4096 };
/* Room beyond the first entries of an active column or row. */
enum { COLUMN_SLACK = 3, ROW_SLACK = 4 };
/* A column that has grown by this factor is eliminated next, before it can grow further. */
#define GROWN 200.0
/* An entry of a longer column may collect all the others, as the corner of an arrowhead does. That is no
 * growth in the norm of the matrix, so such a column is measured by its sum. */
enum { LONG_COLUMN = 32 };
/* Up to this order, suspect columns are left to the dense phase if long columns are, which may hold better
 * pivots. */
enum { SMALL_REMAINDER = 1000 };
/* From this many bytes on, scratch is given back as soon as it is done with, to lower the peak. */
#define LARGE_SCRATCH ((size_t)1 << 23)

#endif

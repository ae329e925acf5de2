/* The constants of the exact elimination. */
#ifndef GBI_EXACT_TUNING_H
#define GBI_EXACT_TUNING_H

/* These three are GLPK's, and decide the bits. The dense finish takes over from this order and density, and
 * calls a matrix singular if no entry exceeds the last. */
enum { DENSE_FINISH_ORDER = 5 };
#define DENSE_FINISH_DENSITY 0.71
#define DENSE_FINISH_LEAST_PIVOT 1e-20

/* A line that outgrows its room gets twice its length and this many entries, so short ones move seldom too.
 */
enum { LINE_SLACK = 4 };

#endif

/* The constants of the dense kernels. The sparse elimination shares the first. */
#ifndef GBI_DENSE_TUNING_H
#define GBI_DENSE_TUNING_H

/* A pivot below SUSPECT times the largest entry that its column had may be rounding noise. Such columns are
 * put off, in rounds with a falling floor, so that noise comes after all true pivots. */
#define SUSPECT 1e-7
enum { ROUNDS = 4 };
static inline double round_floor(int round)
{
    return (const double[ROUNDS]){SUSPECT, 1e-10, 1e-13, 0.0}[round];
}

/* Up to this many rows, panels cost more in calls than they save. */
enum { SMALL_ORDER = 40 };

/* Reading a column of the small F costs about this many times as much per entry as reading its rows. */
enum { STRIDED_COST = 6 };

#endif

/* The ratio test of both methods: a line search on a piecewise linear function, with Harris's freedom
 * to overshoot a breakpoint a little for the sake of a larger pivot. */
#ifndef GBI_LP_LONG_STEP_H
#define GBI_LP_LONG_STEP_H

typedef struct {
    double step;  /* at which the breakpoint is reached */
    double pivot; /* the size of the pivot, if the search stops here */
    double drop;  /* what the slope loses here; infinity if the breakpoint cannot be passed */
    int id;
} gbi_lp_breakpoint;

typedef struct {
    const gbi_lp_breakpoint *stop; /* NULL if the function improves for ever */
    const gbi_lp_breakpoint *passed;
    int passed_count;
} gbi_lp_search;

/* Passes breakpoints while the slope stays positive. One may be overshot by tolerance / pivot without
 * counting as passed. The result points into points, which is reordered. */
gbi_lp_search gbi_lp_long_step(gbi_lp_breakpoint *points, int count, double slope, double tolerance);

#endif

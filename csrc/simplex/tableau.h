/* The state of a simplex method on  min cost' value,  [A I] value = 0,  lower <= value <= upper,
 * and the parts of the tableau inv(B) [A I] that an iteration needs. Python owns all memory. */
#ifndef GBI_LP_TABLEAU_H
#define GBI_LP_TABLEAU_H

#include "glpkbasis.h"
#include "long_step.h"
#include "ranking.h"

/* Where a variable is. For the first three, this is also the sign of the moves open to it. */
typedef enum {
    GBI_LP_AT_UPPER = -1,
    GBI_LP_FIXED = 0,
    GBI_LP_AT_LOWER = 1,
    GBI_LP_FREE = 2,
    GBI_LP_BASIC = 3
} gbi_lp_place;

/* by_row is read in groups of this many entries, and so ends in as many zeros. */
#define GBI_LP_GROUP 4

/* Compressed columns or rows. */
typedef struct {
    int *start, *index;
    double *value;
} gbi_lp_lines;

/* The non-zeros of a row of the tableau in the columns that may enter: neither basic nor fixed. */
typedef struct {
    int count;
    int *index;
    double *value;
} gbi_lp_row;

typedef struct {
    int m, size;                    /* rows; variables, of which the last m are those of I */
    gbi_lp_lines by_column, by_row; /* [A I] */
    int *row_split;                 /* each row has the variables that may enter before this position */
    signed char *behind_split;      /* by variable: whether it is behind it; -1 until by_row is filled */

    gb_factor *factor;  /* of B */
    int *basic;         /* the variable of each column of B */
    signed char *place; /* by variable: a gbi_lp_place */
    double *lower, *upper, *cost;
    double *value;   /* a non-basic one may lie slightly beyond its bound */
    double *reduced; /* cost - [A I]' y; zero if basic, and not updated if fixed */
    double *jitter;  /* by variable: a random number in [1, 2) */
    double primal_tolerance, dual_tolerance;
    double zero_tolerance; /* smaller entries of the tableau do not stop a step */

    /* Pricing is by row in the dual method and by variable in the primal. */
    gbi_lp_ranking ranking; /* squared infeasibility over weight */
    double *weight;         /* squared length of the edge */
    signed char *reference; /* primal only: whether a variable counts in those lengths */

    /* The iteration under way. */
    gb_vector *inverse_row;         /* of inv(B) */
    gbi_lp_row row;                 /* inverse_row' [A I] */
    gb_vector *column;              /* inv(B) times the entering column */
    gb_vector *overlap;             /* gives the inner products of the chosen edge with the others */
    gb_vector *change;              /* of the basic values or of y: by flips, costs of phase 1, corrections */
    gbi_lp_breakpoint *breakpoints; /* room for size + m */
    gbi_lp_search search;
    double row_pivot; /* the pivot as the row has it */
    double target;    /* the bound that the leaving variable goes to */
    double step;      /* its length, in the dual or primal space; zero if degenerate */
    double *scratch;  /* size + 1 entries, zero between calls */
} gbi_lp_tableau;

/* Sets place from basic and the bounds, and the non-basic values from place. Basic values become stale.
 * Then fills by_row, but for its start, and row_split to match. */
void gbi_lp_rest_at_bounds(gbi_lp_tableau *t, const signed char *prefer_upper);

/* Changes the basic entries of value so that [A I] value = 0. A second call refines the first. */
gb_status gbi_lp_correct_values(gbi_lp_tableau *t, double *value);
/* Changes y so that B' y = cost[basic], in the same way. */
gb_status gbi_lp_correct_duals(gbi_lp_tableau *t, const double *cost, double *y);
void gbi_lp_compute_reduced(gbi_lp_tableau *t, const double *y);

/* a_j' y, for a dense y. */
double gbi_lp_dot(const gbi_lp_tableau *t, int j, const double *y);
/* row := y' [A I], once y is rid of its rounding noise. */
void gbi_lp_price(gbi_lp_tableau *t, gb_vector *y);
gb_status gbi_lp_compute_row(gbi_lp_tableau *t, int row);
gb_status gbi_lp_compute_column(gbi_lp_tableau *t, int entering);

/* Puts the entering column into the factors, which stay as they were on failure. */
gb_status gbi_lp_replace(gbi_lp_tableau *t, int row, int entering);
/* Moves a non-basic variable, whose column is at hand, and with it the basic ones. */
void gbi_lp_move(gbi_lp_tableau *t, int entering, double distance);
/* Sends a non-basic variable to its other bound, and nothing else. */
void gbi_lp_flip(gbi_lp_tableau *t, int j);
/* Updates reduced costs and places for the exchange that the factors have taken. */
void gbi_lp_exchange(gbi_lp_tableau *t, int row, int entering);

void gbi_lp_clear(gb_vector *v);

#endif

/* P G P' = L D L' for a positive semidefinite G with a unit diagonal, by the left-looking supernodal method.
 *
 * A variable whose pivot is negligible is skipped, as in Heath's QR: the factors are then those of G without
 * its row and column, and a solve gives it zero. */
#ifndef GBI_CHOLESKY_H
#define GBI_CHOLESKY_H

#include "../base/pool.h"
#include "../base/progress.h"
#include "../base/sparse.h"

/* Consecutive columns of L with the same rows. These rise, and the first `width` are the panel's own. */
typedef struct {
    int first, width, height;
    int rows,
        values; /* where they start; the values are a dense block by columns, with inv(D) on its diagonal */

    /* Scratch. The panels that update the same panel next form a list, and `done` rows are behind them. */
    int parent, mark, waiting, next, done;
} Panel;

typedef struct {
    int n, panels;
    int *order, *place; /* the variable of each step, and the step of each variable */
    int *panel_of;      /* by step */
    Panel *panel;
    int *rows;
    double *values;
    double *pivot; /* by step; 0 for a variable that was skipped */
    int row_count, value_count, tallest;
    double flops;

    /* Scratch. The first two are places among the rows of the panel at work: by step, and by row of another.
     */
    int *position, *target_row;
    double *factor, *product, *trial;
    Arena arena, numeric_arena;
} Cholesky;

/* g holds the entries off the diagonal, in both triangles. GB_TOO_LARGE beyond `most_flops`. */
gb_status gbi_cholesky_analyze(Memory *memory, Progress *progress, Cholesky *factors, const Columns *g,
                               double most_flops);
/* Skips the variables that are not `used`, and takes those with a pivot below `least` out of `used`. */
gb_status gbi_cholesky_factorize(Progress *progress, Cholesky *factors, const Columns *g, double least,
                                 unsigned char *used);
/* An estimate from above, for the variables used. Leaves its vector in `trial`, which has 2 n entries. */
double gbi_cholesky_least_eigenvalue(Cholesky *factors);
/* x := inv(L D L') x, in the order of the steps. work has n entries. */
void gbi_cholesky_solve(const Cholesky *factors, double *x, double *work);
void gbi_cholesky_release(Memory *memory, Cholesky *factors);

#endif

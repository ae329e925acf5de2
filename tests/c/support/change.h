/* A change as a value, which can be applied both to a handle and to the tests' own matrix. */
#ifndef CHANGE_H
#define CHANGE_H

#include "matrix.h"

typedef enum { REPLACE_COLUMN, REPLACE_ROW, RANK_ONE, APPEND, DELETE, KIND_COUNT } Kind;

extern const char *const kind_names[KIND_COUNT];

/* `column` is the new column, or u of u v'; `row` is the new row, or v. */
typedef struct {
    Kind kind;
    int i, j;
    Sparse column, row;
    double corner;
} Change;

gb_status change_handle(gb_factor *f, Change change);
/* A new matrix. */
Matrix change_matrix(Matrix a, Change change);
void change_free(Change change);

/* Returns a new array with the solution for A, or for A'. */
typedef double *Solver(void *context, gb_trans trans, const double *b);

/* Drawn blindly, with vectors of about `len` entries: the result may well be singular.
 * At order 0 each of these functions gives an APPEND, whatever the kind. */
Change blind_change(Kind kind, int n, int len);
/* Steered by solves to a large pivot, so that the matrix stays regular. */
Change steered_change(Kind kind, int n, int len, Solver *solve, void *context);
/* Makes one line of A a combination of up to three others. Not for DELETE, nor at order 0. */
Change dependent_change(Kind kind, Matrix a);
/* Takes over a regular matrix, and leaves it short of full rank by up to `losses`. */
Matrix singular_from(Matrix a, int losses);

#endif

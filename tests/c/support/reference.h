/* Textbook dense algorithms, against which the library is compared. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "matrix.h"

#include <stdbool.h>

/* Gaussian elimination with partial pivoting: row k of L U is row `row[k]` of A. */
typedef struct {
    int n, *row;
    double *lu;
    double sign, log_abs; /* of the determinant */
    double condition;     /* a rough estimate; infinite after a zero pivot */
} Reference;

Reference reference_factorize(Matrix a);
void reference_free(Reference r);
/* Free the result. */
double *reference_solve(Reference r, gb_trans trans, const double *b);
/* The condition number in the 1-norm, from the whole inverse. */
double reference_condition(Reference r, Matrix a);

/* Whether a factorization in floating point has no excuse to refuse the matrix. */
bool clearly_regular(Reference r);
/* The rank without rounding, by elimination modulo a large prime. */
int exact_rank(Matrix a);

#endif

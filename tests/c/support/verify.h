/* Checks of each thing that a handle can be asked. */
#ifndef VERIFY_H
#define VERIFY_H

#include "subject.h"

/* The backward error that the manual promises for a solve, dense or sparse. */
#define BACKWARD_ERROR 1e-12

/* By its residual, and against the dense reference if there is one. */
void verify_solution(const Subject *s, gb_trans trans, const double *x, const double *b, double tolerance);
/* The invariant of gb_vector, for a result of order n. */
void verify_vector(const gb_vector *v, int n);
/* The defect names as many distinct rows and columns as the rank is short, and unit columns there mend A. */
void verify_defect(gb_defect defect, Matrix a, int rank);
/* A with unit columns where the defect says. */
Matrix repaired_matrix(Matrix a, gb_defect defect);

/* With random right-hand sides, `gap` unused entries apart. */
void verify_dense_solve(Subject *s, gb_trans trans, int nrhs, int gap);
/* Into s->x. */
void verify_sparse_solve(Subject *s, gb_trans trans, Sparse b);
/* From s->x, into s->y or into itself. */
void verify_vector_solve(Subject *s, gb_trans trans, bool in_place);

void verify_matrix(const Subject *s);
void verify_factors(Subject *s);
/* These two need the dense reference. */
void verify_determinant(Subject *s);
void verify_condition(Subject *s);

/* The matrix, and each kind of solve in both directions. */
void verify_subject(Subject *s);

#endif

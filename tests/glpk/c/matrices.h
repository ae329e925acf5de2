/* Seeded test matrices, kept dense, and comparisons of vectors. Everything counts from 1. */
#ifndef MATRICES_H
#define MATRICES_H

#include "libraries.h"

/* ROOM also holds the borders of a Schur complement. */
enum { MAX_ORDER = 150, ROOM = 300, SAMPLES = 60 };

typedef struct {
    int n;
    double at[MAX_ORDER + 1][MAX_ORDER + 1];
} Matrix;

typedef struct {
    double at[ROOM + 1];
} Vector;

typedef struct {
    int len, ind[MAX_ORDER + 1];
    double val[MAX_ORDER + 1];
} Column;

int random_int(int low, int high);
/* Between 0.5 and 1.5 in size. */
double random_entry(void);
/* Each entry is non-zero with the given chance, and at least one is. */
Vector random_vector(int n, double density);

/* Regular and well conditioned. Samples 0, 1, ... go through the orders and the kinds: like a simplex
 * basis, scattered, block triangular, dense; all permuted. The matrix lasts until the next call. */
Matrix *sample_matrix(int sample);

/* A gb_column_reader for a Matrix. */
int read_column(void *matrix, int j, int ind[], double val[]);
/* The same in a scrambled order, which depends only on the column. */
int read_column_shuffled(void *matrix, int j, int ind[], double val[]);
Column column_from(int n, const Vector *x);
Vector matrix_column(const Matrix *a, int j);
void set_column(Matrix *a, int j, const Vector *x);

/* Whether x and y are equal to rounding. */
int agree(int n, const double x[], const double y[]);
int same_bits(int n, const double x[], const double y[]);
/* Whether A x = b, or A' x = b, with a small backward error. */
int solves(const Matrix *a, int transposed, const Vector *x, const Vector *b);
/* Whether count vectors from ref hold the same entries in both areas, in any order. */
int same_vectors(const SVA *a, const SVA *b, int ref, int count);
/* And in the same order. */
int same_lists(const SVA *a, const SVA *b, int ref, int count);
/* In every bit of F and U, leftovers under the diagonal included. */
int same_ifu(const IFU *a, const IFU *b);

#endif

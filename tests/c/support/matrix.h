/* The tests' own sparse matrices and vectors. They share no code with the library. */
#ifndef MATRIX_H
#define MATRIX_H

#include <glpkbasis.h>

/* As the library takes it: in any order, perhaps with duplicates and zeros. */
typedef struct {
    int len, *index;
    double *value;
} Sparse;

#define ENTRIES(v) (v).len, (v).index, (v).value

Sparse sparse_unit(int i, double value);
Sparse sparse_from_dense(int n, const double *x);
/* Of about `len` entries below n, now and then with a duplicate or an explicit zero. */
Sparse sparse_random(int n, int len);
double *sparse_to_dense(Sparse v, int n);
void sparse_free(Sparse v);

/* Compressed columns with rising indices and no zeros. */
typedef struct {
    int n, *start, *index;
    double *value;
} Matrix;

#define COLUMNS(a) (a).n, (a).start, (a).index, (a).value

typedef struct {
    int row, column;
    double value;
} Entry;

typedef struct {
    int count, capacity;
    Entry *entry;
} Entries;

void entries_add(Entries *entries, int row, int column, double value);
/* Sums duplicates, drops zeros and frees the entries. */
Matrix matrix_assemble(int n, Entries entries);
Matrix matrix_from_rows(int n, const double *rows);
Matrix matrix_clone(Matrix a);
void matrix_free(Matrix a);

/* A x, or A' x. Free the result. */
double *matrix_times(Matrix a, gb_trans trans, const double *x);
/* Column k of A, or of A', in full. Free the result. */
double *matrix_line(Matrix a, gb_trans trans, int k);
/* The infinity norm of A, or of A'. */
double matrix_norm(Matrix a, gb_trans trans);
/* The infinity norm; infinite if there is a NaN. */
double vector_norm(int n, const double *x);
/* |b - A x| / (|A| |x| + |b|), or the same for A'. */
double backward_error(Matrix a, gb_trans trans, const double *x, const double *b);

#endif

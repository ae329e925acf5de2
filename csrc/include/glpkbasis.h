/* glpkbasis: a sparse LU factorization that follows its matrix through changes.
 *
 * A handle owns a square matrix A and its factors. Indices count from 0. A sparse vector is
 * (len, index, value), in any order; duplicates are summed and zeros dropped. Arguments are copied.
 *
 * A call that fails leaves the handle with the matrix it had. Nothing aborts, prints or keeps global
 * state. One handle serves one thread at a time, also for solves. */
#ifndef GLPKBASIS_H
#define GLPKBASIS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Beyond these limits a call returns GB_TOO_LARGE. The second holds for A and for its factors. */
#define GB_MAX_ORDER 100000000
#define GB_MAX_NONZEROS 1000000000

typedef enum {
    GB_OK,
    GB_SINGULAR,   /* a pivot is missing or was lost to cancellation; see gb_get_defect */
    GB_INVALID,    /* a bad argument; see gb_last_error */
    GB_NO_MEMORY,  /* an allocation failed */
    GB_TOO_LARGE,  /* beyond GB_MAX_ORDER or GB_MAX_NONZEROS */
    GB_INTERRUPTED /* gb_options.interrupt asked to stop */
} gb_status;

/* LU also turns to the block triangular form, with Bartels-Golub updates, where that spares it much fill. */
typedef enum { GB_METHOD_LU, GB_METHOD_BTF } gb_method;

/* How a column is replaced. AUTO is Forrest-Tomlin for LU and Bartels-Golub for BTF, which does not
 * allow Forrest-Tomlin. The last two border a Schur complement, as all other changes do. */
typedef enum {
    GB_UPDATE_AUTO,
    GB_UPDATE_FORREST_TOMLIN,
    GB_UPDATE_BARTELS_GOLUB,
    GB_UPDATE_GIVENS
} gb_update;

/* For a real matrix the last two are the same. */
typedef enum { GB_NOTRANS, GB_TRANS, GB_CONJ_TRANS = 3 } gb_trans;

typedef struct gb_factor gb_factor;

/* Both functions NULL selects the C library's. Otherwise they behave as realloc and free. */
typedef struct {
    void *(*reallocate)(void *context, void *block, size_t bytes);
    void (*release)(void *context, void *block);
    void *context;
} gb_allocator;

/* Start from gb_default_options. */
typedef struct {
    gb_method method;
    gb_update update;
    int repair;       /* non-zero: a singular matrix given whole gets unit columns instead of an error */
    double pivot_tol; /* in (0, 1]: the least size of a pivot relative to its column; 0.1 */
    int max_updates;  /* the most changes between factorizations; negative (default) for no limit */
    gb_allocator allocator;
    /* Polled every few milliseconds of a factorization, if not NULL. Non-zero stops it. */
    int (*interrupt)(void *context);
    void *interrupt_context;
} gb_options;

/* value has n entries; index[0..count) lists, once each, every position that may be non-zero. */
typedef struct {
    int n, count;
    int *index;
    double *value;
} gb_vector;

typedef struct {
    int n;
    int blocks;                /* diagonal blocks of the last factorization; 1 for LU of order > 0 */
    int pending_updates;       /* changes since the last factorization */
    long long factorizations;  /* the first included */
    long long updates;         /* all accepted changes */
    long long matrix_nonzeros; /* of A */
    long long factor_nonzeros; /* of the factors and their updates, pivots included */
    size_t bytes;              /* held by the handle */
} gb_stats;

/* Compressed columns: column j is entries start[j] to start[j + 1] - 1, with rising indices. */
typedef struct {
    int n;
    int *start, *index;
    double *value;
} gb_matrix;

/* A(rows, columns) = lower * upper. Both hold their diagonals; that of lower is all ones. */
typedef struct {
    gb_matrix lower, upper;
    int *rows, *columns;
} gb_factors;

/* Rows and columns without a pivot. The arrays belong to the handle and last until its next change. */
typedef struct {
    int rank, count;
    const int *rows, *columns;
} gb_defect;

/* A zero vector of n entries, from the C library's allocator. It serves any order up to n. */
gb_status gb_vector_init(gb_vector *v, int n);
void gb_vector_free(gb_vector *v);

void gb_default_options(gb_options *options);

/* Factorizes compressed columns. options may be NULL. On failure *f is NULL: to learn the cause in
 * detail, make a handle of order 0 (the arrays may be NULL) and call gb_set_matrix. */
gb_status gb_factorize(gb_factor **f, int n, const int *start, const int *index, const double *value,
                       const gb_options *options);
/* Takes another matrix, of any order, and factorizes it. If it has the stored entries of the last one given
 * whole, zeros included, the old pivots are reused for as long as they pass their checks. */
gb_status gb_set_matrix(gb_factor *f, int n, const int *start, const int *index, const double *value);
/* Factorizes the current matrix anew. Never required. */
gb_status gb_refactorize(gb_factor *f);
/* An independent handle with the same matrix, factors and options, and no open scope. */
gb_status gb_copy(gb_factor **copy, const gb_factor *f);
/* NULL is allowed. */
void gb_free(gb_factor *f);

/* All solves have a backward error of at most 1e-12, componentwise if A is badly scaled, and drop no value
 * for being small. Where the factors alone may not give that, they refine the solution or refactorize.
 *
 * This one solves in place for nrhs finite columns, ld apart. */
gb_status gb_solve(gb_factor *f, gb_trans trans, int nrhs, double *x, int ld);
/* Overwrites x, at a cost that follows the non-zeros of its old and new contents. Remembers the
 * partial results of the last solve in each direction, which gb_replace_column reuses if they fit. */
gb_status gb_solve_sparse(gb_factor *f, gb_trans trans, int len, const int *index, const double *value,
                          gb_vector *x);
/* The same for a gb_vector, which may be x itself. Its result is not meant for an update. */
gb_status gb_solve_vector(gb_factor *f, gb_trans trans, const gb_vector *b, gb_vector *x);

gb_status gb_replace_column(gb_factor *f, int j, int len, const int *index, const double *value);
gb_status gb_replace_row(gb_factor *f, int i, int len, const int *index, const double *value);
/* A += u v'. An entry that falls below 4 DBL_EPSILON times its old size becomes zero. */
gb_status gb_rank_one(gb_factor *f, int u_len, const int *u_index, const double *u_value, int v_len,
                      const int *v_index, const double *v_value);
/* Adds a last column and row, with indices below the old order, that meet in corner. */
gb_status gb_append(gb_factor *f, int column_len, const int *column_index, const double *column_value,
                    int row_len, const int *row_index, const double *row_value, double corner);
/* Removes row i and column j; the later ones move up. */
gb_status gb_delete(gb_factor *f, int i, int j);

/* A trial or a batch is a scope, which gb_rollback ends by undoing all that happened inside, exactly. That
 * cannot fail, and costs what the changes did. Scopes nest, and each call below ends the innermost.
 *
 * In a batch, a change may leave the matrix singular. What needs the factors then returns GB_SINGULAR, and
 * the batch goes on. gb_commit ends a batch and keeps its changes. The outermost must end in a regular
 * matrix; if gb_commit fails, it has rolled the batch back. */
gb_status gb_begin_trial(gb_factor *f);
gb_status gb_begin_batch(gb_factor *f);
gb_status gb_commit(gb_factor *f);
gb_status gb_rollback(gb_factor *f);

/* An estimate, from below, of the condition number in the 1-norm. */
gb_status gb_condest(gb_factor *f, double *condition);
/* det A = sign * exp(log_abs). Factorizes anew if changes are pending. */
gb_status gb_slogdet(gb_factor *f, double *sign, double *log_abs);

/* Copies of A and of a plain LU factorization of it, from the C library's allocator. */
gb_status gb_get_matrix(const gb_factor *f, gb_matrix *matrix);
void gb_matrix_free(gb_matrix *matrix);
gb_status gb_get_factors(gb_factor *f, gb_factors *factors);
void gb_factors_free(gb_factors *factors);

gb_stats gb_get_stats(const gb_factor *f);
/* After GB_SINGULAR: what was missing in the matrix that was refused. After gb_factorize or
 * gb_set_matrix with repair: column columns[k] became the unit vector of row rows[k]. */
gb_defect gb_get_defect(const gb_factor *f);

/* The numerical rank of an m by n matrix in compressed columns, by an LU factorization with rook pivoting.
 * Singular values up to tol times the largest count as zero; tol < 1, and a negative one selects
 * max(m, n, 32) DBL_EPSILON. Of options, which may be NULL, the allocator and the interrupt are used.
 *
 * rows and columns, with room for min(m, n), get the *rank pivots, which span a well-conditioned block.
 * *condition estimates the largest singular value of A over the least of that block. These three may be NULL.
 */
gb_status gb_rank(int m, int n, const int *start, const int *index, const double *value, double tol,
                  const gb_options *options, int *rank, int *rows, int *columns, double *condition);
/* For the same arguments, a basis of the null space: basis->n = n - rank columns of length n, which are the
 * identity in the rows that gb_rank's columns leave out. Free it with gb_matrix_free.
 * GB_SINGULAR if it fails the check of its residual. */
gb_status gb_null_space(int m, int n, const int *start, const int *index, const double *value, double tol,
                        const gb_options *options, gb_matrix *basis);

/* The cause of the handle's last failure, as a static string. */
const char *gb_last_error(const gb_factor *f);
const char *gb_strerror(gb_status status);

#ifdef __cplusplus
}
#endif

#endif

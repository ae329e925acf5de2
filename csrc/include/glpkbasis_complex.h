/* glpkbasis for complex matrices. Each gb_z_ name does what its gb_ namesake in glpkbasis.h does, and the
 * options, statuses and limits are shared.
 *
 * GB_TRANS is the plain transpose, as is the v' of gb_z_rank_one. A value x counts as finite if
 * |Re x| + |Im x| is. A C compiler without complex types builds the library without these functions. */
#ifndef GLPKBASIS_COMPLEX_H
#define GLPKBASIS_COMPLEX_H

#include "glpkbasis.h"

#ifdef __cplusplus
#include <complex>
typedef std::complex<double> gb_complex;
extern "C" {
#else
typedef double _Complex gb_complex;
#endif

typedef struct gb_z_factor gb_z_factor;

typedef struct {
    int n, count;
    int *index;
    gb_complex *value;
} gb_z_vector;

typedef struct {
    int n;
    int *start, *index;
    gb_complex *value;
} gb_z_matrix;

typedef struct {
    gb_z_matrix lower, upper;
    int *rows, *columns;
} gb_z_factors;

gb_status gb_z_vector_init(gb_z_vector *v, int n);
void gb_z_vector_free(gb_z_vector *v);

gb_status gb_z_factorize(gb_z_factor **f, int n, const int *start, const int *index, const gb_complex *value,
                         const gb_options *options);
gb_status gb_z_set_matrix(gb_z_factor *f, int n, const int *start, const int *index, const gb_complex *value);
gb_status gb_z_refactorize(gb_z_factor *f);
gb_status gb_z_copy(gb_z_factor **copy, const gb_z_factor *f);
void gb_z_free(gb_z_factor *f);

gb_status gb_z_solve(gb_z_factor *f, gb_trans trans, int nrhs, gb_complex *x, int ld);
gb_status gb_z_solve_sparse(gb_z_factor *f, gb_trans trans, int len, const int *index,
                            const gb_complex *value, gb_z_vector *x);
gb_status gb_z_solve_vector(gb_z_factor *f, gb_trans trans, const gb_z_vector *b, gb_z_vector *x);

gb_status gb_z_replace_column(gb_z_factor *f, int j, int len, const int *index, const gb_complex *value);
gb_status gb_z_replace_row(gb_z_factor *f, int i, int len, const int *index, const gb_complex *value);
gb_status gb_z_rank_one(gb_z_factor *f, int u_len, const int *u_index, const gb_complex *u_value, int v_len,
                        const int *v_index, const gb_complex *v_value);
gb_status gb_z_append(gb_z_factor *f, int column_len, const int *column_index, const gb_complex *column_value,
                      int row_len, const int *row_index, const gb_complex *row_value, gb_complex corner);
gb_status gb_z_delete(gb_z_factor *f, int i, int j);

gb_status gb_z_begin_trial(gb_z_factor *f);
gb_status gb_z_begin_batch(gb_z_factor *f);
gb_status gb_z_commit(gb_z_factor *f);
gb_status gb_z_rollback(gb_z_factor *f);

gb_status gb_z_condest(gb_z_factor *f, double *condition);
/* The sign has modulus 1. */
gb_status gb_z_slogdet(gb_z_factor *f, gb_complex *sign, double *log_abs);

gb_status gb_z_get_matrix(const gb_z_factor *f, gb_z_matrix *matrix);
void gb_z_matrix_free(gb_z_matrix *matrix);
gb_status gb_z_get_factors(gb_z_factor *f, gb_z_factors *factors);
void gb_z_factors_free(gb_z_factors *factors);

gb_stats gb_z_get_stats(const gb_z_factor *f);
gb_defect gb_z_get_defect(const gb_z_factor *f);
const char *gb_z_last_error(const gb_z_factor *f);

gb_status gb_z_rank(int m, int n, const int *start, const int *index, const gb_complex *value, double tol,
                    const gb_options *options, int *rank, int *rows, int *columns, double *condition);
gb_status gb_z_null_space(int m, int n, const int *start, const int *index, const gb_complex *value,
                          double tol, const gb_options *options, gb_z_matrix *basis);

#ifdef __cplusplus
}
#endif

#endif

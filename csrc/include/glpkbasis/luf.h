/* Sparse LU factors: A = F V with F = P L P' and V = P U Q, where L is unit lower triangular and U
 * upper triangular. Step k pivots on row pp_inv[k] and column qq_ind[k] of A.
 *
 * F without its diagonal and V without its pivots are stored by rows and by columns, in A's numbering.
 * A field xx_ref is the number of the first of n consecutive vectors in the area. */
#ifndef GLPKBASIS_LUF_H
#define GLPKBASIS_LUF_H

#include "sva.h"

#define luf_store_v_cols GB_NAME(luf_store_v_cols)
#define luf_build_v_rows GB_NAME(luf_build_v_rows)
#define luf_build_f_rows GB_NAME(luf_build_f_rows)
#define luf_build_v_cols GB_NAME(luf_build_v_cols)
#define luf_check_f_rc GB_NAME(luf_check_f_rc)
#define luf_check_v_rc GB_NAME(luf_check_v_rc)
#define luf_f_solve GB_NAME(luf_f_solve)
#define luf_ft_solve GB_NAME(luf_ft_solve)
#define luf_v_solve GB_NAME(luf_v_solve)
#define luf_vt_solve GB_NAME(luf_vt_solve)
#define luf_vt_solve1 GB_NAME(luf_vt_solve1)
#define luf_estimate_norm GB_NAME(luf_estimate_norm)

/* Exchange two rows or two columns of U. They work on local variables named as the fields. */
#define luf_swap_u_rows(i1, i2) GB_SWAP_IN(pp_inv, pp_ind, i1, i2)
#define luf_swap_u_cols(j1, j2) GB_SWAP_IN(qq_ind, qq_inv, j1, j2)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct LUF {
    int n;
    SVA *sva;
    int fr_ref, fc_ref; /* rows and columns of F */
    int vr_ref;         /* rows of V */
    double *vr_piv;     /* the pivot of each row of V */
    int vc_ref;         /* columns of V */
    int *pp_ind, *pp_inv, *qq_ind, *qq_inv;
} LUF;

/* Loads the columns of V with those of A, in the left part. ind and val are work arrays of n entries.
 * Returns the number of non-zeros, or a negative GB_GLPK_* code. */
int luf_store_v_cols(LUF *luf, gb_column_reader col, void *info, int ind[], double val[]);

/* Each builds a copy by rows from the columns, or the reverse, with descending indices, and returns 0 or a
 * GB_GLPK_* code. V's rows go to the left part, and its columns too if updat. len is a work array of n
 * entries. */
int luf_build_v_rows(LUF *luf, int len[]);
int luf_build_f_rows(LUF *luf, int len[]);
int luf_build_v_cols(LUF *luf, int updat, int len[]);

/* 0 if the rows and the columns hold the same matrix, 1 if not, or GB_GLPK_NO_MEMORY. */
int luf_check_f_rc(LUF *luf);
int luf_check_v_rc(LUF *luf);

/* x := inv(F) x and x := inv(F') x. */
void luf_f_solve(LUF *luf, double x[]);
void luf_ft_solve(LUF *luf, double x[]);
/* x := inv(V) b and x := inv(V') b. b is destroyed. */
void luf_v_solve(LUF *luf, double b[], double x[]);
void luf_vt_solve(LUF *luf, double b[], double x[]);
/* As luf_vt_solve, adding to each entry of e the +1 or -1 that makes y grow. */
void luf_vt_solve1(LUF *luf, double e[], double y[]);

/* An estimate, from below, of the 1-norm of inv(A). w1 and w2 are work arrays of n entries. */
double luf_estimate_norm(LUF *luf, double w1[], double w2[]);

#ifdef __cplusplus
}
#endif

#endif

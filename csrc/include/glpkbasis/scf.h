/* Factors that follow changes through a Schur complement (A. Makhorin, 2014).
 *
 * A0 = R0 S0 is factorized once, and each change adds a border:
 *
 *     [ A0  A1 ]   [ R0   ] [ S0  S ]      R = A2 inv(S0),  S = inv(R0) A1,  C = A3 - R S
 *     [ A2  A3 ] = [ R  I ] [     C ]
 *
 * The current matrix A is the leading n by n block of P (bordered matrix) Q. */
#ifndef GLPKBASIS_SCF_H
#define GLPKBASIS_SCF_H

#include "btf.h"
#include "ifu.h"
#include "luf.h"

#define scf_r0_solve GB_NAME(scf_r0_solve)
#define scf_s0_solve GB_NAME(scf_s0_solve)
#define scf_r_prod GB_NAME(scf_r_prod)
#define scf_rt_prod GB_NAME(scf_rt_prod)
#define scf_s_prod GB_NAME(scf_s_prod)
#define scf_st_prod GB_NAME(scf_st_prod)
#define scf_a_solve GB_NAME(scf_a_solve)
#define scf_at_solve GB_NAME(scf_at_solve)
#define scf_add_r_row GB_NAME(scf_add_r_row)
#define scf_add_s_col GB_NAME(scf_add_s_col)
#define scf_update_aug GB_NAME(scf_update_aug)

/* Exchanges two columns of Q. It works on local variables named qq_ind and qq_inv. */
#define scf_swap_q_cols(j1, j2) GB_SWAP_IN(qq_inv, qq_ind, j1, j2)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SCF {
    int n, n0; /* the orders of A and of A0 */
    int type;  /* 1: R0 = F and S0 = V of a0.luf;  2: R0 = I and S0 = A0 as in a0.btf */
    union {
        LUF *luf;
        BTF *btf;
    } a0;
    int nn_max, nn; /* room for borders, and their number */
    SVA *sva;
    int rr_ref, ss_ref;                     /* nn_max rows of R and columns of S, indices ascending */
    IFU ifu;                                /* C */
    int *pp_ind, *pp_inv, *qq_ind, *qq_inv; /* of order n0 + nn */
} SCF;

/* x := inv(R0) x or inv(S0) x, transposed if tr. Work arrays have n0 entries; type 1 needs only w1. */
void scf_r0_solve(SCF *scf, int tr, double x[]);
void scf_s0_solve(SCF *scf, int tr, double x[], double w1[], double w2[], double w3[]);

/* y += a M x, for M = R, R', S and S'. */
void scf_r_prod(SCF *scf, double y[], double a, const double x[]);
void scf_rt_prod(SCF *scf, double y[], double a, const double x[]);
void scf_s_prod(SCF *scf, double y[], double a, const double x[]);
void scf_st_prod(SCF *scf, double y[], double a, const double x[]);

/* x := inv(A) x and x := inv(A') x. The work arrays have n0 + nn, max(n0, nn), n0 and n0 entries. */
void scf_a_solve(SCF *scf, double x[], double w[], double work1[], double work2[], double work3[]);
void scf_at_solve(SCF *scf, double x[], double w[], double work1[], double work2[], double work3[]);

/* Store row nn + 1 of R or column nn + 1 of S, given as n0 dense entries. Return 0 or a GB_GLPK_* code. */
int scf_add_r_row(SCF *scf, const double w[]);
int scf_add_s_col(SCF *scf, const double v[]);

/* Adds the border with column (b, f), row (d, g) and corner h, and extends P and Q by a 1. b and d
 * have n0 entries, as have the work arrays; f and g have nn; all four are destroyed, and b and d then hold
 * the new column of S and row of R. upd is 1 for Bartels-Golub and 2 for Givens. Returns 0, or 1 if nn is
 * nn_max, or 2 if the update of C fails, which leaves the factors unusable, or a GB_GLPK_* code. */
int scf_update_aug(SCF *scf, double b[], double d[], double f[], double g[], double h, int upd, double w1[],
                   double w2[], double w3[]);

#ifdef __cplusplus
}
#endif

#endif

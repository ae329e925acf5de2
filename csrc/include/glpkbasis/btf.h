/* Block triangular LU factors: A = P T Q, where T is upper block triangular and only its diagonal
 * blocks are factorized. Position k of T is row pp_inv[k] and column qq_ind[k] of A.
 *
 * Block b is an LUF in its own numbering from 1. Its vectors, pivots and permutations start at offset
 * beg[b] - 1 of the fields from fr_ref on. A block of order 1 has only vr_piv[beg[b]].
 *
 * Work arrays have n entries. */
#ifndef GLPKBASIS_BTF_H
#define GLPKBASIS_BTF_H

#include "sva.h"

#define btf_store_a_cols GB_NAME(btf_store_a_cols)
#define btf_make_blocks GB_NAME(btf_make_blocks)
#define btf_check_blocks GB_NAME(btf_check_blocks)
#define btf_build_a_rows GB_NAME(btf_build_a_rows)
#define btf_a_solve GB_NAME(btf_a_solve)
#define btf_at_solve GB_NAME(btf_at_solve)
#define btf_at_solve1 GB_NAME(btf_at_solve1)
#define btf_estimate_norm GB_NAME(btf_estimate_norm)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct BTF {
    int n;
    SVA *sva;
    int *pp_ind, *pp_inv, *qq_ind, *qq_inv;
    int num;            /* of diagonal blocks */
    int *beg;           /* block b = 1..num spans positions beg[b] to beg[b + 1] - 1 */
    int ar_ref, ac_ref; /* rows and columns of A outside the diagonal blocks, in A's numbering */
    int fr_ref, fc_ref, vr_ref;
    double *vr_piv;
    int vc_ref;
    int *p1_ind, *p1_inv, *q1_ind, *q1_inv;
} BTF;

/* Loads the columns ac with the whole of A, in the right part. Returns the number of non-zeros, or a
 * negative GB_GLPK_* code. */
int btf_store_a_cols(BTF *btf, gb_column_reader col, void *info, int ind[], double val[]);
/* Returns the structural rank of the pattern in ac, or GB_GLPK_NO_MEMORY. At rank n it sets P, Q, num
 * and beg, which needs n + 1 entries. */
int btf_make_blocks(BTF *btf);
/* 0 if P and Q are permutations, no entry of ac lies below the blocks, and ac holds either T's whole
 * diagonal or nothing inside the blocks; else 1. */
int btf_check_blocks(BTF *btf);
/* Builds ar from ac, in the right part. Returns 0 or a GB_GLPK_* code. */
int btf_build_a_rows(BTF *btf, int len[]);

/* x := inv(A) b and x := inv(A') b. b is destroyed. */
void btf_a_solve(BTF *btf, double b[], double x[], double w1[], double w2[]);
void btf_at_solve(BTF *btf, double b[], double x[], double w1[], double w2[]);
/* As btf_at_solve, adding to each entry of e the +1 or -1 that makes y grow. */
void btf_at_solve1(BTF *btf, double e[], double y[], double w1[], double w2[]);

/* An estimate, from below, of the 1-norm of inv(A). */
double btf_estimate_norm(BTF *btf, double w1[], double w2[], double w3[], double w4[]);

#ifdef __cplusplus
}
#endif

#endif

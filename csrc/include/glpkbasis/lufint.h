/* The driver that computes and owns an LUF. */
#ifndef GLPKBASIS_LUFINT_H
#define GLPKBASIS_LUFINT_H

#include "luf.h"

#define lufint_create GB_NAME(lufint_create)
#define lufint_create_exact GB_NAME(lufint_create_exact)
#define lufint_delete GB_NAME(lufint_delete)
#define lufint_set_interrupt GB_NAME(lufint_set_interrupt)
#define lufint_factorize GB_NAME(lufint_factorize)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct LUFINT {
    int n_max; /* the largest order that needs no new arrays */
    int valid; /* non-zero if luf holds factors */
    SVA *sva;
    LUF *luf;
    void *sgf; /* private */

    /* Control fields, read at each factorization. */
    int sva_n_max, sva_size; /* hints: the area's first size */
    int delta_n0, delta_n;   /* hints: n_max - n when the arrays are first made, and when they grow */
    int sgf_updat;           /* non-zero: V goes to the area's left part, not the right; 0 */
    double sgf_piv_tol;      /* in (0, 1]: the least relative size of a pivot; 0.1 */
    int sgf_piv_lim;         /* pivot candidates to examine; 4 */
    int sgf_suhl;            /* if exact: set aside a column with no acceptable pivot; 1 */
    double sgf_eps_tol;      /* if exact: drop smaller results of the elimination; DBL_EPSILON */
} LUFINT;

/* NULL if memory is short. */
LUFINT *lufint_create(void);
LUFINT *lufint_create_exact(void);
/* NULL is allowed. */
void lufint_delete(LUFINT *fi);
/* Has factorizations poll a function every few milliseconds, unless it is NULL. If it returns non-zero, they
 * stop with GB_GLPK_INTERRUPTED. */
void lufint_set_interrupt(LUFINT *fi, int (*interrupt)(void *context), void *context);

/* Factorizes the matrix of order n > 0 whose columns col gives, within the limits of glpkbasis.h.
 * Returns 0, or a GB_GLPK_* code, or if it is singular the first step without a pivot: its rank + 1.
 * An exact driver gives the step at which GLPK stops, or -1 if that is among the singletons. */
int lufint_factorize(LUFINT *fi, int n, gb_column_reader col, void *info);

#ifdef __cplusplus
}
#endif

#endif

/* The driver that computes and owns a BTF. The fields mean what they do in lufint.h. */
#ifndef GLPKBASIS_BTFINT_H
#define GLPKBASIS_BTFINT_H

#include "btf.h"

#define btfint_create GB_NAME(btfint_create)
#define btfint_create_exact GB_NAME(btfint_create_exact)
#define btfint_delete GB_NAME(btfint_delete)
#define btfint_set_interrupt GB_NAME(btfint_set_interrupt)
#define btfint_factorize GB_NAME(btfint_factorize)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct BTFINT {
    int n_max;
    int valid;
    SVA *sva;
    BTF *btf;
    void *sgf;

    int sva_n_max, sva_size;
    int delta_n0, delta_n;
    double sgf_piv_tol;
    int sgf_piv_lim;
    int sgf_suhl;
    double sgf_eps_tol;
} BTFINT;

/* NULL if memory is short. */
BTFINT *btfint_create(void);
BTFINT *btfint_create_exact(void);
/* NULL is allowed. */
void btfint_delete(BTFINT *fi);
/* As lufint_set_interrupt. */
void btfint_set_interrupt(BTFINT *fi, int (*interrupt)(void *context), void *context);

/* As lufint_factorize, but returns 1 if the matrix is structurally singular and 2 if numerically. */
int btfint_factorize(BTFINT *fi, int n, gb_column_reader col, void *info);

#ifdef __cplusplus
}
#endif

#endif

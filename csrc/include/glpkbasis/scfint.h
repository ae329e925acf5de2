/* The driver that computes and owns an SCF, and replaces columns through it. */
#ifndef GLPKBASIS_SCFINT_H
#define GLPKBASIS_SCFINT_H

#include "btfint.h"
#include "lufint.h"
#include "scf.h"

#define scfint_create GB_NAME(scfint_create)
#define scfint_create_exact GB_NAME(scfint_create_exact)
#define scfint_delete GB_NAME(scfint_delete)
#define scfint_factorize GB_NAME(scfint_factorize)
#define scfint_update GB_NAME(scfint_update)
#define scfint_ftran GB_NAME(scfint_ftran)
#define scfint_btran GB_NAME(scfint_btran)
#define scfint_estimate GB_NAME(scfint_estimate)

#ifdef __cplusplus
extern "C" {
#endif

/* The limit of nn_max. The factors of C take 16 nn_max^2 bytes. */
#define GB_MAX_BORDERS 32767

typedef struct SCFINT {
    int valid; /* non-zero if scf holds the factors of the current matrix */
    SCF scf;
    union {
        LUFINT *lufi; /* type 1 */
        BTFINT *btfi; /* type 2 */
    } u;
    double *w1, *w2, *w3; /* work arrays of at least n0 entries */
    double *w4, *w5;      /* and of at least n0 + nn_max */
    int nn_max;           /* control field, read at each factorization: the most updates; 0 means 100 */
} SCFINT;

/* type is 1 for LU and 2 for block triangular LU. NULL for another type or if memory is short. */
SCFINT *scfint_create(int type);
SCFINT *scfint_create_exact(int type);
/* NULL is allowed. */
void scfint_delete(SCFINT *fi);

/* Returns what lufint_factorize or btfint_factorize does. */
int scfint_factorize(SCFINT *fi, int n, gb_column_reader col, void *info);
/* Replaces column j by ind[1..len], val[1..len]. upd and the result are as for scf_update_aug. Any
 * failure clears valid. */
int scfint_update(SCFINT *fi, int upd, int j, int len, const int ind[], const double val[]);

/* x := inv(A) x and x := inv(A') x. Without valid factors, x becomes NaN. */
void scfint_ftran(SCFINT *fi, double x[]);
void scfint_btran(SCFINT *fi, double x[]);
/* An estimate, from below, of the 1-norm of inv(A). NaN unless the factors are valid and not updated;
 * an exact driver ignores updates, as GLPK does. */
double scfint_estimate(SCFINT *fi);

#ifdef __cplusplus
}
#endif

#endif

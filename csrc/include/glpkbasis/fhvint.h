/* The driver that factorizes a matrix and replaces its columns by the Forrest-Tomlin update. */
#ifndef GLPKBASIS_FHVINT_H
#define GLPKBASIS_FHVINT_H

#include "fhv.h"
#include "lufint.h"

#define fhvint_create GB_NAME(fhvint_create)
#define fhvint_create_exact GB_NAME(fhvint_create_exact)
#define fhvint_delete GB_NAME(fhvint_delete)
#define fhvint_factorize GB_NAME(fhvint_factorize)
#define fhvint_update GB_NAME(fhvint_update)
#define fhvint_ftran GB_NAME(fhvint_ftran)
#define fhvint_btran GB_NAME(fhvint_btran)
#define fhvint_estimate GB_NAME(fhvint_estimate)

#ifdef __cplusplus
extern "C" {
#endif

/* The limit of nfs_max in an exact driver, which sets 24 bytes aside for each. */
#define GB_MAX_ROW_FACTORS 1000000

typedef struct FHVINT {
    int valid; /* non-zero if it holds the factors of the current matrix */
    FHV fhv;
    LUFINT *lufi; /* for its control fields; if exact, it also holds F and V */
    int nfs_max;  /* control field, read at each factorization: the most updates; 0 means 100 */
} FHVINT;

/* NULL if memory is short. */
FHVINT *fhvint_create(void);
FHVINT *fhvint_create_exact(void);
/* NULL is allowed. */
void fhvint_delete(FHVINT *fi);

/* Returns what lufint_factorize does. */
int fhvint_factorize(FHVINT *fi, int n, gb_column_reader col, void *info);
/* Replaces column j by ind[1..len], val[1..len]. Returns 0, or 1 if the new matrix is singular, 2 or 3 if
 * the new pivot is below 1e-5, 4 if nfs is nfs_max, 5 if accuracy is lost, or a GB_GLPK_* code. Any
 * failure clears valid. */
int fhvint_update(FHVINT *fi, int j, int len, const int ind[], const double val[]);

/* x := inv(A) x and x := inv(A') x. Without valid factors, x becomes NaN. */
void fhvint_ftran(FHVINT *fi, double x[]);
void fhvint_btran(FHVINT *fi, double x[]);
/* An estimate, from below, of the 1-norm of inv(A). NaN unless the factors are valid and nfs is 0. */
double fhvint_estimate(FHVINT *fi);

#ifdef __cplusplus
}
#endif

#endif

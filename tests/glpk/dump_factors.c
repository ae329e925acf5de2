/* Prints what stock GLPK makes of a matrix, for comparison with bflib.
 *
 * Reads the four control fields, the order, and each column as its length and its pairs of row and value.
 * Prints the code of lufint_factorize, then pp_inv[k], qq_ind[k] and vr_piv[k] for each k, and the norm
 * estimate. */
#define GB_PREFIX _glp_
#include <glpkbasis/lufint.h>
#include <stdio.h>
#include <stdlib.h>

static int read_column(void *info, int j, int ind[], double val[])
{
    int len;
    (void)info, (void)j;
    if (scanf("%d", &len) != 1)
        exit(1);
    for (int t = 1; t <= len; t++)
        if (scanf("%d %lf", &ind[t], &val[t]) != 2)
            exit(1);
    return len;
}

int main(void)
{
    LUFINT *fi = lufint_create();
    int n;
    if (scanf("%lf %d %d %lf %d", &fi->sgf_piv_tol, &fi->sgf_piv_lim, &fi->sgf_suhl, &fi->sgf_eps_tol, &n) !=
        5)
        return 1;
    printf("%d\n", lufint_factorize(fi, n, read_column, NULL));
    double *work = calloc(2 * (size_t)n + 2, sizeof *work);
    if (!fi->valid || !work)
        return !work;
    for (int k = 1; k <= n; k++)
        printf("%d %d %.17g\n", fi->luf->pp_inv[k], fi->luf->qq_ind[k], fi->luf->vr_piv[k]);
    printf("%.17g\n", luf_estimate_norm(fi->luf, work, work + n + 1));
    free(work);
}

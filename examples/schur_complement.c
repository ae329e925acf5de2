/* Follows a simplex basis through GLPK's scfint interface, which reads columns through a callback.
 *
 *     cc schur_complement.c $(pkg-config --cflags --libs glpkbasis) */
#include <glpkbasis/scfint.h>
#include <stdio.h>

enum { ROWS = 3, COLUMNS = 6, BLOCK_TRIANGULAR = 2, BARTELS_GOLUB = 1 };

static const double constraints[ROWS][COLUMNS] = {
    {1, 0, 0, 4, 1, 0},
    {0, 1, 0, 1, 3, 1},
    {0, 0, 1, 0, 1, 2},
};

/* Column j of the basis is column head[j] of the constraints. Everything counts from 1. */
static int basis_column(void *info, int j, int ind[], double val[])
{
    const int *head = info;
    int len = 0;
    for (int i = 1; i <= ROWS; i++) {
        if (constraints[i - 1][head[j] - 1] != 0) {
            ind[++len] = i;
            val[len] = constraints[i - 1][head[j] - 1];
        }
    }
    return len;
}

/* Tells fi that column j has changed. An update may fail, at the latest after nn_max of them; the
 * answer is always to factorize anew. */
static int exchange(SCFINT *fi, int head[], int j)
{
    int ind[1 + ROWS];
    double val[1 + ROWS];
    int len = basis_column(head, j, ind, val);
    if (scfint_update(fi, BARTELS_GOLUB, j, len, ind, val) == 0)
        return 0;
    return scfint_factorize(fi, ROWS, basis_column, head);
}

int main(void)
{
    SCFINT *fi = scfint_create(BLOCK_TRIANGULAR);
    if (!fi)
        return 1;
    fi->nn_max = 2;
    int head[1 + ROWS] = {0, 1, 2, 3};
    int code = scfint_factorize(fi, ROWS, basis_column, head);
    for (int j = 1; j <= ROWS && code == 0; j++) {
        head[j] = ROWS + j;
        code = exchange(fi, head, j);
        double x[1 + ROWS] = {0, 6, 10, 8};
        scfint_ftran(fi, x);
        printf("nn = %d, x = %g %g %g\n", fi->scf.nn, x[1], x[2], x[3]);
    }
    scfint_delete(fi);
    return code != 0;
}

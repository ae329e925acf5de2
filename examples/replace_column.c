/* Factorizes a matrix, replaces a column and solves, through the handle of glpkbasis.h.
 *
 *     cc replace_column.c $(pkg-config --cflags --libs glpkbasis) */
#include <glpkbasis.h>
#include <stdio.h>

static gb_status solve_and_print(gb_factor *f)
{
    double x[] = {6, 10, 8};
    gb_status status = gb_solve(f, GB_NOTRANS, 1, x, 3);
    if (status == GB_OK)
        printf("x = %g %g %g\n", x[0], x[1], x[2]);
    return status;
}

static gb_status change_and_solve(gb_factor *f)
{
    /* A copy of column 0 would make the matrix singular. It is refused, and nothing is lost. */
    gb_status status = gb_replace_column(f, 2, 2, (int[]){0, 1}, (double[]){4, 1});
    if (status == GB_SINGULAR)
        printf("refused: rank %d\n", gb_get_defect(f).rank);

    status = gb_replace_column(f, 2, 2, (int[]){1, 2}, (double[]){1.5, 3});
    return status == GB_OK ? solve_and_print(f) : status;
}

int main(void)
{
    /*     [ 4 1 0 ]
     * A = [ 1 3 1 ]  by compressed columns
     *     [ 0 1 2 ] */
    const int start[] = {0, 2, 5, 7}, index[] = {0, 1, 0, 1, 2, 1, 2};
    const double value[] = {4, 1, 1, 3, 1, 1, 2};

    gb_factor *f;
    gb_status status = gb_factorize(&f, 3, start, index, value, NULL);
    if (status == GB_OK)
        status = solve_and_print(f);
    if (status == GB_OK)
        status = change_and_solve(f);
    if (status != GB_OK)
        fprintf(stderr, "%s\n", gb_strerror(status));
    gb_free(f);
    return status != GB_OK;
}

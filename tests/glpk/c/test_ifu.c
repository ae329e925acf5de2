#include "matrices.h"

enum { ORDER = 40 };

typedef struct {
    IFU ifu;
    double f[ORDER * ORDER], u[ORDER * ORDER];
} Dense;

/* Fills the arrays with NaN, as neither library may rely on what they hold. */
static void start(Dense *dense)
{
    for (int k = 0; k < ORDER * ORDER; k++)
        dense->f[k] = dense->u[k] = NAN;
    dense->ifu = (IFU){ORDER, 0, dense->f, dense->u};
}

typedef enum { BARTELS_GOLUB, GIVENS, EXPAND } Step;

/* Borders the factors with the next row and column of c. */
static int border(const Library *lib, IFU *ifu, const Matrix *c, Step step)
{
    int last = ifu->n + 1;
    Vector column = matrix_column(c, last), row;
    memcpy(row.at, c->at[last], sizeof c->at[last]);
    __typeof__(ifu_expand) *routines[] = {lib->ifu_bg_update, lib->ifu_gr_update, lib->ifu_expand};
    return routines[step](ifu, column.at, row.at, c->at[last][last]);
}

/* Whether F C = U, where U counts as zero below its diagonal but for a spike in the last row. */
static int factorizes(const IFU *ifu, const Matrix *c, int spike)
{
    for (int i = 0; i < ifu->n; i++) {
        Vector product = {{0}}, u = {{0}};
        for (int j = 0; j < ifu->n; j++) {
            for (int k = 0; k < ifu->n; k++)
                product.at[j + 1] += ifu->f[i * ORDER + k] * c->at[k + 1][j + 1];
            if (j >= i || (spike && i == ifu->n - 1))
                u.at[j + 1] = ifu->u[i * ORDER + j];
        }
        if (!agree(ifu->n, product.at, u.at))
            return 0;
    }
    return 1;
}

static void check_solves(const Library *lib, IFU *ifu, const Matrix *c)
{
    Vector b = random_vector(c->n, 0.5), x = b, y = b, w;
    lib->ifu_a_solve(ifu, x.at, w.at);
    lib->ifu_at_solve(ifu, y.at, w.at);
    CHECK(solves(c, 0, &x, &b) && solves(c, 1, &y, &b));
}

TEST(ifu_factors_of_either_library_serve_both)
{
    static Matrix c;
    static Dense dense;
    for (int run = 0; run < 8; run++) {
        c.n = ORDER;
        for (int j = 1; j <= ORDER; j++) {
            Vector column = random_vector(ORDER, run < 4 ? 1.0 : 0.2);
            column.at[j] = random_entry();
            set_column(&c, j, &column);
        }
        const Library *maker = &library[run % 2];
        start(&dense);
        for (c.n = 1; c.n < ORDER; c.n++) {
            CHECK(border(maker, &dense.ifu, &c, run / 2 % 2) == 0 && dense.ifu.n == c.n);
            CHECK(factorizes(&dense.ifu, &c, 0));
            EACH_SIDE (s)
                check_solves(&library[s], &dense.ifu, &c);
        }
        border(maker, &dense.ifu, &c, EXPAND);
        CHECK(dense.ifu.n == ORDER && factorizes(&dense.ifu, &c, 1));
        c.n++;
        for (Step step = BARTELS_GOLUB; step <= EXPAND; step++)
            CHECK(border(&library[OURS], &dense.ifu, &c, step) == GB_GLPK_INVALID && dense.ifu.n == ORDER);
    }
}

TEST(ifu_reports_small_pivots_as_glpk_does)
{
    static const struct {
        double first, below, corner;
        int code;
    } cases[] = {{1, 1, 1, 2},    {1, 1, 1 + 9e-6, 2}, {1, 1, 1 + 2e-5, 0}, {9e-6, 9e-6, 2, 1},
                 {9e-6, 1, 2, 0}, {0, 0, 2, 1},        {2e-5, 0, 2, 0}};
    static Dense dense;
    static Matrix c = {.n = 2};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        c.at[1][1] = cases[k].first;
        c.at[1][2] = 1;
        c.at[2][1] = cases[k].below;
        c.at[2][2] = cases[k].corner;
        for (Step step = BARTELS_GOLUB; step <= GIVENS; step++) {
            EACH_SIDE (s) {
                start(&dense);
                CHECK(border(&library[s], &dense.ifu, &c, step) == (cases[k].first < 1e-5 ? 2 : 0));
                CHECK(border(&library[s], &dense.ifu, &c, step) == cases[k].code && dense.ifu.n == 2);
            }
        }
    }
}

TEST(ifu_has_the_bits_of_glpk)
{
    static Matrix c = {.n = ORDER};
    static Dense dense[SIDES];
    for (int run = 0; run < 40; run++) {
        for (int j = 1; j <= ORDER; j++) {
            Vector column = random_vector(ORDER, run % 3 ? 0.1 : 1.0);
            column.at[j] = random_entry() * (one_in(30) ? 1e-6 : 1.0);
            for (int i = 1; i <= ORDER && run % 5 == 0; i++) /* ties, and zeros of both signs */
                column.at[i] = copysign(column.at[i] != 0.0, random_entry());
            set_column(&c, j, &column);
        }
        EACH_SIDE (s)
            start(&dense[s]);
        for (int n = 1; n <= ORDER; n++) {
            int code = border(&library[OURS], &dense[OURS].ifu, &c, run % 2);
            CHECK(code == border(&library[GLPK], &dense[GLPK].ifu, &c, run % 2));
            CHECK(same_ifu(&dense[OURS].ifu, &dense[GLPK].ifu));
            if (code)
                break;
            Vector b = random_vector(n, 0.3), x[SIDES] = {b, b}, y[SIDES] = {b, b}, w;
            EACH_SIDE (s) {
                library[s].ifu_a_solve(&dense[s].ifu, x[s].at, w.at);
                library[s].ifu_at_solve(&dense[s].ifu, y[s].at, w.at);
            }
            CHECK(same_bits(n, x[OURS].at, x[GLPK].at) && same_bits(n, y[OURS].at, y[GLPK].at));
        }
    }
}

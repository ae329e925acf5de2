#include "drivers.h"

static void check_same_solutions(const Driver d[SIDES], const Matrix *a)
{
    Vector b = random_vector(a->n, 0.01 * (1 << random_int(0, 6)));
    for (int transposed = 0; transposed < 2; transposed++) {
        Vector ours = driver_solve(d[OURS], transposed, b), theirs = driver_solve(d[GLPK], transposed, b);
        CHECK(agree(a->n, ours.at, theirs.at) && solves(a, transposed, &ours, &b));
    }
}

static void factorize_both(const Driver d[SIDES], Matrix *a)
{
    EACH_SIDE (s)
        CHECK(driver_factorize(d[s], a->n, read_column, a) == 0 && driver_is_valid(d[s]));
    CHECK(same_validity(d[OURS], d[GLPK]));
}

static void delete_both(const Driver d[SIDES])
{
    EACH_SIDE (s)
        driver_delete(d[s]);
}

TEST(drivers_solve_as_glpk_does_through_updates)
{
    EACH_MODE (mode) {
        Driver d[SIDES] = {driver_create(OURS, mode, 0), driver_create(GLPK, mode, 0)};
        for (int sample = 0; sample < SAMPLES / 2; sample++) {
            Matrix *a = sample_matrix(sample);
            factorize_both(d, a);
            for (int step = 0; step < 30; step++) {
                check_same_solutions(d, a);
                Column column;
                int j = exchange_column(d[GLPK], a, &column);
                int code = driver_update(d[OURS], j, &column);
                CHECK(code == driver_update(d[GLPK], j, &column));
                if (code)
                    factorize_both(d, a);
                CHECK(mode == LU_FT || driver_updates(d[OURS]) == driver_updates(d[GLPK]));
            }
        }
        delete_both(d);
    }
}

/* Updates until the driver refuses, which must be for its limit. */
static void check_limit(Driver d, Matrix *a, int limit)
{
    CHECK(driver_factorize(d, a->n, read_column, a) == 0);
    int code = 0, step = 0;
    for (; code == 0 && step < 100 * limit; step++) {
        CHECK(d.lib != &library[OURS] || driver_solves(d, a));
        Column column;
        int j = exchange_column(d, a, &column);
        code = driver_update(d, j, &column);
    }
    CHECK(code == (d.eta ? 4 : 1) && driver_updates(d) == limit && !driver_is_valid(d));
    /* GLPK counts only those Forrest-Tomlin updates that eliminate something. */
    CHECK(step == limit + 1 || (d.eta && d.lib == &library[GLPK]));
}

TEST(drivers_stop_at_the_update_limit_as_glpk_does)
{
    static const int limits[] = {3, 0, 1, 130, 7};
    EACH_MODE (mode) {
        EACH_SIDE (s) {
            Driver d = driver_create(s, mode, 0);
            for (int k = 0; k < 5; k++) {
                *(d.eta ? &d.eta->nfs_max : &d.schur->nn_max) = limits[k];
                check_limit(d, sample_matrix(19), limits[k] ? limits[k] : 100);
            }
            driver_delete(d);
        }
    }
}

TEST(drivers_refuse_a_singular_or_tiny_column_as_glpk_does)
{
    static const double factors[] = {0.0, 1.0, 1e-8};
    EACH_MODE (mode) {
        Driver d[SIDES] = {driver_create(OURS, mode, 0), driver_create(GLPK, mode, 0)};
        for (int sample = 0; sample < SAMPLES; sample++) {
            Matrix *a = sample_matrix(sample);
            double factor = factors[sample % 3];
            if (a->n == 1 && factor == 1.0)
                continue;
            /* Column 1 becomes zero, a copy of the last, or a tiny multiple of itself. */
            Vector entering = matrix_column(a, factor == 1.0 ? a->n : 1);
            for (int i = 1; i <= a->n; i++)
                entering.at[i] *= factor;
            Column column = column_from(a->n, &entering);
            factorize_both(d, a);
            EACH_SIDE (s) {
                /* Which of 1, 2 and 3 Forrest-Tomlin gives depends on the pivot order. */
                int code = driver_update(d[s], 1, &column);
                CHECK(mode != LU_FT ? code == 2 : factor == 0.0 ? code == 1 : code >= 1 && code <= 3);
                CHECK(!driver_is_valid(d[s]));
            }
            CHECK(same_validity(d[OURS], d[GLPK]));
        }
        delete_both(d);
    }
}

TEST(fhvint_judges_a_pivot_by_its_size_as_given_as_glpk_does)
{
    static Matrix a = {3, {{0}, {0, 1e-9, 1e-9, 0}, {0, 0, 1e9, 1e9}, {0, 0, 0, 1e-4}}};
    EACH_SIDE (s) {
        Driver d = driver_create(s, LU_FT, 0);
        for (int j = 1; j <= 3; j++) {
            Vector same = matrix_column(&a, j);
            Column column = column_from(3, &same);
            CHECK(driver_factorize(d, 3, read_column, &a) == 0);
            CHECK(driver_update(d, j, &column) == (j == 1 ? 2 : 0));
        }
        driver_delete(d);
    }
}

TEST(drivers_report_singular_matrices_as_glpk_does)
{
    static Matrix structural = {3, {{0}, {0, 2, 0, 0}, {0, 5, 0, 0}, {0, 0, 3, 7}}};
    static Matrix numerical = {3, {{0}, {0, 2, 1, 1}, {0, 4, 2, 0}, {0, 0, 0, 7}}};
    static Matrix zero = {.n = 3};
    EACH_MODE (mode) {
        int blocks = mode == BTF_BG || mode == BTF_GR;
        EACH_SIDE (s) {
            Driver d = driver_create(s, mode, 0);
            int code = driver_factorize(d, 3, read_column, &structural);
            CHECK(blocks ? code == 1 : code == 3 || (s == GLPK && code == -1));
            CHECK(driver_factorize(d, 3, read_column, &zero) == 1 && !driver_is_valid(d));
            if (s == OURS || !blocks) /* GLPK aborts on a singular block */
                CHECK(driver_factorize(d, 3, read_column, &numerical) == (blocks ? 2 : 3));
            Matrix *a = sample_matrix(4);
            CHECK(driver_factorize(d, a->n, read_column, a) == 0 && driver_solves(d, a));
            driver_delete(d);
        }
    }
}

static double inverse_norm(Driver d, int n)
{
    double norm = 0.0;
    for (int j = 1; j <= n; j++) {
        Vector x = {{0}};
        x.at[j] = 1.0;
        x = driver_solve(d, 0, x);
        double sum = 0.0;
        for (int i = 1; i <= n; i++)
            sum += fabs(x.at[i]);
        norm = fmax(norm, sum);
    }
    return norm;
}

TEST(drivers_estimate_the_norm_as_well_as_glpk_does)
{
    EACH_MODE (mode) {
        Driver d[SIDES] = {driver_create(OURS, mode, 0), driver_create(GLPK, mode, 0)};
        double log_ratio = 0.0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            Matrix *a = sample_matrix(sample);
            for (int i = 1; i <= a->n; i++)
                a->at[i][1] *= pow(0.1, sample % 6);
            factorize_both(d, a);
            double ours = driver_estimate(d[OURS]), theirs = driver_estimate(d[GLPK]);
            CHECK(ours <= 1.000001 * inverse_norm(d[GLPK], a->n) && ours >= theirs / 10);
            log_ratio += log(ours / theirs) / SAMPLES;
        }
        CHECK(exp(log_ratio) > 0.8);
        delete_both(d);
    }
}

#define SAME_CONTROLS(a, b)                                                                                  \
    ((a)->valid == (b)->valid && (a)->sgf_piv_tol == (b)->sgf_piv_tol &&                                     \
     (a)->sgf_piv_lim == (b)->sgf_piv_lim && (a)->sgf_suhl == (b)->sgf_suhl &&                               \
     (a)->sgf_eps_tol == (b)->sgf_eps_tol && (a)->delta_n == (b)->delta_n)

TEST(drivers_start_with_the_defaults_of_glpk)
{
    EACH_MODE (mode) {
        Driver d[SIDES] = {driver_create(OURS, mode, 0), driver_create(GLPK, mode, 0)};
        if (mode == LU_FT)
            CHECK(SAME_CONTROLS(d[OURS].eta->lufi, d[GLPK].eta->lufi) &&
                  d[OURS].eta->lufi->sgf_updat == d[GLPK].eta->lufi->sgf_updat);
        else if (mode < BTF_BG)
            CHECK(SAME_CONTROLS(d[OURS].schur->u.lufi, d[GLPK].schur->u.lufi));
        else
            CHECK(SAME_CONTROLS(d[OURS].schur->u.btfi, d[GLPK].schur->u.btfi));
        delete_both(d);
    }
}

/* Where GLPK would abort: bad input, and allocations that fail. */
#include "drivers.h"

static const Column bad_columns[] = {
    {-1, {0}, {0}},
    {4, {0, 1, 2, 3, 1}, {0, 1, 1, 1, 1}},
    {1, {0, 0}, {0, 1}},
    {2, {0, 1, 4}, {0, 1, 1}},
    {2, {0, 1, INT_MIN}, {0, 1, 1}},
    {3, {0, 2, 1, 2}, {0, 0, 1, 1}},
    {2, {0, 1, 2}, {0, 1, NAN}},
    {1, {0, 1}, {0, -INFINITY}},
};
enum { BAD_COLUMNS = sizeof bad_columns / sizeof *bad_columns };

/* The identity of order 3 with the given second column. */
static int read_with_column(void *info, int j, int ind[], double val[])
{
    const Column unit = {1, {0, j}, {0, 1}}, *column = j == 2 ? info : &unit;
    memcpy(ind + 1, column->ind + 1, 3 * sizeof *ind);
    memcpy(val + 1, column->val + 1, 3 * sizeof *val);
    return column->len;
}

static int gives_nan(Driver d)
{
    Vector b = random_vector(3, 1.0);
    return !driver_is_valid(d) && isnan(driver_solve(d, 0, b).at[3]) && isnan(driver_solve(d, 1, b).at[1]) &&
           isnan(driver_estimate(d));
}

TEST(drivers_refuse_invalid_columns_and_go_on)
{
    Column good = {3, {0, 3, 2, 1}, {0, 0, 4, 2}}; /* with an explicit zero */
    EACH_OF_OURS (side)
        EACH_MODE (mode) {
            Driver d = driver_create(side, mode, 0);
            CHECK(driver_update(d, 1, &good) == GB_GLPK_INVALID && isnan(driver_estimate(d)));
            for (int k = 0; k < BAD_COLUMNS; k++) {
                Column bad = bad_columns[k];
                CHECK(driver_factorize(d, 3, read_with_column, &bad) == GB_GLPK_INVALID && gives_nan(d));
                CHECK(driver_factorize(d, 3, read_with_column, &good) == 0);
                CHECK(driver_update(d, 2, &good) == 0 && (side == EXACT || isnan(driver_estimate(d))));
                CHECK(agree(3, driver_solve(d, 0, (Vector){{0, 3, 4, 1}}).at, (double[]){0, 1, 1, 1}));
                CHECK(driver_update(d, 2, &bad) == GB_GLPK_INVALID && gives_nan(d));
                CHECK(driver_update(d, 2, &good) == GB_GLPK_INVALID);
                CHECK(driver_factorize(d, 3, read_with_column, &good) == 0);
                CHECK(driver_update(d, k % 2 ? 0 : 4, &good) == GB_GLPK_INVALID);
            }
            driver_delete(d);
        }
}

TEST(drivers_refuse_bad_orders_and_control_fields)
{
    Matrix *a = sample_matrix(3);
    CHECK(!scfint_create(0) && !scfint_create(3));
    EACH_OF_OURS (side)
        EACH_MODE (mode) {
            Driver d = driver_create(side, mode, -1);
            CHECK(driver_factorize(d, a->n, read_column, a) == GB_GLPK_INVALID);
            if (d.schur) {
                d.schur->nn_max = GB_MAX_BORDERS + 1;
                CHECK(driver_factorize(d, a->n, read_column, a) == GB_GLPK_TOO_LARGE);
            }
            if (d.eta && side == EXACT) {
                d.eta->nfs_max = GB_MAX_ROW_FACTORS + 1;
                CHECK(driver_factorize(d, a->n, read_column, a) == GB_GLPK_TOO_LARGE);
            }
            *(d.eta ? &d.eta->nfs_max : &d.schur->nn_max) = 0;
            CHECK(driver_factorize(d, 0, read_column, a) == GB_GLPK_INVALID);
            CHECK(driver_factorize(d, a->n, NULL, a) == GB_GLPK_INVALID);
            CHECK(driver_factorize(d, INT_MAX, read_column, a) == GB_GLPK_TOO_LARGE);
            driver_delete(d);
        }
    LUFINT *fi = lufint_create();
    static const double thresholds[] = {0.0, 1.5, NAN};
    for (int k = 0; k < 3; k++) {
        fi->sgf_piv_tol = thresholds[k];
        CHECK(lufint_factorize(fi, a->n, read_column, a) == GB_GLPK_INVALID);
    }
    fi->sgf_piv_tol = 0.1;
    fi->sva_n_max = fi->sva_size = fi->delta_n0 = fi->delta_n = -5;
    CHECK(lufint_factorize(fi, a->n, read_column, a) == 0);
    lufint_delete(fi);
}

TEST(loaders_refuse_invalid_columns)
{
    SVA *sva = sva_create_area(3, 1);
    LUF luf = {.n = 3, .sva = sva, .vc_ref = sva_alloc_vecs(sva, 3)};
    BTF btf = {.n = 3, .sva = sva, .ac_ref = sva_alloc_vecs(sva, 3)};
    for (int k = 0; k < BAD_COLUMNS; k++) {
        Column bad = bad_columns[k], work;
        CHECK(luf_store_v_cols(&luf, read_with_column, &bad, work.ind, work.val) == GB_GLPK_INVALID);
        CHECK(btf_store_a_cols(&btf, read_with_column, &bad, work.ind, work.val) == GB_GLPK_INVALID);
        CHECK(sva_check_area(sva) == 0);
    }
    sva_delete_area(sva);
}

/* A call may fail only for the one allocation that is made to fail. Returns whether it did. */
static int ran_short(int code)
{
    CHECK(code >= 0 || (code == GB_GLPK_NO_MEMORY && heap_has_refused()));
    return code < 0;
}

/* Factorizes two matrices and updates each. After a failure the driver must work again. */
static void live_through(int side, Mode mode, const Matrix samples[2])
{
    static Matrix a;
    Driver d = driver_create(side, mode, 0);
    if (!d.schur && !d.eta) {
        CHECK(heap_has_refused());
        return;
    }
    for (int k = 0; k < 2; k++) {
        a = samples[k];
        int code = driver_factorize(d, a.n, read_column, &a);
        for (int step = 0; step < 25; step++) {
            if (ran_short(code)) {
                CHECK(!driver_is_valid(d));
                code = driver_factorize(d, a.n, read_column, &a);
            }
            CHECK(code == 0 && (step % 8 || driver_solves(d, &a)));
            Column column;
            int j = exchange_column(d, &a, &column);
            code = driver_update(d, j, &column);
        }
    }
    driver_delete(d);
}

TEST(drivers_survive_the_failure_of_each_allocation)
{
    static Matrix samples[2];
    samples[0] = *sample_matrix(3);
    samples[1] = *sample_matrix(5);
    EACH_OF_OURS (side)
        EACH_MODE (mode) {
            int count = 0;
            do {
                heap_watch(count++, false);
                live_through(side, mode, samples);
            } while (heap_has_refused());
            CHECK(count > 20);
        }
    heap_unwatch();
}

/* Repeats a call that ran short of memory, and checks its result. */
#define AT_SECOND_TRY(call, result) CHECK((ran_short(code = (call)) ? (call) : code) == (result))

static void build_by_hand(SVA *sva, Matrix *a)
{
    int n = a->n, nonzeros = 0, code, order[5][MAX_ORDER + 2];
    Column work;
    for (int j = 1; j <= n; j++)
        nonzeros += read_column(a, j, work.ind, work.val);
    LUF luf = {.n = n, .sva = sva, .vc_ref = 1, .vr_ref = 1 + n};
    BTF btf = {.n = n,
               .sva = sva,
               .pp_ind = order[0],
               .pp_inv = order[1],
               .qq_ind = order[2],
               .qq_inv = order[3],
               .beg = order[4],
               .ac_ref = 1 + 2 * n,
               .ar_ref = 1 + 3 * n};
    AT_SECOND_TRY(sva_alloc_vecs(sva, 4 * n), 1);
    AT_SECOND_TRY(luf_store_v_cols(&luf, read_column, a, work.ind, work.val), nonzeros);
    AT_SECOND_TRY(luf_build_v_rows(&luf, work.ind), 0);
    AT_SECOND_TRY(btf_store_a_cols(&btf, read_column, a, work.ind, work.val), nonzeros);
    AT_SECOND_TRY(btf_make_blocks(&btf), n);
    AT_SECOND_TRY(btf_build_a_rows(&btf, work.ind), 0);
    AT_SECOND_TRY(sva_more_space(sva, 100 * nonzeros), 0);
    AT_SECOND_TRY(sva_resize_area(sva, -nonzeros), 0);
    AT_SECOND_TRY(luf_check_v_rc(&luf), 0);
    CHECK(sva_check_area(sva) == 0 && btf_check_blocks(&btf) == 0);
}

TEST(modules_survive_the_failure_of_each_allocation)
{
    Matrix *a = sample_matrix(18);
    int count = 0;
    do {
        heap_watch(count++, false);
        SVA *sva = sva_create_area(1, 1);
        CHECK(sva || heap_has_refused());
        if (sva)
            build_by_hand(sva, a);
        sva_delete_area(sva);
    } while (heap_has_refused());
    CHECK(count > 20);
    heap_unwatch();
}

#include "drivers.h"

static Driver after_updates(int side, Mode mode, Matrix *a, int count)
{
    Driver d = driver_create(side, mode, 0);
    CHECK(driver_factorize(d, a->n, read_column, a) == 0);
    for (int step = 0; step < count; step++) {
        Column column;
        int j = exchange_column(d, a, &column);
        CHECK(driver_update(d, j, &column) == 0);
    }
    return d;
}

static void check_solves(const Library *lib, SCF *scf, const Matrix *a)
{
    Vector b = random_vector(a->n, 0.3), x = b, y = b, w, w1, w2, w3;
    lib->scf_a_solve(scf, x.at, w.at, w1.at, w2.at, w3.at);
    lib->scf_at_solve(scf, y.at, w.at, w1.at, w2.at, w3.at);
    CHECK(solves(a, 0, &x, &b) && solves(a, 1, &y, &b));
}

static void check_same_parts(SCF *scf)
{
    enum { PARTS = 8 };
    Vector x = random_vector(ROOM, 0.7), y[SIDES][PARTS], w1, w2, w3;
    EACH_SIDE (s) {
        const Library *lib = &library[s];
        for (int part = 0; part < PARTS; part++)
            y[s][part] = x;
        for (int tr = 0; tr < 2; tr++) {
            lib->scf_r0_solve(scf, tr, y[s][tr].at);
            lib->scf_s0_solve(scf, tr, y[s][2 + tr].at, w1.at, scf->type == 1 ? NULL : w2.at,
                              scf->type == 1 ? NULL : w3.at);
        }
        lib->scf_r_prod(scf, y[s][4].at, 0.5, x.at);
        lib->scf_rt_prod(scf, y[s][5].at, -2.0, x.at);
        lib->scf_s_prod(scf, y[s][6].at, 3.0, x.at);
        lib->scf_st_prod(scf, y[s][7].at, -0.7, x.at);
    }
    for (int part = 0; part < PARTS; part++)
        CHECK(same_bits(ROOM, y[OURS][part].at, y[GLPK][part].at));
}

TEST(scf_factors_of_either_library_serve_both)
{
    for (int sample = 0; sample < SAMPLES; sample++) {
        EACH_SIDE (maker) {
            Matrix *a = sample_matrix(sample);
            Driver d = after_updates(maker, sample / 4 % 4, a, sample % 25);
            library[GLPK].sva_check_area(d.schur->scf.sva);
            check_same_parts(&d.schur->scf);
            EACH_SIDE (s)
                check_solves(&library[s], &d.schur->scf, a);
            driver_delete(d);
        }
    }
}

TEST(scf_stores_borders_as_glpk_does)
{
    Vector w = random_vector(50, 0.3), v = random_vector(50, 0.3);
    SCF scf[SIDES];
    EACH_SIDE (s) {
        const Library *lib = &library[s];
        scf[s] = (SCF){
            .n0 = 50, .nn_max = 3, .nn = 1, .sva = lib->sva_create_area(1, 1), .rr_ref = 1, .ss_ref = 4};
        lib->sva_alloc_vecs(scf[s].sva, 6);
        lib->scf_add_r_row(&scf[s], w.at);
        lib->scf_add_s_col(&scf[s], v.at);
        CHECK(scf[s].sva->m_ptr == 1 && scf[s].sva->len[2] > 0 && scf[s].sva->len[5] > 0);
    }
    CHECK(same_lists(scf[OURS].sva, scf[GLPK].sva, 1, 6));
    scf[OURS].nn = 3;
    CHECK(scf_add_r_row(&scf[OURS], w.at) == GB_GLPK_INVALID);
    EACH_SIDE (s)
        library[s].sva_delete_area(scf[s].sva);
}

/* A += p q', as the border with column p, row q and corner -1. */
static int add_rank_one(Driver d, Matrix *a, const Vector *p, const Vector *q)
{
    SCF *scf = &d.schur->scf;
    Vector column = {{0}}, row = {{0}}, w1, w2, w3;
    for (int k = 1; k <= a->n; k++) {
        column.at[scf->pp_ind[k]] = p->at[k];
        row.at[scf->qq_inv[k]] = q->at[k];
        for (int j = 1; j <= a->n; j++)
            a->at[k][j] += p->at[k] * q->at[j];
    }
    return d.lib->scf_update_aug(scf, column.at, row.at, column.at + scf->n0, row.at + scf->n0, -1.0, d.upd,
                                 w1.at, w2.at, w3.at);
}

TEST(scf_takes_a_general_border_as_glpk_does)
{
    for (int sample = 0; sample < SAMPLES; sample++) {
        EACH_SIDE (s) {
            Matrix *a = sample_matrix(sample);
            Driver d = after_updates(s, sample / 4 % 4, a, 5);
            Vector p = random_vector(a->n, 0.3), q = random_vector(a->n, 0.3);
            CHECK(add_rank_one(d, a, &p, &q) == 0 && d.schur->scf.nn == 6 && d.schur->scf.ifu.n == 6);
            check_solves(&library[1 - s], &d.schur->scf, a);
            driver_delete(d);
        }
    }
}

TEST(scf_update_leaves_the_bits_of_glpk_in_the_factors_and_in_its_arguments)
{
    for (int sample = 0; sample < SAMPLES; sample++) {
        Matrix *a = sample_matrix(sample);
        Driver d[SIDES] = {driver_create(EXACT, sample / 4 % 4, 0), driver_create(GLPK, sample / 4 % 4, 0)};
        EACH_SIDE (s)
            CHECK(driver_factorize(d[s], a->n, read_column, a) == 0);
        for (int nn = 0, code = 0; nn < 8 && code == 0; nn++) {
            int order = a->n + nn, codes[SIDES];
            Vector p = random_vector(order, nn % 2 ? 0.0 : 0.3), q = random_vector(order, nn % 2 ? 0.0 : 0.3);
            Vector column[SIDES] = {p, p}, row[SIDES] = {q, q}, w1, w2, w3;
            double corner = nn % 4 == 3 ? -0.0 : random_entry();
            EACH_SIDE (s)
                codes[s] =
                    d[s].lib->scf_update_aug(&d[s].schur->scf, column[s].at, row[s].at, column[s].at + a->n,
                                             row[s].at + a->n, corner, d[s].upd, w1.at, w2.at, w3.at);
            CHECK((code = codes[OURS]) == codes[GLPK] &&
                  same_ifu(&d[OURS].schur->scf.ifu, &d[GLPK].schur->scf.ifu));
            CHECK(same_bits(order, column[OURS].at, column[GLPK].at) &&
                  same_bits(order, row[OURS].at, row[GLPK].at));
        }
        EACH_SIDE (s)
            driver_delete(d[s]);
    }
}

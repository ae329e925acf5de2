#include "matrices.h"

/* Both libraries' routines on the same factors. */
static void check_same_solves(LUF *luf, const Matrix *a)
{
    int n = a->n;
    Vector b = random_vector(n, 0.2), f[SIDES], ft[SIDES], x[SIDES], y[SIDES], grown[SIDES], w1, w2;
    double norm[SIDES];
    EACH_SIDE (s) {
        const Library *lib = &library[s];
        f[s] = b;
        lib->luf_f_solve(luf, f[s].at);
        w1 = f[s];
        lib->luf_v_solve(luf, w1.at, x[s].at);
        w1 = b;
        lib->luf_vt_solve(luf, w1.at, y[s].at);
        ft[s] = y[s];
        lib->luf_ft_solve(luf, ft[s].at);
        w1 = b;
        lib->luf_vt_solve1(luf, w1.at, grown[s].at);
        norm[s] = lib->luf_estimate_norm(luf, w1.at, w2.at);
        CHECK(solves(a, 0, &x[s], &b) && solves(a, 1, &ft[s], &b));
    }
    CHECK(same_bits(n, f[OURS].at, f[GLPK].at) && same_bits(n, y[OURS].at, y[GLPK].at));
    CHECK(same_bits(n, grown[OURS].at, grown[GLPK].at) && norm[OURS] == norm[GLPK]);
}

TEST(luf_factors_of_either_library_serve_both)
{
    EACH_SIDE (maker) {
        LUFINT *fi = library[maker].lufint_create();
        for (int sample = 0; sample < SAMPLES; sample++) {
            Matrix *a = sample_matrix(sample);
            fi->sgf_updat = sample % 2;
            CHECK(library[maker].lufint_factorize(fi, a->n, read_column, a) == 0 && fi->valid);
            CHECK(fi->luf->n == a->n && fi->n_max >= a->n && fi->luf->sva == fi->sva);
            CHECK(fi->sgf_updat || fi->sva->m_ptr == 1);
            CHECK(!sva_check_area(fi->sva) && !luf_check_f_rc(fi->luf) && !luf_check_v_rc(fi->luf));
            library[GLPK].sva_check_area(fi->sva);
            library[GLPK].luf_check_f_rc(fi->luf);
            library[GLPK].luf_check_v_rc(fi->luf);
            check_same_solves(fi->luf, a);
        }
        library[maker].lufint_delete(fi);
    }
}

/* Loads A as the columns of V and builds the rows of V. Then, by swapping names, takes A as the columns
 * of F and builds its rows, and takes those as the rows of V and builds its columns. */
static SVA *build_copies(const Library *lib, Matrix *a, int updat, int *nonzeros)
{
    int n = a->n, len[MAX_ORDER + 1];
    Column work;
    SVA *sva = lib->sva_create_area(1, 1);
    lib->sva_alloc_vecs(sva, 4 * n);
    LUF luf = {.n = n, .sva = sva, .vc_ref = 1, .vr_ref = 1 + n, .fc_ref = 1, .fr_ref = 1 + 2 * n};
    *nonzeros = lib->luf_store_v_cols(&luf, read_column_shuffled, a, work.ind, work.val);
    lib->luf_build_v_rows(&luf, len);
    lib->luf_build_f_rows(&luf, len);
    luf.vc_ref = 1 + 3 * n;
    lib->luf_build_v_cols(&luf, updat, len);
    return sva;
}

TEST(luf_stores_and_transposes_as_glpk_does)
{
    for (int sample = 0; sample < SAMPLES; sample++) {
        Matrix *a = sample_matrix(sample);
        SVA *sva[SIDES];
        int nonzeros[SIDES];
        EACH_SIDE (s)
            sva[s] = build_copies(&library[s], a, sample % 2, &nonzeros[s]);
        CHECK(nonzeros[OURS] == nonzeros[GLPK] && same_lists(sva[OURS], sva[GLPK], 1, 4 * a->n));
        for (int k = 1; k <= 4 * a->n; k++)
            CHECK((sva[OURS]->ptr[k] < sva[OURS]->m_ptr) == (sva[GLPK]->ptr[k] < sva[GLPK]->m_ptr));
        library[GLPK].sva_check_area(sva[OURS]);
        EACH_SIDE (s)
            library[s].sva_delete_area(sva[s]);
    }
}

static void check_faults_are_found(LUF *luf, int (*check)(LUF *), int k)
{
    SVA *sva = luf->sva;
    while (sva->len[k] < 2)
        k++;
    int p = sva->ptr[k], right = sva->ind[p], wrong[] = {0, luf->n + 1, sva->ind[p + 1]};
    for (int t = 0; t < 3; t++) {
        sva->ind[p] = wrong[t];
        CHECK(check(luf) == 1);
    }
    sva->ind[p] = right;
    sva->val[p] *= 2;
    CHECK(check(luf) == 1);
    sva->val[p] /= 2;
    sva->len[k]--;
    CHECK(check(luf) == 1);
    sva->len[k]++;
    CHECK(check(luf) == 0);
}

TEST(luf_checks_find_rows_and_columns_that_differ)
{
    Matrix *a = sample_matrix(3);
    LUFINT *fi = lufint_create();
    CHECK(lufint_factorize(fi, a->n, read_column, a) == 0);
    check_faults_are_found(fi->luf, luf_check_f_rc, fi->luf->fr_ref);
    check_faults_are_found(fi->luf, luf_check_f_rc, fi->luf->fc_ref);
    check_faults_are_found(fi->luf, luf_check_v_rc, fi->luf->vr_ref);
    check_faults_are_found(fi->luf, luf_check_v_rc, fi->luf->vc_ref);
    lufint_delete(fi);
}

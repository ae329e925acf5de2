#include "matrices.h"

typedef struct {
    BTF btf;
    int order[8][MAX_ORDER + 1], beg[MAX_ORDER + 2];
    int nonzeros, rank;
} Pattern;

static void make_blocks(const Library *lib, Matrix *a, Pattern *p)
{
    Column work;
    p->btf = (BTF){.n = a->n,
                   .sva = lib->sva_create_area(1, 1),
                   .pp_ind = p->order[0],
                   .pp_inv = p->order[1],
                   .qq_ind = p->order[2],
                   .qq_inv = p->order[3],
                   .beg = p->beg,
                   .p1_ind = p->order[4], /* these four are GLPK's work arrays */
                   .p1_inv = p->order[5],
                   .q1_ind = p->order[6],
                   .q1_inv = p->order[7]};
    p->btf.ar_ref = lib->sva_alloc_vecs(p->btf.sva, a->n);
    p->btf.ac_ref = lib->sva_alloc_vecs(p->btf.sva, a->n);
    p->nonzeros = lib->btf_store_a_cols(&p->btf, read_column_shuffled, a, work.ind, work.val);
    p->rank = lib->btf_make_blocks(&p->btf);
}

/* The blocks are unique but for their order, so each column lies in a block of a certain size. */
static int same_block_sizes(const BTF *a, const BTF *b)
{
    int size[MAX_ORDER + 1];
    for (int block = 1; block <= a->num; block++)
        for (int k = a->beg[block]; k < a->beg[block + 1]; k++)
            size[a->qq_ind[k]] = a->beg[block + 1] - a->beg[block];
    for (int block = 1; block <= b->num; block++)
        for (int k = b->beg[block]; k < b->beg[block + 1]; k++)
            if (size[b->qq_ind[k]] != b->beg[block + 1] - b->beg[block])
                return 0;
    return a->num == b->num;
}

static void thin_out(Matrix *a, int one_in)
{
    for (int i = 1; i <= a->n; i++)
        for (int j = 1; j <= a->n; j++)
            if (random_int(1, one_in) == 1)
                a->at[i][j] = 0.0;
}

TEST(btf_finds_the_structural_rank_and_blocks_of_glpk)
{
    int deficient = 0, runs = 5 * SAMPLES;
    for (int sample = 0; sample < runs; sample++) {
        Matrix *a = sample_matrix(sample);
        thin_out(a, 2 + sample % 5 * a->n / 2);
        Pattern p[SIDES];
        EACH_SIDE (s)
            make_blocks(&library[s], a, &p[s]);
        CHECK(p[OURS].nonzeros == p[GLPK].nonzeros && p[OURS].rank == p[GLPK].rank);
        deficient += p[OURS].rank < a->n;
        if (p[OURS].rank == a->n) {
            CHECK(p[OURS].btf.num == p[GLPK].btf.num);
            CHECK(!memcmp(p[OURS].beg + 1, p[GLPK].beg + 1, (size_t)(p[OURS].btf.num + 1) * sizeof(int)));
            for (int k = 0; k < 4; k++)
                CHECK(!memcmp(p[OURS].order[k] + 1, p[GLPK].order[k] + 1, (size_t)a->n * sizeof(int)));
            CHECK(btf_check_blocks(&p[OURS].btf) == 0 && btf_check_blocks(&p[GLPK].btf) == 0);
            library[GLPK].btf_check_blocks(&p[OURS].btf);
        }
        EACH_SIDE (s)
            library[s].sva_delete_area(p[s].btf.sva);
    }
    CHECK(deficient > runs / 5 && deficient < runs - runs / 5);
}

TEST(btf_builds_rows_as_glpk_does)
{
    Matrix *a = sample_matrix(5);
    Pattern p[SIDES];
    int len[MAX_ORDER + 1];
    EACH_SIDE (s) {
        make_blocks(&library[OURS], a, &p[s]);
        CHECK(sva_more_space(p[s].btf.sva, p[s].nonzeros) == 0); /* GLPK cannot grow an area of ours */
        library[s].btf_build_a_rows(&p[s].btf, len);
    }
    CHECK(same_lists(p[OURS].btf.sva, p[GLPK].btf.sva, 1, 2 * a->n) && p[OURS].btf.sva->m_ptr == 1);
    EACH_SIDE (s)
        sva_delete_area(p[s].btf.sva);
}

TEST(btf_check_finds_a_wrong_form)
{
    static Matrix a = {3, {{0}, {0, 1, 1, 1}, {0, 1, 1, 0}, {0, 0, 0, 1}}};
    Pattern p;
    make_blocks(&library[OURS], &a, &p);
    CHECK(p.btf.num == 2 && p.beg[2] == 3 && btf_check_blocks(&p.btf) == 0);
    p.beg[2] = 2; /* an entry below the blocks */
    CHECK(btf_check_blocks(&p.btf) == 1);
    p.beg[2] = 3;
    p.btf.qq_inv[3] = 1; /* not the inverse */
    CHECK(btf_check_blocks(&p.btf) == 1);
    p.btf.qq_inv[3] = 3;
    CHECK(btf_check_blocks(&p.btf) == 0);
    p.btf.sva->len[p.btf.ac_ref + 2] = 0; /* a zero on the diagonal */
    CHECK(btf_check_blocks(&p.btf) == 1);
    sva_delete_area(p.btf.sva);
}

/* Both libraries' routines on the same factors. */
static void check_same_solves(BTF *btf, const Matrix *a)
{
    Vector b = random_vector(a->n, 0.1), x, grown[SIDES], w1, w2, w3, w4;
    double norm[SIDES];
    EACH_SIDE (s) {
        const Library *lib = &library[s];
        w3 = b;
        lib->btf_a_solve(btf, w3.at, x.at, w1.at, w2.at);
        CHECK(solves(a, 0, &x, &b));
        w3 = b;
        lib->btf_at_solve(btf, w3.at, x.at, w1.at, w2.at);
        CHECK(solves(a, 1, &x, &b));
        w3 = b;
        lib->btf_at_solve1(btf, w3.at, grown[s].at, w1.at, w2.at);
        norm[s] = lib->btf_estimate_norm(btf, w1.at, w2.at, w3.at, w4.at);
    }
    CHECK(same_bits(a->n, grown[OURS].at, grown[GLPK].at) && norm[OURS] == norm[GLPK]);
}

TEST(btf_factors_of_either_library_serve_both)
{
    BTFINT *fi[SIDES] = {btfint_create(), library[GLPK].btfint_create()};
    for (int sample = 0; sample < SAMPLES; sample++) {
        Matrix *a = sample_matrix(sample);
        EACH_SIDE (s) {
            CHECK(library[s].btfint_factorize(fi[s], a->n, read_column, a) == 0 && fi[s]->valid);
            CHECK(sva_check_area(fi[s]->sva) == 0 && btf_check_blocks(fi[s]->btf) == 0);
            library[GLPK].sva_check_area(fi[s]->sva);
            check_same_solves(fi[s]->btf, a);
        }
        CHECK(same_block_sizes(fi[OURS]->btf, fi[GLPK]->btf));
        CHECK(same_vectors(fi[OURS]->sva, fi[GLPK]->sva, fi[OURS]->btf->ar_ref, a->n));
        CHECK(same_vectors(fi[OURS]->sva, fi[GLPK]->sva, fi[OURS]->btf->ac_ref, a->n));
    }
    EACH_SIDE (s)
        library[s].btfint_delete(fi[s]);
}

#include "matrices.h"

static int same_ints(const int a[], const int b[], int n)
{
    return memcmp(a + 1, b + 1, (size_t)n * sizeof *a) == 0;
}

static void check_same_area(SVA *const sva[SIDES])
{
    const SVA *a = sva[OURS], *b = sva[GLPK];
    CHECK(a->n == b->n && a->n_max == b->n_max && a->size == b->size);
    CHECK(a->m_ptr == b->m_ptr && a->r_ptr == b->r_ptr && a->head == b->head && a->tail == b->tail);
    CHECK(same_ints(a->ptr, b->ptr, a->n) && same_ints(a->cap, b->cap, a->n));
    for (int k = 1; k <= a->n; k++) {
        int chained = a->cap[k] > 0 && a->ptr[k] < a->m_ptr;
        CHECK(a->prev[k] == (chained ? b->prev[k] : -1) && a->next[k] == (chained ? b->next[k] : -1));
    }
    CHECK(same_vectors(a, b, 1, a->n));
    CHECK(sva_check_area(sva[OURS]) == 0 && sva_check_area(sva[GLPK]) == 0);
    library[GLPK].sva_check_area(sva[OURS]);
}

static void write_entries(SVA *sva, int k, int len, double value)
{
    sva->len[k] = len;
    for (int t = 0; t < len; t++) {
        sva->ind[sva->ptr[k] + t] = t + 1;
        sva->val[sva->ptr[k] + t] = value + t;
    }
}

/* Does one operation on vector k, if GLPK allows it in this state. */
static void operate(const Library *lib, SVA *sva, int operation, int k, int amount)
{
    int room = sva->r_ptr - sva->m_ptr, fixed = sva->ptr[k] >= sva->r_ptr, cap = sva->cap[k];
    if (cap + amount > room)
        lib->sva_more_space(sva, cap + amount);
    else if (operation < 40 && !fixed && cap + amount < ROOM)
        lib->sva_enlarge_cap(sva, k, cap + amount, 0);
    else if (operation < 80)
        write_entries(sva, k, amount < cap ? amount - 1 : cap, operation);
    else if (operation < 83 && cap == 0)
        lib->sva_reserve_cap(sva, k, amount);
    else if (operation < 86 && !fixed && cap > 0)
        lib->sva_make_static(sva, k);
    else if (operation < 90)
        lib->sva_defrag_area(sva);
    else if (operation < 96)
        lib->sva_resize_area(sva, operation % 2 && amount < room ? -amount : amount);
    else
        lib->sva_alloc_vecs(sva, amount);
}

TEST(sva_lays_vectors_out_as_glpk_does)
{
    for (int run = 0; run < 20; run++) {
        SVA *sva[SIDES];
        EACH_SIDE (s) {
            sva[s] = library[s].sva_create_area(1 + run, 5 + run);
            CHECK(library[s].sva_alloc_vecs(sva[s], 9) == 1);
        }
        for (int step = 0; step < 300; step++) {
            int operation = random_int(0, 97), k = random_int(1, sva[OURS]->n), amount = random_int(1, 9);
            EACH_SIDE (s)
                operate(&library[s], sva[s], operation, k, amount);
            check_same_area(sva);
        }
        EACH_SIDE (s)
            library[s].sva_delete_area(sva[s]);
    }
}

/* Vectors 1 and 2 on the left, 3 on the right and 4 without slots, in an area that starts too small. */
static SVA *small_area(void)
{
    SVA *sva = sva_create_area(1, 1);
    CHECK(sva_alloc_vecs(sva, 4) == 1);
    CHECK(sva_enlarge_cap(sva, 1, 3, 0) == 0 && sva_enlarge_cap(sva, 2, 3, 0) == 0);
    CHECK(sva_reserve_cap(sva, 3, 3) == 0);
    for (int k = 1; k <= 3; k++)
        write_entries(sva, k, 2, 10 * k);
    return sva;
}

TEST(sva_enlarge_with_skip_keeps_the_indices)
{
    SVA *sva = small_area();
    CHECK(sva_enlarge_cap(sva, 1, 50, 1) == 0 && sva_check_area(sva) == 0 && sva->tail == 1);
    CHECK(sva->len[1] == 2 && sva->ind[sva->ptr[1]] == 1 && sva->ind[sva->ptr[1] + 1] == 2);
    sva_delete_area(sva);
}

TEST(sva_refuses_bad_arguments_and_stays_whole)
{
    SVA *sva = small_area(), *before = small_area();
    CHECK(!sva_create_area(0, 1) && !sva_create_area(1, -1) && !sva_create_area(INT_MAX, 1));
    CHECK(sva_alloc_vecs(sva, 0) == GB_GLPK_INVALID && sva_alloc_vecs(sva, INT_MAX) == GB_GLPK_TOO_LARGE);
    CHECK(sva_resize_area(sva, INT_MIN) == GB_GLPK_INVALID);
    CHECK(sva_resize_area(sva, sva->m_ptr - sva->r_ptr - 1) == GB_GLPK_INVALID);
    CHECK(sva_resize_area(sva, INT_MAX) == GB_GLPK_TOO_LARGE);
    CHECK(sva_enlarge_cap(sva, 5, 9, 0) == GB_GLPK_INVALID &&
          sva_enlarge_cap(sva, 1, 3, 0) == GB_GLPK_INVALID);
    CHECK(sva_enlarge_cap(sva, 1, INT_MAX, 0) == GB_GLPK_TOO_LARGE);
    CHECK(sva_reserve_cap(sva, 1, 9) == GB_GLPK_INVALID && sva_reserve_cap(sva, 4, 0) == GB_GLPK_INVALID);
    CHECK(sva_make_static(sva, 0) == GB_GLPK_INVALID);
    CHECK(sva_more_space(sva, -1) == GB_GLPK_INVALID && sva_more_space(sva, INT_MAX) == GB_GLPK_TOO_LARGE);
    CHECK(sva_check_area(sva) == 0 && same_vectors(sva, before, 1, 4));
    sva_delete_area(sva);
    sva_delete_area(before);
}

TEST(sva_check_finds_each_broken_field)
{
    SVA *sva = small_area();
    struct {
        int *field, wrong;
    } faults[] = {{&sva->n, sva->n_max + 1},
                  {&sva->m_ptr, sva->m_ptr - 1},
                  {&sva->r_ptr, sva->r_ptr + 1},
                  {&sva->head, 2},
                  {&sva->tail, 1},
                  {&sva->next[2], 1},
                  {&sva->prev[2], 0},
                  {&sva->next[1], 3},
                  {&sva->len[1], 4},
                  {&sva->cap[1], 4},
                  {&sva->cap[3], 4},
                  {&sva->ptr[4], 1}};
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) {
        int right = *faults[k].field;
        *faults[k].field = faults[k].wrong;
        CHECK(sva_check_area(sva) == 1);
        *faults[k].field = right;
        CHECK(sva_check_area(sva) == 0);
    }
    sva_delete_area(sva);
}

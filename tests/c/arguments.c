/* Invalid arguments and sizes beyond the limits are refused, and nothing is lost. */
#include "support/verify.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { ORDER = 12 };

#define CHECK_INVALID(call) CHECK_STATUS(call, GB_INVALID)

static Subject updated_subject(const gb_options *options)
{
    Subject s = subject_new(regular_matrix(SHAPE_SCATTERED, ORDER), options);
    subject_change(&s, subject_propose(&s, REPLACE_COLUMN, 4));
    subject_change(&s, subject_propose(&s, REPLACE_ROW, 4));
    return s;
}

/* Also makes more changes, which would meet whatever a refused call left in the workspace. */
static void verify_unharmed(Subject *s)
{
    verify_vector(&s->x, s->a.n);
    verify_subject(s);
    for (Kind kind = 0; kind < APPEND; kind++)
        subject_change(s, subject_propose(s, kind, 4));
    verify_subject(s);
}

static void check_every_call_refuses(Subject *s, Sparse bad)
{
    Sparse good = {2, (int[]){1, 4}, (double[]){1, 2}};
    CHECK_INVALID(gb_solve_sparse(s->f, GB_NOTRANS, ENTRIES(bad), &s->x));
    CHECK_INVALID(gb_solve_sparse(s->f, GB_TRANS, ENTRIES(bad), &s->x));
    CHECK_INVALID(gb_replace_column(s->f, 0, ENTRIES(bad)));
    CHECK_INVALID(gb_replace_row(s->f, 0, ENTRIES(bad)));
    CHECK_INVALID(gb_rank_one(s->f, ENTRIES(bad), ENTRIES(good)));
    CHECK_INVALID(gb_rank_one(s->f, ENTRIES(good), ENTRIES(bad)));
    CHECK_INVALID(gb_append(s->f, ENTRIES(bad), ENTRIES(good), 1.0));
    CHECK_INVALID(gb_append(s->f, ENTRIES(good), ENTRIES(bad), 1.0));
}

TEST(a_bad_sparse_vector_is_refused_by_every_call)
{
    int index[] = {3, 5, 7};
    double value[] = {1, 2, 3};
    const Sparse bad[] = {
        {-1, index, value},
        {3, NULL, value},
        {3, index, NULL},
        {3, (int[]){3, 5, -1}, value},
        {3, (int[]){3, 5, ORDER}, value},
        {3, (int[]){3, INT_MAX, INT_MIN}, value},
        {3, index, (double[]){1, 2, NAN}},
        {3, index, (double[]){1, -INFINITY, 3}},
    };
    FOR_EACH_SETTING (options)
        for (int k = 0; k < COUNT(bad); k++) {
            note(NOTE_CASE, "vector %d", k);
            Subject s = updated_subject(&options);
            check_every_call_refuses(&s, bad[k]);
            verify_unharmed(&s);
            subject_free(&s);
        }
}

TEST(a_position_out_of_range_is_refused)
{
    const int bad[] = {-1, ORDER, INT_MAX, INT_MIN};
    Sparse v = {2, (int[]){1, 4}, (double[]){1, 2}};
    FOR_EACH_SETTING (options) {
        Subject s = updated_subject(&options);
        for (int k = 0; k < COUNT(bad); k++) {
            CHECK_INVALID(gb_replace_column(s.f, bad[k], ENTRIES(v)));
            CHECK_INVALID(gb_replace_row(s.f, bad[k], ENTRIES(v)));
            CHECK_INVALID(gb_delete(s.f, bad[k], 0));
            CHECK_INVALID(gb_delete(s.f, 0, bad[k]));
        }
        verify_unharmed(&s);
        CHECK_OK(gb_set_matrix(s.f, 0, NULL, NULL, NULL));
        CHECK_INVALID(gb_delete(s.f, 0, 0));
        CHECK_INVALID(gb_replace_column(s.f, 0, 0, NULL, NULL));
        subject_free(&s);
    }
}

TEST(a_change_that_makes_an_entry_infinite_is_refused)
{
    Sparse huge = {2, (int[]){1, 4}, (double[]){1, 1e200}};
    Sparse overflowing = {3, (int[]){3, 5, 5}, (double[]){1, DBL_MAX, DBL_MAX}};
    FOR_EACH_SETTING (options) {
        Subject s = updated_subject(&options);
        for (Kind kind = 0; kind < DELETE; kind++)
            CHECK_INVALID(change_handle(s.f, (Change){kind, 0, 0, overflowing, overflowing, 1.0}));
        CHECK_INVALID(gb_append(s.f, 0, NULL, NULL, 0, NULL, NULL, NAN));
        CHECK_INVALID(gb_append(s.f, 0, NULL, NULL, 0, NULL, NULL, INFINITY));
        CHECK_INVALID(gb_rank_one(s.f, ENTRIES(huge), ENTRIES(huge)));
        verify_unharmed(&s);
        subject_free(&s);
    }
}

TEST(a_bad_matrix_is_refused)
{
    int start[] = {0, 2, 3}, index[] = {0, 1, 1};
    double value[] = {1, 2, 3};
    const Matrix bad[] = {
        {-1, start, index, value},
        {2, NULL, index, value},
        {2, start, NULL, value},
        {2, start, index, NULL},
        {2, (int[]){-1, 2, 3}, index, value},
        {2, (int[]){0, 9, 3}, index, value},
        {2, (int[]){0, 2, -3}, index, value},
        {2, start, (int[]){0, 2, 1}, value},
        {2, start, (int[]){0, 1, -1}, value},
        {2, start, index, (double[]){1, NAN, 3}},
        {2, start, index, (double[]){1, 2, INFINITY}},
        {2, start, (int[]){0, 0, 1}, (double[]){DBL_MAX, DBL_MAX, 3}},
    };
    FOR_EACH_SETTING (options)
        for (int k = 0; k < COUNT(bad); k++) {
            note(NOTE_CASE, "matrix %d", k);
            Subject s = updated_subject(&options);
            gb_factor *f = s.f;
            CHECK_INVALID(gb_factorize(&f, COLUMNS(bad[k]), &options));
            CHECK(f == NULL);
            CHECK_INVALID(gb_set_matrix(s.f, COLUMNS(bad[k])));
            verify_unharmed(&s);
            subject_free(&s);
        }
}

static void release(void *context, void *block)
{
    (void)context;
    free(block);
}

TEST(bad_options_are_refused)
{
    gb_options bad[8];
    for (int k = 0; k < COUNT(bad); k++)
        gb_default_options(&bad[k]);
    bad[0].method = (gb_method)2;
    bad[1].update = (gb_update)4;
    bad[2].method = GB_METHOD_BTF;
    bad[2].update = GB_UPDATE_FORREST_TOMLIN;
    bad[3].pivot_tol = 0.0;
    bad[4].pivot_tol = 1.5;
    bad[5].pivot_tol = NAN;
    bad[6].pivot_tol = -0.1;
    bad[7].allocator.release = release;
    for (int k = 0; k < COUNT(bad); k++) {
        note(NOTE_CASE, "options %d", k);
        gb_factor *f;
        CHECK_INVALID(gb_factorize(&f, 0, NULL, NULL, NULL, &bad[k]));
        CHECK(f == NULL);
    }
}

TEST(a_bad_dense_solve_is_refused_before_anything_is_overwritten)
{
    FOR_EACH_SETTING (options) {
        Subject s = updated_subject(&options);
        double x[9 * ORDER] = {1, 2, 3}, before[COUNT(x)];
        x[COUNT(x) - 1] = NAN;
        memcpy(before, x, sizeof x);
        CHECK_INVALID(gb_solve(s.f, (gb_trans)2, 1, x, ORDER));
        CHECK_INVALID(gb_solve(s.f, GB_NOTRANS, -1, x, ORDER));
        CHECK_INVALID(gb_solve(s.f, GB_NOTRANS, 2, x, ORDER - 1));
        CHECK_INVALID(gb_solve(s.f, GB_NOTRANS, 1, NULL, ORDER));
        CHECK_INVALID(gb_solve(s.f, GB_TRANS, 9, x, ORDER));
        CHECK_OK(gb_solve(s.f, GB_NOTRANS, 0, x, ORDER));
        CHECK(memcmp(before, x, sizeof x) == 0);
        verify_unharmed(&s);
        subject_free(&s);
    }
}

TEST(a_bad_gb_vector_is_refused)
{
    FOR_EACH_SETTING (options) {
        Subject s = updated_subject(&options);
        gb_vector b, small;
        CHECK_OK(gb_vector_init(&b, ORDER + 1));
        CHECK_OK(gb_vector_init(&small, ORDER - 1));
        CHECK_INVALID(gb_solve_sparse(s.f, GB_NOTRANS, 0, NULL, NULL, &small));
        CHECK_INVALID(gb_solve_sparse(s.f, GB_NOTRANS, 0, NULL, NULL, NULL));
        CHECK_INVALID(gb_solve_sparse(s.f, (gb_trans)2, 0, NULL, NULL, &s.x));
        CHECK_INVALID(gb_solve_vector(s.f, GB_NOTRANS, &b, &small));
        CHECK_INVALID(gb_solve_vector(s.f, GB_NOTRANS, &b, NULL));
        CHECK_INVALID(gb_solve_vector(s.f, GB_NOTRANS, NULL, &s.x));
        CHECK_INVALID(gb_solve_vector(s.f, (gb_trans)2, &b, &s.x));

        b.count = 2;
        b.index[0] = 0;
        b.value[0] = b.value[ORDER] = 1.0;
        b.value[1] = NAN;
        const int bad[] = {1, ORDER, -1};
        for (int k = 0; k < COUNT(bad); k++) {
            b.index[1] = bad[k];
            CHECK_INVALID(gb_solve_vector(s.f, GB_NOTRANS, &b, &s.x));
        }
        b.count = -1;
        CHECK_INVALID(gb_solve_vector(s.f, GB_TRANS, &b, &s.x));
        gb_vector_free(&b);
        gb_vector_free(&small);
        verify_unharmed(&s);
        subject_free(&s);
    }
}

TEST(null_handles_and_outputs_are_refused)
{
    Subject s = updated_subject(NULL);
    Sparse v = {1, (int[]){0}, (double[]){1}};
    double number = 1.0;
    gb_factor *copy;
    gb_matrix matrix;
    gb_factors factors;
    CHECK_INVALID(gb_factorize(NULL, COLUMNS(s.a), NULL));
    CHECK_INVALID(gb_set_matrix(NULL, COLUMNS(s.a)));
    CHECK_INVALID(gb_refactorize(NULL));
    CHECK_INVALID(gb_copy(&copy, NULL));
    CHECK_INVALID(gb_copy(NULL, s.f));
    CHECK_INVALID(gb_solve(NULL, GB_NOTRANS, 1, &number, 1));
    CHECK_INVALID(gb_solve_sparse(NULL, GB_NOTRANS, ENTRIES(v), &s.x));
    CHECK_INVALID(gb_solve_vector(NULL, GB_NOTRANS, &s.x, &s.y));
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        CHECK_INVALID(change_handle(NULL, (Change){kind, 0, 0, v, v, 1.0}));
    CHECK_INVALID(gb_condest(NULL, &number));
    CHECK_INVALID(gb_condest(s.f, NULL));
    CHECK_INVALID(gb_slogdet(NULL, &number, &number));
    CHECK_INVALID(gb_slogdet(s.f, NULL, NULL));
    CHECK_INVALID(gb_get_matrix(NULL, &matrix));
    CHECK_INVALID(gb_get_matrix(s.f, NULL));
    CHECK_INVALID(gb_get_factors(NULL, &factors));
    CHECK_INVALID(gb_get_factors(s.f, NULL));
    CHECK_INVALID(gb_vector_init(NULL, 1));
    gb_free(NULL);
    verify_unharmed(&s);
    subject_free(&s);
}

TEST(messages_tell_the_causes_apart)
{
    for (gb_status status = GB_OK; status <= GB_INTERRUPTED + 1; status++)
        for (gb_status other = GB_OK; other < status; other++)
            CHECK(strcmp(gb_strerror(status), gb_strerror(other)) != 0);

    Subject s = updated_subject(NULL);
    const Change refused[] = {
        {.kind = REPLACE_COLUMN, .j = ORDER, .column = {1, (int[]){0}, (double[]){1}}},
        {.kind = REPLACE_COLUMN, .column = {1, (int[]){ORDER}, (double[]){1}}},
        {.kind = REPLACE_COLUMN, .column = {1, (int[]){0}, (double[]){NAN}}},
        {.kind = REPLACE_COLUMN},
    };
    const char *cause[COUNT(refused)];
    for (int k = 0; k < COUNT(refused); k++) {
        CHECK(change_handle(s.f, refused[k]) != GB_OK);
        cause[k] = gb_last_error(s.f);
        for (int other = 0; other < k; other++)
            CHECK(strcmp(cause[k], cause[other]) != 0);
    }
    subject_free(&s);
}

/* The arrays are far shorter than the sizes claim, so they must not be read. */
TEST(sizes_beyond_the_limits_are_refused_at_once)
{
    int start[] = {0, GB_MAX_NONZEROS + 1}, index[] = {0};
    double value[] = {1};
    const Matrix large[] = {
        {GB_MAX_ORDER + 1, start, index, value}, {INT_MAX, start, index, value}, {1, start, index, value}};
    Subject s = updated_subject(NULL);
    for (int k = 0; k < COUNT(large); k++) {
        gb_factor *f;
        CHECK_STATUS(gb_factorize(&f, COLUMNS(large[k]), NULL), GB_TOO_LARGE);
        CHECK_STATUS(gb_set_matrix(s.f, COLUMNS(large[k])), GB_TOO_LARGE);
        char limit[32];
        snprintf(limit, sizeof limit, "%d ", large[k].n > 1 ? GB_MAX_ORDER : GB_MAX_NONZEROS);
        CHECK(strstr(gb_last_error(s.f), limit));
    }
    gb_vector v;
    CHECK_STATUS(gb_vector_init(&v, GB_MAX_ORDER + 1), GB_TOO_LARGE);
    CHECK_INVALID(gb_vector_init(&v, -1));
    verify_unharmed(&s);
    subject_free(&s);
}

TEST(a_rank_one_term_with_more_than_2_to_the_32_entries_is_refused_at_once)
{
    enum { LARGE_ORDER = 66000 };
    Subject s = subject_new(dominant_matrix(SHAPE_DIAGONAL, LARGE_ORDER), NULL);
    double *ones = NEW(double, LARGE_ORDER);
    for (int i = 0; i < LARGE_ORDER; i++)
        ones[i] = 1.0;
    Sparse full = sparse_from_dense(LARGE_ORDER, ones);
    CHECK_STATUS(gb_rank_one(s.f, ENTRIES(full), ENTRIES(full)), GB_TOO_LARGE);
    verify_subject(&s);
    free(ones);
    sparse_free(full);
    subject_free(&s);
}

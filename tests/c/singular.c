/* Singular matrices: refusal, rollback and repair. */
#include "support/verify.h"

static void for_singular_matrices(void (*check)(Matrix singular, gb_options options))
{
    FOR_EACH_SETTING (options) {
        Matrix fixed[] = {matrix_from_rows(3, (double[]){2, 0, 0, 5, 0, 0, 0, 3, 7}),
                          matrix_from_rows(3, (double[9]){0}), matrix_from_rows(1, (double[]){0})};
        for (int k = 0; k < COUNT(fixed) + 5 * SHAPE_COUNT; k++) {
            int n = 2 + random_below(70), losses = 1 + random_below(4);
            Matrix a =
                k < COUNT(fixed) ? fixed[k] : singular_from(regular_matrix(k % SHAPE_COUNT, n), losses);
            note(NOTE_CASE, "matrix %d, of order %d", k, a.n);
            check(a, options);
            matrix_free(a);
        }
    }
}

static void check_refusal(Matrix singular, gb_options options)
{
    Subject s = subject_new(regular_matrix(SHAPE_BLOCKS, 20), &options);
    gb_factor *f = s.f;
    CHECK_STATUS(gb_factorize(&f, COLUMNS(singular), &options), GB_SINGULAR);
    CHECK(f == NULL);

    subject_wander(&s, 3);
    CHECK_STATUS(gb_set_matrix(s.f, COLUMNS(singular)), GB_SINGULAR);
    verify_defect(gb_get_defect(s.f), singular, exact_rank(singular));
    verify_subject(&s);
    subject_wander(&s, 3);
    verify_subject(&s);
    subject_free(&s);
}

TEST(a_singular_matrix_is_refused_with_its_rank_and_the_old_one_stays)
{
    for_singular_matrices(check_refusal);
}

static void check_repair(Matrix singular, gb_options options)
{
    options.repair = 1;
    gb_factor *f;
    if (one_in(2)) {
        CHECK_OK(gb_factorize(&f, COLUMNS(singular), &options));
    } else {
        CHECK_OK(gb_factorize(&f, 0, NULL, NULL, NULL, &options));
        CHECK_OK(gb_set_matrix(f, COLUMNS(singular)));
    }
    verify_defect(gb_get_defect(f), singular, exact_rank(singular));
    Subject s = subject_adopt(repaired_matrix(singular, gb_get_defect(f)), f);
    verify_subject(&s);
    verify_determinant(&s);
    if (clearly_regular(s.reference))
        subject_wander(&s, 5);
    verify_subject(&s);
    subject_free(&s);
}

TEST(repair_puts_unit_columns_where_pivots_are_missing)
{
    for_singular_matrices(check_repair);
}

TEST(repair_leaves_a_regular_matrix_alone_and_does_not_excuse_a_change)
{
    FOR_EACH_SETTING (options) {
        options.repair = 1;
        Subject s = subject_new(regular_matrix(SHAPE_SCATTERED, 30), &options);
        CHECK(gb_get_defect(s.f).count == 0);
        for (Kind kind = 0; kind < DELETE; kind++) {
            CHECK(!subject_change(&s, dependent_change(kind, s.a)));
            verify_subject(&s);
        }
        subject_free(&s);
    }
}

TEST(a_change_to_a_singular_matrix_is_rolled_back)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            Subject s = subject_new(regular_matrix(shape, 10 + random_below(40)), &options);
            for (int step = 0; step < 24; step++) {
                note(NOTE_STEP, "%s, step %d", shape_names[shape], step);
                CHECK(!subject_change(&s, dependent_change(step % DELETE, s.a)));
                if (!one_in(3))
                    verify_subject(&s);
                subject_wander(&s, random_below(5));
            }
            subject_free(&s);
        }
}

TEST(a_deletion_that_leaves_a_singular_matrix_is_rolled_back)
{
    FOR_EACH_SETTING (options) {
        Subject s = subject_new(matrix_from_rows(3, (double[]){3, 6, 1, 7, 14, 5, 1, 0, 2}), &options);
        CHECK(!subject_change(&s, (Change){.kind = DELETE, .i = 2, .j = 2}));
        verify_subject(&s);
        CHECK(subject_change(&s, (Change){.kind = DELETE, .i = 0, .j = 0}));
        CHECK(!subject_change(&s, (Change){.kind = DELETE, .i = 0, .j = 1}));
        verify_subject(&s);
        subject_free(&s);
    }
}

TEST(entries_that_sum_to_zero_do_not_count_as_pivots)
{
    FOR_EACH_SETTING (options) {
        gb_factor *f;
        int start[] = {0, 2, 5}, index[] = {0, 1, 1, 0, 1};
        double value[] = {1.0, 0.0, 0.5, 2.0, -0.5};
        CHECK_STATUS(gb_factorize(&f, 2, start, index, value, &options), GB_SINGULAR);

        value[4] = 0.25;
        CHECK_OK(gb_factorize(&f, 2, start, index, value, &options));
        Subject s = subject_adopt(matrix_from_rows(2, (double[]){1, 2, 0, 0.75}), f);
        CHECK_STATUS(gb_replace_column(f, 1, 2, (int[]){1, 1}, (double[]){3, -3}), GB_SINGULAR);
        CHECK_STATUS(gb_replace_row(f, 0, 0, NULL, NULL), GB_SINGULAR);
        verify_subject(&s);
        subject_free(&s);
    }
}

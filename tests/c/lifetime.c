/* Copies, new matrices, statistics and memory over a long life. */
#include "support/verify.h"

#include <string.h>

TEST(a_copy_and_its_original_change_independently)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            note(NOTE_CASE, "%s", shape_names[shape]);
            Subject original = subject_new(regular_matrix(shape, random_below(60)), &options);
            subject_wander(&original, random_below(12));
            Subject copy = subject_copy(&original);
            for (int round = 0; round < 4; round++) {
                subject_wander(round % 2 ? &original : &copy, 6);
                verify_subject(&original);
                verify_subject(&copy);
            }
            subject_free(&original);
            subject_wander(&copy, 6);
            verify_subject(&copy);
            subject_free(&copy);
        }
}

TEST(a_copy_has_the_same_factors_and_options)
{
    FOR_EACH_SETTING (options) {
        options.max_updates = 3;
        Subject original = subject_new(regular_matrix(SHAPE_SCATTERED, 60), &options);
        subject_wander(&original, 2);
        Subject copy = subject_copy(&original);
        gb_stats before = gb_get_stats(original.f), after = gb_get_stats(copy.f);
        CHECK(after.pending_updates == before.pending_updates &&
              after.factor_nonzeros == before.factor_nonzeros);

        Sparse b = sparse_random(copy.a.n, 5);
        verify_sparse_solve(&original, GB_NOTRANS, b);
        verify_sparse_solve(&copy, GB_NOTRANS, b);
        CHECK(memcmp(original.x.value, copy.x.value, copy.a.n * sizeof(double)) == 0);
        for (int step = 0; step < 10; step++) {
            subject_wander(&copy, 1);
            CHECK(gb_get_stats(copy.f).pending_updates <= 3);
        }
        sparse_free(b);
        subject_free(&original);
        subject_free(&copy);
    }
}

TEST(one_handle_takes_matrices_of_any_order_in_turn)
{
    const int orders[] = {5, 150, 0, 64, 1, 65, 700, 33};
    FOR_EACH_SETTING (options) {
        gb_factor *f;
        CHECK_OK(gb_factorize(&f, 0, NULL, NULL, NULL, &options));
        for (int k = 0; k < COUNT(orders); k++) {
            Subject s = subject_adopt(dominant_matrix(random_below(SHAPE_DENSE), orders[k]), f);
            CHECK_OK(gb_set_matrix(f, COLUMNS(s.a)));
            CHECK(gb_get_stats(f).pending_updates == 0);
            verify_subject(&s);
            subject_wander(&s, 5);
            verify_subject(&s);
            s.f = NULL;
            subject_free(&s);
        }
        gb_free(f);
    }
}

TEST(every_kind_of_change_is_an_update_and_not_a_factorization)
{
    FOR_EACH_SETTING (options) {
        Subject s = subject_new(dominant_matrix(SHAPE_SCATTERED, 800), &options);
        for (int k = 0; k < 2 * KIND_COUNT; k++) {
            Change change = subject_propose(&s, k % KIND_COUNT, 1); /* one entry cannot cancel to no change */
            subject_change(&s, change);
            gb_stats stats = gb_get_stats(s.f);
            CHECK(stats.factorizations == 1 && stats.pending_updates == k + 1 && stats.updates == k + 1);
        }
        CHECK_OK(gb_refactorize(s.f));
        gb_stats stats = gb_get_stats(s.f);
        CHECK(stats.factorizations == 2 && stats.pending_updates == 0 && stats.updates == 2 * KIND_COUNT);
        subject_free(&s);
    }
}

TEST(blocks_are_counted)
{
    Matrix a = matrix_from_rows(
        5, (double[]){1, 2, 0, 0, 9, 3, 4, 9, 0, 0, 0, 0, 5, 9, 0, 0, 0, 0, 6, 7, 0, 0, 0, 8, 1});
    FOR_EACH_SETTING (options) {
        gb_factor *f;
        CHECK_OK(gb_factorize(&f, COLUMNS(a), &options));
        CHECK(gb_get_stats(f).blocks == (options.method == GB_METHOD_BTF ? 3 : 1));
        gb_free(f);
    }
    matrix_free(a);
}

/* Each round ends with the matrix it began with, and makes no solve that could prompt a factorization. */
static void make_and_undo_changes(Subject *s, Kind kind, int k)
{
    double *dense = matrix_line(s->a, kind == REPLACE_ROW ? GB_TRANS : GB_NOTRANS, k);
    Sparse line = sparse_from_dense(s->a.n, dense), unit = sparse_unit(k, 1.0);
    if (kind == RANK_ONE) {
        CHECK_OK(gb_rank_one(s->f, ENTRIES(line), ENTRIES(unit)));
        unit.value[0] = -1.0;
        CHECK_OK(gb_rank_one(s->f, ENTRIES(line), ENTRIES(unit)));
    } else if (kind == APPEND) {
        CHECK_OK(gb_append(s->f, ENTRIES(line), ENTRIES(unit), 3.0));
        CHECK_OK(gb_delete(s->f, s->a.n, s->a.n));
    } else {
        CHECK_OK(change_handle(s->f, (Change){kind, k, k, line, line, 0.0}));
    }
    free(dense);
    sparse_free(line);
    sparse_free(unit);
}

TEST(memory_stays_bounded_over_thousands_of_changes)
{
    FOR_EACH_SETTING (options)
        for (Kind kind = 0; kind < DELETE; kind++) {
            note(NOTE_CASE, "%s", kind_names[kind]);
            Subject s = subject_new(dominant_matrix(SHAPE_BANDED, 40), &options);
            size_t early_peak = 0;
            for (int round = 0; round < 4000; round++) {
                make_and_undo_changes(&s, kind, round % 2 ? 7 : random_below(s.a.n));
                size_t bytes = gb_get_stats(s.f).bytes;
                if (round < 1000 && bytes > early_peak)
                    early_peak = bytes;
                CHECK(bytes <= 2 * early_peak);
            }
            verify_subject(&s);
            subject_free(&s);
        }
}

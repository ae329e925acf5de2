/* Trials, batches and reused pivots, also while memory runs out. */
#include "support/verify.h"

#include <string.h>

/* What a rollback must restore to the bit. */
typedef struct {
    gb_stats stats;
    double *x;
} Fingerprint;

static Fingerprint fingerprint(gb_factor *f)
{
    int n = gb_get_stats(f).n;
    double *x = NEW(double, 2 * n);
    for (int i = 0; i < 2 * n; i++)
        x[i] = 1.0 / (1 + i % 7);
    CHECK_OK(gb_solve(f, GB_NOTRANS, 1, x, n));
    CHECK_OK(gb_solve(f, GB_TRANS, 1, x + n, n));
    return (Fingerprint){gb_get_stats(f), x};
}

static void verify_fingerprint(gb_factor *f, Fingerprint old)
{
    Fingerprint now = fingerprint(f);
    CHECK(now.stats.n == old.stats.n && now.stats.factorizations == old.stats.factorizations);
    CHECK(now.stats.updates == old.stats.updates && now.stats.pending_updates == old.stats.pending_updates);
    CHECK(now.stats.factor_nonzeros == old.stats.factor_nonzeros);
    CHECK(memcmp(now.x, old.x, 2 * (size_t)old.stats.n * sizeof *old.x) == 0);
    free(now.x);
    free(old.x);
}

/* Takes over the matrix. */
static void expect(Subject *s, Matrix a)
{
    gb_factor *f = s->f;
    s->f = NULL;
    subject_free(s);
    *s = subject_adopt(a, f);
}

/* The same pattern, with rows and columns scaled by 1/2 to 2. */
static Matrix with_new_values(Matrix a)
{
    Matrix b = matrix_clone(a);
    for (int j = 0, odd = random_below(3); j < b.n; j++)
        for (int k = b.start[j]; k < b.start[j + 1]; k++)
            b.value[k] *= ((j + odd) % 3 ? 1.0 : -2.0) * ((b.index[k] + odd) % 3 ? 1.0 : 0.5);
    return b;
}

static void play(Subject *s, int depth, int steps);

static void play_scope(Subject *s, int depth)
{
    bool batch = one_in(2), keep = batch && one_in(2);
    Matrix before = matrix_clone(s->a);
    Fingerprint old = fingerprint(s->f);
    CHECK_OK(batch ? gb_begin_batch(s->f) : gb_begin_trial(s->f));
    play(s, depth + 1, 1 + random_below(8));
    CHECK_OK(keep ? gb_commit(s->f) : gb_rollback(s->f));
    if (keep) {
        matrix_free(before);
        free(old.x);
    } else {
        expect(s, before);
        verify_fingerprint(s->f, old);
    }
    verify_subject(s);
}

static void play(Subject *s, int depth, int steps)
{
    for (int step = 0; step < steps; step++) {
        if (depth < 3 && one_in(4)) {
            play_scope(s, depth);
        } else if (one_in(20)) {
            CHECK_OK(gb_refactorize(s->f));
        } else if (one_in(12)) {
            for (int times = random_below(3); times >= 0; times--) {
                Matrix a = with_new_values(s->a);
                CHECK_OK(gb_set_matrix(s->f, COLUMNS(a)));
                expect(s, a);
            }
        } else {
            subject_change(s, subject_propose(s, random_below(KIND_COUNT), one_in(6) ? s->a.n + 1 : 4));
        }
        if (one_in(3))
            verify_subject(s);
    }
}

TEST(nested_trials_and_batches_are_undone_to_the_bit)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            options.max_updates = one_in(4) ? 3 : -1;
            Subject s = subject_new(regular_matrix(shape, random_below(40)), &options);
            note(NOTE_CASE, "%s of order %d", shape_names[shape], s.a.n);
            play(&s, 0, 30);
            CHECK_STATUS(gb_rollback(s.f), GB_INVALID);
            CHECK_OK(gb_begin_trial(s.f));
            CHECK_STATUS(gb_commit(s.f), GB_INVALID);
            CHECK_OK(gb_refactorize(s.f));
            subject_free(&s); /* with a scope open */
        }
}

TEST(reused_pivots_give_factors_of_the_new_values)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            Subject s = subject_new(dominant_matrix(shape, 60 + random_below(120)), &options);
            for (int round = 0; round < 3; round++) {
                Matrix a = with_new_values(s.a);
                CHECK_OK(gb_set_matrix(s.f, COLUMNS(a)));
                expect(&s, a);
                verify_subject(&s);
                verify_factors(&s);
                verify_determinant(&s);
            }
            subject_wander(&s, 3);
            verify_subject(&s);
            subject_free(&s);
        }
}

static Sparse column_of(Matrix a, int j)
{
    return (Sparse){a.start[j + 1] - a.start[j], a.index + a.start[j], a.value + a.start[j]};
}

/* Goes through a trial, with a batch that exchanges two columns inside, until a call fails. */
static gb_status try_much(gb_factor *f, Matrix a, Matrix other, Change change, gb_vector *x)
{
    gb_status status = gb_begin_trial(f);
    if (status != GB_OK)
        return status;
    if ((status = gb_begin_batch(f)) == GB_OK) {
        for (int j = 0; j < 2 && status == GB_OK; j++)
            status = gb_replace_column(f, j, ENTRIES(column_of(a, 1 - j)));
        status = status == GB_OK ? gb_commit(f) : gb_rollback(f) == GB_OK ? status : GB_INVALID;
    }
    for (int times = 0; times < 3 && status == GB_OK; times++)
        status = gb_set_matrix(f, COLUMNS(times < 2 ? other : a));
    CHECK_OK(gb_rollback(f));
    if (status == GB_OK && (status = gb_begin_trial(f)) == GB_OK) {
        if ((status = change_handle(f, change)) == GB_OK)
            status = gb_solve_sparse(f, GB_TRANS, 1, &(int){0}, &(double){1}, x);
        CHECK_OK(gb_rollback(f));
    }
    return status;
}

TEST(memory_may_run_out_in_a_trial_a_batch_or_a_plan)
{
    Kind kind = 0;
    FOR_EACH_SETTING (options) {
        Shape shape = SHAPE_BLOCKS + random_below(3);
        Subject model = subject_new(dominant_matrix(shape, 40), &options);
        Change change = subject_propose(&model, kind++ % KIND_COUNT, 4);
        Matrix other = with_new_values(model.a);
        for (long failing = 0, requests = 1; failing <= requests; failing++) {
            note(NOTE_CASE, "%s, allocation %ld fails", shape_names[shape], failing);
            Subject s = subject_new(matrix_clone(model.a), &options);
            Fingerprint old = fingerprint(s.f);
            heap_watch(failing, one_in(2));
            gb_status status = try_much(s.f, s.a, other, change, &s.x);
            CHECK(status == GB_OK || (status == GB_NO_MEMORY && heap_has_refused()));
            requests = heap_unwatch();
            verify_fingerprint(s.f, old);
            heap_watch(failing % 40, one_in(2));
            bool taken = false;
            for (int times = 0; times < 2; times++)
                taken |= gb_set_matrix(s.f, COLUMNS(other)) == GB_OK;
            heap_unwatch();
            if (taken)
                expect(&s, matrix_clone(other));
            verify_subject(&s);
            subject_free(&s);
        }
        change_free(change);
        matrix_free(other);
        subject_free(&model);
    }
}

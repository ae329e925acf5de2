/* Seeded mixes of every change and every solve. */
#include "support/verify.h"

static gb_trans random_trans(void)
{
    return one_in(2) ? GB_TRANS : GB_NOTRANS;
}

static void random_solve(Subject *s)
{
    int n = s->a.n;
    gb_trans trans = random_trans();
    if (one_in(3)) {
        int nrhs = one_in(2) ? 1 : 1 + random_below(20);
        verify_dense_solve(s, trans, nrhs, random_below(4));
        return;
    }
    Sparse b = sparse_random(n, random_below(one_in(4) ? 2 * n + 1 : 4));
    verify_sparse_solve(s, trans, b);
    sparse_free(b);
    for (int repeats = random_below(3); repeats > 0; repeats--) {
        trans = random_trans();
        verify_vector_solve(s, trans, one_in(2));
    }
}

/* The solves that a simplex iteration makes before it replaces a column. Each may be left out. */
static void simplex_solves(Subject *s, Change change)
{
    Sparse unit = sparse_unit(change.j, 1.0);
    if (!one_in(8))
        verify_sparse_solve(s, GB_TRANS, unit);
    if (!one_in(8))
        verify_sparse_solve(s, GB_NOTRANS, change.column);
    sparse_free(unit);
}

static void random_change(Subject *s, Kind kind, int len)
{
    Change change;
    if (s->reference.lu && one_in(5))
        change = blind_change(kind, s->a.n, len);
    else if (s->reference.lu && s->a.n > 0 && kind != DELETE && one_in(12))
        change = dependent_change(kind, s->a);
    else
        change = subject_propose(s, kind, len);
    if (change.kind == REPLACE_COLUMN && !one_in(4))
        simplex_solves(s, change);
    subject_change(s, change);
}

static void rare_call(Subject *s)
{
    int call = random_below(s->reference.lu ? 5 : 3);
    if (call == 0) {
        Subject copy = subject_copy(s);
        subject_free(s);
        *s = copy;
    } else if (call == 1) {
        CHECK_OK(gb_refactorize(s->f));
    } else if (call == 2) {
        verify_factors(s);
    } else if (call == 3) {
        verify_determinant(s);
    } else {
        verify_condition(s);
    }
}

/* Half of the runs favour one kind of change, most often column replacement, so that long sequences of it
 * occur. Takes over the matrix. */
static void mix(Matrix a, Shape shape, gb_options options, int steps)
{
    static const int update_limits[] = {-1, -1, -1, -1, -1, 0, 1, 7};
    static const double pivot_tolerances[] = {0.1, 0.1, 0.5, 1.0};
    options.max_updates = update_limits[random_below(COUNT(update_limits))];
    options.pivot_tol = pivot_tolerances[random_below(COUNT(pivot_tolerances))];
    bool biased = one_in(2);
    Kind favourite = one_in(2) ? REPLACE_COLUMN : random_below(APPEND);
    note(NOTE_CASE, "%s of order %d, max_updates %d, pivot_tol %g", shape_names[shape], a.n,
         options.max_updates, options.pivot_tol);

    Subject s = subject_new(a, &options);
    verify_subject(&s);
    for (int step = 0; step < steps; step++) {
        note(NOTE_STEP, "step %d", step);
        Kind kind = biased && !one_in(30) ? favourite : (Kind)random_below(KIND_COUNT);
        bool long_vectors = shape == SHAPE_DENSE || (one_in(25) && (s.reference.lu || kind != RANK_ONE));
        random_change(&s, kind, long_vectors ? s.a.n + 1 : 4);
        CHECK(options.max_updates < 0 || gb_get_stats(s.f).pending_updates <= options.max_updates);
        for (int solves = random_below(3); solves > 0; solves--)
            random_solve(&s);
        if (one_in(8))
            verify_matrix(&s);
        if (one_in(40))
            rare_call(&s);
    }
    verify_subject(&s);
    subject_free(&s);
}

static void mix_every_shape(int least_order, int most_order, int steps)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            int n = least_order + random_below(most_order - least_order + 1);
            mix(regular_matrix(shape, n), shape, options, steps);
        }
}

TEST(random_changes_match_the_reference_at_orders_from_zero)
{
    for (int n = 0; n <= 9; n++)
        mix_every_shape(n, n, 80);
}

TEST(random_changes_match_the_reference_at_orders_of_tens)
{
    mix_every_shape(10, 35, 300);
    mix_every_shape(36, 70, 150);
}

TEST(random_changes_match_the_reference_at_orders_of_hundreds)
{
    FOR_EACH_SETTING (options) {
        Shape shape = random_below(SHAPE_SCATTERED);
        mix(regular_matrix(shape, 200 + random_below(150)), shape, options, 60);
        mix(regular_matrix(SHAPE_SCATTERED, 150 + random_below(150)), SHAPE_SCATTERED, options, 25);
        mix(regular_matrix(SHAPE_DENSE, 100 + random_below(60)), SHAPE_DENSE, options, 15);
    }
}

TEST(random_changes_keep_residuals_small_at_orders_of_thousands)
{
    FOR_EACH_SETTING (options) {
        Shape shape = random_below(SHAPE_BLOCKS);
        mix(dominant_matrix(shape, 4000 + random_below(2000)), shape, options, 120);
        shape = SHAPE_BLOCKS + random_below(2);
        mix(dominant_matrix(shape, 2000 + random_below(1000)), shape, options, 80);
        mix(dominant_matrix(SHAPE_SCATTERED, 1000 + random_below(200)), SHAPE_SCATTERED, options, 12);
    }
}

TEST(simplex_iterations_stay_accurate_from_a_slack_basis)
{
    FOR_EACH_SETTING (options) {
        Subject s = subject_new(dominant_matrix(SHAPE_DIAGONAL, 600), &options);
        for (int step = 0; step < 1000; step++) {
            note(NOTE_STEP, "step %d", step);
            Change change = subject_propose(&s, REPLACE_COLUMN, 5);
            simplex_solves(&s, change);
            verify_vector_solve(&s, GB_NOTRANS, false);
            subject_change(&s, change);
        }
        verify_subject(&s);
        subject_free(&s);
    }
}

TEST(a_matrix_grows_from_order_zero_and_shrinks_back)
{
    FOR_EACH_SETTING (options) {
        gb_factor *f;
        CHECK_OK(gb_factorize(&f, 0, NULL, NULL, NULL, &options));
        Subject s = subject_adopt(matrix_from_rows(0, NULL), f);
        for (int order = 90, round = 0; round < 4; round++, order = 90 - order)
            while (s.a.n != order) {
                subject_change(&s, subject_propose(&s, s.a.n < order ? APPEND : DELETE, 3));
                random_solve(&s);
            }
        verify_subject(&s);
        subject_free(&s);
    }
}

TEST(every_count_of_right_hand_sides_is_solved)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = SHAPE_BLOCKS; shape < SHAPE_COUNT; shape++) {
            Subject s = subject_new(regular_matrix(shape, 40 + random_below(30)), &options);
            for (int round = 0; round < 2; round++) {
                for (int nrhs = 1; nrhs <= 20; nrhs++) {
                    verify_dense_solve(&s, GB_NOTRANS, nrhs, nrhs % 3);
                    verify_dense_solve(&s, GB_TRANS, nrhs, nrhs % 2);
                }
                subject_wander(&s, 4);
            }
            subject_free(&s);
        }
}

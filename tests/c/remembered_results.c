/* gb_replace_column reuses the partial results of earlier sparse solves only where they still fit. */
#include <string.h>

#include "support/verify.h"

typedef void Disturbance(Subject *s, Change *change);

static void solve_for(Subject *s, Change change)
{
    Sparse unit = sparse_unit(change.j, 1.0);
    verify_sparse_solve(s, GB_TRANS, unit);
    verify_sparse_solve(s, GB_NOTRANS, change.column);
    sparse_free(unit);
}

/* Solves for a replacement, lets `disturb` act, replaces, and checks. */
static void replace_after(Disturbance *disturb)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = SHAPE_TRIANGULAR; shape < SHAPE_COUNT; shape++) {
            Subject s = subject_new(regular_matrix(shape, 30), &options);
            int accepted = 0;
            for (int step = 0; step < 16; step++) {
                note(NOTE_STEP, "%s, step %d", shape_names[shape], step);
                Change change = subject_propose(&s, REPLACE_COLUMN, 6);
                solve_for(&s, change);
                disturb(&s, &change);
                accepted += subject_change(&s, change);
                verify_subject(&s);
            }
            CHECK(accepted > 0);
            subject_free(&s);
        }
}

static void edit_a_value(Subject *s, Change *change)
{
    (void)s;
    change->column.value[random_below(change->column.len)] += 0.5;
}

static void edit_an_index(Subject *s, Change *change)
{
    int k = random_below(change->column.len);
    change->column.index[k] = random_below(s->a.n);
}

static void drop_an_entry(Subject *s, Change *change)
{
    (void)s;
    change->column.len -= change->column.len > 1;
}

TEST(a_column_edited_in_place_after_its_solve_is_solved_again)
{
    replace_after(edit_a_value);
    replace_after(edit_an_index);
    replace_after(drop_an_entry);
}

static void choose_another_change(Subject *s, Change *change)
{
    change_free(*change);
    *change = subject_propose(s, REPLACE_COLUMN, 6);
}

static void solve_for_another_change(Subject *s, Change *change)
{
    (void)change;
    Change other = subject_propose(s, REPLACE_COLUMN, 6);
    solve_for(s, other);
    change_free(other);
}

TEST(solves_for_another_column_or_position_are_not_reused)
{
    replace_after(choose_another_change);
    replace_after(solve_for_another_change);
}

static void solve_for_a_near_unit_vector(Subject *s, Change *change)
{
    int index[] = {change->j, one_in(2) ? change->j : random_below(s->a.n)};
    double value[] = {one_in(2) ? 1.0 : -3.0, 1.0};
    verify_sparse_solve(s, GB_TRANS, (Sparse){1 + random_below(2), index, value});
}

static void solve_in_the_wrong_directions(Subject *s, Change *change)
{
    Sparse unit = sparse_unit(change->j, 1.0);
    verify_sparse_solve(s, GB_NOTRANS, unit);
    verify_sparse_solve(s, GB_TRANS, change->column);
    sparse_free(unit);
}

TEST(a_transposed_solve_is_reused_only_for_the_unit_vector)
{
    replace_after(solve_for_a_near_unit_vector);
    replace_after(solve_in_the_wrong_directions);
}

static void make_other_solves(Subject *s, Change *change)
{
    (void)change;
    verify_vector_solve(s, GB_NOTRANS, false);
    verify_vector_solve(s, GB_TRANS, true);
    verify_dense_solve(s, GB_NOTRANS, 1, 0);
    verify_dense_solve(s, GB_TRANS, 5, 0);
    verify_condition(s);
}

static void overwrite_the_result(Subject *s, Change *change)
{
    (void)change;
    for (int k = 0; k < s->x.count; k++)
        s->x.value[s->x.index[k]] = 7.0;
}

static void make_invalid_solves(Subject *s, Change *change)
{
    int index[] = {change->column.index[0], s->a.n};
    double value[] = {5.0, 1.0};
    CHECK_STATUS(gb_solve_sparse(s->f, GB_NOTRANS, 2, index, value, &s->x), GB_INVALID);
    CHECK_STATUS(gb_solve_sparse(s->f, GB_TRANS, 2, index, value, &s->x), GB_INVALID);
}

TEST(other_solves_do_not_spoil_remembered_results)
{
    replace_after(make_other_solves);
    replace_after(overwrite_the_result);
    replace_after(make_invalid_solves);
}

static void make_another_change(Subject *s, Change *change)
{
    (void)change;
    subject_change(s, subject_propose(s, random_below(DELETE), 4));
}

static void delete_and_append(Subject *s, Change *change)
{
    (void)change;
    int n = s->a.n;
    subject_change(s, subject_propose(s, DELETE, 4));
    while (s->a.n < n)
        subject_change(s, subject_propose(s, APPEND, 4));
}

static void make_the_same_change(Subject *s, Change *change)
{
    Sparse v = change->column;
    Sparse copy = {v.len, CLONE(int, v.index, v.len), CLONE(double, v.value, v.len)};
    subject_change(s, (Change){.kind = REPLACE_COLUMN, .j = change->j, .column = copy});
}

static void make_a_refused_change(Subject *s, Change *change)
{
    (void)change;
    CHECK(!subject_change(s, dependent_change(random_below(DELETE), s->a)));
}

TEST(results_remembered_before_another_change_are_not_reused)
{
    replace_after(make_another_change);
    replace_after(delete_and_append);
    replace_after(make_the_same_change);
    replace_after(make_a_refused_change);
}

static void refactorize(Subject *s, Change *change)
{
    (void)change;
    CHECK_OK(gb_refactorize(s->f));
}

static void read_the_factors(Subject *s, Change *change)
{
    (void)change;
    (one_in(2) ? verify_factors : verify_determinant)(s);
}

static void take_another_matrix(Subject *s, Change *change)
{
    (void)change;
    Subject other = subject_adopt(regular_matrix(SHAPE_DENSE, s->a.n), s->f);
    CHECK_OK(gb_set_matrix(other.f, COLUMNS(other.a)));
    s->f = NULL;
    subject_free(s);
    *s = other;
}

static void go_on_with_a_copy(Subject *s, Change *change)
{
    (void)change;
    Subject copy = subject_copy(s);
    subject_free(s);
    *s = copy;
}

TEST(results_remembered_for_other_factors_are_not_reused)
{
    replace_after(refactorize);
    replace_after(read_the_factors);
    replace_after(take_another_matrix);
    replace_after(go_on_with_a_copy);
}

TEST(a_right_hand_side_may_lie_in_the_arrays_of_the_result)
{
    FOR_EACH_SETTING (options)
        for (int changes = 0; changes < 4; changes++) {
            Subject s = subject_new(regular_matrix(SHAPE_DENSE, 20), &options);
            subject_wander(&s, changes);
            double value[] = {1.0, -2.0, 3.0};
            Sparse b = {COUNT(value), memcpy(s.x.index, (int[]){9, 4, 7}, sizeof(int[3])), value};
            verify_sparse_solve(&s, one_in(2) ? GB_TRANS : GB_NOTRANS, b);
            subject_free(&s);
        }
}

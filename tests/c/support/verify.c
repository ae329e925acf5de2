#include "verify.h"

#include <math.h>
#include <string.h>

/* How far the two estimates of a condition number, the library's and the reference's, may fall short. */
static const double ESTIMATE_SHORTFALL = 20.0;

void verify_solution(const Subject *s, gb_trans trans, const double *x, const double *b, double tolerance)
{
    int n = s->a.n;
    CHECK_AT_MOST(backward_error(s->a, trans, x, b), tolerance);
    if (!s->reference.lu)
        return;
    double *error = reference_solve(s->reference, trans, b), size = vector_norm(n, error);
    for (int i = 0; i < n; i++)
        error[i] -= x[i];
    CHECK_AT_MOST(vector_norm(n, error), tolerance * ESTIMATE_SHORTFALL * s->reference.condition * size);
    free(error);
}

/* Marks `count` distinct numbers below n. */
static bool *distinct_set(const int *list, int count, int n)
{
    bool *listed = NEW(bool, n);
    CHECK(0 <= count && count <= n);
    for (int k = 0; k < count; k++) {
        CHECK(0 <= list[k] && list[k] < n && !listed[list[k]]);
        listed[list[k]] = true;
    }
    return listed;
}

void verify_vector(const gb_vector *v, int n)
{
    bool *listed = distinct_set(v->index, v->count, n);
    for (int i = 0; i < v->n; i++)
        CHECK((i < n && listed[i]) || v->value[i] == 0.0);
    free(listed);
}

Matrix repaired_matrix(Matrix a, gb_defect defect)
{
    bool *replaced = distinct_set(defect.columns, defect.count, a.n);
    free(distinct_set(defect.rows, defect.count, a.n));
    Entries entries = {0};
    for (int j = 0; j < a.n; j++)
        for (int k = a.start[j]; k < a.start[j + 1] && !replaced[j]; k++)
            entries_add(&entries, a.index[k], j, a.value[k]);
    for (int k = 0; k < defect.count; k++)
        entries_add(&entries, defect.rows[k], defect.columns[k], 1.0);
    free(replaced);
    return matrix_assemble(a.n, entries);
}

void verify_defect(gb_defect defect, Matrix a, int rank)
{
    CHECK(defect.rank == rank);
    CHECK(defect.count == a.n - rank);
    Matrix repaired = repaired_matrix(a, defect);
    CHECK(exact_rank(repaired) == a.n);
    matrix_free(repaired);
}

void verify_dense_solve(Subject *s, gb_trans trans, int nrhs, int gap)
{
    note(NOTE_CALL, "gb_solve at order %d, trans %d, nrhs %d, gap %d", s->a.n, trans, nrhs, gap);
    int n = s->a.n, ld = n + gap, size = nrhs * ld - gap;
    double *b = NEW(double, size);
    for (int column = 0; column < nrhs; column++) {
        int rarity = one_in(3) ? n : 1;
        for (int i = 0; i < ld && column * ld + i < size; i++)
            b[column * ld + i] = i >= n ? NAN : one_in(rarity) ? random_value() / 3.0 : 0.0;
    }
    double *x = CLONE(double, b, size);
    CHECK_OK(gb_solve(s->f, trans, nrhs, x, ld));
    for (int column = 0; column < nrhs; column++) {
        verify_solution(s, trans, x + column * ld, b + column * ld, BACKWARD_ERROR);
        for (int i = n; i < ld && column + 1 < nrhs; i++)
            CHECK(isnan(x[column * ld + i]));
    }
    free(b);
    free(x);
}

void verify_sparse_solve(Subject *s, gb_trans trans, Sparse b)
{
    note(NOTE_CALL, "gb_solve_sparse at order %d, trans %d, len %d", s->a.n, trans, b.len);
    double *dense = sparse_to_dense(b, s->a.n);
    CHECK_OK(gb_solve_sparse(s->f, trans, ENTRIES(b), &s->x));
    verify_vector(&s->x, s->a.n);
    verify_solution(s, trans, s->x.value, dense, BACKWARD_ERROR);
    free(dense);
}

void verify_vector_solve(Subject *s, gb_trans trans, bool in_place)
{
    note(NOTE_CALL, "gb_solve_vector at order %d, trans %d, in place %d", s->a.n, trans, in_place);
    gb_vector *x = in_place ? &s->x : &s->y;
    double *b = CLONE(double, s->x.value, s->a.n);
    CHECK_OK(gb_solve_vector(s->f, trans, &s->x, x));
    verify_vector(x, s->a.n);
    verify_solution(s, trans, x->value, b, BACKWARD_ERROR);
    if (!in_place) {
        verify_vector(&s->x, s->a.n);
        CHECK(memcmp(b, s->x.value, s->a.n * sizeof *b) == 0);
    }
    free(b);
}

void verify_matrix(const Subject *s)
{
    gb_matrix held;
    CHECK_OK(gb_get_matrix(s->f, &held));
    CHECK(held.n == s->a.n);
    for (int j = 0; j <= held.n; j++)
        CHECK(held.start[j] == s->a.start[j]);
    for (int k = 0; k < held.start[held.n]; k++)
        CHECK(held.index[k] == s->a.index[k] && held.value[k] == s->a.value[k]);
    gb_stats stats = gb_get_stats(s->f);
    CHECK(stats.n == held.n && stats.matrix_nonzeros == held.start[held.n]);
    gb_matrix_free(&held);
}

static void verify_triangle(gb_matrix t, int n, bool lower)
{
    CHECK(t.n == n && t.start[0] == 0);
    for (int j = 0; j < n; j++) {
        CHECK(t.start[j] < t.start[j + 1]);
        int diagonal = lower ? t.start[j] : t.start[j + 1] - 1;
        CHECK(t.index[diagonal] == j && (lower ? t.value[diagonal] == 1.0 : t.value[diagonal] != 0.0));
        for (int k = t.start[j] + 1; k < t.start[j + 1]; k++)
            CHECK(t.index[k - 1] < t.index[k]);
    }
}

/* Compares L U and A(rows, columns) by their products with a random vector. */
void verify_factors(Subject *s)
{
    note(NOTE_CALL, "gb_get_factors at order %d", s->a.n);
    int n = s->a.n;
    gb_factors factors;
    CHECK_OK(gb_get_factors(s->f, &factors));
    verify_triangle(factors.lower, n, true);
    verify_triangle(factors.upper, n, false);
    free(distinct_set(factors.rows, n, n));
    free(distinct_set(factors.columns, n, n));

    double *z = NEW(double, n), *x = NEW(double, n), *b = NEW(double, n);
    for (int k = 0; k < n; k++)
        x[factors.columns[k]] = z[k] = random_value();
    double *uz = matrix_times((Matrix){COLUMNS(factors.upper)}, GB_NOTRANS, z);
    double *luz = matrix_times((Matrix){COLUMNS(factors.lower)}, GB_NOTRANS, uz);
    for (int k = 0; k < n; k++)
        b[factors.rows[k]] = luz[k];
    CHECK_AT_MOST(backward_error(s->a, GB_NOTRANS, x, b), BACKWARD_ERROR);
    free(z);
    free(x);
    free(b);
    free(uz);
    free(luz);
    gb_factors_free(&factors);
}

void verify_determinant(Subject *s)
{
    note(NOTE_CALL, "gb_slogdet at order %d", s->a.n);
    double sign, log_abs;
    CHECK_OK(gb_slogdet(s->f, &sign, &log_abs));
    CHECK(sign == s->reference.sign);
    CHECK_AT_MOST(fabs(log_abs - s->reference.log_abs), BACKWARD_ERROR * s->reference.condition);
}

void verify_condition(Subject *s)
{
    note(NOTE_CALL, "gb_condest at order %d", s->a.n);
    double estimate, exact = reference_condition(s->reference, s->a);
    CHECK_OK(gb_condest(s->f, &estimate));
    if (s->a.n == 0)
        return;
    CHECK_AT_MOST(estimate / exact, 1.0 + BACKWARD_ERROR * exact);
    CHECK_AT_MOST(exact / estimate, ESTIMATE_SHORTFALL);
}

void verify_subject(Subject *s)
{
    verify_matrix(s);
    for (gb_trans trans = GB_NOTRANS; trans <= GB_TRANS; trans++) {
        Sparse b = sparse_random(s->a.n, 3);
        verify_sparse_solve(s, trans, b);
        verify_vector_solve(s, trans, false);
        verify_dense_solve(s, trans, 1, 0);
        sparse_free(b);
    }
}

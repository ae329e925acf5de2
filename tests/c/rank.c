/* gb_rank and gb_null_space, and the normal equations and the generalized LU that Python uses with them. */
#include <math.h>
#include <string.h>

#include "../../csrc/rank/generalized_lu.h"
#include "../../csrc/rank/normal_equations.h"
#include "support/check.h"
#include "support/heap.h"
#include "support/matrix.h"

/* The first a.n columns of a square matrix, whose rows from m on are empty. */
typedef struct {
    int m, rank;
    Matrix a;
} Case;

#define ARGUMENTS(c) (c).m, COLUMNS((c).a)

static Case make_case(int m, int n, int rank, Entries entries)
{
    Case c = {m, rank, matrix_assemble(m > n ? m : n, entries)};
    c.a.n = n;
    return c;
}

/* An exact product of two sparse factors, each of which holds an identity of the rank. */
static Case product(int m, int n, int rank, int per_line)
{
    Entries entries = {0};
    int *row = random_permutation(m), *column = random_permutation(n);
    for (int k = 0; k < rank; k++) {
        int i[8] = {k}, j[8] = {k}, rows = m > rank ? per_line : 1, columns = n > rank ? per_line : 1;
        double u[8] = {1.0}, v[8] = {1.0};
        for (int e = 1; e < rows; e++)
            i[e] = rank + random_below(m - rank), u[e] = random_value();
        for (int e = 1; e < columns; e++)
            j[e] = rank + random_below(n - rank), v[e] = random_value();
        for (int e = 0; e < rows * columns; e++)
            entries_add(&entries, row[i[e % rows]], column[j[e / rows]], u[e % rows] * v[e / rows]);
    }
    free(row);
    free(column);
    return make_case(m, n, rank, entries);
}

/* Singular to rounding with no small pivot. It takes new starts, and ends dense. */
static Case kahan(int n)
{
    Entries entries = {0};
    for (int j = 0; j < n; j++)
        for (int i = 0; i <= j; i++)
            entries_add(&entries, i, j, pow(0.96, i) * (i == j ? 1.0 : -0.28));
    return make_case(n, n, n - 1, entries);
}

/* The Laplacian of a random graph, which fills, with a hub whose lines are long. */
static Case network(int n)
{
    Entries entries = {0};
    for (int e = 0; e < 3 * n; e++) {
        int i = e % n, j = e < n ? 0 : random_below(n);
        double weight = fabs(random_value());
        for (int k = 0; k < 4; k++)
            entries_add(&entries, k % 2 ? i : j, k / 2 ? i : j, k % 3 ? -weight : weight);
    }
    return make_case(n, n, n - 1, entries);
}

static void check_basis(Case c, const gb_matrix *basis)
{
    CHECK(basis->n == c.a.n - c.rank);
    for (int f = 0; f < basis->n; f++) {
        double *image = NEW(double, c.m);
        for (int e = basis->start[f]; e < basis->start[f + 1]; e++) {
            int j = basis->index[e];
            CHECK(e == basis->start[f] || basis->index[e - 1] < j);
            for (int k = c.a.start[j]; k < c.a.start[j + 1]; k++)
                image[c.a.index[k]] += c.a.value[k] * basis->value[e];
        }
        CHECK_AT_MOST(vector_norm(c.m, image), 1e-10);
        free(image);
    }
}

static void check_case(Case c)
{
    int rank, most = c.m < c.a.n ? c.m : c.a.n, *rows = NEW(int, most), *columns = NEW(int, most);
    double condition;
    gb_matrix basis;
    CHECK_OK(gb_rank(ARGUMENTS(c), -1.0, NULL, &rank, rows, columns, &condition));
    CHECK(rank == c.rank && condition >= 1.0 && condition < 1e8);
    CHECK_OK(gb_null_space(ARGUMENTS(c), -1.0, NULL, &basis));
    check_basis(c, &basis);
    bool *pivot_row = NEW(bool, c.m), *pivot_column = NEW(bool, c.a.n);
    for (int k = 0; k < rank; k++) {
        CHECK(!pivot_row[rows[k]] && !pivot_column[columns[k]]);
        pivot_row[rows[k]] = pivot_column[columns[k]] = true;
    }
    int ones = 0;
    for (int e = 0; e < basis.start[basis.n]; e++)
        ones += !pivot_column[basis.index[e]] && basis.value[e] == 1.0;
    CHECK(ones == basis.n);
    gb_matrix_free(&basis);
    free(pivot_row), free(pivot_column), free(rows), free(columns);
    matrix_free(c.a);
}

TEST(rank_and_null_space_are_those_of_exact_products)
{
    for (int trial = 0; trial < 150; trial++) {
        int m = 1 + random_below(120), n = 1 + random_below(120), rank = random_below(1 + (m < n ? m : n));
        note(NOTE_CASE, "%d by %d of rank %d", m, n, rank);
        check_case(product(m, n, rank, 1 + random_below(8)));
    }
}

TEST(rank_is_found_without_a_small_pivot_and_with_long_lines)
{
    check_case(kahan(150));
    check_case(network(600));
}

TEST(rank_sums_duplicates_and_refuses_bad_arguments)
{
    int rank = -1, start[] = {0, 3, 4}, index[] = {1, 0, 1, 0}, falling[] = {0, 3, 2},
        outside[] = {1, 0, 2, 0};
    double value[] = {5, 1, -5, 2}, not_finite[] = {5, NAN, -5, 2};
    gb_options zeroed = {0};
    gb_matrix basis;
    CHECK_OK(gb_rank(2, 2, start, index, value, -1.0, &zeroed, &rank, NULL, NULL, NULL));
    CHECK(rank == 1);
    CHECK_OK(gb_rank(3, 0, NULL, NULL, NULL, 0.0, NULL, &rank, NULL, NULL, NULL));
    CHECK(rank == 0);
    CHECK_STATUS(gb_rank(2, 2, start, index, value, -1.0, NULL, NULL, NULL, NULL, NULL), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, start, index, value, -1.0, NULL, NULL), GB_INVALID);
    CHECK_STATUS(gb_null_space(-1, 2, start, index, value, -1.0, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, NULL, index, value, -1.0, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, start, NULL, value, -1.0, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, falling, index, value, -1.0, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, start, outside, value, -1.0, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, start, index, not_finite, -1.0, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(2, 2, start, index, value, NAN, NULL, &basis), GB_INVALID);
    CHECK_STATUS(gb_null_space(GB_MAX_ORDER + 1, 2, start, index, value, -1.0, NULL, &basis), GB_TOO_LARGE);
    CHECK(basis.start == NULL);
}

typedef struct {
    int requests, blocks, polls, stop_at;
} Watch;

static void *counted_reallocate(void *context, void *block, size_t bytes)
{
    Watch *watch = context;
    void *moved = realloc(block, bytes);
    watch->requests++;
    watch->blocks += moved && !block;
    return moved;
}

static void counted_release(void *context, void *block)
{
    ((Watch *)context)->blocks--;
    free(block);
}

static int stop_at_poll(void *context)
{
    Watch *watch = context;
    return ++watch->polls == watch->stop_at;
}

static gb_options watched(Watch *watch)
{
    return (gb_options){.allocator = {counted_reallocate, counted_release, watch},
                        .interrupt = stop_at_poll,
                        .interrupt_context = watch};
}

TEST(rank_uses_the_given_allocator_and_survives_each_failure)
{
    Case cases[] = {product(60, 90, 40, 4), kahan(150), network(200)};
    for (int k = 0; k < COUNT(cases); k++) {
        gb_status status = GB_NO_MEMORY;
        for (long failing = 0; status != GB_OK; failing++) {
            Watch watch = {0};
            gb_options options = watched(&watch);
            gb_matrix basis;
            note(NOTE_CASE, "case %d, request %ld", k, failing);
            heap_watch(failing + 1, false);
            status = gb_null_space(ARGUMENTS(cases[k]), -1.0, &options, &basis);
            bool refused = heap_has_refused();
            long requests = heap_unwatch();
            CHECK(status == (refused ? GB_NO_MEMORY : GB_OK) && watch.blocks == 0);
            if (status == GB_OK) {
                CHECK(requests == watch.requests + 3); /* the three arrays of the basis */
                check_basis(cases[k], &basis);
            }
            gb_matrix_free(&basis);
        }
        matrix_free(cases[k].a);
    }
}

TEST(rank_stops_at_whichever_poll_asks_for_it)
{
    Case c = network(2000);
    Watch watch = {0};
    gb_options options = watched(&watch);
    int rank;
    CHECK_OK(gb_rank(ARGUMENTS(c), -1.0, &options, &rank, NULL, NULL, NULL));
    int polls = watch.polls;
    CHECK(polls >= 3 && rank == c.rank);
    for (int half = 0; half <= 2; half++) {
        watch = (Watch){.stop_at = 1 + (polls - 1) * half / 2};
        CHECK_STATUS(gb_rank(ARGUMENTS(c), -1.0, &options, &rank, NULL, NULL, NULL), GB_INTERRUPTED);
        CHECK(watch.polls == watch.stop_at && watch.blocks == 0);
    }
    matrix_free(c.a);
}

TEST(normal_equations_solve_both_ways_and_survive_each_failure)
{
    enum { M = 400, N = 300 };
    Case c = product(M, N, N, 5);
    gb_options options = {0};
    gbi_normal *normal;
    gb_status status = GB_NO_MEMORY;
    for (long failing = 1; status != GB_OK; failing++) {
        heap_watch(failing, false);
        status = gbi_normal_analyze(&normal, ARGUMENTS(c), INFINITY, &options);
        CHECK(status == (heap_has_refused() ? GB_NO_MEMORY : GB_OK));
        heap_unwatch();
    }
    unsigned char used[N];
    int rank;
    memset(used, 1, N);
    CHECK_OK(gbi_normal_factorize(normal, used, false, &rank));
    CHECK(rank == N && gbi_normal_nullity(normal, used, 1e-13) == 0);
    double *x = NEW(double, N), *b = NEW(double, M), *found = NEW(double, N), *work = NEW(double, M + 3 * N);
    for (int j = 0; j < N; j++) {
        x[j] = random_value();
        for (int k = c.a.start[j]; k < c.a.start[j + 1]; k++)
            b[c.a.index[k]] += c.a.value[k] * x[j];
    }
    gbi_normal_solve(normal, GB_NOTRANS, b, found, work);
    gbi_normal_solve(normal, GB_TRANS, x, b, work);
    for (int j = 0; j < N; j++) {
        double image = 0.0;
        for (int k = c.a.start[j]; k < c.a.start[j + 1]; k++)
            image += c.a.value[k] * b[c.a.index[k]];
        CHECK_AT_MOST(fabs(found[j] - x[j]) + fabs(image - x[j]), 1e-12);
    }
    gbi_normal_free(normal);
    free(x), free(b), free(found), free(work);
    matrix_free(c.a);
}

TEST(normal_equations_skip_dependent_columns_and_give_their_null_vectors)
{
    enum { M = 120, N = 90, NULLITY = 2 };
    Case c = product(M, N, N - NULLITY, 5);
    gb_options options = {0};
    gbi_normal *normal;
    unsigned char used[N];
    int rank;
    CHECK_STATUS(gbi_normal_analyze(&normal, ARGUMENTS(c), 1.0, &options), GB_TOO_LARGE);
    CHECK_OK(gbi_normal_analyze(&normal, ARGUMENTS(c), INFINITY, &options));
    memset(used, 1, N);
    CHECK_STATUS(gbi_normal_factorize(normal, used, false, &rank), GB_SINGULAR);
    memset(used, 1, N);
    CHECK_OK(gbi_normal_factorize(normal, used, true, &rank));
    CHECK(rank == c.rank && gbi_normal_nullity(normal, used, 1e-13) == NULLITY);
    double *Q = NEW(double, NULLITY *N), *work = NEW(double, 2 * M + 3 * N), image[M] = {0};
    CHECK_OK(gbi_normal_null_space(normal, used, 1e-13, Q, work));
    double square = 0.0;
    for (int j = 0; j < N; j++) {
        double entry = Q[j] + Q[N + j];
        square += entry * entry;
        for (int k = c.a.start[j]; k < c.a.start[j + 1]; k++)
            image[c.a.index[k]] += c.a.value[k] * entry;
    }
    CHECK_AT_MOST(fabs(square - NULLITY), 1e-13);
    for (int i = 0; i < M; i++)
        CHECK_AT_MOST(fabs(image[i]), 1e-12);
    gbi_normal_free(normal);
    free(Q), free(work);
    matrix_free(c.a);
}

/* With full sets, for the matrix whose rows are the columns of the case. */
TEST(the_generalized_lu_multiplies_to_the_matrix_and_survives_each_failure)
{
    enum { M = 30, N = 40 };
    Case c = product(N, M, M, 5);
    int set_start[M + 1], set_index[M * N];
    for (int k = 0; k < M * N; k++)
        set_index[k] = k % N;
    for (int t = 0; t <= M; t++)
        set_start[t] = t * N;
    gbi_lu_problem problem = {M, N, c.a.start, c.a.index, c.a.value, set_start, set_index, 0.0, true};
    gb_options options = {0};
    gb_matrix L, U;
    double peaks[M];
    for (long failing = 1;; failing++) {
        heap_watch(failing, false);
        gb_status status = gbi_generalized_lu(&problem, &options, &L, &U, peaks);
        CHECK(status == (heap_has_refused() ? GB_NO_MEMORY : GB_OK));
        heap_unwatch();
        if (status == GB_OK)
            break;
        gb_matrix_free(&L), gb_matrix_free(&U);
    }
    for (int t = 0; t < M; t++) {
        double row[N] = {0};
        for (int k = c.a.start[t]; k < c.a.start[t + 1]; k++)
            row[c.a.index[k]] += c.a.value[k];
        for (int k = L.start[t]; k < L.start[t + 1]; k++)
            for (int e = U.start[L.index[k]]; e < U.start[L.index[k] + 1]; e++)
                row[U.index[e]] -= L.value[k] * U.value[e];
        for (int j = 0; j < N; j++)
            CHECK_AT_MOST(fabs(row[j]), 1e-14 * peaks[t]);
    }
    gb_matrix_free(&L), gb_matrix_free(&U);
    matrix_free(c.a);
}

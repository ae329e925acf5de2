/* glpkbasis_complex.h against a dense model: every call, under every setting, also as allocations fail. */
#include <complex.h>
#include <glpkbasis_complex.h>
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/heap.h"

enum { ROOM = 48 };

/* By columns. */
typedef struct {
    int n;
    gb_complex entry[ROOM][ROOM];
} Dense;

typedef struct {
    int start[ROOM + 1], index[ROOM * ROOM];
    gb_complex value[ROOM * ROOM];
} Entries;

static gb_complex random_complex(void)
{
    return random_value() + I * random_value();
}

static void fill_column(Dense *a, int j, int spread)
{
    for (int i = 0; i < a->n; i++)
        a->entry[j][i] = i == j ? 64 * random_complex() : one_in(spread) ? random_complex() / 4 : 0;
}

static void compress(const Dense *a, Entries *out)
{
    int count = out->start[0] = 0;
    for (int j = 0; j < a->n; out->start[++j] = count)
        for (int i = 0; i < a->n; i++)
            if (a->entry[j][i] != 0)
                out->index[count] = i, out->value[count++] = a->entry[j][i];
}

static void check_solution(const Dense *a, gb_trans trans, const gb_complex *x, const gb_complex *b)
{
    for (int i = 0; i < a->n; i++) {
        gb_complex sum = -b[i];
        for (int j = 0; j < a->n; j++)
            sum += x[j] * (trans == GB_NOTRANS ? a->entry[j][i]
                           : trans == GB_TRANS ? a->entry[i][j]
                                               : conj(a->entry[i][j]));
        CHECK_AT_MOST(cabs(sum), 1e-12);
    }
}

static void verify(gb_z_factor *f, const Dense *a)
{
    const gb_trans directions[] = {GB_NOTRANS, GB_TRANS, GB_CONJ_TRANS};
    gb_complex b[4][ROOM] = {{0}}, x[4][ROOM];
    gb_z_vector v;
    CHECK_OK(gb_z_vector_init(&v, a->n));
    int i = random_below(a->n);
    b[0][i] = random_complex();
    for (int k = 0; k < 3 * a->n; k++)
        b[1 + k % 3][k / 3] = random_complex();
    for (int d = 0; d < COUNT(directions); d++) {
        CHECK_OK(gb_z_solve(f, directions[d], 4, memcpy(x, b, sizeof x), ROOM));
        for (int k = 0; k < 4; k++)
            check_solution(a, directions[d], x[k], b[k]);
        CHECK_OK(gb_z_solve_sparse(f, directions[d], 1, &i, b[0] + i, &v));
        check_solution(a, directions[d], v.value, b[0]);
        memcpy(x[0], v.value, (size_t)a->n * sizeof *v.value);
        CHECK_OK(gb_z_solve_vector(f, directions[d], &v, &v));
        check_solution(a, directions[d], v.value, x[0]);
    }
    gb_z_vector_free(&v);
}

/* Makes the same change to the handle and to the model. */
static gb_status change(gb_z_factor *f, Dense *a, int kind)
{
    static Entries entries;
    int n = a->n, j = random_below(n), all[ROOM];
    gb_complex u[ROOM], v[ROOM];
    for (int k = 0; k < n; k++)
        all[k] = k, u[k] = one_in(8) ? random_complex() / 4 : 0, v[k] = one_in(8) ? random_complex() / 4 : 0;
    switch (kind) {
    case 0:
        fill_column(a, j, 6);
        return gb_z_replace_column(f, j, n, all, a->entry[j]);
    case 1:
        v[j] = 64 * random_complex();
        for (int k = 0; k < n; k++)
            a->entry[k][j] = v[k];
        return gb_z_replace_row(f, j, n, all, v);
    case 2:
        for (int k = 0; k < n * n; k++)
            a->entry[k / n][k % n] += u[k % n] * v[k / n];
        return gb_z_rank_one(f, n, all, u, n, all, v);
    case 3:
        for (int k = 0; k < n; k++)
            a->entry[n][k] = u[k], a->entry[k][n] = v[k];
        a->n++;
        return gb_z_append(f, n, all, u, n, all, v, a->entry[n][n] = 64 * random_complex());
    case 4:
        return gb_z_delete(f, a->n = n - 1, n - 1);
    default:
        for (int k = 0; k < n; k++)
            a->entry[k][k] *= 1 + I / 64;
        compress(a, &entries);
        return gb_z_set_matrix(f, n, entries.start, entries.index, entries.value);
    }
}

static gb_z_factor *make(Dense *a, int n, int spread, gb_method method, gb_update update)
{
    static Entries entries;
    a->n = n;
    for (int j = 0; j < n; j++)
        fill_column(a, j, spread);
    compress(a, &entries);
    gb_options options;
    gb_default_options(&options);
    options.method = method;
    options.update = update;
    gb_z_factor *f;
    CHECK_OK(gb_z_factorize(&f, n, entries.start, entries.index, entries.value, &options));
    return f;
}

TEST(complex_changes_follow_the_model_or_fail_cleanly)
{
    static Dense a, changed, before_trial;
    for (int setting = 0; setting < 6; setting++) {
        note(NOTE_SETTING, "setting %d", setting);
        gb_z_factor *f = make(&a, 37, setting % 2 ? 2 : 16, setting / 3 ? GB_METHOD_BTF : GB_METHOD_LU,
                              setting % 3 ? GB_UPDATE_FORREST_TOMLIN + setting % 3 : GB_UPDATE_AUTO);
        for (int step = 0; step < 36; step++) {
            note(NOTE_STEP, "step %d", step);
            if (step % 18 == 9) {
                CHECK_OK(gb_z_begin_trial(f));
                before_trial = a;
            }
            gb_status status = GB_NO_MEMORY;
            for (long failing = 0; status == GB_NO_MEMORY; failing++) {
                changed = a;
                heap_watch(failing, false);
                status = change(f, &changed, step % 9);
                heap_unwatch();
                if (status == GB_OK)
                    a = changed;
                verify(f, &a);
            }
            CHECK_OK(status);
            if (step % 18 == 17) {
                CHECK_OK(gb_z_rollback(f));
                a = before_trial;
                verify(f, &a);
            }
        }
        gb_z_factor *twin;
        CHECK_OK(gb_z_copy(&twin, f));
        gb_z_free(f);
        verify(twin, &a);
        gb_z_free(twin);
    }
}

TEST(complex_queries_give_the_known_values)
{
    const int start[] = {0, 2, 4}, index[] = {0, 1, 0, 1};
    const gb_complex regular[] = {3 * I, 0, 4, -2}, singular[] = {1, I, I, -1};
    gb_z_factor *f;
    CHECK_OK(gb_z_factorize(&f, 2, start, index, regular, NULL));
    gb_complex sign;
    double logarithm, condition;
    CHECK_OK(gb_z_slogdet(f, &sign, &logarithm));
    CHECK_AT_MOST(cabs(sign * exp(logarithm) + 6 * I), 1e-14);
    CHECK_OK(gb_z_condest(f, &condition));
    CHECK_AT_MOST(fabs(condition - 7), 1e-14);
    gb_z_factors factors;
    CHECK_OK(gb_z_get_factors(f, &factors));
    CHECK(factors.upper.start[2] == 3 && factors.upper.value[0] == 3 * I);
    gb_z_factors_free(&factors);

    CHECK_STATUS(gb_z_set_matrix(f, 2, start, index, singular), GB_SINGULAR);
    CHECK(gb_z_get_defect(f).rank == 1 && gb_z_get_stats(f).matrix_nonzeros == 3);
    gb_z_free(f);
    int rank;
    CHECK_OK(gb_z_rank(2, 2, start, index, singular, -1, NULL, &rank, NULL, NULL, NULL));
    gb_z_matrix basis;
    CHECK_OK(gb_z_null_space(2, 2, start, index, singular, -1, NULL, &basis));
    CHECK(rank == 1 && basis.n == 1 && basis.start[1] == 2 && basis.value[0] + I * basis.value[1] == 0);
    gb_z_matrix_free(&basis);
}

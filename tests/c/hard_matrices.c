/* Matrices that are long, badly scaled or prone to growth. */
#include "support/verify.h"

#include <math.h>

typedef enum { CHAIN, CYCLE, ARROWHEAD } Figure;

static Matrix long_matrix(Figure figure, int n)
{
    Entries entries = {0};
    for (int j = 0; j < n; j++) {
        entries_add(&entries, j, j, figure == ARROWHEAD && j == 0 ? n : 2.0);
        if (figure == ARROWHEAD && j > 0) {
            entries_add(&entries, 0, j, 1.0);
            entries_add(&entries, j, 0, 1.0);
        } else if (figure == CYCLE || j + 1 < n) {
            entries_add(&entries, (j + 1) % n, j, -1.0);
        }
    }
    return matrix_assemble(n, entries);
}

TEST(long_chains_cycles_and_arrowheads_need_no_deep_stack)
{
    gb_options options;
    gb_default_options(&options);
    for (options.method = GB_METHOD_LU; options.method <= GB_METHOD_BTF; options.method++)
        for (Figure figure = CHAIN; figure <= ARROWHEAD; figure++) {
            note(NOTE_CASE, "method %d, figure %d", options.method, figure);
            Subject s = subject_new(long_matrix(figure, 150000), &options);
            subject_wander(&s, 2);
            verify_subject(&s);
            subject_free(&s);
        }
}

TEST(wilkinsons_growth_matrix_is_solved_accurately)
{
    enum { ORDER = 60 };
    FOR_EACH_SETTING (options)
        for (int transposed = 0; transposed < 2; transposed++) {
            Entries entries = {0};
            for (int i = 0; i < ORDER; i++)
                for (int j = 0; j < ORDER; j++)
                    entries_add(&entries, transposed ? j : i, transposed ? i : j,
                                i == j || j == ORDER - 1 ? 1.0 : -(j < i));
            Subject s = subject_new(matrix_assemble(ORDER, entries), &options);
            reference_free(s.reference); /* partial pivoting fails here, so the residual decides */
            s.reference = (Reference){0};
            verify_dense_solve(&s, GB_NOTRANS, 5, 0);
            verify_dense_solve(&s, GB_TRANS, 5, 0);
            subject_free(&s);
        }
}

TEST(an_old_pivot_is_not_trusted)
{
    FOR_EACH_SETTING (options) {
        Subject s = subject_new(matrix_from_rows(2, (double[]){1, 1, 1, 3}), &options);
        CHECK_OK(gb_replace_column(s.f, 0, 2, (int[]){0, 1}, (double[]){1e-17, 1}));
        CHECK_OK(gb_solve_sparse(s.f, GB_NOTRANS, 2, (int[]){0, 1}, (double[]){2, 7}, &s.x));
        CHECK_AT_MOST(fabs(s.x.value[0] - 1.0) + fabs(s.x.value[1] - 2.0), BACKWARD_ERROR);
        subject_free(&s);
    }
}

TEST(a_lax_pivot_tolerance_does_not_cost_accuracy)
{
    FOR_EACH_SETTING (options)
        for (int exponent = -40; exponent <= -10; exponent += 10) {
            note(NOTE_CASE, "tempting pivots of 2^%d", exponent);
            Matrix a = regular_matrix(SHAPE_SCATTERED, 150);
            for (int k = 0; k < a.n; k++) {
                int i = random_below(a.n), j = random_below(a.n);
                Change tiny = {RANK_ONE, .column = sparse_unit(i, ldexp(1.0, exponent)),
                               .row = sparse_unit(j, 1.0)};
                Matrix next = change_matrix(a, tiny);
                change_free(tiny);
                matrix_free(a);
                a = next;
            }
            options.pivot_tol = 1e-15;
            Subject s = subject_new(a, &options);
            verify_subject(&s);
            subject_free(&s);
        }
}

/* Replaces a line by one that is within 2^exponent of dependent, and then puts the old one back. */
static void make_detour(Subject *s, Kind kind, int exponent)
{
    gb_trans trans = kind == REPLACE_ROW ? GB_TRANS : GB_NOTRANS;
    Change change = dependent_change(kind, s->a);
    double *old = matrix_line(s->a, trans, change.j);
    double *near = sparse_to_dense(kind == REPLACE_ROW ? change.row : change.column, s->a.n);
    for (int i = 0; i < s->a.n; i++)
        near[i] += ldexp(old[i], exponent);
    double *lines[] = {near, old};
    for (int k = 0; k < COUNT(lines); k++) {
        Sparse line = sparse_from_dense(s->a.n, lines[k]);
        CHECK_OK(change_handle(s->f, (Change){kind, change.i, change.j, line, line, 0.0}));
        sparse_free(line);
        free(lines[k]);
    }
    change_free(change);
}

TEST(a_detour_through_a_nearly_singular_matrix_leaves_solves_accurate)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
            for (int exponent = -8; exponent >= -32; exponent -= 4) {
                note(NOTE_CASE, "%s, within 2^%d of singular", shape_names[shape], exponent);
                Subject s = subject_new(dominant_matrix(shape, 40), &options);
                subject_wander(&s, random_below(3));
                make_detour(&s, one_in(2) ? REPLACE_COLUMN : REPLACE_ROW, exponent);
                verify_subject(&s);
                subject_free(&s);
            }
}

enum { SCALED_ORDER = 30, SCALED_STEPS = 40, MAX_SCALED_ORDER = SCALED_ORDER + SCALED_STEPS };

/* The handle holds diag(row) A diag(column). The scales are powers of two, from about 1e-12 to 1e12. */
typedef struct {
    double row[MAX_SCALED_ORDER], column[MAX_SCALED_ORDER];
} Scales;

static Matrix scaled_matrix(Matrix a, const Scales *scales)
{
    Matrix scaled = matrix_clone(a);
    for (int j = 0; j < a.n; j++)
        for (int k = a.start[j]; k < a.start[j + 1]; k++)
            scaled.value[k] *= scales->row[a.index[k]] * scales->column[j];
    return scaled;
}

static Sparse scaled_vector(Sparse v, const double *scale, double factor)
{
    Sparse scaled = {v.len, CLONE(int, v.index, v.len), CLONE(double, v.value, v.len)};
    for (int k = 0; k < v.len; k++)
        scaled.value[k] *= scale[v.index[k]] * factor;
    return scaled;
}

static Change scaled_change(Change change, int n, const Scales *scales)
{
    double row = scales->row[change.kind == APPEND ? n : change.i];
    double column = scales->column[change.kind == APPEND ? n : change.j];
    change.column = scaled_vector(change.column, scales->row, change.kind == RANK_ONE ? 1.0 : column);
    change.row = scaled_vector(change.row, scales->column, change.kind == RANK_ONE ? 1.0 : row);
    change.corner *= row * column;
    return change;
}

static void remove_scale(double *scale, int k)
{
    for (; k + 1 < MAX_SCALED_ORDER; k++)
        scale[k] = scale[k + 1];
}

/* The error is measured on the unscaled matrix, where large rows cannot hide it. */
static void verify_scaled_solve(const Subject *plain, gb_factor *f, const Scales *scales, gb_trans trans)
{
    const double *in = trans == GB_TRANS ? scales->column : scales->row;
    const double *out = trans == GB_TRANS ? scales->row : scales->column;
    double b[MAX_SCALED_ORDER], x[MAX_SCALED_ORDER];
    for (int i = 0; i < plain->a.n; i++) {
        b[i] = random_value();
        x[i] = b[i] * in[i];
    }
    CHECK_OK(gb_solve(f, trans, 1, x, plain->a.n));
    for (int i = 0; i < plain->a.n; i++)
        x[i] *= out[i];
    verify_solution(plain, trans, x, b, BACKWARD_ERROR);
}

static void change_scaled(Subject *plain, gb_factor *f, Scales *scales)
{
    Kind kind = random_below(KIND_COUNT);
    bool dependent = kind != DELETE && one_in(5);
    Change change = dependent ? dependent_change(kind, plain->a) : subject_propose(plain, kind, 5);
    Change scaled = scaled_change(change, plain->a.n, scales);
    if (subject_change(plain, change)) {
        CHECK_OK(change_handle(f, scaled));
        if (scaled.kind == DELETE) {
            remove_scale(scales->row, scaled.i);
            remove_scale(scales->column, scaled.j);
        }
    } else if (dependent) {
        CHECK_STATUS(change_handle(f, scaled), GB_SINGULAR);
    }
    change_free(scaled);
}

TEST(scaling_rows_and_columns_changes_neither_verdicts_nor_solutions)
{
    FOR_EACH_SETTING (options)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            Scales scales;
            for (int i = 0; i < MAX_SCALED_ORDER; i++) {
                scales.row[i] = ldexp(1.0, random_below(81) - 40);
                scales.column[i] = ldexp(1.0, random_below(81) - 40);
            }
            note(NOTE_CASE, "%s", shape_names[shape]);
            Subject plain = subject_new(regular_matrix(shape, SCALED_ORDER), &options);
            Matrix scaled = scaled_matrix(plain.a, &scales);
            gb_factor *f;
            CHECK_OK(gb_factorize(&f, COLUMNS(scaled), &options));
            for (int step = 0; step < SCALED_STEPS; step++) {
                note(NOTE_STEP, "step %d", step);
                verify_scaled_solve(&plain, f, &scales, GB_NOTRANS);
                verify_scaled_solve(&plain, f, &scales, GB_TRANS);
                change_scaled(&plain, f, &scales);
            }
            gb_free(f);
            matrix_free(scaled);
            subject_free(&plain);
        }
}

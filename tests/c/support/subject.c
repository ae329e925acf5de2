#include "subject.h"
#include "verify.h"

enum {
    REFERENCE_ORDER = 400, /* beyond it a dense factorization per change takes too long */
    SPARE_ENTRIES = 3
};

gb_options setting(int k)
{
    static const struct {
        const char *name;
        gb_method method;
        gb_update update;
    } settings[SETTING_COUNT] = {
        {"lu, auto", GB_METHOD_LU, GB_UPDATE_AUTO},
        {"lu, forrest-tomlin", GB_METHOD_LU, GB_UPDATE_FORREST_TOMLIN},
        {"lu, bartels-golub", GB_METHOD_LU, GB_UPDATE_BARTELS_GOLUB},
        {"lu, givens", GB_METHOD_LU, GB_UPDATE_GIVENS},
        {"btf, auto", GB_METHOD_BTF, GB_UPDATE_AUTO},
        {"btf, bartels-golub", GB_METHOD_BTF, GB_UPDATE_BARTELS_GOLUB},
        {"btf, givens", GB_METHOD_BTF, GB_UPDATE_GIVENS},
    };
    gb_options options;
    gb_default_options(&options);
    options.method = settings[k].method;
    options.update = settings[k].update;
    note(NOTE_SETTING, "%s", settings[k].name);
    return options;
}

static Reference reference_if_small(Matrix a)
{
    return a.n <= REFERENCE_ORDER ? reference_factorize(a) : (Reference){0};
}

static void fit_vector(gb_vector *v, int n)
{
    if (v->value && v->n >= n)
        return;
    gb_vector_free(v);
    CHECK_OK(gb_vector_init(v, n + SPARE_ENTRIES));
}

static void hold(Subject *s, Matrix a, Reference reference)
{
    matrix_free(s->a);
    reference_free(s->reference);
    s->a = a;
    s->reference = reference;
    fit_vector(&s->x, a.n);
    fit_vector(&s->y, a.n);
}

Subject subject_adopt(Matrix a, gb_factor *f)
{
    Subject s = {.f = f};
    hold(&s, a, reference_if_small(a));
    return s;
}

Subject subject_new(Matrix a, const gb_options *options)
{
    gb_factor *f;
    CHECK_OK(gb_factorize(&f, COLUMNS(a), options));
    return subject_adopt(a, f);
}

Subject subject_copy(const Subject *s)
{
    gb_factor *copy;
    CHECK_OK(gb_copy(&copy, s->f));
    return subject_adopt(matrix_clone(s->a), copy);
}

void subject_free(Subject *s)
{
    gb_free(s->f);
    matrix_free(s->a);
    reference_free(s->reference);
    gb_vector_free(&s->x);
    gb_vector_free(&s->y);
}

/* Prefers the reference, so that changes can follow each other with no solve between them. */
static double *steering_solve(void *context, gb_trans trans, const double *b)
{
    Subject *s = context;
    if (s->reference.lu)
        return reference_solve(s->reference, trans, b);
    double *x = CLONE(double, b, s->a.n);
    CHECK_OK(gb_solve(s->f, trans, 1, x, s->a.n));
    verify_solution(s, trans, x, b, BACKWARD_ERROR);
    return x;
}

Change subject_propose(Subject *s, Kind kind, int len)
{
    return steered_change(kind, s->a.n, len, steering_solve, s);
}

static void expect_refusal(Subject *s, Change change, Matrix singular)
{
    long long updates = gb_get_stats(s->f).updates;
    CHECK_STATUS(change_handle(s->f, change), GB_SINGULAR);
    CHECK(gb_get_stats(s->f).updates == updates);
    verify_defect(gb_get_defect(s->f), singular, singular.n - 1);
}

bool subject_change(Subject *s, Change change)
{
    note(NOTE_CALL, "%s at order %d, i = %d, j = %d", kind_names[change.kind], s->a.n, change.i, change.j);
    Matrix next = change_matrix(s->a, change);
    Reference reference = reference_if_small(next);
    bool regular = !reference.lu || clearly_regular(reference);
    if (regular) {
        long long updates = gb_get_stats(s->f).updates;
        CHECK_OK(change_handle(s->f, change));
        CHECK(gb_get_stats(s->f).updates == updates + 1);
        hold(s, next, reference);
    } else {
        if (exact_rank(next) < next.n)
            expect_refusal(s, change, next);
        matrix_free(next);
        reference_free(reference);
    }
    change_free(change);
    return regular;
}

void subject_wander(Subject *s, int count)
{
    while (count > 0)
        count -= subject_change(s, subject_propose(s, random_below(KIND_COUNT), 4));
}

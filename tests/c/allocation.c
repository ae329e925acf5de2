/* Running out of memory, and the caller's own allocator. */
#include "support/verify.h"

#include <stdalign.h>

typedef enum {
    CHANGE,
    SET_MATRIX,
    REFACTORIZE,
    COPY,
    SOLVE,
    SOLVE_MANY,
    SOLVE_SPARSE,
    SOLVE_VECTOR,
    CONDEST,
    SLOGDET,
    GET_MATRIX,
    GET_FACTORS,
    VECTOR_INIT,
    FACTORIZE,
    CALL_COUNT
} Call;

enum { STEPS = 48, MANY = 9, MAX_ORDER = 100 };

typedef struct {
    Call call;
    Change change;
    Matrix after; /* what the handle holds once the call has succeeded */
} Step;

/* Every public call that can fail, with changes of every kind between them. The first is FACTORIZE. */
static void write_script(Step *script, Shape shape, const gb_options *options)
{
    int n = shape == SHAPE_DENSE ? 24 : 48, *order = random_permutation(FACTORIZE - 1);
    Subject s = subject_new(regular_matrix(shape, n / 2), options);
    for (int k = 0, changes = 0; k < STEPS; k++) {
        Step step = {.call = k == 0                        ? FACTORIZE
                             : k % 3 || k / 3 >= FACTORIZE ? CHANGE
                                                           : 1 + order[k / 3 - 1]};
        if (step.call == SET_MATRIX) {
            subject_free(&s);
            s = subject_new(regular_matrix(shape, n), options);
        }
        if (step.call == CHANGE) {
            Kind kind = changes < 8 ? REPLACE_COLUMN : changes % KIND_COUNT;
            changes++;
            step.change = subject_propose(&s, kind, one_in(3) ? n : 4);
            Matrix next = change_matrix(s.a, step.change);
            subject_free(&s);
            s = subject_new(next, options);
        }
        step.after = matrix_clone(s.a);
        script[k] = step;
    }
    subject_free(&s);
    free(order);
}

static gb_status go_on_with_a_copy(gb_factor **f)
{
    gb_factor *copy = *f;
    gb_status status = gb_copy(&copy, *f);
    if (status != GB_OK) {
        CHECK(copy == NULL);
        return status;
    }
    gb_free(*f);
    *f = copy;
    return GB_OK;
}

static gb_status get_and_free(gb_factor *f, Call call)
{
    gb_matrix matrix;
    gb_factors factors;
    gb_vector vector;
    gb_status status = GB_INVALID;
    if (call == GET_MATRIX && (status = gb_get_matrix(f, &matrix)) == GB_OK)
        gb_matrix_free(&matrix);
    if (call == GET_FACTORS && (status = gb_get_factors(f, &factors)) == GB_OK)
        gb_factors_free(&factors);
    if (call == VECTOR_INIT && (status = gb_vector_init(&vector, MAX_ORDER)) == GB_OK)
        gb_vector_free(&vector);
    return status;
}

static gb_status perform(gb_factor **f, const Step *step, const gb_options *options, gb_vector *x)
{
    static double dense[MANY * MAX_ORDER];
    double first, second;
    switch (step->call) {
    case FACTORIZE:
        return gb_factorize(f, COLUMNS(step->after), options);
    case CHANGE:
        return change_handle(*f, step->change);
    case SET_MATRIX:
        return gb_set_matrix(*f, COLUMNS(step->after));
    case REFACTORIZE:
        return gb_refactorize(*f);
    case COPY:
        return go_on_with_a_copy(f);
    case SOLVE:
    case SOLVE_MANY:
        for (int i = 0; i < COUNT(dense); i++)
            dense[i] = 1 + i % 7;
        return gb_solve(*f, GB_NOTRANS, step->call == SOLVE ? 1 : MANY, dense, MAX_ORDER);
    case SOLVE_SPARSE:
        return gb_solve_sparse(*f, GB_NOTRANS, 2, (int[]){0, 3}, (double[]){1, 2}, x);
    case SOLVE_VECTOR: {
        gb_status status = gb_solve_sparse(*f, GB_TRANS, 1, (int[]){2}, (double[]){1}, x);
        return status == GB_OK ? gb_solve_vector(*f, GB_NOTRANS, x, x) : status;
    }
    case CONDEST:
        return gb_condest(*f, &first);
    case SLOGDET:
        return gb_slogdet(*f, &first, &second);
    default:
        return get_and_free(*f, step->call);
    }
}

static void verify_holds(gb_factor *f, Matrix a)
{
    Subject s = subject_adopt(matrix_clone(a), f);
    verify_subject(&s);
    s.f = NULL;
    subject_free(&s);
}

/* Runs the script with its allocation number `failing` refused. The call that meets the refusal must either
 * report it and change nothing, or do without. Returns false if the script makes fewer allocations. */
static bool run_script(const Step *script, const gb_options *options, long failing, bool lasting,
                       int *refusals)
{
    long blocks = heap_blocks();
    gb_factor *f = NULL;
    gb_vector x;
    CHECK_OK(gb_vector_init(&x, MAX_ORDER));
    int failed_step = STEPS;
    for (int k = 0; k < STEPS && k <= failed_step + 4; k++) {
        note(NOTE_STEP, "step %d, call %d, change %d; step %d failed", k, script[k].call,
             script[k].change.kind, failed_step);
        heap_watch(failing, lasting);
        gb_status status = perform(&f, &script[k], options, &x);
        long requests = heap_unwatch();
        if (0 <= failing && failing < requests)
            failed_step = k;
        failing -= requests;
        if (k == failed_step && status != GB_OK) {
            CHECK_STATUS(status, GB_NO_MEMORY);
            refusals[script[k].call]++;
            verify_vector(&x, MAX_ORDER);
            if (k == 0)
                CHECK(f == NULL);
            else if (!one_in(4))
                verify_holds(f, script[k - 1].after);
            status = perform(&f, &script[k], options, &x);
        }
        CHECK_OK(status);
        if (k == failed_step || k == failed_step + 4)
            verify_holds(f, script[k].after);
    }
    gb_vector_free(&x);
    gb_free(f);
    CHECK(heap_blocks() == blocks);
    return failed_step < STEPS;
}

static void sweep(bool lasting)
{
    int refusals[CALL_COUNT] = {0};
    Shape shape = random_below(SHAPE_COUNT);
    FOR_EACH_SETTING (options) {
        Step script[STEPS];
        shape = (shape + 1) % SHAPE_COUNT;
        options.max_updates = one_in(3) ? 2 : -1;
        write_script(script, shape, &options);
        long failing = 0;
        do
            note(NOTE_CASE, "%s, allocation %ld fails", shape_names[shape], failing);
        while (run_script(script, &options, failing++, lasting, refusals));
        for (int k = 0; k < STEPS; k++) {
            change_free(script[k].change);
            matrix_free(script[k].after);
        }
    }
    const Call allocating[] = {FACTORIZE, CHANGE, SET_MATRIX, COPY, GET_MATRIX, GET_FACTORS, VECTOR_INIT};
    for (int k = 0; k < COUNT(allocating); k++)
        CHECK(refusals[allocating[k]] > 0);
}

TEST(any_single_allocation_may_fail)
{
    sweep(false);
}

TEST(memory_may_run_out_at_any_allocation)
{
    sweep(true);
}

/* The paths for singular matrices allocate too: the defect, the repair and the rollback. */
TEST(memory_may_run_out_while_a_singular_matrix_is_handled)
{
    FOR_EACH_SETTING (options)
        for (Kind kind = 0; kind < DELETE; kind++) {
            Matrix a = regular_matrix(SHAPE_BLOCKS, 20);
            Change change = dependent_change(kind, a);
            Matrix singular = change_matrix(a, change);
            options.repair = 1;
            for (long failing = 0, requests = 1; failing <= requests; failing++) {
                note(NOTE_CASE, "%s, allocation %ld fails", kind_names[kind], failing);
                Subject s = subject_new(matrix_clone(a), &options);
                heap_watch(failing, one_in(2));
                gb_status changed = change_handle(s.f, change), set = gb_set_matrix(s.f, COLUMNS(singular));
                requests = heap_unwatch();
                CHECK(changed == GB_SINGULAR || changed == GB_NO_MEMORY);
                CHECK(set == GB_OK || set == GB_NO_MEMORY);
                Matrix held = set == GB_OK ? repaired_matrix(singular, gb_get_defect(s.f)) : matrix_clone(a);
                verify_holds(s.f, held);
                matrix_free(held);
                subject_free(&s);
            }
            change_free(change);
            matrix_free(singular);
            matrix_free(a);
        }
}

typedef struct {
    long requests;
    size_t bytes;
} Account;

/* Precedes each block, which the C library therefore could not free. */
typedef struct {
    alignas(max_align_t) size_t bytes;
} Header;

static void *account_reallocate(void *context, void *block, size_t bytes)
{
    Account *account = context;
    Header *header = block ? (Header *)block - 1 : NULL;
    account->requests++;
    account->bytes += bytes - (header ? header->bytes : 0);
    header = realloc(header, sizeof *header + bytes);
    CHECK(header);
    header->bytes = bytes;
    return header + 1;
}

static void account_release(void *context, void *block)
{
    if (!block)
        return;
    Header *header = (Header *)block - 1;
    ((Account *)context)->bytes -= header->bytes;
    free(header);
}

TEST(a_handle_takes_all_its_memory_from_the_given_allocator)
{
    FOR_EACH_SETTING (options) {
        Step script[STEPS];
        write_script(script, SHAPE_SCATTERED, &options);
        Account account = {0};
        options.allocator = (gb_allocator){account_reallocate, account_release, &account};
        gb_factor *f = NULL;
        gb_vector x;
        CHECK_OK(gb_vector_init(&x, MAX_ORDER));
        for (int k = 0; k < STEPS; k++) {
            Call call = script[k].call;
            note(NOTE_STEP, "step %d, call %d", k, call);
            account.requests = 0;
            heap_watch(-1, false);
            CHECK_OK(perform(&f, &script[k], &options, &x));
            bool returns_memory = call == GET_MATRIX || call == GET_FACTORS || call == VECTOR_INIT;
            CHECK(returns_memory || heap_unwatch() == account.requests);
            CHECK(gb_get_stats(f).bytes == account.bytes);
            change_free(script[k].change);
            matrix_free(script[k].after);
        }
        gb_vector_free(&x);
        gb_free(f);
        CHECK(account.bytes == 0);
    }
}

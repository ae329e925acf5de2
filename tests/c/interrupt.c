/* gb_options.interrupt stops a factorization, and the handle keeps the matrix it had. */
#include "support/verify.h"

/* Large enough for several polls, in the sparse phase and in the dense one. */
enum { ORDER = 2200 };

typedef struct {
    int polls, stop_at; /* stop_at is 0 for never */
} Alarm;

static int poll(void *context)
{
    Alarm *alarm = context;
    return ++alarm->polls >= alarm->stop_at && alarm->stop_at > 0;
}

static gb_options with_alarm(gb_method method, Alarm *alarm)
{
    gb_options options;
    gb_default_options(&options);
    options.method = method;
    options.interrupt = poll;
    options.interrupt_context = alarm;
    note(NOTE_SETTING, "method %d", method);
    return options;
}

TEST(a_factorization_stops_at_whichever_poll_asks_for_it)
{
    Matrix a = dominant_matrix(SHAPE_SCATTERED, ORDER);
    for (gb_method method = GB_METHOD_LU; method <= GB_METHOD_BTF; method++) {
        Alarm alarm = {0};
        gb_options options = with_alarm(method, &alarm);
        gb_factor *f;
        CHECK_OK(gb_factorize(&f, COLUMNS(a), &options));
        gb_free(f);
        int polls = alarm.polls;
        CHECK(polls >= 2);

        alarm.stop_at = 0;
        Subject s = subject_new(regular_matrix(SHAPE_BLOCKS, 30), &options);
        for (int quarter = 0; quarter <= 4; quarter++) {
            alarm = (Alarm){0, 1 + (polls - 1) * quarter / 4};
            note(NOTE_CASE, "poll %d of %d", alarm.stop_at, polls);
            CHECK_STATUS(gb_factorize(&f, COLUMNS(a), &options), GB_INTERRUPTED);
            CHECK(f == NULL && alarm.polls == alarm.stop_at);

            alarm = (Alarm){0, 1 + (polls - 2) * quarter / 4};
            CHECK_STATUS(gb_set_matrix(s.f, COLUMNS(a)), GB_INTERRUPTED);
            alarm.stop_at = 0;
            verify_subject(&s);
            subject_wander(&s, 2);
        }
        subject_free(&s);
    }
    matrix_free(a);
}

TEST(an_interrupted_refactorization_keeps_the_updated_matrix)
{
    for (gb_method method = GB_METHOD_LU; method <= GB_METHOD_BTF; method++) {
        Alarm alarm = {0};
        gb_options options = with_alarm(method, &alarm);
        Subject s = subject_new(dominant_matrix(SHAPE_SCATTERED, ORDER), &options);
        subject_wander(&s, 5);
        CHECK(gb_get_stats(s.f).pending_updates > 0);
        double sign, log_abs;
        gb_factors factors;
        alarm.stop_at = 1;
        CHECK_STATUS(gb_refactorize(s.f), GB_INTERRUPTED);
        CHECK_STATUS(gb_slogdet(s.f, &sign, &log_abs), GB_INTERRUPTED);
        CHECK_STATUS(gb_get_factors(s.f, &factors), GB_INTERRUPTED);
        alarm.stop_at = 0;
        verify_subject(&s);
        subject_wander(&s, 5);
        verify_subject(&s);
        subject_free(&s);
    }
}

TEST(a_change_whose_factorization_is_interrupted_does_not_happen)
{
    for (gb_method method = GB_METHOD_LU; method <= GB_METHOD_BTF; method++) {
        Alarm alarm = {0};
        gb_options options = with_alarm(method, &alarm);
        options.max_updates = 0;
        Subject s = subject_new(dominant_matrix(SHAPE_SCATTERED, ORDER), &options);
        for (Kind kind = 0; kind < KIND_COUNT; kind++) {
            note(NOTE_CASE, "%s", kind_names[kind]);
            Change change = subject_propose(&s, kind, 4);
            alarm.stop_at = 1;
            CHECK_STATUS(change_handle(s.f, change), GB_INTERRUPTED);
            alarm.stop_at = 0;
            verify_subject(&s);
            subject_change(&s, change);
        }
        verify_subject(&s);
        subject_free(&s);
    }
}

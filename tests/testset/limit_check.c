/* Limits and the reference run, on results that are made by hand. */
#include "testset/limit_check.h"
#include "base/warning.h"

#include "support/suite.h"
#include "testset/reference.h"

/* With `n` of 0, the first y is the value. The x are 100, 1000 and 10000. */
static QpResult *result_of(const char *id, const double *y, unsigned n, gboolean is_bound)
{
    QpTestSettings settings = qp_test_settings_default();
    QpResult *result = qp_result_new(qp_method_find(id), &settings, 2);
    for (unsigned c = 0; c < 2; c++) {
        qp_finding_set(&result->channels[c], y[0], is_bound);
        for (unsigned i = 0; i < n; i++)
            qp_finding_add_point(&result->channels[c], pow(10, i + 2), y[i], is_bound);
        qp_finding_take_worst(&result->channels[c], result->method->worst);
    }
    return result;
}

static QpResult *add(QpResultSet *result_set, const char *id, const double *y, unsigned n)
{
    QpResult *result = result_of(id, y, n, FALSE);
    g_ptr_array_add(result_set->results, result);
    return result;
}

static QpPlan *plan_of(const char *id, const char *keys)
{
    g_autofree char *text = g_strdup_printf("[plan]\nversion=1\n[%s]\n%s", id, keys);
    return qp_plan_parse(text, "p", NULL);
}

static const struct {
    const char *id, *keys;
    double y[3];
    unsigned n;
    gboolean is_bound;
    QpStatus status;
    const char *words;
} cases[] = {
    {"thdn", "", {-80}, 0, FALSE, QP_MEASURED, NULL},
    {"thdn", "max=-80", {-80}, 0, FALSE, QP_PASS, NULL},
    {"thdn", "max=-80", {-79.996}, 0, FALSE, QP_FAIL, "reads -79.996 dB, and the limit is -80 dB."},
    {"thdn",
     "max=-100.25",
     {-100.22},
     0,
     FALSE,
     QP_FAIL,
     "-100.22 dB, and the limit is -100.25 dB."},
    {"thdn", "max=-80", {NAN}, 0, FALSE, QP_FAIL, "no figure"},
    {"idle-noise", "max=-80", {-INFINITY}, 0, FALSE, QP_PASS, NULL},
    {"thd", "max=-80", {-90}, 0, TRUE, QP_PASS, NULL},
    {"thd", "max=-100", {-90}, 0, TRUE, QP_FAIL, "only a bound"},
    {"thd", "min=-100", {-90}, 0, TRUE, QP_FAIL, "only a bound"},
    {"max-input", "min=-1", {0, 0, 0}, 3, TRUE, QP_PASS, NULL},
    {"max-input", "min=3", {0, 0, 0}, 3, TRUE, QP_FAIL, "only a bound"},
    {"mtf", "min=-1\nmax=0.2", {-0.8, 0, 0.5}, 3, FALSE, QP_FAIL, "0.500 dB at 10000 Hz"},
    /* On a logarithmic axis, 1 kHz is half way. */
    {"mtf", "max-mask=100:0;10k:2", {0, 0.99, 2}, 3, FALSE, QP_PASS, NULL},
    {"mtf", "max-mask=100:0;10k:2", {0, 1.01, 2}, 3, FALSE, QP_FAIL, "at 1000 Hz"},
    {"mtf", "min-mask=500:-1;2k:-1", {-9, 0, -9}, 3, FALSE, QP_PASS, NULL},
    {"mtf", "min-mask=20:-3;1k:-3;1k:-1;20k:-1", {-2, -2, 0}, 3, FALSE, QP_FAIL, "at 1000 Hz"},
    {"mtf", "min-mask=20k:-1;30k:-1", {0, 0, 0}, 3, FALSE, QP_FAIL, "no figure"},
};

START_TEST(a_result_is_held_to_its_limits)
{
    g_autoptr(QpPlan) plan = plan_of(cases[_i].id, cases[_i].keys);
    g_autoptr(QpResult) result =
        result_of(cases[_i].id, cases[_i].y, cases[_i].n, cases[_i].is_bound);
    qp_result_judge(result, &qp_plan_step(plan, 0)->limits);
    ck_assert_int_eq(result->status, cases[_i].status);
    if (cases[_i].words)
        ck_assert_msg(strstr(result->reason, cases[_i].words), "%s", result->reason);
    else
        ck_assert_ptr_null(result->reason);
}
END_TEST

static const struct {
    double value;
    const char *keys;
    QpStatus status;
    gboolean is_unproven;
} departures[] = {
    {0.4, "tolerance=0.5", QP_PASS, FALSE}, {-0.4, "tolerance=0.5", QP_PASS, FALSE},
    {0.4, "tolerance=0.3", QP_FAIL, TRUE},  {-0.4, "tolerance=0.3", QP_FAIL, TRUE},
    {-0.4, "max=0.3", QP_FAIL, TRUE},       {0.4, "min=0.5", QP_FAIL, FALSE},
};

START_TEST(a_departure_within_the_noise_may_lie_on_either_side)
{
    double value = departures[_i].value;
    g_autoptr(QpPlan) plan = plan_of("linearity", departures[_i].keys);
    g_autoptr(QpResult) result = result_of("linearity", (double[]){value, 0, 0}, 3, FALSE);
    for (unsigned c = 0; c < 2; c++)
        qp_finding_set(&result->channels[c], value, TRUE);
    qp_result_judge(result, &qp_plan_step(plan, 0)->limits);
    ck_assert_int_eq(result->status, departures[_i].status);
    ck_assert_int_eq(result->reason && strstr(result->reason, "only a bound"),
                     departures[_i].is_unproven);
}
END_TEST

/* Four times -140 dBFS is a 25th of -100 dBFS, or 0.35 dB; and a 250th of -80 dBFS. */
static const struct {
    double faint_db, loud_db;
    const char *words;
} misses[] = {
    {0.8, 0, "Noise can move"},
    {0.9, 0, "-100 dBFS, and the limit is 0.5 dB."},
    {0.8, 0.6, "-80 dBFS, and the limit is 0.5 dB."},
};

START_TEST(a_miss_that_noise_explains_says_so_and_hides_no_other)
{
    g_autoptr(QpPlan) plan = plan_of("linearity", "max-mask=-120:0.5;0:0.5");
    g_autoptr(QpResult) result = result_of("linearity", (double[]){0}, 0, FALSE);
    for (unsigned c = 0; c < 2; c++) {
        qp_finding_add_detail(&result->channels[c], "scatter_dbfs", -140);
        qp_finding_add_point(&result->channels[c], -100, misses[_i].faint_db, FALSE);
        qp_finding_add_point(&result->channels[c], -80, misses[_i].loud_db, FALSE);
    }
    qp_result_judge(result, &qp_plan_step(plan, 0)->limits);
    ck_assert_int_eq(result->status, QP_FAIL);
    ck_assert_msg(strstr(result->reason, misses[_i].words), "%s", result->reason);
    ck_assert_int_eq(strstr(result->reason, "Noise") != NULL, _i == 0);
}
END_TEST

START_TEST(other_limits_replace_those_of_a_finished_result_set)
{
    g_autoptr(QpResultSet) result_set = qp_result_set_new(48000, 2, 24);
    add(result_set, "thdn", (double[]){-90}, 0);
    add(result_set, "thdn", (double[]){-90}, 0)->channels[1].value = -70;
    qp_result_void(add(result_set, "thd", (double[]){0}, 0), QP_INVALID, "Clipped.");
    g_autoptr(QpPlan) strict = plan_of("thdn", "max=-85\n[thdn]\nmax=-75\n[thd]\nmax=1");
    ck_assert_uint_eq(qp_result_set_judge(result_set, strict), 3);
    ck_assert_int_eq(qp_result_set_result(result_set, 0)->status, QP_PASS);
    ck_assert_ptr_nonnull(
        strstr(qp_result_set_result(result_set, 1)->reason, "Channel 2 reads -70.0"));
    g_autoptr(QpPlan) other = plan_of("gain", "max=1");
    ck_assert_uint_eq(qp_result_set_judge(result_set, other), 0);
    ck_assert_uint_eq(qp_result_set_count(result_set, QP_MEASURED), 2);
    ck_assert_ptr_null(qp_result_set_result(result_set, 1)->reason);
    ck_assert_str_eq(qp_result_set_result(result_set, 2)->reason, "Clipped.");
}
END_TEST

static const struct {
    const char *id;
    double bare[3], found[3];
    unsigned n;
    double value;
    gboolean is_limited;
} corrections[] = {
    {"delay", {10}, {12.5}, 0, 2.5, FALSE},
    {"polarity", {-1}, {-1}, 0, 1, FALSE},
    {"frequency-response", {-3, 0, 0.25}, {-3.5, 0, -0.5}, 3, -0.75, FALSE},
    {"thdn", {-100}, {-90.5}, 0, -90.5, TRUE},
    {"thdn", {-100}, {-89.5}, 0, -89.5, FALSE},
    {"dynamic-range", {110}, {100.5}, 0, 100.5, TRUE},
    {"dynamic-range", {110}, {99.5}, 0, 99.5, FALSE},
    {"separation", {-120, -110, -85}, {-80, -90, -82}, 3, -80, FALSE},
    {"separation", {-120, -110, -85}, {-90, -90, -82}, 3, -82, TRUE},
};

START_TEST(the_bare_interface_is_taken_out_or_laid_beside)
{
    g_autoptr(QpResultSet) bare = qp_result_set_new(48000, 2, 24);
    g_autoptr(QpResultSet) run = qp_result_set_new(48000, 2, 24);
    add(bare, corrections[_i].id, corrections[_i].bare, corrections[_i].n)->settings.settling_s = 2;
    QpResult *result = add(run, corrections[_i].id, corrections[_i].found, corrections[_i].n);
    ck_assert_ptr_null(qp_reference_apply(bare, run, result));
    ck_assert_double_eq(result->channels[1].value, corrections[_i].value);
    ck_assert_uint_eq(result->channels[1].warnings,
                      corrections[_i].is_limited ? QP_WARNING_NOISE_LIMITED : 0);
}
END_TEST

START_TEST(a_failure_near_the_floor_says_so)
{
    g_autoptr(QpResultSet) bare = qp_result_set_new(48000, 2, 24);
    add(bare, "thdn", (double[]){-100}, 0);
    g_autoptr(QpResult) result = result_of("thdn", (double[]){-97}, 0, FALSE);
    ck_assert_ptr_null(qp_reference_apply(bare, bare, result));
    ck_assert_double_eq(result->channels[0].floor, -100);
    qp_result_judge(result, &(QpLimits){.low = NAN, .high = -99});
    ck_assert_ptr_nonnull(strstr(result->reason, "within 10 dB of the bare interface"));
}
END_TEST

START_TEST(the_balance_follows_the_corrected_gains)
{
    g_autoptr(QpResultSet) bare = qp_result_set_new(48000, 2, 24);
    g_autoptr(QpResultSet) run = qp_result_set_new(48000, 2, 24);
    add(bare, "gain", (double[]){0}, 0)->channels[1].value = 0.5;
    g_autoptr(QpResult) balance = result_of("gain-balance", (double[]){0}, 0, FALSE);
    g_autofree char *too_soon = qp_reference_apply(bare, run, balance);
    ck_assert_ptr_nonnull(too_soon);
    ck_assert_ptr_null(qp_reference_apply(bare, run, add(run, "gain", (double[]){1}, 0)));
    ck_assert_ptr_null(qp_reference_apply(bare, run, balance));
    ck_assert_double_eq(balance->channels[0].value, 0.5);
}
END_TEST

static void assert_left_out(const QpResultSet *bare, const char *id, unsigned n, const char *words)
{
    g_autoptr(QpResult) result = result_of(id, (double[]){7, 7, 7}, n, FALSE);
    g_autofree char *why = qp_reference_apply(bare, bare, result);
    ck_assert_ptr_nonnull(strstr(why, words));
    ck_assert_double_eq(result->channels[0].value, 7);
}

START_TEST(a_reference_that_does_not_fit_is_never_applied)
{
    g_autoptr(QpResultSet) bare = qp_result_set_new(48000, 2, 24);
    add(bare, "gain", (double[]){1}, 0)->settings.frequency_hz = 400;
    add(bare, "mtg", (double[]){1}, 0)->reply_rate_hz = 96000;
    add(bare, "mtf", (double[]){1, 1}, 2);
    assert_left_out(bare, "gain", 0, "frequency");
    assert_left_out(bare, "mtg", 0, "another rate");
    assert_left_out(bare, "mtf", 3, "gap");
    assert_left_out(bare, "delay", 0, "no such result");
    ck_assert(qp_reference_check(bare, 48000, 2, 24, NULL));
    ck_assert(!qp_reference_check(bare, 44100, 2, 24, NULL));
    ck_assert(!qp_reference_check(bare, 48000, 1, 24, NULL));
    ck_assert(!qp_reference_check(bare, 48000, 2, 16, NULL));
    bare->reference = g_strdup("another");
    ck_assert(!qp_reference_check(bare, 48000, 2, 24, NULL));
}
END_TEST

START_TEST(a_noise_floor_needs_the_same_alignment_on_every_channel)
{
    g_autoptr(QpResultSet) bare = qp_result_set_new(48000, 2, 24);
    QpResult *own = add(bare, "noise-468", (double[]){-70}, 0);
    g_autoptr(QpResult) result = result_of("noise-468", (double[]){-60}, 0, FALSE);
    for (unsigned c = 0; c < 2; c++) {
        qp_finding_add_detail(&own->channels[c], "weighted_dbfs", -88);
        qp_finding_add_detail(&result->channels[c], "weighted_dbfs", -78);
    }
    ck_assert_ptr_null(qp_reference_apply(bare, bare, result));
    result->channels[1].value = -54;
    g_autofree char *why = qp_reference_apply(bare, bare, result);
    ck_assert(why && strstr(why, "alignment"));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_result_is_held_to_its_limits, cases);
    qp_add_table_test(tests, a_departure_within_the_noise_may_lie_on_either_side, departures);
    qp_add_table_test(tests, a_miss_that_noise_explains_says_so_and_hides_no_other, misses);
    tcase_add_test(tests, other_limits_replace_those_of_a_finished_result_set);
    qp_add_table_test(tests, the_bare_interface_is_taken_out_or_laid_beside, corrections);
    tcase_add_test(tests, a_failure_near_the_floor_says_so);
    tcase_add_test(tests, the_balance_follows_the_corrected_gains);
    tcase_add_test(tests, a_noise_floor_needs_the_same_alignment_on_every_channel);
    tcase_add_test(tests, a_reference_that_does_not_fit_is_never_applied);
}

/* quasipeak-cli verify, as a user runs it. */
#include <string.h>

#include "support/cli.h"
#include "support/suite.h"

static JsonArray *array_of(const QpRun *run, const char *name)
{
    ck_assert_msg(run->json, "%s", run->err);
    return json_object_get_array_member(json_node_get_object(run->json), name);
}

static JsonObject *find(const QpRun *run, const char *list, const char *standard, const char *name)
{
    JsonArray *checks = array_of(run, list);
    for (unsigned i = 0; i < json_array_get_length(checks); i++) {
        JsonObject *check = json_array_get_object_element(checks, i);
        if (g_str_equal(json_object_get_string_member(check, "standard"), standard) &&
            g_str_equal(json_object_get_string_member(check, "name"), name))
            return check;
    }
    return NULL;
}

/* Each verdict must follow from the figures beside it. */
static unsigned count_failures(const QpRun *run)
{
    JsonArray *checks = array_of(run, "checks");
    unsigned n_failed = 0;
    for (unsigned i = 0; i < json_array_get_length(checks); i++) {
        JsonObject *check = json_array_get_object_element(checks, i);
        double measured = json_object_get_double_member(check, "measured");
        double margin = json_object_get_double_member(check, "high") - measured;
        if (!json_object_get_null_member(check, "low"))
            margin = MIN(margin, measured - json_object_get_double_member(check, "low"));
        qp_assert_near(json_object_get_double_member(check, "margin"), margin, 1e-9);
        ck_assert_int_eq(json_object_get_boolean_member(check, "pass"), margin >= 0);
        n_failed += margin < 0;
    }
    return n_failed;
}

static const struct {
    const char *standard, *name;
    double low, high;
    const char *source;
} samples[] = {
    {"IEC 60268-10 Type I", "5 ms burst", -3, -1, "standard"},
    {"IEC 60268-10 Type I", "Response, 31.5 Hz to 16 kHz", -1, 1, "standard"},
    {"IEC 60268-17", "Overswing", 1, 1.5, "unconfirmed"},
    {"ITU-R BS.645", "BBC: alignment signal", 3.995, 4.005, "own"},
    {"CCIR 468", "10 bursts a second", -2.9, -1.7, "standard"},
    {"IEC 386", "Return between 100 ms pulses", 36, 44, "standard"},
    {"EBU Tech 3341", "Relative gate", -23.1, -22.9, "standard"},
    {"EBU Tech 3342", "Range of 5 LU", 4, 6, "standard"},
    {"IEC 61606-3", "Frequency error at 997 Hz", -0.05, 0.05, "standard"},
    {"IEC 61606-3", "In-band level, crest factor 5", -0.25, 0.25, "standard"},
};

static char *read_file(const char *name)
{
    g_autofree char *path = qp_test_path(name);
    char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

START_TEST(this_build_passes_by_the_standards_limits_and_is_certified)
{
    g_autoptr(QpRun) run = qp_cli("verify --rate 44.1k --json --report @/certificate.html");
    ck_assert_int_eq(run->status, 0);
    ck_assert_uint_eq(count_failures(run), 0);
    ck_assert_double_eq(qp_run_number(run, "rate"), 44100);
    g_autofree char *certificate = read_file("certificate.html");
    ck_assert(strstr(certificate, "Certificate of") && strstr(certificate, "44100 Hz"));
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        JsonObject *check = find(run, "checks", samples[i].standard, samples[i].name);
        ck_assert_msg(check && strstr(certificate, samples[i].standard), "%s", samples[i].name);
        qp_assert_near(json_object_get_double_member(check, "low"), samples[i].low, 1e-9);
        qp_assert_near(json_object_get_double_member(check, "high"), samples[i].high, 1e-9);
        ck_assert_str_eq(json_object_get_string_member(check, "limits_source"), samples[i].source);
    }
    ck_assert(find(run, "left_out", "IEC 60268-10 Type I", "Response at 40 kHz"));
    ck_assert(!find(run, "checks", "IEC 60268-10 Type I", "Response at 40 kHz"));
}
END_TEST

/* At this rate the calibration of two meters is outside our own limit, as the manual says. */
START_TEST(a_failure_exits_with_1_and_earns_no_certificate)
{
    g_autoptr(QpRun) run = qp_cli("verify --rate 8000 --report @/certificate.html");
    ck_assert_int_eq(run->status, 1);
    ck_assert(strstr(run->out, "Failed at 8000 Hz") && strstr(run->out, "rate too low"));
    g_autofree char *certificate = read_file("certificate.html");
    ck_assert(strstr(certificate, "Failed") && !strstr(certificate, "Certificate of"));
}
END_TEST

static const struct {
    const char *words;
    int status;
    const char *cause;
} refusals[] = {
    {"--rate 100", 2, "--rate"},
    {"--report @/certificate.csv", 2, ".pdf or .html"},
    {"--report @/absent/certificate.pdf", 3, "absent"},
};

START_TEST(a_bad_request_is_refused_before_the_run)
{
    g_autoptr(QpRun) run = qp_cli("verify %s", refusals[_i].words);
    qp_assert_refused(run, refusals[_i].status, refusals[_i].cause);
    ck_assert_str_eq(run->out, "");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, this_build_passes_by_the_standards_limits_and_is_certified);
    tcase_add_test(tests, a_failure_exits_with_1_and_earns_no_certificate);
    qp_add_table_test(tests, a_bad_request_is_refused_before_the_run, refusals);
}

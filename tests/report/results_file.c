/* The results file: it reopens whole, and damage is named. */
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "base/number_format.h"
#include "base/warning.h"
#include "report/results/file.h"
#include "specimen.h"
#include "support/suite.h"

static QpResultSet *load_text(const char *text, GError **error)
{
    g_autofree char *path = qp_test_path("edited.json");
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return qp_result_set_load(path, error);
}

static QpResultSet *reopen(const QpResultSet *result_set)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *saved = specimen_text(result_set, "saved.json");
    QpResultSet *loaded = load_text(saved, &error);
    ck_assert_msg(loaded, "%s", error ? error->message : "");
    g_autofree char *again = qp_result_set_to_json(loaded);
    ck_assert(g_str_equal(saved, again));
    return loaded;
}

static const QpFinding *finding_of(const QpResultSet *result_set, unsigned result, unsigned channel)
{
    return &qp_result_set_result(result_set, result)->channels[channel];
}

START_TEST(conditions_and_limits_reopen)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    result_set->is_incomplete = TRUE;
    g_autoptr(QpResultSet) loaded = reopen(result_set);
    ck_assert_str_eq(loaded->equipment, AWKWARD_TEXT);
    ck_assert_str_eq(loaded->notes, result_set->notes);
    ck_assert(!loaded->plan && loaded->is_incomplete && loaded->has_calibrations);
    ck_assert(loaded->rate_hz == 48000 && loaded->bits == 24 && loaded->n_channels == 2);
    ck_assert(loaded->outputs[1].is_assumed && loaded->inputs[1].relative_dbr == 6);
    const QpResult *gain = qp_result_set_result(loaded, GAIN);
    ck_assert(gain->status == QP_PASS && gain->limits.low == -0.5 && gain->limits.high == 70);
    ck_assert(gain->settings.normal_dbfs == -18.5);
    ck_assert(gain->clock_ppm == 12.5 && gain->reply_rate_hz == 44100);
    const QpLimits *limits = &qp_result_set_result(loaded, RESPONSE)->limits;
    ck_assert(isnan(limits->low) && limits->low_mask.x[1] == 1000 && limits->low_mask.y[1] == -1);
    ck_assert_str_eq(qp_result_set_result(loaded, ALIASING)->reason, "The rates are equal.");
}
END_TEST

START_TEST(silence_bounds_and_gaps_stay_apart)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2), loaded = reopen(result_set);
    const QpFinding *bound = finding_of(loaded, THDN, 0), *silent = finding_of(loaded, THDN, 1);
    ck_assert(bound->is_bound && bound->warnings == QP_WARNING_NOISE_LIMITED);
    ck_assert(silent->value == -INFINITY && !silent->is_bound && silent->floor == -101);
    ck_assert(silent->details->len == 1);
    ck_assert(g_array_index(silent->details, QpDetail, 0).value == -INFINITY);
    ck_assert(finding_of(loaded, DYNAMIC_RANGE, 0)->value == INFINITY);
    ck_assert(isnan(finding_of(loaded, DYNAMIC_RANGE, 1)->value));
    const QpPoint *points = (QpPoint *)finding_of(loaded, RESPONSE, 1)->points->data;
    ck_assert(points[0].is_bound && !points[1].is_bound);
    ck_assert(isnan(points[2].y) && points[3].y == -INFINITY);
    ck_assert(g_array_index(finding_of(loaded, RESPONSE, 1)->floor_points, QpPoint, 0).y == 0.5);
    ck_assert(g_array_index(finding_of(loaded, GROUP_DELAY, 1)->other_points, QpPoint, 0).y ==
              0.75);
    ck_assert_str_eq(qp_result_set_result(loaded, GROUP_DELAY)->other_key, "phase_delay_ms");
}
END_TEST

START_TEST(repeats_and_good_channels_reopen_and_are_reported)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    qp_result_set_result(result_set, THDN)->repeats = g_strsplit("A click.|A gap.", "|", 0);
    QpResult *gain = qp_result_set_result(result_set, GAIN);
    qp_result_void_channel(gain, 0, "It is open.");
    g_autoptr(QpResultSet) loaded = reopen(result_set);
    ck_assert_str_eq(qp_result_set_result(loaded, THDN)->repeats[1], "A gap.");
    gain = qp_result_set_result(loaded, GAIN);
    ck_assert(gain->status == QP_INVALID && !qp_result_has_channel(gain, 0));
    ck_assert_double_eq(gain->channels[1].value, 1.25);
    g_autofree char *html = specimen_text(loaded, "a.html"), *csv = specimen_text(loaded, "a.csv");
    ck_assert(strstr(html, "2 takes were spoilt. A click. A gap.") && strstr(html, "1.250"));
    ck_assert(strstr(csv, "\npartial,gain,6.2.1.1.1,invalid,2,,,,1.250000,dB,"));
    ck_assert(strstr(csv, "\nrepeat,thdn,") && !strstr(csv, "invalid,1,"));
}
END_TEST

START_TEST(every_number_reopens_to_the_last_bit)
{
    static const double edges[] = {-0.0,  1e-20,  -1e-7, 1e17,       1e22,
                                   1e300, 5e-324, 1e16,  G_MAXDOUBLE};
    g_autoptr(QpResultSet) result_set = specimen_record(1);
    g_autoptr(GRand) random = g_rand_new_with_seed(61606);
    QpFinding *finding = qp_result_set_result(result_set, GROUP_DELAY)->channels;
    for (unsigned i = 0; i < 1000; i++) {
        double any = ldexp(g_rand_double_range(random, -1, 1), g_rand_int_range(random, -90, 90));
        qp_finding_add_point(finding, 21 + i, i < G_N_ELEMENTS(edges) ? edges[i] : any, FALSE);
    }
    g_autoptr(QpResultSet) loaded = reopen(result_set);
    for (unsigned i = 0; i < finding->points->len; i++)
        ck_assert(g_array_index(finding_of(loaded, GROUP_DELAY, 0)->points, QpPoint, i).y ==
                  g_array_index(finding->points, QpPoint, i).y);
}
END_TEST

/* RFC 8259 §7. */
START_TEST(control_characters_are_escaped)
{
    g_autoptr(QpResultSet) result_set = specimen_record(1);
    char controls[' '] = "";
    for (int c = 1; c < ' '; c++)
        controls[c - 1] = (char)c;
    result_set->plan = g_strdup(controls);
    g_autofree char *text = qp_result_set_to_json(result_set);
    for (const char *c = controls; *c; c++)
        ck_assert_msg(*c == '\n' || !strchr(text, *c), "%d is bare", *c);
    g_autoptr(QpResultSet) loaded = reopen(result_set);
    ck_assert_str_eq(loaded->plan, controls);
}
END_TEST

/* The locale has nothing but its numbers, which localedef warns of. */
static void use_decimal_commas(void)
{
    g_autofree char *source = qp_test_path("comma.def"), *locale = qp_test_path("comma");
    g_autofree char *folder = g_path_get_dirname(locale);
    ck_assert(g_file_set_contents(
        source,
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n", -1,
        NULL));
    const char *words[] = {"localedef", "-c", "-i", source, locale, NULL};
    ck_assert(g_spawn_sync(NULL, (char **)words, NULL,
                           G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                           NULL, NULL));
    g_setenv("LOCPATH", folder, TRUE);
    setlocale(LC_NUMERIC, "comma");
    g_autofree char *half = qp_format_number(0.5, 1, "");
    ck_assert_str_eq(half, "0,5");
}

START_TEST(data_files_are_the_same_in_every_locale)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    g_autofree char *json = qp_result_set_to_json(result_set),
                    *csv = specimen_text(result_set, "c.csv");
    use_decimal_commas();
    g_autoptr(QpResultSet) loaded = reopen(result_set);
    g_autofree char *json_again = qp_result_set_to_json(loaded);
    g_autofree char *csv_again = specimen_text(loaded, "comma.csv");
    ck_assert(g_str_equal(json, json_again));
    ck_assert(g_str_equal(csv, csv_again));
}
END_TEST

static void assert_refused(const QpResultSet *result_set, const GError *error, const char *cause)
{
    ck_assert(!result_set && g_error_matches(error, QP_ERROR, QP_ERROR_FILE));
    ck_assert_msg(strstr(error->message, cause), "%s", error->message);
}

static const struct {
    const char *from, *to, *cause;
} edits[] = {
    {"\"version\" : 1", "\"version\" : 2", "version 2, which needs a newer"},
    {"quasipeak-results", "other", "not a results file"},
    {"\"channels\" : 2", "\"channels\" : 65", "from 1 to 64"},
    {"\"channels\" : 2", "\"channels\" : 3", "an entry for each channel"},
    {"\"rate\" : 48000", "\"rate\" : 48000.5", "“rate” should be a whole number"},
    {"\"thdn\"", "\"thdx\"", "in result 3, the method “thdx” is unknown"},
    {"\"pass\"", "\"fine\"", "the status “fine”"},
    {"\"pass\"", "\"skipped\"", "“reason” is missing"},
    {"\"skipped\"", "\"pass\"", "does not go with 0 channels"},
    {"\"unit\" : \"dB\"", "\"unit\" : \"%\"", "the unit should be “dB”"},
    {"\"value\" : 1.25", "\"value\" : \"1.25\"", "result 1, channel 2, “value” should be a number"},
    {"\"value\" : 1.25", "\"value\" : 1.0e999", "too large"},
    {"\"value\" : 1.25", "\"valve\" : 1.25", "“value” is missing"},
    {"\"value\" : 1.25", "\"value\" : 1, \"value_is\" : \"-inf\"", "beside a null"},
    {"\"value\" : 1.25,", "\"value\" : 1.25", "not valid JSON"},
    {"\"points_bound\" : [", "\"points_bound\" : [4,", "from 0 to 3"},
    {"\"points_minus_inf\" : [", "\"points_minus_inf\" : [0,", "a point that has a value"},
    {"\"points\" : [", "\"points\" : [[1]", "pairs"},
    {"\"low_mask\" : [", "\"low_mask\" : [[2,0],[1,0]", "x rising"},
    {"noise-limited", "noisy", "the warning “noisy”"},
    {"\"channels\" : [", "\"channels\" : [{}], \"rest\" : [",
     "in result 1, “channels” should have"},
    {"\"results\" : [", "\"results\" : [7,", "in result 1"},
    {"\"is_incomplete\" : false", "\"is_incomplete\" : [[[[[[[[[[[[[[[[", "nested too deeply"},
};

START_TEST(damage_is_named)
{
    g_autoptr(QpResultSet) result_set = specimen_record(2);
    g_autofree char *saved = qp_result_set_to_json(result_set);
    g_autoptr(GString) text = g_string_new(saved);
    g_autoptr(GError) error = NULL;
    ck_assert(g_string_replace(text, edits[_i].from, edits[_i].to, 1) == 1);
    g_autoptr(QpResultSet) loaded = load_text(text->str, &error);
    assert_refused(loaded, error, edits[_i].cause);
}
END_TEST

static const char *const strangers[][2] = {
    {"", "it is empty"},
    {"[1]", "not a JSON object"},
    {"{\"format\" : \"quasi", "cut off"},
    {"RIFF\xff\xff", "not UTF-8"},
    {"{} {}", "something follows its end"},
    {"{}", "not a results file"},
};

START_TEST(other_files_are_refused)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QpResultSet) loaded = load_text(strangers[_i][0], &error);
    assert_refused(loaded, error, strangers[_i][1]);
}
END_TEST

static const char *const broken_escapes[] = {"\\ud800", "\\udc00", "\\u1", "\\u123"};

/* Were the quote after one swallowed, the brackets in the next string would overflow the stack. */
START_TEST(a_broken_escape_hides_no_brackets)
{
    g_autofree char *brackets = g_strnfill(300000, '[');
    g_autofree char *text =
        g_strdup_printf("{\"a\":[\"%s\",\",%s\"]}", broken_escapes[_i], brackets);
    g_autoptr(GError) error = NULL;
    g_autoptr(QpResultSet) loaded = load_text(text, &error);
    assert_refused(loaded, error, "not valid JSON");
}
END_TEST

/* RFC 8259 §7 gives this pair for the G clef. */
START_TEST(whole_escapes_are_read)
{
    g_autoptr(QpResultSet) result_set = specimen_record(1);
    g_autofree char *saved = qp_result_set_to_json(result_set);
    g_autoptr(GString) text = g_string_new(saved);
    g_string_replace(text, "\"plan\" : null", "\"plan\" : \"\\\\u\\u00e9\\uD834\\uDD1E\"", 1);
    g_autoptr(QpResultSet) loaded = load_text(text->str, NULL);
    ck_assert_ptr_nonnull(loaded);
    ck_assert_str_eq(loaded->plan, "\\ué\U0001d11e");
}
END_TEST

static void assert_unreadable(const char *path, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QpResultSet) loaded = qp_result_set_load(path, &error);
    assert_refused(loaded, error, cause);
}

START_TEST(missing_and_huge_files_are_refused)
{
    g_autofree char *path = qp_test_path("huge.json"), *folder = g_path_get_dirname(path);
    assert_unreadable(path, "No such file");
    assert_unreadable(folder, "not a regular file");
    g_autofree char *commas = g_strnfill(4100000, ',');
    *commas = '{';
    ck_assert(g_file_set_contents(path, commas, -1, NULL));
    assert_unreadable(path, "more than 4000000 values");
    ck_assert(truncate(path, 1L << 30) == 0);
    assert_unreadable(path, "larger than 200 MB");
}
END_TEST

/* GLib's complaints are fatal here, so that a wrong type cannot pass with a mere message. */
START_TEST(any_changed_byte_is_refused_or_gives_a_result_set_that_reopens)
{
    static const char bytes[] = "0-.e\"[]{},:nx\\";
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    g_autoptr(QpResultSet) result_set = specimen_record(1);
    g_autofree char *saved = qp_result_set_to_json(result_set);
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (unsigned n = 0; n < 300;) {
        g_autofree char *text = g_strdup(saved);
        char *place = &text[g_rand_int_range(random, 0, (int)strlen(text))];
        if (g_ascii_isspace(*place))
            continue;
        n++;
        *place = bytes[g_rand_int_range(random, 0, sizeof bytes)];
        g_autoptr(GError) error = NULL;
        g_autoptr(QpResultSet) loaded = load_text(text, &error);
        g_autofree char *again = loaded ? qp_result_set_to_json(loaded) : NULL;
        g_autoptr(QpResultSet) reloaded = again ? load_text(again, NULL) : NULL;
        ck_assert(!reloaded != !error);
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, conditions_and_limits_reopen);
    tcase_add_test(tests, silence_bounds_and_gaps_stay_apart);
    tcase_add_test(tests, repeats_and_good_channels_reopen_and_are_reported);
    tcase_add_test(tests, every_number_reopens_to_the_last_bit);
    tcase_add_test(tests, control_characters_are_escaped);
    tcase_add_test(tests, data_files_are_the_same_in_every_locale);
    qp_add_table_test(tests, damage_is_named, edits);
    qp_add_table_test(tests, other_files_are_refused, strangers);
    qp_add_table_test(tests, a_broken_escape_hides_no_brackets, broken_escapes);
    tcase_add_test(tests, whole_escapes_are_read);
    tcase_add_test(tests, missing_and_huge_files_are_refused);
    tcase_add_test(tests, any_changed_byte_is_refused_or_gives_a_result_set_that_reopens);
}

/* What users stored with a released version opens whole. README.md says what each specimen is. */
#include <glib/gstdio.h>
#include <math.h>

#include "base/variant_parse.h"
#include "model/alarm_settings.h"
#include "model/generator_settings.h"
#include "model/layout_settings.h"
#include "model/settings.h"
#include "monitor/lines.h"
#include "support/cli.h"
#include "support/odd_files.h"
#include "support/server.h"
#include "support/suite.h"

#define FORMAT "--rate 8000 --bits 16 --channels 1"

static const char *specimen(const char *name)
{
    g_autofree char *path =
        g_build_filename(g_getenv("QP_SOURCE_DIR"), "tests/released/0.1.0", name, NULL);
    return g_intern_string(path);
}

/* Into the test's own folder, or with `is_config` the user's, so that no specimen is changed. */
static const char *install(const char *name, gboolean is_config)
{
    g_autofree char *folder = is_config ? qp_test_config_folder() : qp_test_path("");
    g_autofree char *path = g_build_filename(folder, name, NULL), *bytes = NULL;
    size_t n_bytes = 0;
    ck_assert(g_file_get_contents(specimen(name), &bytes, &n_bytes, NULL));
    ck_assert(g_file_set_contents(path, bytes, (gssize)n_bytes, NULL));
    return g_intern_string(path);
}

static GSettings *open_settings(void)
{
    g_autofree char *schemas = g_build_filename(g_getenv("QP_BUILD_DIR"), "src/model", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", schemas, TRUE);
    g_unsetenv("GSETTINGS_BACKEND");
    install("quasipeak.ini", TRUE);
    char *notice = NULL;
    GSettings *settings = qp_settings_open(NULL, &notice, NULL);
    ck_assert_pstr_eq(notice, NULL);
    return settings;
}

START_TEST(every_key_of_the_settings_has_its_stored_value)
{
    g_autoptr(GSettings) settings = open_settings();
    g_autoptr(GKeyFile) file = g_key_file_new();
    ck_assert(g_key_file_load_from_file(file, specimen("quasipeak.ini"), G_KEY_FILE_NONE, NULL));
    g_auto(GStrv) keys = g_key_file_get_keys(file, "settings", NULL, NULL);
    ck_assert_uint_eq(g_strv_length(keys), 48);
    for (char **key = keys; *key; key++) {
        g_autofree char *text = g_key_file_get_value(file, "settings", *key, NULL);
        g_autoptr(GVariant) value = g_settings_get_value(settings, *key);
        g_autoptr(GVariant) stored = qp_variant_parse(g_variant_get_type(value), text);
        ck_assert_msg(stored && g_variant_equal(value, stored), "%s is not %s", *key, text);
    }
}
END_TEST

START_TEST(the_layouts_open)
{
    static const char *const units[][3] = {{"needle", "bbc", "3, 4"},
                                           {"bars", "nordic", "1-4"},
                                           {"goniometer", "peak", "1, 2"},
                                           {"correlation", "peak", "3, 4"},
                                           {"loudness", "true-peak", "1-6"}};
    g_autoptr(GSettings) settings = open_settings();
    QpLayout layout;
    /* The meters had a target of −16 LUFS and the alarm, which was on, one of −24. */
    g_autoptr(GError) notice = NULL;
    qp_layout_load(&layout, settings, &notice);
    ck_assert(strstr(notice->message, "-16.0 LUFS for the meters and -24.0 LUFS for the alarm"));
    ck_assert_ptr_eq(qp_layout_preset(&layout), qp_preset_find("din"));
    ck_assert(layout.hold == QP_HOLD_UNTIL_RESET && layout.wide_scale && layout.relative);
    ck_assert_double_eq(layout.target_lufs, -24);
    ck_assert(qp_layout_apply_own(&layout, settings));
    ck_assert_uint_eq(layout.n_units, G_N_ELEMENTS(units));
    for (unsigned i = 0; i < layout.n_units; i++) {
        g_autofree char *channels = qp_unit_channels_text(&layout.units[i]);
        ck_assert_str_eq(qp_faces[layout.units[i].face].id, units[i][0]);
        ck_assert_str_eq(layout.units[i].type->id, units[i][1]);
        ck_assert_str_eq(channels, units[i][2]);
    }
    ck_assert(layout.units[0].matrix == QP_MATRIX_M3 && layout.units[0].side_boost);
    ck_assert_str_eq(layout.units[0].label, "Régie 'A'");
}
END_TEST

START_TEST(the_alarm_rules_open)
{
    static const QpAlarmRule rules[] = {{TRUE, {-50, 7.5, 2}},
                                        {FALSE, {-2, 0.5, 1.5}},
                                        {TRUE, {-0.5, 4, 0.25}},
                                        {FALSE, {-40, 6, 4}},
                                        {TRUE, {4, 20, 2}}};
    static const QpRole roles[] = {QP_ROLE_RIGHT, QP_ROLE_LEFT, QP_ROLE_UNUSED, QP_ROLE_CENTRE};
    g_autoptr(GSettings) settings = open_settings();
    QpAlarmSettings alarms = qp_alarm_settings_load(settings);
    for (size_t a = 0; a < G_N_ELEMENTS(rules); a++) {
        ck_assert_int_eq(alarms.rules[a].on, rules[a].on);
        ck_assert_mem_eq(alarms.rules[a].figures, rules[a].figures, sizeof rules[a].figures);
    }
    ck_assert_double_eq(alarms.target_lufs, -24);
    ck_assert_uint_eq(alarms.n_roles, G_N_ELEMENTS(roles));
    ck_assert_mem_eq(alarms.roles, roles, sizeof roles);
}
END_TEST

START_TEST(the_generator_opens)
{
    g_autoptr(GSettings) settings = open_settings();
    g_autoptr(GVariant) saved = g_settings_get_value(settings, "generator");
    QpReference reference = {0};
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        reference.outputs[c].full_scale_dbu = 24;
    QpSetup setup = qp_setup_load(saved, &reference);
    const QpSignalSettings *burst = &setup.signal;
    ck_assert_str_eq(burst->type->id, "burst");
    ck_assert(burst->frequency_hz == 2500 && burst->on_s == 0.02 && burst->period_s == 1.5);
    ck_assert(setup.n_channels == 4 && burst->bits == 20);
    ck_assert(burst->muted == 0x2 && burst->inverted == 0xc);
    qp_assert_near(burst->level_dbfs, 6 - 24, 1e-9);
}
END_TEST

START_TEST(the_calibrations_open_and_outlast_a_new_one)
{
    install("calibrations.conf", TRUE);
    g_autoptr(QpRun) set = qp_cli("calibrate set --out zeta:in --full-scale +10dBu");
    g_autoptr(QpRun) run = qp_cli("calibrate --json");
    ck_assert(set->status == 0 && !*set->err);
    ck_assert_str_eq(qp_run_text(run, "ports[0].port"), "\"system:capture_1\"");
    ck_assert_str_eq(qp_run_text(run, "ports[0].direction"), "\"input\"");
    ck_assert_double_eq(qp_run_number(run, "ports[0].full_scale_dbu"), 22);
    ck_assert_double_eq(qp_run_number(run, "ports[0].relative_dbr"), -3);
    ck_assert_str_eq(qp_run_text(run, "ports[1].port"), "\"Desk A:in [L] 50%\"");
    ck_assert_str_eq(qp_run_text(run, "ports[1].direction"), "\"output\"");
    ck_assert_double_eq(qp_run_number(run, "ports[1].full_scale_dbu"), 15.5);
    ck_assert_double_eq(qp_run_number(run, "ports[1].relative_dbr"), 6);
}
END_TEST

/* A later version may add members to an object. Returns how many values there were. */
static unsigned assert_holds(JsonNode *found, JsonNode *stored, const char *name)
{
    ck_assert_msg(found && JSON_NODE_TYPE(found) == JSON_NODE_TYPE(stored), "%s is lost", name);
    unsigned n_values = 0;
    if (JSON_NODE_HOLDS_OBJECT(stored)) {
        JsonObject *object = json_node_get_object(stored);
        g_autoptr(GList) names = json_object_get_members(object);
        for (const GList *each = names; each; each = each->next)
            n_values +=
                assert_holds(json_object_get_member(json_node_get_object(found), each->data),
                             json_object_get_member(object, each->data), each->data);
    } else if (JSON_NODE_HOLDS_ARRAY(stored)) {
        JsonArray *now = json_node_get_array(found), *then = json_node_get_array(stored);
        ck_assert_uint_eq(json_array_get_length(now), json_array_get_length(then));
        for (unsigned i = 0; i < json_array_get_length(then); i++)
            n_values +=
                assert_holds(json_array_get_element(now, i), json_array_get_element(then, i), name);
    } else {
        g_autofree char *now = json_to_string(found, FALSE), *then = json_to_string(stored, FALSE);
        ck_assert_msg(g_str_equal(now, then), "%s was %s, and is %s", name, then, now);
        n_values++;
    }
    return n_values;
}

static const char *const results_files[] = {"results.json", "referenced.json"};

START_TEST(a_results_file_keeps_every_value)
{
    g_autoptr(JsonNode) stored =
        json_from_string(lines_in(install(results_files[_i], FALSE)), NULL);
    g_autoptr(QpRun) run = qp_cli("test --results @/%s --json", results_files[_i]);
    ck_assert_uint_gt(assert_holds(run->json, stored, "the result"), 100);
}
END_TEST

static const struct {
    const char *name;
    double factor;
} responses[] = {{"stimulus.flac", 1}, {"recording.flac", -0.5}};

/* The plan gives the settings and limits that it gave in the stored run. */
START_TEST(the_plan_measures_its_stimulus_and_its_recording)
{
    install("line.plan", FALSE);
    install(responses[_i].name, FALSE);
    g_autoptr(QpRun) run =
        qp_cli("test --plan @/line.plan " FORMAT " --response @/%s --json", responses[_i].name);
    double factor = responses[_i].factor;
    qp_assert_near(qp_run_number(run, "results[0].channels[0].value"), 20 * log10(fabs(factor)),
                   0.005);
    qp_assert_near(qp_run_number(run, "results[1].channels[0].value"), 0, 0.005);
    ck_assert_double_eq(qp_run_number(run, "results[2].channels[0].value"), copysign(1, factor));
    ck_assert_str_eq(qp_run_text(run, "conditions.plan"), "\"Line #1\"");

    g_autoptr(JsonNode) stored = json_from_string(lines_in(specimen("results.json")), NULL);
    static const char *const paths[] = {"$.results[*].method", "$.results[*].settings",
                                        "$.results[*].limits"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(JsonNode) now = json_path_query(paths[i], run->json, NULL);
        g_autoptr(JsonNode) then = json_path_query(paths[i], stored, NULL);
        ck_assert_uint_ge(assert_holds(now, then, paths[i]), 4);
    }
}
END_TEST

START_TEST(a_kept_capture_is_measured_again)
{
    install("capture.wav", FALSE);
    g_autoptr(QpRun) run =
        qp_cli("test gain --set duration=0.1 " FORMAT " --response @/capture.wav --json");
    ck_assert_int_eq(run->status, 0);
    qp_assert_near(qp_run_number(run, "results[0].channels[0].value"), 20 * log10(0.5), 0.005);
}
END_TEST

START_TEST(the_log_is_appended_to)
{
    const char *path = install("monitor.jsonl", FALSE), *before = lines_in(path);
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(QpRun) run = qp_cli("monitor --jack --log @/monitor.jsonl --duration 0.2");
    ck_assert_int_eq(run->status, 0);
    ck_assert(g_str_has_prefix(lines_in(path), before));
    const char *added = lines_in(path) + strlen(before);
    ck_assert(g_str_has_prefix(added, "{\"version\":1,") && g_str_has_suffix(added, "}\n"));
    ck_assert_uint_eq(lines_count(added, "\"event\":\"connected\""), 1);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, every_key_of_the_settings_has_its_stored_value);
    tcase_add_test(tests, the_layouts_open);
    tcase_add_test(tests, the_alarm_rules_open);
    tcase_add_test(tests, the_generator_opens);
    tcase_add_test(tests, the_calibrations_open_and_outlast_a_new_one);
    qp_add_table_test(tests, a_results_file_keeps_every_value, results_files);
    qp_add_table_test(tests, the_plan_measures_its_stimulus_and_its_recording, responses);
    tcase_add_test(tests, a_kept_capture_is_measured_again);
    tcase_add_test(tests, the_log_is_appended_to);
}

/* The Bench with no window: runs on its thread, over a command and over JACK. */
#include "model/bench/bench.h"
#include "demo/equipment_loop.h"

#include <math.h>

#include "report/results/file.h"
#include "support/server.h"
#include "support/suite.h"

static QpTestServer *server;
static GSettings *settings;
static QpInstrument *instrument;
static QpBench *bench;

static void set_up(void)
{
    g_autofree char *folder = g_build_filename(g_getenv("QP_BUILD_DIR"), "src", "model", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", folder, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    server = qp_test_server_start(48000, 1024);
    settings = g_settings_new(QP_APP_ID);
    instrument = qp_instrument_new(settings, NULL, qp_test_server_name());
    bench = qp_bench_new(instrument);
}

static void tear_down(void)
{
    g_object_unref(bench);
    qp_instrument_close(instrument);
    g_object_unref(instrument);
    g_object_unref(settings);
    qp_test_server_stop(server);
}

static void choose(const char *choices)
{
    g_auto(GStrv) each = g_strsplit(choices, "|", -1);
    for (char **choice = each; *choice; choice++)
        ck_assert_msg(qp_bench_choose(settings, *choice, NULL), "cannot choose %s", *choice);
}

#define run_until(condition)                                                                       \
    while (!(condition))                                                                           \
    g_main_context_iteration(NULL, TRUE)

static double value_of(const QpResultSet *result_set, unsigned index)
{
    return qp_result_set_result(result_set, index)->channels[0].value;
}

START_TEST(a_command_is_measured_and_saved_through_a_symbolic_link)
{
    choose("plan=|methods=gain,polarity|channels=1|link=command|command=sox {in} {out} vol -0.5");
    qp_bench_start(bench, qp_bench_config_new(instrument, NULL));
    run_until(!qp_bench_status(bench).config);
    ck_assert_pstr_eq(qp_bench_status(bench).trouble, NULL);
    ck_assert(qp_bench_status(bench).is_unsaved);

    g_autofree char *path = qp_test_path("results.json"), *alias = qp_test_path("alias.json");
    ck_assert_int_eq(symlink(path, alias), 0);
    ck_assert(qp_bench_save(bench, alias) && !qp_bench_status(bench).is_unsaved);
    g_autoptr(QpResultSet) saved = qp_result_set_load(path, NULL);
    ck_assert(saved && saved->results->len == 2);
    qp_assert_near(value_of(saved, 0), 20 * log10(0.5), 0.001);
    ck_assert_double_eq(value_of(saved, 1), -1);
}
END_TEST

START_TEST(the_choices_of_words_outweigh_the_plan)
{
    choose("plan=quick|link=command|output=analogue|emphasis=J.17|input=");
    ck_assert(!qp_bench_choose(settings, "output=both", NULL));
    g_autoptr(QpBenchConfig) draft = qp_bench_config_draft(instrument, NULL);
    g_autofree QpRunItem *items = qp_plan_items(draft->plan, -18);
    ck_assert_double_eq(items->settings.output, QP_DOMAIN_ANALOGUE);
    ck_assert_double_eq(items->settings.input, QP_DOMAIN_UNSET);
    ck_assert_pstr_eq(qp_test_setting_word(&items->settings, qp_test_setting_find("emphasis")),
                      "J.17");
}
END_TEST

/* The command hangs the second time that it runs. */
START_TEST(cancelling_ends_the_command_and_keeps_what_was_measured)
{
    g_autofree char *mark = qp_test_path("ran"), *again = qp_test_path("ran/again");
    g_autofree char *command =
        g_strdup_printf("command=sh -c 'mkdir \"$0\" && exec cp \"$1\" \"$2\"; touch \"$0/again\"; "
                        "sleep 600' '%s' {in} {out}",
                        mark);
    choose("plan=|methods=gain,polarity|channels=1|link=command|time-limit=600");
    choose(command);
    qp_bench_start(bench, qp_bench_config_new(instrument, NULL));
    run_until(g_file_test(again, G_FILE_TEST_EXISTS));
    qp_bench_cancel_and_wait(bench);
    const QpResultSet *result_set = qp_bench_result_set(bench);
    ck_assert(result_set->is_incomplete && result_set->results->len == 1);
    qp_assert_near(value_of(result_set, 0), 0, 0.001);
    ck_assert_str_eq(qp_bench_status(bench).news, "Stopped.");
}
END_TEST

/* A draft needs no client of the instrument's own. */
static void start_loop(void)
{
    QpBenchConfig *config = qp_bench_config_draft(instrument, NULL);
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++) {
        config->ports[side] = g_new0(char *, 2);
        config->ports[side][0] = g_strdup(side == QP_INPUT ? "equipment:out_1" : "equipment:in_1");
    }
    qp_bench_start(bench, config);
}

START_TEST(a_run_over_jack_ends_and_another_is_cancelled)
{
    g_autoptr(QpJack) jack = qp_jack_open(
        &(QpJackOptions){"equipment", NULL, QP_MAX_EQUIPMENT_CHANNELS, QP_MAX_EQUIPMENT_CHANNELS},
        NULL);
    QpEquipmentLoop *loop = qp_equipment_loop_new(jack, qp_equipment_type_find("level", NULL), -18);
    choose("plan=|methods=gain|channels=1|link=jack");
    start_loop();
    run_until(!qp_bench_status(bench).config);
    ck_assert_pstr_eq(qp_bench_status(bench).trouble, NULL);
    qp_assert_near(value_of(qp_bench_result_set(bench), 0), 0.8, 0.001);

    choose("methods=gain-stability");
    start_loop();
    run_until(qp_bench_status(bench).progress.fraction > 0);
    qp_bench_cancel(bench);
    run_until(!qp_bench_status(bench).config);
    ck_assert_str_eq(qp_bench_status(bench).news, "Stopped.");
    ck_assert(qp_bench_status(bench).is_earlier);
    qp_equipment_loop_free(loop);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_command_is_measured_and_saved_through_a_symbolic_link);
    tcase_add_test(tests, the_choices_of_words_outweigh_the_plan);
    tcase_add_test(tests, cancelling_ends_the_command_and_keeps_what_was_measured);
    tcase_add_test(tests, a_run_over_jack_ends_and_another_is_cancelled);
}

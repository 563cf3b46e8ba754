/* The window's readings of a file are those of the command line, and its failures name a cause. */
#include <string.h>
#include <unistd.h>

#include "base/warning.h"
#include "model/analyses/meter.h"
#include "model/background.h"
#include "report/meter_report.h"
#include "support/cli.h"
#include "support/suite.h"

/* The result, or NULL. The status lasts as long as the test. */
static QpMeterRun *measure(const char *name, QpAnalysisStatus *status)
{
    static QpAnalysisThread *thread;
    g_autofree char *path = qp_test_path(name);
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(strchr(name, ':') ? name : path);
    thread = qp_analysis_thread_start_file(&qp_meter_analysis, NULL, file, QP_ALL_CHANNELS);
    QpMeterRun *run;
    qp_wait_until((run = qp_analysis_thread_take(thread, status), status->ended), "no end");
    return run;
}

static QpRun *meter(const char *options)
{
    return qp_cli("meter @/programme.wav --alignment -20 %s --type "
                  "true-peak,peak,din,nordic,bbc,ebu,vu,rms,loudness,correlation",
                  options);
}

START_TEST(text_holds_the_tables_of_the_command_line_and_the_warnings)
{
    qp_tool("sox -n -r 48000 -b 24 @/programme.wav synth 5 sine 997 sine 300 gain -9");
    g_autofree char *path = qp_test_path("programme.wav");
    ck_assert_int_eq(truncate(path, 1000000), 0);
    g_autoptr(QpRun) cli = meter("");
    QpAnalysisStatus status;
    g_autofree QpMeterRun *run = measure("programme.wav", &status);
    ck_assert(!status.error);
    g_autofree char *text = qp_meter_run_text(run, "the name", -20);
    ck_assert(strstr(cli->out, "LUFS"));
    ck_assert_msg(strstr(text, g_strstrip(cli->out)), "%s", text);
    ck_assert(strstr(text, qp_warning_text(QP_WARNING_TRUNCATED)));
    qp_assert_near(status.done_s, status.total_s, 1e-9);
}

/* The look-ahead, which settles the meters on any DC, is 9600 frames. Six channels have roles. */
static const char *const programmes[] = {
    "synth 100s sine 997 gain -9",
    "synth 9599s sine 997 gain -40 dcshift 0.3",
    "synth 9600s sine 997 gain -40 dcshift 0.3",
    "synth 9601s sine 997 gain -40 dcshift 0.3",
    "synth 1 sine 997 sine 40 gain -40 dcshift 0.3",
    "synth 3.5 pinknoise sine 100 sine 200 sine 50 sine 3000 square 700 gain -1",
};

START_TEST(every_figure_is_that_of_the_command_line)
{
    qp_tool("sox -R -r 48000 -n -b 24 @/programme.wav %s", programmes[_i]);
    g_autoptr(QpRun) cli = meter("--json");
    QpAnalysisStatus status;
    g_autofree QpMeterRun *run = measure("programme.wav", &status);
    g_autoptr(JsonBuilder) builder = json_builder_new();
    json_builder_begin_object(builder);
    qp_meter_run_add_json(builder, run, -20, NULL);
    json_builder_end_object(builder);
    g_autoptr(JsonNode) root = json_builder_get_root(builder);
    g_autofree char *json = json_to_string(root, FALSE);
    g_autoptr(JsonNode) parsed = json_from_string(json, NULL);
    const QpRun window = {.json = parsed};
    static const char *const members[] = {"frames",   "warnings", "layout",
                                          "channels", "loudness", "correlation"};
    for (size_t i = 0; i < G_N_ELEMENTS(members); i++)
        ck_assert_str_eq(qp_run_text(&window, members[i]), qp_run_text(cli, members[i]));
}

static const struct {
    const char *name;
    const char *cause;
} failures[] = {
    {"absent.wav", "absent.wav"},
    {"text.wav", "not a sound file"},
    {"resource:///tone.wav", "not on this computer"},
};

START_TEST(failure_names_its_cause)
{
    g_autofree char *path = qp_test_path("text.wav");
    ck_assert(g_file_set_contents(path, "These words are not audio.", -1, NULL));
    QpAnalysisStatus status;
    ck_assert(!measure(failures[_i].name, &status));
    const char *message = status.error->message;
    ck_assert_msg(strstr(message, failures[_i].cause), "%s", message);
}

static gboolean write_slowly(gpointer path, GError **error)
{
    g_usleep(50000);
    return g_file_set_contents(path, "whole", -1, error);
}

static void refuse_to_end(gpointer path, const GError *error)
{
    ck_abort_msg("the main loop has ended");
}

START_TEST(the_end_of_the_program_waits_for_files_and_tells_of_a_failure)
{
    g_autofree char *good = qp_test_path("plot.csv"), *bad = qp_test_path("absent/plot.csv");
    g_autoptr(GError) error = NULL;
    qp_background_write(write_slowly, refuse_to_end, good);
    qp_background_write(write_slowly, refuse_to_end, bad);
    ck_assert(!qp_background_finish(&error));
    ck_assert(g_file_test(good, G_FILE_TEST_EXISTS));
    ck_assert(strstr(error->message, "absent/plot.csv"));
    ck_assert(!g_main_context_iteration(NULL, FALSE));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_end_of_the_program_waits_for_files_and_tells_of_a_failure);
    tcase_add_test(tests, text_holds_the_tables_of_the_command_line_and_the_warnings);
    qp_add_table_test(tests, every_figure_is_that_of_the_command_line, programmes);
    qp_add_table_test(tests, failure_names_its_cause, failures);
}

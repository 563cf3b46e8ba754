/* The window's readings of a file are those of the command line, and its failures name a cause. */
#include <string.h>
#include <unistd.h>

#include "app/file/sheet.h"
#include "base/warning.h"
#include "model/background.h"
#include "model/file_job.h"
#include "support/cli.h"
#include "support/suite.h"

static void count(unsigned *n_ends)
{
    ++*n_ends;
}

static QpFileJob *start(const char *name, unsigned *n_ends)
{
    g_autofree char *path = qp_test_path(name);
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(strchr(name, ':') ? name : path);
    QpFileJob *job = qp_file_job_start(file);
    g_signal_connect_swapped(job, "ended", G_CALLBACK(count), n_ends);
    return job;
}

static QpFileJob *measure(const char *name)
{
    static unsigned n_ends;
    n_ends = 0;
    QpFileJob *job = start(name, &n_ends);
    while (n_ends == 0)
        g_main_context_iteration(NULL, TRUE);
    return job;
}

static void write_programme(void)
{
    qp_tool("sox -n -r 48000 -b 24 @/programme.wav synth 5 sine 997 sine 300 gain -9");
}

START_TEST(text_holds_the_tables_of_the_command_line_and_the_warnings)
{
    write_programme();
    g_autofree char *path = qp_test_path("programme.wav");
    ck_assert_int_eq(truncate(path, 1000000), 0);
    g_autoptr(QpRun) run = qp_cli("meter @/programme.wav --alignment -20 --type "
                                  "true-peak,peak,din,nordic,bbc,ebu,vu,rms,loudness,correlation");
    g_autoptr(QpFileJob) job = measure("programme.wav");
    ck_assert(!qp_file_job_error(job));
    g_autofree char *text = qp_file_sheet_text(qp_file_job_meter_run(job), "the name", -20);
    ck_assert(strstr(run->out, "LUFS"));
    ck_assert_msg(strstr(text, g_strstrip(run->out)), "%s", text);
    ck_assert(strstr(text, qp_warning_text(QP_WARNING_TRUNCATED)));
    qp_assert_near(qp_file_job_done_s(job), qp_file_job_total_s(job), 1e-9);
}

START_TEST(cancelled_job_ends_unheard)
{
    write_programme();
    unsigned n_ends = 0;
    gpointer job = start("programme.wav", &n_ends);
    qp_file_job_cancel(job);
    g_object_add_weak_pointer(job, &job);
    g_object_unref(job);
    for (; g_atomic_pointer_get(&job); g_usleep(1000))
        g_main_context_iteration(NULL, FALSE);
    ck_assert_uint_eq(n_ends, 0);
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
    g_autoptr(QpFileJob) job = measure(failures[_i].name);
    ck_assert(!qp_file_job_meter_run(job));
    const char *message = qp_file_job_error(job)->message;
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
    tcase_add_test(tests, cancelled_job_ends_unheard);
    qp_add_table_test(tests, failure_names_its_cause, failures);
}

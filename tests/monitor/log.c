/* The log and the alarm command, when things go wrong. */
#include "monitor/log.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "audio/rig.h"
#include "monitor/alarm_command.h"
#include "monitor/lines.h"

static char *write_lost_line(guint64 n_lost)
{
    return g_strdup_printf("lost %u", (unsigned)n_lost);
}

static const char *trouble_of(QpLog *log)
{
    g_autofree char *trouble = qp_log_trouble(log);
    return g_intern_string(trouble ? trouble : "");
}

static const char *const tails[][2] = {
    {"", "new\n"}, {"old\n", "old\nnew\n"}, {"old\n{\"to", "old\n{\"to\nnew\n"}};

START_TEST(a_run_appends_to_whatever_the_last_one_left)
{
    g_autofree char *path = qp_test_path("tail.log");
    g_file_set_contents(path, tails[_i][0], -1, NULL);
    QpLog *log = qp_log_open(path, write_lost_line, NULL);
    qp_log_write(log, "new");
    qp_log_close(log);
    rig_wait_until(g_str_equal(lines_in(path), tails[_i][1]));
}
END_TEST

static void limit_files(rlim_t n_bytes)
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = MIN(n_bytes, limit.rlim_max);
    setrlimit(RLIMIT_FSIZE, &limit);
}

/* Check keeps its own notes in a file, so the limit is a large one. */
START_TEST(a_full_disk_leaves_no_half_line_and_counts_the_lost)
{
    g_autofree char *path = qp_test_path("full.log"), *filler = g_strnfill(999979, 'x');
    limit_files(1000000);
    QpLog *log = qp_log_open(path, write_lost_line, NULL);
    qp_log_write(log, filler);
    qp_log_write(log, "the first line that does not fit");
    qp_log_write(log, "and then the second line");
    qp_log_write(log, "short");
    rig_wait_until(g_str_has_suffix(lines_in(path), "x\nlost 2\nshort\n"));
    ck_assert(strstr(trouble_of(log), g_strerror(EFBIG)));
    limit_files(RLIM_INFINITY);
    qp_log_write(log, "a line that is long enough to prove that there is room");
    rig_wait_until(!*trouble_of(log));
    ck_assert_uint_eq(qp_log_close(log), 0);
    ck_assert_str_eq(lines_in(path) + strlen(filler),
                     "\nlost 2\nshort\na line that is long enough to prove that there is room\n");
}
END_TEST

START_TEST(a_missing_folder_is_refused_or_waited_for)
{
    g_autofree char *folder = qp_test_path("late"), *path = qp_test_path("late/a.log");
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_log_open(path, write_lost_line, &error) && strstr(error->message, path));
    QpLog *log = qp_log_new(path, write_lost_line);
    qp_log_write(log, "one");
    rig_wait_until(*trouble_of(log));
    g_mkdir(folder, 0700);
    qp_log_write(log, "two");
    rig_wait_until(g_str_equal(lines_in(path), "lost 1\ntwo\n"));
    qp_log_close(log);
}
END_TEST

START_TEST(a_pipe_that_is_stuck_or_closed_holds_nothing_up)
{
    g_autofree char *path = qp_test_path("pipe"), *line = g_strnfill(999, 'x');
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    int reader = open(path, O_RDONLY | O_NONBLOCK);
    QpLog *log = qp_log_open(path, write_lost_line, NULL);
    unsigned n_lines = 2 * QP_LOG_BACKLOG_BYTES / 1000;
    for (unsigned i = 0; i < n_lines; i++)
        qp_log_write(log, line);
    ck_assert(strstr(trouble_of(log), "not keeping up"));
    unsigned n_fitting = (unsigned)fcntl(reader, F_GETPIPE_SZ) / 1000;
    close(reader);
    guint64 n_lost = qp_log_close(log);
    ck_assert(n_lost >= n_lines - n_fitting && n_lost <= n_lines);
}
END_TEST

static void run_all(QpAlarmCommand *command, gint64 step_us)
{
    gint64 now_us = 0;
    rig_wait_until(
        (qp_alarm_command_poll(command, now_us += step_us), qp_alarm_command_is_idle(command)));
}

START_TEST(commands_do_not_pile_up_and_end_on_the_newest_state)
{
    g_autofree char *path = qp_test_path("runs");
    g_autofree char *text = g_strdup_printf("sh -c 'echo \"$1 $N\" >>\"$0\"' '%s' $HOME;*", path);
    g_autoptr(QpAlarmCommand) command = qp_alarm_command_new(text, NULL);
    for (unsigned i = 0; i < 1000; i++) {
        g_autofree char *variable = g_strdup_printf("N=%u", i);
        qp_alarm_command_queue(command, i % 2 ? "ends" : "begins",
                               (const char *[]){variable, NULL});
    }
    run_all(command, 0);
    ck_assert_str_eq(lines_in(path), "$HOME;* 998\n$HOME;* 999\n");
    ck_assert_ptr_null(qp_alarm_command_trouble(command));
}
END_TEST

static const struct {
    const char *text, *trouble;
    gint64 step_us;
} failures[] = {{"false", "“false” failed", 0}, {"sleep 600", "too long", 10000000}};

START_TEST(a_command_that_fails_or_hangs_is_reported)
{
    g_autoptr(QpAlarmCommand) command = qp_alarm_command_new(failures[_i].text, NULL);
    qp_alarm_command_queue(command, "", (const char *[]){NULL});
    run_all(command, failures[_i].step_us);
    ck_assert(strstr(qp_alarm_command_trouble(command), failures[_i].trouble));
}
END_TEST

START_TEST(a_failure_is_reported_though_sigchld_was_ignored)
{
    signal(SIGCHLD, SIG_IGN);
    g_autoptr(QpAlarmCommand) command = qp_alarm_command_new("sh -c 'exit 7'", NULL);
    qp_alarm_command_queue(command, "", (const char *[]){NULL});
    run_all(command, 0);
    ck_assert(g_str_has_suffix(qp_alarm_command_trouble(command), "code 7."));
}
END_TEST

static gboolean has_children(void)
{
    return waitid(P_ALL, 0, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT) == 0;
}

START_TEST(a_released_command_finishes_its_run)
{
    g_autofree char *path = qp_test_path("released");
    g_autofree char *text = g_strdup_printf("sh -c 'sleep 0.2; echo done >\"$0\"' '%s'", path);
    QpAlarmCommand *command = qp_alarm_command_new(text, NULL);
    qp_alarm_command_queue(command, "", (const char *[]){NULL});
    qp_alarm_command_poll(command, g_get_monotonic_time());
    qp_alarm_command_release(command);
    rig_wait_until((g_main_context_iteration(NULL, FALSE), !has_children()));
    ck_assert_str_eq(lines_in(path), "done\n");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_run_appends_to_whatever_the_last_one_left, tails);
    tcase_add_test(tests, a_full_disk_leaves_no_half_line_and_counts_the_lost);
    tcase_add_test(tests, a_missing_folder_is_refused_or_waited_for);
    tcase_add_test(tests, a_pipe_that_is_stuck_or_closed_holds_nothing_up);
    tcase_add_test(tests, commands_do_not_pile_up_and_end_on_the_newest_state);
    qp_add_table_test(tests, a_command_that_fails_or_hangs_is_reported, failures);
    tcase_add_test(tests, a_failure_is_reported_though_sigchld_was_ignored);
    tcase_add_test(tests, a_released_command_finishes_its_run);
}

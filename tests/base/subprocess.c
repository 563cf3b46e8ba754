/* Child processes: their true status, and that none outlives its parent. */
#include "base/subprocess.h"

#include <pthread.h>
#include <sys/wait.h>

#include "support/suite.h"

static GError *run_script(const char *script)
{
    GError *error = NULL;
    gboolean ok =
        qp_program_run((char **)(const char *[]){"sh", "-c", script, NULL}, 30, NULL, &error);
    ck_assert(ok == !error);
    return error;
}

START_TEST(the_status_is_learned_though_sigchld_was_ignored)
{
    signal(SIGCHLD, SIG_IGN);
    g_autoptr(GError) error = run_script("exit 7");
    ck_assert(error && strstr(error->message, "failed with status 7"));
    ck_assert_ptr_null(run_script("exit 0"));
}
END_TEST

START_TEST(a_status_that_is_lost_is_no_success)
{
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL, .sa_flags = SA_NOCLDWAIT}, NULL);
    g_autoptr(GError) error = run_script("exit 7");
    ck_assert(error && strstr(error->message, "exit status was lost"));
}
END_TEST

static unsigned n_forks;

static void count_fork(void)
{
    n_forks++;
}

START_TEST(nothing_forks_and_no_child_is_left)
{
    pthread_atfork(count_fork, NULL, NULL);
    ck_assert_ptr_null(run_script("exit 0"));
    QpProcessOptions options = {NULL, -1, -1, .is_server = TRUE};
    qp_process_stop(qp_process_start((const char *[]){"sleep", "600", NULL}, &options), 30);
    ck_assert_ptr_null(qp_process_start((const char *[]){"no-such-program", NULL}, &options));
    ck_assert_uint_eq(n_forks, 0);
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1);
}
END_TEST

START_TEST(a_script_needs_no_interpreter_line)
{
    g_autofree char *path = qp_test_path("script");
    ck_assert(
        g_file_set_contents_full(path, "exit $1\n", -1, G_FILE_SET_CONTENTS_NONE, 0700, NULL));
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_program_run((char **)(const char *[]){path, "5", NULL}, 30, NULL, &error));
    ck_assert(strstr(error->message, "failed with status 5"));
}
END_TEST

/* The program and its own child hold a pipe, which closes when both have ended. */
START_TEST(a_killed_parent_takes_the_whole_group)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    pid_t parent = fork();
    if (parent == 0) {
        qp_process_start((const char *[]){"sh", "-c", "sleep 600 & echo >&3; wait", NULL},
                         &(QpProcessOptions){NULL, -1, ends[1], .is_server = _i});
        raise(SIGSTOP);
    }
    close(ends[1]);
    char byte = 0;
    ck_assert_int_eq(read(ends[0], &byte, 1), 1);
    ck_assert_int_eq(waitpid(parent, NULL, WUNTRACED), parent);
    kill(parent, SIGKILL);
    ck_assert_int_eq(read(ends[0], &byte, 1), 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_status_is_learned_though_sigchld_was_ignored);
    tcase_add_test(tests, a_status_that_is_lost_is_no_success);
    tcase_add_test(tests, nothing_forks_and_no_child_is_left);
    tcase_add_test(tests, a_script_needs_no_interpreter_line);
    tcase_add_loop_test(tests, a_killed_parent_takes_the_whole_group, 0, 2);
}

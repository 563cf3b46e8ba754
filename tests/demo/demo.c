/* The demo plays, keeps to itself, and leaves nothing behind. */
#include "demo/demo.h"
#include "audio/rig.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>

static QpDemo *start(void)
{
    g_autoptr(GError) error = NULL;
    QpDemo *demo = qp_demo_start(&error);
    ck_assert_msg(demo, "%s", error ? error->message : "");
    return demo;
}

static void assert_plays(const QpDemo *demo)
{
    QpJackOptions options = {.server_name = qp_demo_server_name(demo), .n_inputs = 2};
    g_autoptr(QpJack) jack = qp_jack_open(&options, NULL);
    ck_assert(jack && qp_ports_connect_all(jack, QP_INPUT, qp_demo_ports, NULL));
    g_autoptr(QpSource) source = qp_source_open_jack(jack);
    g_autoptr(QpBlock) block = qp_block_new(2);
    do {
        ck_assert(qp_source_read(source, block, 1, NULL));
        ck_assert_uint_lt(source->n_read, 10 * source->rate_hz);
    } while (MIN(ABS(block->channel[0][0]), ABS(block->channel[1][0])) < 0.01);
}

static void assert_no_children(void)
{
    ck_assert(waitpid(-1, NULL, WNOHANG) == -1 && errno == ECHILD);
}

START_TEST(plays_and_leaves_no_process)
{
    QpDemo *demo = start();
    assert_plays(demo);
    qp_demo_stop(demo);
    assert_no_children();
}

START_TEST(takes_over_from_another_server)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(44100, 256);
    g_autoptr(QpJack) old = rig_open(NULL, 1, 0);
    QpDemo *demo = start();
    ck_assert(qp_jack_status(old).lost);
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_jack_open(&(QpJackOptions){.n_inputs = 1}, &error));
    ck_assert(strstr(error->message, qp_demo_server_name(demo)));
    assert_plays(demo);
    qp_demo_stop(demo);
    g_autoptr(QpJack) jack = rig_open(NULL, 1, 0);
    ck_assert_uint_eq(qp_jack_status(jack).rate_hz, 44100);
}

/* Starts a demo and a client in another process, which then waits to be killed. */
static pid_t start_elsewhere(char *server_name, size_t size)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    pid_t other = fork();
    if (other == 0) {
        QpDemo *demo = qp_demo_start(NULL);
        const char *name = demo ? qp_demo_server_name(demo) : "failed";
        qp_jack_open(&(QpJackOptions){.server_name = name, .n_inputs = 2}, NULL);
        dprintf(ends[1], "%s", name);
        pause();
        _exit(0);
    }
    ck_assert_int_gt(read(ends[0], server_name, size - 1), 0);
    close(ends[0]);
    close(ends[1]);
    return other;
}

START_TEST(two_run_at_once_and_a_killed_one_takes_its_server)
{
    /* The orphaned server becomes a child of this process, which can then see it end. */
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    char other_name[64] = "";
    pid_t other = start_elsewhere(other_name, sizeof other_name);
    ck_assert_str_ne(other_name, "failed");
    QpDemo *demo = start();
    ck_assert_str_ne(qp_demo_server_name(demo), other_name);
    kill(other, SIGKILL);
    waitpid(other, NULL, 0);
    assert_plays(demo);
    qp_demo_stop(demo);
    for (int i = 0; i < 2; i++) { /* the server and its watchdog */
        int status = 0;
        rig_wait_until(waitpid(-1, &status, WNOHANG) > 0);
        ck_assert_msg(status == 0, "a server that crashes leaves its shared memory behind");
    }
    assert_no_children();
}

/* Puts first on the path a jackd that fails so many times, and then hands over to the real one. */
static void make_jackd_fail(int n_failures)
{
    g_autofree char *folder = qp_test_path("bin-XXXXXX"), *real = g_find_program_in_path("jackd");
    g_autofree char *fake = g_build_filename(g_mkdtemp(folder), "jackd", NULL);
    g_autofree char *script =
        g_strdup_printf("#!/bin/sh\necho >>\"$0.starts\"\n"
                        "[ $(wc -l <\"$0.starts\") -gt %d ] && exec '%s' \"$@\"\n",
                        n_failures, real);
    ck_assert(g_file_set_contents_full(fake, script, -1, G_FILE_SET_CONTENTS_NONE, 0700, NULL));
    g_autofree char *path = g_strconcat(folder, ":", g_getenv("PATH"), NULL);
    g_setenv("PATH", path, TRUE);
}

START_TEST(a_server_that_dies_at_its_start_is_tried_again_but_not_for_ever)
{
    make_jackd_fail(1);
    qp_demo_stop(start());
    make_jackd_fail(3);
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_demo_start(&error));
    ck_assert(strstr(error->message, "did not start"));
    assert_no_children();
}

START_TEST(says_what_to_install)
{
    g_autofree char *nowhere = qp_test_path("nowhere");
    g_setenv("PATH", nowhere, TRUE);
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_demo_start(&error));
    ck_assert(strstr(error->message, "jackd2"));
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, plays_and_leaves_no_process);
    tcase_add_test(tests, takes_over_from_another_server);
    tcase_add_test(tests, two_run_at_once_and_a_killed_one_takes_its_server);
    tcase_add_test(tests, a_server_that_dies_at_its_start_is_tried_again_but_not_for_ever);
    tcase_add_test(tests, says_what_to_install);
}

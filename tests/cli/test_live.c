/* quasipeak-cli test on a server, in a script and at a terminal. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "audio/jack/ports.h"
#include "support/cli.h"
#include "support/server.h"
#include "support/suite.h"

#define LOOP "--jack --name bench --out bench:in_1 --in bench:out_1"

START_TEST(a_script_is_told_of_the_tone_and_goes_on)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(44100, 1024);
    g_autoptr(QpRun) run = qp_cli("test gain cmrr " LOOP " --json");
    qp_assert_refused(run, 0, "peak at -20.0 dBFS will go to bench:in_1 for about 0:0");
    qp_assert_near(qp_run_number(run, "results[0].channels[0].value"), 0, 0.001);
    ck_assert_str_eq(qp_run_text(run, "results[1].status"), "\"skipped\"");
    g_autoptr(QpRun) other = qp_cli("test gain " LOOP " --rate 48000");
    qp_assert_refused(other, 2, "44100 Hz");
}
END_TEST

START_TEST(one_end_sends_and_the_other_receives)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(QpJack) jack = qp_jack_open(&(QpJackOptions){"quiet", NULL, 0, 1}, NULL);
    GSubprocess *far = qp_cli_start("test gain --jack --name far --in quiet:out_1 --json");
    for (int i = 0; i < 6000; i++) {
        g_auto(GStrv) peers = qp_ports_peers(jack, QP_OUTPUT, 0);
        if (peers[0])
            break;
        g_usleep(10000);
    }
    g_autoptr(QpRun) sent = qp_cli("test gain --jack --out far:in_1");
    g_autoptr(QpRun) received = qp_cli_wait(far);
    ck_assert_int_eq(sent->status, 0);
    ck_assert_str_eq(sent->out, "");
    qp_assert_refused(received, 0, "Waiting on quiet:out_1");
    qp_assert_near(qp_run_number(received, "results[0].channels[0].value"), 0, 0.001);
}
END_TEST

/* Each pair is a prompt and what is typed at it. Returns all that the terminal showed. */
static char *converse(const char *words, const char *const *pairs, int status)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    ck_assert(grantpt(master) == 0 && unlockpt(master) == 0);
    g_autofree char *line = g_strdup_printf("exec \"$QP_BUILD_DIR/src/cli/quasipeak-cli\" %s "
                                            "<>%s >&0 2>&0",
                                            words, ptsname(master));
    int slave = open(ptsname(master), O_RDWR | O_NOCTTY);
    g_setenv("TERM", "xterm", TRUE);
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL, "sh", "-c", line, NULL);
    close(slave);
    GString *shown = g_string_new(NULL);
    char bytes[256];
    for (ssize_t n, answered = 0; (n = read(master, bytes, sizeof bytes)) > 0;) {
        g_string_append_len(shown, bytes, n);
        if (*pairs && strstr(shown->str + answered, pairs[0])) {
            ck_assert_int_gt(write(master, pairs[1], strlen(pairs[1])), 0);
            answered = (ssize_t)shown->len;
            pairs += 2;
        }
    }
    close(master);
    g_subprocess_wait(process, NULL, NULL);
    ck_assert_msg(!*pairs && g_subprocess_get_exit_status(process) == status, "%s", shown->str);
    return g_string_free(shown, FALSE);
}

START_TEST(a_terminal_is_asked_before_the_tone_and_for_a_reading)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autofree char *declined =
        converse("test gain " LOOP, (const char *[]){"[y/N]", "\n", NULL}, 3);
    ck_assert_ptr_nonnull(strstr(declined, "Nothing was sent"));
    /* 775 mV is 0 dBu, and the tone is 20 dB below full scale. */
    g_autofree char *guided =
        converse("test full-scale-output " LOOP,
                 (const char *[]){"[y/N]", "y\n", "to skip:", "\n", "to skip:", "775\n",
                                  "to skip:", "775 mV\n", NULL},
                 0);
    ck_assert_msg(strstr(guided, "20.00"), "%s", guided);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_script_is_told_of_the_tone_and_goes_on);
    tcase_add_test(tests, one_end_sends_and_the_other_receives);
    tcase_add_test(tests, a_terminal_is_asked_before_the_tone_and_for_a_reading);
}

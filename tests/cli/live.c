/* quasipeak-cli on a real JACK server, fed by another client. */
#include <ebur128.h>
#include <math.h>
#include <signal.h>

#include "audio/jack/ports.h"
#include "audio/source.h"
#include "support/cli.h"
#include "support/server.h"
#include "support/suite.h"

static const char speech[] = "/usr/share/sounds/alsa/Front_Center.wav";

static QpJack *open_talker(void)
{
    QpJack *talker = qp_jack_open(&(QpJackOptions){.client_name = "talker", .n_outputs = 1}, NULL);
    ck_assert_ptr_nonnull(talker);
    return talker;
}

static void wait_for_runner(QpJack *talker)
{
    for (;; g_usleep(10000)) {
        g_auto(GStrv) peers = qp_ports_peers(talker, QP_OUTPUT, 0);
        if (peers && peers[0])
            break;
    }
    g_usleep(300000);
}

/* Returns the speech's true peak, as libebur128 finds it. */
static double speak(QpJack *talker)
{
    g_autoptr(QpSource) file = qp_source_open_file(speech, NULL);
    g_autoptr(QpBlock) block = qp_block_new(1);
    ck_assert_ptr_nonnull(file);
    ebur128_state *oracle = ebur128_init(1, file->rate_hz, EBUR128_MODE_TRUE_PEAK);
    while (!file->ended) {
        ck_assert(qp_source_read(file, block, QP_BLOCK_FRAMES, NULL));
        ebur128_add_frames_double(oracle, block->channel[0], block->n_frames);
        while (!qp_jack_write(talker, block))
            qp_jack_wait_for_room(talker);
    }
    while (qp_jack_n_queued(talker) > 0)
        qp_jack_wait_for_room(talker);
    double peak = 0;
    ebur128_true_peak(oracle, 0, &peak);
    ebur128_destroy(&oracle);
    return 20 * log10(peak);
}

START_TEST(live_speech_reads_as_its_file_does)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 256);
    g_autoptr(QpJack) talker = open_talker();
    GSubprocess *meter =
        qp_cli_start("meter --jack --in talker:out_1 --type bbc,vu,true-peak --json");
    wait_for_runner(talker);
    double true_peak_dbfs = speak(talker);
    /* As "timeout" does, to the process and then to its group. */
    pid_t process = (pid_t)strtol(g_subprocess_get_identifier(meter), NULL, 10);
    kill(process, SIGTERM);
    g_usleep(2000);
    g_subprocess_send_signal(meter, SIGTERM);
    g_autoptr(QpRun) live = qp_cli_wait(meter);
    g_autoptr(QpRun) file = qp_cli("meter %s --type bbc,vu --json", speech);

    ck_assert_int_eq(live->status, 0);
    qp_assert_near(qp_run_number(live, "channels[0].true-peak.max_dbfs"), true_peak_dbfs, 0.05);
    qp_assert_near(qp_run_number(live, "channels[0].bbc.max_dbfs"),
                   qp_run_number(file, "channels[0].bbc.max_dbfs"), 0.01);
    qp_assert_near(qp_run_number(live, "channels[0].vu.max_dbfs"),
                   qp_run_number(file, "channels[0].vu.max_dbfs"), 0.01);
}
END_TEST

START_TEST(tone_joined_in_mid_cycle_makes_no_false_peak)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(44100, 128);
    g_autoptr(QpJack) watcher = qp_jack_open(&(QpJackOptions){.n_inputs = 1}, NULL);
    GSubprocess *tone =
        qp_cli_start("generate sine --frequency 9973 --level -6 --jack --name tone");
    while (!qp_ports_check(watcher, QP_INPUT, "tone:out_2", NULL))
        g_usleep(10000);
    g_usleep(700000);
    g_autoptr(QpRun) run = qp_cli("meter --jack --in tone:out_2 --duration 0.5 --json");
    g_autoptr(QpRun) mistyped = qp_cli("meter --jack --in tone:out_1 --in tone:out2");
    g_subprocess_send_signal(tone, SIGTERM);
    g_autoptr(QpRun) sender = qp_cli_wait(tone);

    ck_assert_int_eq(sender->status, 0);
    ck_assert_double_eq(qp_run_number(run, "frames"), 22050);
    qp_assert_near(qp_run_number(run, "channels[0].true-peak.max_dbfs"), -6, 0.03);
    qp_assert_refused(mistyped, 3, "tone:out_2");
}
END_TEST

START_TEST(readings_outlive_the_server)
{
    QpTestServer *server = qp_test_server_start(48000, 256);
    QpJack *talker = open_talker();
    GSubprocess *meter = qp_cli_start("meter --jack --in talker:out_1 --type true-peak --json");
    wait_for_runner(talker);
    double true_peak_dbfs = speak(talker);
    qp_jack_close(talker);
    qp_test_server_kill(server);
    g_autoptr(QpRun) run = qp_cli_wait(meter);
    qp_test_server_stop(qp_test_server_start(48000, 256));

    qp_assert_refused(run, 3, "server");
    ck_assert_str_eq(qp_run_text(run, "warnings"), "[\"dropout\"]");
    qp_assert_near(qp_run_number(run, "channels[0].true-peak.max_dbfs"), true_peak_dbfs, 0.05);
}
END_TEST

/* They all wait together, since each waits 10 s. */
START_TEST(a_hung_server_ends_every_command)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(QpJack) talker = open_talker();
    GSubprocess *tone = qp_cli_start("generate sine --jack --name tone");
    while (!qp_ports_exists(talker, "tone:out_2"))
        g_usleep(10000);
    GSubprocess *meter = qp_cli_start("meter --jack --in talker:out_1 --type peak --json");
    wait_for_runner(talker);
    qp_test_server_signal(server, SIGSTOP);
    g_autoptr(QpRun) latecomer = qp_cli("analyse --jack");
    g_autoptr(QpRun) metered = qp_cli_wait(meter);
    g_autoptr(QpRun) sent = qp_cli_wait(tone);
    /* Its clients have died unclosed, and it would be slow to stop. */
    qp_test_server_kill(g_steal_pointer(&server));
    server = qp_test_server_start(48000, 1024);

    qp_assert_refused(latecomer, 3, "has hung");
    qp_assert_refused(metered, 3, "has hung");
    qp_assert_refused(sent, 3, "JACK server");
    ck_assert_str_eq(qp_run_text(metered, "warnings"), "[\"dropout\"]");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, live_speech_reads_as_its_file_does);
    tcase_add_test(tests, tone_joined_in_mid_cycle_makes_no_false_peak);
    tcase_add_test(tests, readings_outlive_the_server);
    tcase_add_test(tests, a_hung_server_ends_every_command);
}

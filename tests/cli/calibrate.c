/* quasipeak-cli calibrate, and the levels that generate and lineup then work by. */
#include <glib/gstdio.h>
#include <signal.h>

#include "audio/jack/ports.h"
#include "support/cli.h"
#include "support/server.h"
#include "support/suite.h"

static QpTestServer *server;

static void start_server(void)
{
    server = qp_test_server_start(48000, 1024);
}

static void stop_server(void)
{
    qp_test_server_stop(server);
}

static void start_afresh(void)
{
    g_autofree char *path = qp_test_path("config/quasipeak/calibrations.conf");
    g_remove(path);
}

static void calibrate(const char *words)
{
    g_autoptr(QpRun) run = qp_cli("calibrate %s", words);
    ck_assert_msg(run->status == 0, "%s", run->err);
}

static GSubprocess *start_far_end(QpJack *watcher, const char *words)
{
    GSubprocess *far = qp_cli_start("generate %s --jack --name far", words);
    while (!qp_ports_check(watcher, QP_INPUT, "far:out_2", NULL))
        g_usleep(10000);
    return far;
}

static QpRun *stop(GSubprocess *process)
{
    g_subprocess_send_signal(process, SIGINT);
    return qp_cli_wait(process);
}

START_TEST(figures_are_set_listed_and_forgotten)
{
    calibrate("set --in 'card [1]:a=b' --out card:1 --full-scale +21,5dBu");
    calibrate("set --out card:1 --relative +6");
    calibrate("output --out card:2 --level -20 --reading 1.228V --relative 4");
    calibrate("forget --in 'card [1]:a=b'");
    g_autoptr(QpRun) run = qp_cli("calibrate --json");
    ck_assert_str_eq(qp_run_text(run, "ports[0].port"), "\"card:1\"");
    qp_assert_near(qp_run_number(run, "ports[0].alignment_dbfs"), -15.5, 1e-9);
    qp_assert_near(qp_run_number(run, "ports[1].full_scale_dbu"), 24, 0.005);
    g_autoptr(QpRun) other = qp_cli("calibrate list --in card:1");
    ck_assert_ptr_nonnull(strstr(other->out, "+18.00 dBu (assumed)"));
}
END_TEST

static const char *const slips[][2] = {
    {"set --in a:b --full-scale 18", "needs its unit"},
    {"set --in a:b --relative 6", "--full-scale"},
    {"set --in capture_1 --full-scale 18dBu", "full name"},
    {"set --full-scale 18dBu", "Name a port"},
    {"--in a:b --full-scale 18dBu", "does not take"},
    {"output --out a:b --reading 775mV", "--level"},
    {"output --out a:b --level -18 --reading 775V", "+78.0 dBu"},
    {"input --in a:b", "--tone"},
    {"forget --in a:b", "has no calibration"},
    {"measure", "no action"},
};

START_TEST(a_slip_is_named_and_nothing_is_saved)
{
    g_autoptr(QpRun) run = qp_cli("calibrate %s", slips[_i][0]);
    qp_assert_refused(run, 2, slips[_i][1]);
    g_autofree char *path = qp_test_path("config/quasipeak/calibrations.conf");
    ck_assert(!g_file_test(path, G_FILE_TEST_EXISTS));
}
END_TEST

START_TEST(a_file_has_the_assumed_levels_and_says_so)
{
    g_autoptr(QpRun) made =
        qp_cli("generate sine --level +4dBu --alignment smpte --duration 2 -o @/a.wav");
    g_autoptr(QpRun) json = qp_cli("lineup @/a.wav --alignment ard --json");
    g_autoptr(QpRun) table = qp_cli("lineup @/a.wav");
    g_autoptr(QpRun) loud = qp_cli("generate sine --level 7V -o @/b.wav");
    ck_assert_ptr_nonnull(strstr(made->err, "-20.00 dBFS = +4.00 dBu (assumed)"));
    qp_assert_near(qp_run_number(json, "channels[0].level_dbfs"), -20, 0.001);
    qp_assert_near(qp_run_number(json, "channels[0].level_dbu"), -5, 0.001);
    qp_assert_near(qp_run_number(json, "channels[0].level_dbu0s"), -2, 0.001);
    ck_assert_str_eq(qp_run_text(json, "channels[0].assumed"), "true");
    ck_assert_ptr_nonnull(strstr(table->out, "-2.00 dBu (assumed)"));
    qp_assert_refused(loud, 2, "would clip");
}
END_TEST

/* The sender's ports are also connected to the listener, which knows them as inputs. */
START_TEST(each_port_is_sent_and_judged_by_its_own_calibration)
{
    g_autoptr(QpJack) watcher = qp_jack_open(&(QpJackOptions){.n_inputs = 1}, NULL);
    calibrate("set --out system:playback_1 --in far:out_1 --full-scale 24dBu --relative 4");
    calibrate("set --out system:playback_2 --full-scale 13dBu");
    GSubprocess *far = start_far_end(
        watcher, "sine --level +4dBu --out system:playback_1 --out system:playback_2");
    static const char listen[] = "lineup --jack --in far:out_1 --in far:out_2 --duration 2 --json";
    GSubprocess *second = qp_cli_start("%s --alignment -9", listen);
    g_autoptr(QpRun) near = qp_cli("%s", listen);
    g_autoptr(QpRun) overruled = qp_cli_wait(second);
    g_autoptr(QpRun) sender = stop(far);
    ck_assert_ptr_null(strstr(sender->err, "assumed"));
    qp_assert_near(qp_run_number(near, "channels[0].level_dbfs"), -20, 0.001);
    qp_assert_near(qp_run_number(near, "channels[1].level_dbfs"), -9, 0.001);
    qp_assert_near(qp_run_number(near, "channels[0].error_db"), 0, 0.001);
    qp_assert_near(qp_run_number(near, "channels[1].error_db"), 9, 0.001);
    ck_assert_str_eq(qp_run_text(near, "channels[0].assumed"), "false");
    ck_assert_str_eq(qp_run_text(near, "channels[1].assumed"), "true");
    qp_assert_near(qp_run_number(overruled, "channels[0].error_db"), -11, 0.001);
    qp_assert_near(qp_run_number(overruled, "channels[0].level_dbu"), 4, 0.001);
}
END_TEST

START_TEST(an_input_is_measured_from_a_known_tone)
{
    g_autoptr(QpJack) watcher = qp_jack_open(&(QpJackOptions){.n_inputs = 1}, NULL);
    GSubprocess *far = start_far_end(watcher, "sine --level -21.37 --mute 2");
    GSubprocess *silent = qp_cli_start("calibrate input --in far:out_2 --tone 775mV");
    g_autoptr(QpRun) response = qp_cli("calibrate input --in far:out_1 --tone 775mV --json");
    g_autoptr(QpRun) no_tone = qp_cli_wait(silent);
    qp_run_free(stop(far));
    qp_assert_near(qp_run_number(response, "ports[0].full_scale_dbu"), 21.37, 0.001);
    qp_assert_refused(no_tone, 3, "no steady tone");
}
END_TEST

START_TEST(an_output_sounds_until_the_reading_is_typed)
{
    g_autofree char *program =
        g_build_filename(g_getenv("QP_BUILD_DIR") ? g_getenv("QP_BUILD_DIR") : "build",
                         "src/cli/quasipeak-cli", NULL);
    g_autoptr(QpJack) watcher = qp_jack_open(&(QpJackOptions){.n_inputs = 1}, NULL);
    g_autoptr(GSubprocess) asker = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE |
            G_SUBPROCESS_FLAGS_STDERR_SILENCE,
        NULL, program, "calibrate", "output", "--out", "system:playback_1", "--name", "far", NULL);
    while (!qp_ports_check(watcher, QP_INPUT, "far:out_1", NULL))
        g_usleep(10000);
    g_autoptr(QpRun) voltmeter = qp_cli("lineup --jack --in far:out_1 --duration 2 --json");
    ck_assert(g_subprocess_communicate_utf8(asker, "1,55\n1,55 V\n", NULL, NULL, NULL, NULL));
    g_autoptr(QpRun) list = qp_cli("calibrate --json");
    qp_assert_near(qp_run_number(voltmeter, "channels[0].level_dbfs"), -18, 0.001);
    qp_assert_near(qp_run_number(list, "ports[0].full_scale_dbu"), 18 + 6.0206, 0.001);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_unchecked_fixture(tests, start_server, stop_server);
    tcase_add_checked_fixture(tests, start_afresh, NULL);
    tcase_add_test(tests, figures_are_set_listed_and_forgotten);
    qp_add_table_test(tests, a_slip_is_named_and_nothing_is_saved, slips);
    tcase_add_test(tests, a_file_has_the_assumed_levels_and_says_so);
    tcase_add_test(tests, each_port_is_sent_and_judged_by_its_own_calibration);
    tcase_add_test(tests, an_input_is_measured_from_a_known_tone);
    tcase_add_test(tests, an_output_sounds_until_the_reading_is_typed);
}

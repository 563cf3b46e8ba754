/* The guided calibration in the real window, worked from the keyboard. */
#include <math.h>
#include <signal.h>

#include "engine/calibrations.h"
#include "support/cli.h"
#include "support/display.h"
#include "support/server.h"

static double saved_dbu(QpDirection direction, const char *port)
{
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    return qp_calibrations_find(store, direction, port, (QpCalibration){NAN, NAN, TRUE})
        .full_scale_dbu;
}

static gboolean press_in_dialog(const char *keys)
{
    g_autofree char *line = g_strconcat(
        "xdotool search --onlyvisible --name ^Calibrate windowfocus --sync key --window 0 ", keys,
        NULL);
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    return qp_test_run_tool((const char *const *)words);
}

static void open_dialog(QpTestWindow *window, const char *panel_keys)
{
    qp_test_window_press(window, panel_keys);
    qp_wait_until(qp_test_window_count(window) == 2, "the panel did not open");
    qp_test_window_press(window, "alt+c");
    qp_wait_until(press_in_dialog("End"), "the dialog did not open");
}

static gboolean is_sending(void)
{
    return g_str_equal(qp_test_action_state("generator"), "true");
}

/* NAN if there is no tone. */
static double sent_dbfs(const char *port)
{
    g_autoptr(QpRun) run = qp_cli("lineup --jack --in %s --duration 1.5 --json", port);
    return qp_run_number(run, "channels[0].level_dbfs");
}

START_TEST(an_input_is_calibrated_by_a_known_tone)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    GSubprocess *far = qp_cli_start("generate sine --level -21.37 --jack --name far");
    qp_wait_until(
        qp_test_run_tool((const char *[]){"jack_connect", "far:out_1", "system:playback_1", NULL}),
        "the far end did not start");
    QpTestWindow *window = qp_test_window_open("--in far:out_1");
    open_dialog(window, "ctrl+k");
    press_in_dialog("plus 4 d B u");
    qp_wait_until((press_in_dialog("Return"), !isnan(saved_dbu(QP_INPUT, "far:out_1"))),
                  "nothing was saved");
    qp_assert_near(saved_dbu(QP_INPUT, "far:out_1"), 25.37, 0.001);
    qp_test_window_close(window);
    g_subprocess_send_signal(far, SIGINT);
    qp_run_free(qp_cli_wait(far));
}
END_TEST

START_TEST(an_output_sounds_only_when_asked_and_refuses_an_absurd_reading)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    QpTestWindow *window = qp_test_window_open("");
    qp_wait_until(qp_test_run_tool((const char *[]){"jack_connect", "quasipeak:out_1",
                                                    "system:playback_1", NULL}),
                  "the window has no outputs");
    open_dialog(window, "ctrl+shift+k");
    press_in_dialog("1 V Return ctrl+a 7 7 5 V");
    ck_assert(!is_sending());
    press_in_dialog("alt+n");
    qp_wait_until(is_sending(), "no tone was sent");
    press_in_dialog("alt+l Return");
    qp_wait_until(fabs(sent_dbfs("quasipeak:out_1") + 18) < 0.001, "the tone is not at -18 dBFS");
    ck_assert(isnan(saved_dbu(QP_OUTPUT, "system:playback_1")));
    press_in_dialog("ctrl+a 1 comma 5 5 V Return");
    qp_wait_until(!isnan(saved_dbu(QP_OUTPUT, "system:playback_1")), "nothing was saved");
    qp_assert_near(saved_dbu(QP_OUTPUT, "system:playback_1"), 18 + 6.0206, 0.001);
    ck_assert(!is_sending());

    /* The window follows the command line, and its second channel is no longer muted. */
    qp_run_free(qp_cli("calibrate set --out system:playback_1 --full-scale +20dBu"));
    qp_test_activate("generator-set('signal=sine')");
    qp_test_activate("generator-set('level=0dBu')");
    qp_wait_until(
        (qp_test_activate("generator-start"), fabs(sent_dbfs("quasipeak:out_1") + 20) < 0.001),
        "the window kept the old calibration");
    qp_wait_until(!isnan(sent_dbfs("quasipeak:out_2")), "the second channel is still muted");
    qp_test_window_close(window);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, an_input_is_calibrated_by_a_known_tone);
    tcase_add_test(tests, an_output_sounds_only_when_asked_and_refuses_an_absurd_reading);
}

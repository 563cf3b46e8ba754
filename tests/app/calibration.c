/* The guided calibration in the real window, worked from the keyboard. */
#include <math.h>

#include "audio/rig.h"
#include "engine/calibrations.h"
#include "support/cli.h"
#include "support/display.h"
#include "support/recorder.h"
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
    qp_wait_until(qp_test_window_count(window) == 1, "the last dialog did not close");
    qp_test_window_press(window, panel_keys);
    qp_wait_until(qp_test_window_count(window) == 2, "the panel did not open");
    qp_test_window_press(window, "alt+c");
    qp_wait_until(press_in_dialog("End"), "the dialog did not open");
}

static gboolean is_sending(void)
{
    return g_str_equal(qp_test_action_state("generator"), "true");
}

/* The peer sends -21.37 dBFS. */
static void calibrate_input(QpTestWindow *window)
{
    open_dialog(window, "ctrl+k");
    press_in_dialog("plus 4 d B u");
    qp_wait_until((press_in_dialog("Return"), !isnan(saved_dbu(QP_INPUT, "peer:out [L]"))),
                  "nothing was saved");
    qp_assert_near(saved_dbu(QP_INPUT, "peer:out [L]"), 25.37, 0.001);
}

/* It sounds only when asked, and refuses an absurd reading. */
static void calibrate_output(QpTestWindow *window, Recorder *recorder)
{
    open_dialog(window, "ctrl+shift+k");
    press_in_dialog("1 V Return ctrl+a 7 7 5 V");
    ck_assert(!is_sending());
    press_in_dialog("alt+n");
    qp_wait_until(is_sending(), "no tone was sent");
    press_in_dialog("alt+l Return");
    recorder_expect(recorder, 0, -18);
    ck_assert(isnan(saved_dbu(QP_OUTPUT, "recorder:in_1")));
    press_in_dialog("ctrl+a 1 comma 5 5 V Return");
    qp_wait_until(!isnan(saved_dbu(QP_OUTPUT, "recorder:in_1")), "nothing was saved");
    qp_assert_near(saved_dbu(QP_OUTPUT, "recorder:in_1"), 18 + 6.0206, 0.001);
    ck_assert(!is_sending());
}

/* The second channel is no longer muted, and a doubtful calibration does not move the dialog's
 * tone. */
static void follow_the_command_line(QpTestWindow *window, Recorder *recorder)
{
    qp_run_free(qp_cli("calibrate set --out recorder:in_1 --full-scale +12dBu"));
    qp_test_activate("generator-start");
    recorder_expect(recorder, 1, -18);
    qp_wait_until((qp_test_activate("generator-start"),
                   fabs(recorder_take_highest_dbfs(recorder) + 12) < 0.001),
                  "the window kept the old calibration");
    open_dialog(window, "ctrl+shift+k");
    press_in_dialog("alt+n");
    recorder_expect(recorder, 1, -INFINITY);
    recorder_expect(recorder, 0, -18);
}

START_TEST(an_input_and_an_output_are_calibrated)
{
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", powf(10, -21.37F / 20));
    Recorder *recorder = recorder_new();
    QpTestWindow *window = qp_test_window_open("--in 'peer:out [L]'");
    recorder_connect(recorder, 2);
    calibrate_input(window);
    calibrate_output(window, recorder);
    follow_the_command_line(window, recorder);
    qp_test_window_close(window);
    recorder_free(recorder);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, an_input_and_an_output_are_calibrated);
}

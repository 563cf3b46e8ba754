/* The generator in the real window, recorded by another client. */
#include <math.h>

#include "support/display.h"
#include "support/recorder.h"
#include "support/server.h"

static void expect_count(QpTestWindow *window, unsigned count)
{
    qp_wait_until(qp_test_window_count(window) == count, "wanted %u windows, saw %u", count,
                  qp_test_window_count(window));
}

static gboolean is_orange(QpTestWindow *window)
{
    g_autofree QpPicture *picture = qp_test_window_picture(window);
    return picture->pixels[(picture->height - 8) * picture->width + picture->width * 2 / 3] ==
           0xff8a1f;
}

static void silence_with_escape(QpTestWindow *window, Recorder *recorder,
                                const char *action_that_grabs)
{
    qp_test_activate("generator-start");
    qp_test_activate(action_that_grabs);
    expect_count(window, 2);
    recorder_expect(recorder, 0, -18);
    qp_test_window_press(window, "Escape");
    recorder_expect(recorder, 0, -INFINITY);
}

static void check_that_it_asks_once(QpTestWindow *window, Recorder *recorder)
{
    qp_test_activate("generator-set::signal=sine");
    qp_test_activate("generator-set::level=-6");
    qp_test_window_press(window, "ctrl+g");
    expect_count(window, 2);
    ck_assert(recorder_take_highest_dbfs(recorder) == -INFINITY);
    ck_assert(!is_orange(window));
    qp_test_window_press(window, "alt+s");
    recorder_expect(recorder, 1, -6);
    qp_wait_until(is_orange(window), "the strip does not show that it sounds");
    qp_test_activate("generator-set::level=-3");
    recorder_expect(recorder, 1, -3);
    qp_test_activate("generator-set::level=1");
    ck_assert(strstr(qp_test_window_messages(window), "would clip"));
}

/* The focus is on Outputs at first, and the unit is dBu. Enter is never pressed. */
static void check_that_typing_counts(QpTestWindow *window, Recorder *recorder)
{
    recorder_forget(recorder);
    qp_test_window_press(
        window, "shift+Tab shift+Tab shift+Tab shift+Tab 9 9 ctrl+g ctrl+a minus 4 0 ctrl+g");
    recorder_expect(recorder, 0, -40 - 18);
    qp_assert_near(recorder_take_highest_dbfs(recorder), -40 - 18, 0.001);
    qp_test_window_press(window, "Escape");
    recorder_expect(recorder, 0, -INFINITY);
    qp_test_activate("generator-set::level=-18");
}

static void check_that_it_stays_off(QpTestWindow *window, QpTestServer **server)
{
    qp_test_server_kill(*server);
    qp_test_window_expect_title(window, "Quasipeak — Server lost");
    *server = qp_test_server_start(48000, 1024);
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    qp_test_activate("generator-set::level=-6");
    for (int n_moves = 0; n_moves < 2; n_moves++) {
        qp_test_activate("generator-start");
        expect_count(window, 2); /* a yes does not cross into the demo, or out of it */
        qp_test_window_press(window, "alt+s");
        expect_count(window, 1);
        ck_assert_str_eq(qp_test_action_state("generator"), "true");
        qp_test_activate("demo");
        ck_assert_str_eq(qp_test_action_state("generator"), "false");
    }
}

/* One story, since each window and server takes a second to start. */
START_TEST(tone_goes_out_only_when_and_where_it_is_asked_for)
{
    QpTestServer *server = qp_test_server_start(48000, 1024);
    Recorder *recorder = recorder_new();
    QpTestWindow *window = qp_test_window_open("");
    recorder_connect(recorder, 2);
    qp_wait_until(qp_test_run_tool(
                      (const char *[]){"jack_connect", "quasipeak:out_3", "quasipeak:in_1", NULL}),
                  "cannot loop an output to an input");
    check_that_it_asks_once(window, recorder);
    qp_test_activate("generator-set::level=0 dBu");
    silence_with_escape(window, recorder, "outputs");
    expect_count(window, 1);
    check_that_typing_counts(window, recorder);
    silence_with_escape(window, recorder, "about");
    qp_test_activate("generator-set::level=-30");
    qp_test_activate("generator-start");
    qp_test_window_close(window);

    window = qp_test_window_open("");
    ck_assert_uint_eq(recorder_n_connections(recorder), 0);
    recorder_forget(recorder);
    recorder_connect(recorder, 1);
    ck_assert(recorder_take_highest_dbfs(recorder) == -INFINITY);
    qp_test_activate("generator");
    recorder_expect(recorder, 0, -30);
    qp_test_window_expect_title(window, "Quasipeak — SENDING — Not connected");
    recorder_free(recorder);
    check_that_it_stays_off(window, &server);
    qp_test_window_close(window);
    qp_test_server_stop(server);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, tone_goes_out_only_when_and_where_it_is_asked_for);
}

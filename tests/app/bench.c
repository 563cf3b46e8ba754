/* The Bench page in the real window: it asks before it sends, measures, and stops when told. */
#include <math.h>

#include "support/cli.h"
#include "support/display.h"
#include "support/recorder.h"
#include "support/server.h"

static void choose(const char *choice)
{
    g_autofree char *action = g_strconcat("bench-set::", choice, NULL);
    qp_test_activate(action);
}

static void expect_state(const char *state)
{
    qp_wait_until(strstr(qp_test_action_state("bench-state"), state), "it is never %s", state);
}

static void expect_dialog(QpTestWindow *window, gboolean shows)
{
    qp_wait_until(qp_test_window_count(window) == (shows ? 2 : 1), "a dialog is wrongly %s",
                  shows ? "absent" : "there");
}

static void run_and_be_asked(QpTestWindow *window)
{
    qp_test_activate("bench-run");
    expect_state("asking");
    expect_dialog(window, TRUE);
}

static double saved_value(const char *name)
{
    g_autofree char *path = qp_test_path(name), *text = NULL;
    g_autofree char *action = g_strconcat("bench-save::", path, NULL);
    qp_test_activate(action);
    qp_wait_until(g_file_get_contents(path, &text, NULL, NULL), "nothing is saved");
    g_autoptr(JsonNode) json = json_from_string(text, NULL);
    return qp_run_number(&(QpRun){.out = text, .json = json}, "results[0].channels[0].value");
}

/* With no server. Halving every sample is a gain of 20 log 0.5. */
static void measure_a_command(QpTestWindow *window)
{
    choose("link=command");
    choose("command=sox -D {in} {out} vol 0.5");
    choose("methods=gain");
    qp_test_activate("bench-run");
    expect_state("idle");
    qp_test_activate("quit");
    expect_dialog(window, TRUE);
    qp_test_window_press(window, "Escape");
    expect_dialog(window, FALSE);
    qp_assert_near(saved_value("halved.json"), 20 * log10(0.5), 0.001);
}

/* Gain stability is an hour of tone, at the normal level of -20 dBFS. */
static void send_and_stop(QpTestWindow *window, Recorder *recorder)
{
    choose("link=send");
    choose("sends=recorder:in_1");
    choose("methods=gain-stability");
    run_and_be_asked(window);
    ck_assert_double_eq(recorder_take_highest_dbfs(recorder), -INFINITY);
    qp_test_window_press(window, "Return");
    expect_state("idle");
    expect_dialog(window, FALSE);
    ck_assert_double_eq(recorder_take_highest_dbfs(recorder), -INFINITY);
    run_and_be_asked(window);
    qp_test_window_press(window, "alt+s");
    qp_test_window_expect_title(window, "Quasipeak — SENDING — Not connected");
    qp_wait_until(recorder_take_highest_dbfs(recorder) > -30, "nothing is sent");
    qp_test_activate("generator-start");
    ck_assert_str_eq(qp_test_action_state("generator"), "false");
    qp_test_activate("page::meters");
    qp_test_window_press(window, "Escape");
    expect_state("idle");
    qp_wait_until(recorder_take_highest_dbfs(recorder) == -INFINITY, "it goes on sending");
}

START_TEST(it_measures_and_sends_only_while_the_user_agrees)
{
    qp_test_display_start();
    g_setenv("JACK_DEFAULT_SERVER", qp_test_server_name(), TRUE);
    QpTestWindow *window = qp_test_window_open("");
    qp_test_activate("page::bench");
    choose("plan=");
    choose("channels=1");
    measure_a_command(window);
    QpTestServer *server = qp_test_server_start(48000, 1024);
    Recorder *recorder = recorder_new();
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    send_and_stop(window, recorder);
    qp_test_window_close(window);
    recorder_free(recorder);
    qp_test_server_stop(server);
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, it_measures_and_sends_only_while_the_user_agrees);
}

/* Self-verification in the real window, worked from the keyboard. */
#include "support/cli.h"
#include "support/display.h"
#include "support/server.h"

static void focus(const char *title)
{
    qp_tool("timeout 120 xdotool search --sync --onlyvisible --name '%s' windowfocus --sync",
            title);
}

START_TEST(it_can_be_cancelled_and_run_again_and_saves_a_certificate)
{
    g_autofree char *path = qp_test_path("certificate.pdf"), *contents = NULL;
    QpTestWindow *window = qp_test_window_open("");
    qp_test_activate("verify");
    focus("^Self-Verification");
    qp_tool("xdotool key Escape");
    qp_wait_until(qp_test_window_count(window) == 1, "the window stayed open");

    /* It follows the server's rate, and a low one is less work. */
    QpTestServer *server = qp_test_server_start(16000, 1024);
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    qp_test_activate("verify");
    focus("^Self-Verification: Passed");
    qp_tool("xdotool key ctrl+s");
    focus("^Save the Certificate");
    qp_tool("xdotool key ctrl+a type --delay 1 @/certificate.pdf");
    qp_tool("xdotool key Return");
    qp_wait_until(g_file_get_contents(path, &contents, NULL, NULL), "no certificate: %s",
                  qp_test_window_messages(window));
    ck_assert(g_str_has_prefix(contents, "%PDF-"));
    qp_test_window_close(window);
    qp_test_server_stop(server);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_test_forgive_chooser();
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, it_can_be_cancelled_and_run_again_and_saves_a_certificate);
}

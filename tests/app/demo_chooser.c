/* The demo's chooser loops the generator through equipment, and only the user starts the tone. */
#include <math.h>

#include "app/dial.h"

static void expect_choice(const char *state)
{
    qp_wait_until(g_str_equal(qp_test_action_state("demo-through"), state), "not %s", state);
}

/* IEC 60268-10 Type IIa: alignment level is mark 4. */
static gboolean shows_left_alone(QpTestWindow *window)
{
    g_autofree QpPicture *picture = qp_test_window_picture(window);
    QpTwinReading seen = qp_read_twin_ppm(picture);
    return fabs(seen.red - 4) < 0.05 && seen.green < 1;
}

static void check_that_the_bench_has_its_own_choice(void)
{
    qp_test_activate("bench-run");
    expect_choice("'converter'");
    qp_test_activate("bench-cancel");
}

START_TEST(the_needles_show_the_planted_fault_once_tone_is_sent)
{
    QpTestWindow *window = qp_test_window_open("--demo");
    qp_test_activate("layout::bbc");
    qp_test_activate("demo-through::missing");
    expect_choice("'missing'");
    ck_assert_str_eq(qp_test_action_state("generator"), "false");
    qp_test_activate("demo-send");
    qp_wait_until(shows_left_alone(window), "the right leg is not missing");
    check_that_the_bench_has_its_own_choice();
    qp_test_activate("demo");
    expect_choice("'programme'");
    qp_test_activate("demo-through::missing");
    qp_wait_until(strstr(qp_test_window_messages(window), "Start the demo"), "not refused");
    qp_test_window_close(window);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, qp_test_display_start, qp_test_display_stop);
    tcase_add_test(tests, the_needles_show_the_planted_fault_once_tone_is_sent);
}

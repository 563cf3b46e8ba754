/* The real Noise & Flutter page, with a file in each of its views. */
#include "monitor/lines.h"
#include "support/cli.h"
#include "support/display.h"

/* The right channel's trace. */
static gboolean is_green(guint32 pixel)
{
    return (pixel >> 8 & 0xff) > MAX(pixel >> 16, pixel & 0xff) + 80;
}

/* The mean of the turns. */
static gboolean is_orange(guint32 pixel)
{
    return pixel == 0xf0b04a;
}

/* Green is sought at the history's end, and orange in the upper row, where the polar plot is. */
static int count(QpTestWindow *window, gboolean (*is_wanted)(guint32 pixel))
{
    g_autofree QpPicture *picture = qp_test_window_picture(window);
    int n = 0;
    gboolean is_polar = is_wanted == is_orange;
    for (int y = picture->height / 4; y < picture->height * (is_polar ? 4 : 7) / 8; y++)
        for (int x = is_polar ? 0 : picture->width * 4 / 5; x < picture->width; x++)
            n += is_wanted(picture->pixels[y * picture->width + x]);
    return n;
}

/* The chooser takes a moment to accept what was typed. Its key means nothing to the page. */
static void open_tape(QpTestWindow *window)
{
    qp_test_activate("open");
    qp_wait_until(qp_test_window_count(window) == 2, "no file chooser opened");
    qp_tool("xdotool search --onlyvisible --name ^Measure windowfocus --sync key ctrl+l type "
            "--delay 1 @/tape.wav");
    qp_wait_until((qp_tool("xdotool key alt+m"), qp_test_window_count(window) == 1),
                  "the file was not taken");
}

/* The tape is tone, and so no noise at all. */
static void check_that_an_export_warns(QpTestWindow *window)
{
    g_autofree char *path = qp_test_path("noise.csv");
    qp_test_window_press(window, "alt+x");
    qp_wait_until(qp_test_window_count(window) == 2, "no menu opened");
    qp_tool("xdotool key Return");
    qp_tool("timeout 40 xdotool search --sync --onlyvisible --name ^Export windowfocus --sync key "
            "ctrl+a type --delay 1 @/noise.csv");
    qp_tool("xdotool key Return");
    qp_wait_until(*lines_in(path), "nothing is exported");
    ck_assert(strstr(lines_in(path), ",Warnings\n") && strstr(lines_in(path), "Take it off"));
    qp_wait_until(qp_test_window_count(window) == 1, "the chooser stays");
}

START_TEST(each_view_plots_a_file)
{
    qp_run_free(qp_cli("generate flutter --deviation 0.2 --modulation 4 --duration 14 "
                       "--rate 16000 --channels 2 -o @/tape.wav"));
    qp_test_display_start();
    qp_test_forgive_chooser();
    QpTestWindow *window = qp_test_window_open("");
    qp_test_activate("page::noise");
    ck_assert_int_eq(count(window, is_green), 0);
    open_tape(window);
    qp_wait_until(count(window, is_green) > 100, "the noise has no history");
    check_that_an_export_warns(window);
    qp_test_window_press(window, "alt+l");
    qp_wait_until(count(window, is_green) + count(window, is_orange) == 0, "the noise still shows");
    open_tape(window);
    qp_wait_until(count(window, is_orange) > 100, "the polar plot has no mean");
    qp_test_window_close(window);
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, each_view_plots_a_file);
}

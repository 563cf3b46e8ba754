/* Axes, traces and the cursor. */
#include "draw/plot.h"

#include <math.h>

#include "draw/sheet.h"
#include "support/suite.h"

enum {
    WIDTH = 600,
    HEIGHT = 300,
    N_POINTS = 100001
};

static const struct {
    QpAxis axis;
    double most_labels;
    const char *labels;
} axes[] = {
    {{.min = -41, .max = -14}, 6, "-40 -35 -30 -25 -20 -15 "},
    {{.min = -0.3, .max = 0.3}, 6, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3 "},
    {{.min = 0, .max = 24000, .unit = "Hz"}, 5, "0 5k 10k 15k 20k "},
    {{.min = 20, .max = 20000, .logarithmic = true}, 12, "20 50 100 200 500 1k 2k 5k 10k 20k "},
    {{.min = 20, .max = 20000, .logarithmic = true}, 4, "100 1k 10k "},
    {{.min = 0, .max = 10, .logarithmic = true}, 4, ""},
    {{.min = 1, .max = 1}, 4, ""},
    {{.min = -INFINITY, .max = 0}, 4, ""},
};

START_TEST(ticks_are_round)
{
    QpTick ticks[QP_MAX_TICKS];
    size_t n = qp_axis_ticks(&axes[_i].axis, axes[_i].most_labels, ticks);
    g_autoptr(GString) labels = g_string_new(NULL);
    for (size_t i = 0; i < n; i++)
        if (ticks[i].label[0])
            g_string_append_printf(labels, "%s ", ticks[i].label);
    ck_assert_str_eq(labels->str, axes[_i].labels);
}
END_TEST

START_TEST(zoom_keeps_its_centre_and_stays_inside)
{
    const QpAxis whole = {.min = 10, .max = 100000, .logarithmic = true};
    QpAxis axis = whole;
    qp_axis_zoom(&axis, &whole, 0.5, 0.5, 0);
    qp_assert_near(axis.min, 100, 1e-6);
    qp_assert_near(axis.max, 10000, 1e-6);
    qp_axis_zoom(&axis, &whole, 0.5, 1, 7);
    qp_assert_near(axis.min, 1000, 1e-6);
    qp_axis_zoom(&axis, &whole, 0.5, 50, 0);
    qp_assert_near(axis.min, 10, 1e-6);
    qp_assert_near(axis.max, 100000, 1e-6);
}
END_TEST

/* A floor at -100 dB with one point at -30 dB and 25 kHz, and no values from 60 to 70 kHz. */
static QpPlot spectrum(void)
{
    static double levels[N_POINTS];
    static const QpTrace trace = {.name = "Left", .y = levels, .n_points = N_POINTS, .x_step = 1};
    for (int i = 0; i < N_POINTS; i++)
        levels[i] = i > 60000 && i < 70000 ? NAN : -100;
    levels[25000] = -30;
    levels[90000] = -INFINITY;
    return (QpPlot){.x = {.max = N_POINTS - 1, .unit = "Hz"},
                    .y = {.min = -120, .unit = "dB", .decimals = 1},
                    .traces = &trace,
                    .n_traces = 1};
}

START_TEST(trace_keeps_a_narrow_peak_and_breaks_at_no_value)
{
    QpPlot plot = spectrum();
    QpRect area = qp_plot_area(&plot, WIDTH, HEIGHT);
    cairo_t *cr = qp_sheet_new(WIDTH, HEIGHT);
    qp_plot_draw_data(cr, &plot, WIDTH, HEIGHT);
    QpRect peak = {area.x + area.width / 4 - 2, area.y + area.height / 4 - 1, 4, 3};
    ck_assert_int_gt(qp_sheet_count(cr, peak), 0);
    ck_assert_int_eq(qp_sheet_count(cr, (QpRect){0, 0, WIDTH, peak.y - 2}), 0);
    ck_assert_int_eq(qp_sheet_count(cr, (QpRect){area.x + 0.63 * area.width, 0, 20, HEIGHT}), 0);
    ck_assert_int_gt(qp_sheet_count(cr, (QpRect){area.x + 0.8 * area.width, 0, 1, HEIGHT}), 0);
    ck_assert_int_eq(qp_sheet_count(cr, area), qp_sheet_count(cr, (QpRect){0, 0, WIDTH, HEIGHT}));
    cairo_destroy(cr);
}
END_TEST

START_TEST(cursor_reads_the_peak_beside_it)
{
    QpPlot plot = spectrum();
    g_autofree char *text = qp_plot_read_out(&plot, WIDTH, HEIGHT, 25300);
    ck_assert_str_eq(text, "25000 Hz   Left: -30.0 dB");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, ticks_are_round, axes);
    tcase_add_test(tests, zoom_keeps_its_centre_and_stays_inside);
    tcase_add_test(tests, trace_keeps_a_narrow_peak_and_breaks_at_no_value);
    tcase_add_test(tests, cursor_reads_the_peak_beside_it);
}

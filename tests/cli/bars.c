/* The terminal's bar graphs, with a screen that keeps what it is given. */
#include "cli/bars.h"
#include "report/meter_report.h"
#include "support/suite.h"

static const char *drawn;

void qp_screen_draw(QpScreen *screen, const char *lines)
{
    drawn = g_intern_string(lines);
}

START_TEST(no_name_is_cut_and_no_figures_touch)
{
    const QpMeterType *type = &qp_meter_types[_i];
    g_autofree QpMeterRun *meter_run = g_new0(QpMeterRun, 1);
    meter_run->source = &(QpSource){.n_channels = 1};
    meter_run->request.types[meter_run->request.n_types++] = type;
    meter_run->rate_hz = 48000;
    meter_run->snapshot.readings[0] = (QpReading){-120, -120, -120, 0};
    g_setenv("NO_COLOR", "1", TRUE);
    qp_bars_draw(&(QpScreen){.width = 80, .height = 24}, meter_run, "", -18);
    g_autofree char *figure = qp_format_reading(type, -120, -18);
    g_autofree char *name = g_strconcat(type->name, " ", NULL),
                    *spaced = g_strconcat(" ", figure, " ", NULL);
    ck_assert_msg(strstr(drawn, name) && strstr(drawn, spaced), "%s", drawn);
    g_auto(GStrv) lines = g_strsplit(drawn, "\n", -1);
    for (char **line = lines; *line; line++)
        ck_assert_int_lt(g_utf8_strlen(*line, -1), 80);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, no_name_is_cut_and_no_figures_touch, 0, (int)qp_n_meter_types);
}

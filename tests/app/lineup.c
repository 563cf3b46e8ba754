/* The Line-up page: its words, and the real page on a real server. */
#include "model/analyses/lineup.h"
#include "base/warning.h"
#include "support/cli.h"
#include "support/display.h"
#include "support/server.h"

enum {
    WELL = 0x08090a,
    IN_TOLERANCE = 0x45c2a0,
    OUT_OF_TOLERANCE = 0xf0b04a,
    RIGHT_PANEL = 0x0f6446,
    WRONG_PANEL = 0x8f1d24,
};

/* The left is at alignment on an uncalibrated port, and the right is at its permitted maximum. */
static QpLineupResult judge_tone(void)
{
    QpLineupResult result = {.tolerance_db = 0.5, .status.is_flowing = TRUE};
    const QpCalibration calibrations[] = {qp_calibration_assume(-18, NULL), {24, 4, FALSE}};
    qp_lineup_state_init(&result.state, 2);
    result.state.lineup.signal = QP_LINEUP_TONE;
    for (unsigned c = 0; c < 2; c++) {
        double level_dbfs = result.state.sounding_dbfs[c] = c ? -11 : -18;
        result.state.lineup.channels[c] =
            (QpLineupChannel){0, level_dbfs, 1000, 0, NAN, NAN, FALSE};
    }
    result.verdict = qp_lineup_judge_calibrated(&result.state.lineup, calibrations, 0.5);
    return result;
}

static const char *row_of(const QpTable *table, unsigned row)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const GPtrArray *cells = table->rows->pdata[row];
    for (guint i = 0; i < cells->len; i++)
        g_string_append_printf(text, "%s|", (const char *)cells->pdata[i]);
    return g_intern_string(text->str);
}

/* BS.645 Figure 2: the permitted maximum is 0 on a DIN scale, and off the end of a VU's. */
START_TEST(each_channel_is_read_by_its_own_calibration)
{
    QpLineupResult result = judge_tone();
    g_autoptr(QpTable) meters = qp_lineup_result_indications(&result);
    ck_assert_str_eq(row_of(meters, 1), "At alignment|-9.0|0.0|4.00|0.0|0.0|-18.0|");
    ck_assert_str_eq(row_of(meters, 3), "2 R now|0.0|+9.0|6.25|+9.0|over|-11.0|");
    g_autoptr(QpTable) figures = qp_lineup_result_figures(&result);
    ck_assert(strstr(row_of(figures, 0), "0.00 dBu (assumed)|"));
    ck_assert(
        strstr(row_of(figures, 1), "+9.00 dB|-11.00 dBFS\u2002 +9.00 dBu0s\u2002 +13.00 dBu|"));
}
END_TEST

START_TEST(the_verdict_owns_up_to_its_doubts)
{
    QpLineupResult result = judge_tone();
    g_auto(QpSummary) firm = qp_lineup_result_summary(&result);
    ck_assert(firm.standing == QP_STANDING_WRONG && !*firm.doubts);
    result.state.lineup.is_provisional = TRUE;
    result.status.n_dropouts = 1;
    result.status.warnings = QP_WARNING_DROPOUT | QP_WARNING_INVALID_SAMPLES;
    g_auto(QpSummary) unsure = qp_lineup_result_summary(&result);
    ck_assert_int_eq(unsure.standing, QP_STANDING_PROVISIONAL);
    ck_assert_str_eq(unsure.headline, "Wrong level?");
    ck_assert(strstr(unsure.doubts, "Audio was lost"));
    ck_assert(strstr(unsure.doubts, qp_warning_text(QP_WARNING_INVALID_SAMPLES)));
    result.status.whole_s = 60; /* and it has only just been reconnected */
    g_auto(QpSummary) later = qp_lineup_result_summary(&result);
    ck_assert(!strstr(later.doubts, "Audio was lost"));
    result.state.lineup.signal = QP_LINEUP_NONE;
    result.is_demo = TRUE;
    g_auto(QpSummary) newcomer = qp_lineup_result_summary(&result);
    ck_assert(strstr(newcomer.sentences, "choose a circuit"));
}
END_TEST

/* Where the topmost pointer stands between the ends of its scale, in dB; NAN if that does not lie
 * under a verdict of the given colour. */
static double read_pointer(QpTestWindow *window, guint32 panel, guint32 pointer)
{
    g_autofree QpPicture *picture = qp_test_window_picture(window);
    gboolean has_panel = FALSE;
    for (int y = 0; y < picture->height; y++) {
        int left = G_MAXINT, right = 0, sum = 0, n = 0;
        for (int x = 0; x < picture->width; x++) {
            guint32 pixel = picture->pixels[y * picture->width + x];
            has_panel |= pixel == panel;
            left = pixel == WELL ? MIN(left, x) : left;
            right = pixel == WELL ? x + 1 : right;
            sum += pixel == pointer && right ? x : 0;
            n += pixel == pointer && right;
        }
        if (has_panel && n > 0)
            return 2 * ((double)sum / n - left) / (right - left) - 1;
    }
    return NAN;
}

static void expect_pointer(QpTestWindow *window, guint32 panel, guint32 pointer, double db)
{
    double seen;
    qp_wait_until(fabs((seen = read_pointer(window, panel, pointer)) - db) < 0.02,
                  "wanted the pointer at %g dB, saw %g", db, seen);
}

START_TEST(the_page_judges_a_live_ident)
{
    qp_test_display_start();
    QpTestServer *server = qp_test_server_start(48000, 1024);
    QpTestWindow *window = qp_test_window_open("");
    qp_test_activate("page::lineup");
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    GSubprocess *ident = qp_cli_start(
        "generate glits --jack --level -17.7 --out quasipeak:in_1 --out quasipeak:in_2");
    expect_pointer(window, RIGHT_PANEL, IN_TOLERANCE, 0.3);
    qp_test_activate("alignment('-17')");
    expect_pointer(window, WRONG_PANEL, OUT_OF_TOLERANCE, -0.7);
    g_subprocess_send_signal(ident, SIGINT);
    qp_run_free(qp_cli_wait(ident));
    qp_test_window_close(window);
    qp_test_server_stop(server);
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, each_channel_is_read_by_its_own_calibration);
    tcase_add_test(tests, the_verdict_owns_up_to_its_doubts);
    tcase_add_test(tests, the_page_judges_a_live_ident);
}

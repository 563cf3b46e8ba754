/* The Analyser page: its words and plots, and the real page on a real server. */
#include <libintl.h>
#include <locale.h>
#include <math.h>

#include "base/warning.h"
#include "model/analyses/spectrum.h"
#include "model/analyses/spectrum_plots.h"
#include "support/cli.h"
#include "support/display.h"
#include "support/server.h"

enum {
    WELL = 0x08090a
};

/* Input 3 has -20 dBFS with a second harmonic 80 dB down, and input 4 is silent. */
static QpAnalyserResult analyse(QpFindings **findings)
{
    const QpAnalyserSettings settings = {QP_DEFAULT_TONE_SETTINGS, QP_DEFAULT_TRACE_SETTINGS};
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(48000, 2, &settings);
    g_autoptr(QpBlock) block = qp_block_new(2);
    block->n_frames = QP_BLOCK_FRAMES;
    for (int i = 0; i < QP_BLOCK_FRAMES; i++)
        block->channel[0][i] = 0.1 * sin(M_PI * i / 8) + 1e-5 * sin(M_PI * i / 4);
    for (int i = 0; i < 100; i++)
        qp_analyser_feed(analyser, block);
    *findings = qp_analyser_conclude(analyser);
    return (QpAnalyserResult){*findings, .first_channel = 2,
                              .calibrations = {{24, 0, FALSE}, qp_calibration_assume(-18, NULL)}};
}

START_TEST(the_words_name_the_channel_and_what_is_assumed)
{
    g_autoptr(QpFindings) findings = NULL;
    QpAnalyserResult result = analyse(&findings);
    findings->readings[0].warnings = QP_WARNING_CLIPPED;
    g_autofree char *message = qp_analyser_message(&result), *doubts = qp_analyser_doubts(&result);
    g_autofree char *clipped =
        g_strconcat("Channel 3: ", qp_warning_text(QP_WARNING_CLIPPED), NULL);
    ck_assert_str_eq(message, "No steady tone on channel 4.");
    ck_assert_str_eq(doubts, clipped);
    g_autoptr(QpTable) table = qp_analyser_figures(&result);
    g_autofree char *text = qp_table_to_text(table);
    ck_assert_msg(g_regex_match_simple("^Channel +3 +4\n.*\nLevel +-20.000 dBFS +-\n"
                                       " +in dBu \\(4 assumed\\) +\\+4.00 dBu.*\n"
                                       "Harmonic 2 +-80.0 dB",
                                       text, G_REGEX_DOTALL, 0),
                  "%s", text);
}
END_TEST

/* A translator may well give two rows one word. */
static void translate_into_german(void)
{
    g_autofree char *folder = qp_test_path(""), *catalogue = qp_test_path("de.po");
    ck_assert(g_file_set_contents(catalogue,
                                  "msgid \"Level\"\nmsgstr \"Pegel\"\n"
                                  "msgid \"Wideband\"\nmsgstr \"Pegel\"\n",
                                  -1, NULL));
    qp_tool("mkdir -p @/de/LC_MESSAGES");
    qp_tool("msgfmt -o @/de/LC_MESSAGES/quasipeak.mo @/de.po");
    qp_tool("localedef -i de_DE -f UTF-8 @/de_DE.UTF-8");
    g_setenv("LOCPATH", folder, TRUE);
    ck_assert_ptr_nonnull(setlocale(LC_MESSAGES, "de_DE.UTF-8"));
    bindtextdomain("quasipeak", folder);
    textdomain("quasipeak");
}

START_TEST(translation_adds_and_moves_no_row)
{
    g_autoptr(QpFindings) findings = NULL;
    QpAnalyserResult result = analyse(&findings);
    g_autoptr(QpTable) english = qp_analyser_figures(&result);
    translate_into_german();
    g_autoptr(QpTable) german = qp_analyser_figures(&result);
    ck_assert_str_eq(qp_table_cell(german, 2, 0), "Pegel");
    ck_assert_str_eq(qp_table_key(german, 2), "level_dbfs");
    ck_assert_uint_eq(german->rows->len, english->rows->len);
    for (unsigned row = 0; row < german->rows->len; row++)
        ck_assert_str_eq(qp_table_cell(german, row, 1), qp_table_cell(english, row, 1));
}
END_TEST

START_TEST(the_spectrum_is_in_each_channels_own_dbu)
{
    g_autoptr(QpFindings) findings = NULL;
    QpAnalyserResult result = analyse(&findings);
    const QpKeptSpectra kept = {findings->traces.spectrum, .calibrations = {{18, 0, FALSE}}};
    g_autoptr(QpPlot) plot = qp_analyser_spectrum_plot(
        &result, &(QpSpectrumLook){.in_dbu = TRUE, .marks_harmonics = TRUE}, &kept);
    g_autofree char *text = qp_plot_read_out(plot, 600, 300, 3000);
    ck_assert_msg(strstr(text, "3000.00 Hz   Ref 1: -2.0 dBu, assumed") &&
                      strstr(text, "3000.00 Hz   Ch 3: 4.0 dBu, assumed"),
                  "%s", text);
    ck_assert_str_eq(plot->markers[0].label, "2");
    qp_assert_near(plot->markers[0].x, 6000, 1e-6);
    qp_assert_near(plot->markers[0].y, -76, 0.01);
}
END_TEST

/* The highest blue pixel in the plot, on its scale from +10 down to -200 dBFS. */
static double read_top_dbfs(QpTestWindow *window)
{
    g_autofree QpPicture *picture = qp_test_window_picture(window);
    int top = -1, bottom = -1, peak = -1;
    for (int y = 0; y < picture->height; y++) {
        int n_well = 0, n_blue = 0;
        for (int x = 0; x < picture->width; x++) {
            guint32 pixel = picture->pixels[y * picture->width + x];
            n_well += pixel == WELL;
            n_blue += (pixel & 0xff) > (pixel >> 16) + 60;
        }
        top = top < 0 && n_well > 100 ? y : top;
        bottom = n_well > 100 ? y + 1 : bottom;
        peak = peak < 0 && top >= 0 && n_blue > 0 && n_blue < 8 ? y : peak;
    }
    return peak < 0 ? NAN : 10 - 210.0 * (peak - top) / (bottom - top);
}

START_TEST(the_page_plots_a_live_tone_at_its_level)
{
    qp_test_display_start();
    QpTestServer *server = qp_test_server_start(48000, 1024);
    QpTestWindow *window = qp_test_window_open("");
    qp_test_activate("page::analyser");
    qp_test_window_expect_title(window, "Quasipeak — Not connected");
    GSubprocess *tone =
        qp_cli_start("generate sine --jack --frequency 3000 --level -50 --out quasipeak:in_1");
    double seen;
    qp_wait_until(fabs((seen = read_top_dbfs(window)) + 50) < 1.5, "the peak is at %g dBFS", seen);
    qp_test_window_press(window, "alt+e alt+h alt+t alt+w alt+x Escape alt+p");
    g_subprocess_send_signal(tone, SIGINT);
    qp_run_free(qp_cli_wait(tone));
    qp_test_window_close(window);
    qp_test_server_stop(server);
    qp_test_display_stop();
}
END_TEST

START_TEST(a_faint_tone_is_called_a_spur)
{
    g_autoptr(QpFindings) findings = NULL;
    QpAnalyserResult result = analyse(&findings);
    findings->readings[0].level_dbfs = -100;
    g_autofree char *doubts = qp_analyser_doubts(&result);
    ck_assert_str_eq(doubts,
                     "The tone on channel 3 is below -65 dBFS. It may be only a spur or hum.");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_words_name_the_channel_and_what_is_assumed);
    tcase_add_test(tests, translation_adds_and_moves_no_row);
    tcase_add_test(tests, the_spectrum_is_in_each_channels_own_dbu);
    tcase_add_test(tests, the_page_plots_a_live_tone_at_its_level);
    tcase_add_test(tests, a_faint_tone_is_called_a_spur);
}

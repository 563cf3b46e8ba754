/* quasipeak-cli flutter: its table, its JSON, its trace and its refusals. */
#include <math.h>

#include "support/cli.h"
#include "support/suite.h"

enum {
    TIME,
    DEVIATION,
    QUASI_PEAK = 3,
    N_COLUMNS = 7
};

/* 1 s of lead-in, then 9 s of tone with 0.2 % at 4 Hz. The second channel is silent. */
static void make_tape(void)
{
    qp_run_free(qp_cli("generate flutter --deviation 0.2 --modulation 4 --duration 9 --rate 16000 "
                       "-o @/tone.wav"));
    qp_tool("sox -D @/tone.wav @/tape.wav pad 1 0 remix 1 0");
}

START_TEST(each_figure_names_its_method)
{
    make_tape();
    g_autoptr(QpRun) words = qp_cli("flutter @/tape.wav");
    ck_assert(g_regex_match_simple("Weighted +two-sigma \\(Method 1\\) +0.199 % +-\n"
                                   " +quasi-peak \\(Method 2\\) +0.200 % +-\n"
                                   " +r.m.s. \\(WRMS\\) +0.14[12] %",
                                   words->out, 0, 0));
    ck_assert(strstr(words->out, "0.200 % at 4.00 Hz"));
    ck_assert(strstr(words->err, "Channel 2: There is no test tone"));
    g_autoptr(QpRun) run = qp_cli("flutter @/tape.wav --nominal 3000 --json");
    ck_assert_int_eq(run->status, 0);
    qp_assert_near(qp_run_number(run, "channels[0].speed_error_percent"), 5, 0.001);
    qp_assert_near(qp_run_number(run, "channels[0].rates[0].rate_hz"), 4, 0.005);
    qp_assert_near(qp_run_number(run, "channels[0].rates[0].peak_percent"), 0.2, 0.002);
    ck_assert(isnan(qp_run_number(run, "channels[1].weighted.two_sigma_percent")));
    ck_assert_str_eq(qp_run_text(run, "channels[1].rates"), "[]");
}
END_TEST

START_TEST(the_trace_has_the_deviation_and_is_empty_where_there_is_no_tone)
{
    make_tape();
    g_autoptr(QpRun) run = qp_cli("flutter @/tape.wav --trace - --interval 0.02");
    g_auto(GStrv) rows = g_strsplit(g_strchomp(run->out), "\n", -1);
    ck_assert(g_str_has_prefix(
        rows[0], "time_s,deviation_1,deviation_2,quasi_peak_1,quasi_peak_2,weighted_1,weighted_2"));
    qp_assert_near(g_strv_length(rows), 500, 15);
    double sum_of_squares = 0;
    for (guint row = 1; rows[row]; row++) {
        g_auto(GStrv) cells = g_strsplit(rows[row], ",", -1);
        ck_assert_uint_eq(g_strv_length(cells), N_COLUMNS);
        qp_assert_near(g_ascii_strtod(cells[TIME], NULL), 0.02 * row, 1e-6);
        ck_assert(!*cells[DEVIATION + 1] && (row > 50 || !*cells[DEVIATION]));
        ck_assert(row > 150 || !*cells[QUASI_PEAK]);
        if (row < 200 || row >= 450)
            continue;
        sum_of_squares += pow(g_ascii_strtod(cells[DEVIATION], NULL), 2);
        qp_assert_near(g_ascii_strtod(cells[QUASI_PEAK], NULL), 0.2, 0.004);
    }
    qp_assert_near(sqrt(sum_of_squares / 250), 0.2 / M_SQRT2, 0.001);
}
END_TEST

START_TEST(too_little_tone_is_refused_and_writes_no_trace)
{
    qp_tool("sox -n -r 16000 @/short.wav synth 5 sine 3150 gain -12");
    g_autoptr(QpRun) brief = qp_cli("flutter @/short.wav --trace @/short.csv");
    g_autoptr(QpRun) speech = qp_cli("flutter /usr/share/sounds/alsa/Front_Left.wav");
    g_autofree char *trace = qp_test_path("short.csv");
    qp_assert_refused(brief, 3, "It takes 8 s");
    qp_assert_refused(speech, 3, "no test tone");
    ck_assert(!*brief->out && !g_file_test(trace, G_FILE_TEST_EXISTS));
}
END_TEST

START_TEST(the_trace_waits_under_tmpdir)
{
    qp_tool("sox -n -r 16000 @/tone.wav synth 1 sine 3150 gain -12");
    g_autofree char *missing = qp_test_path("missing"), *before = g_strdup(g_get_tmp_dir());
    g_setenv("TMPDIR", missing, TRUE);
    g_autoptr(QpRun) run = qp_cli("flutter @/tone.wav --trace @/trace.csv");
    g_setenv("TMPDIR", before, TRUE);
    qp_assert_refused(run, 3, "temporary file: No such file");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_trace_waits_under_tmpdir);
    tcase_add_test(tests, each_figure_names_its_method);
    tcase_add_test(tests, the_trace_has_the_deviation_and_is_empty_where_there_is_no_tone);
    tcase_add_test(tests, too_little_tone_is_refused_and_writes_no_trace);
}

/* quasipeak-cli meter on files that sox makes. */
#include <math.h>

#include "support/cli.h"
#include "support/suite.h"

static void make(const char *effects)
{
    qp_tool("sox -D -r 48000 -c 2 -n -e float -b 32 @/in.wav %s", effects);
}

static GStrv read_lines(const char *name)
{
    g_autofree char *path = qp_test_path(name), *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return g_strsplit(g_strchomp(text), "\n", -1);
}

START_TEST(alignment_tone_reads_as_bs645_says)
{
    make("synth 4 sine 1000 gain -20");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type bbc,DIN --type loudness,correlation "
                                  "--alignment smpte --json");
    ck_assert_int_eq(run->status, 0);
    ck_assert_double_eq(qp_run_number(run, "frames"), 4 * 48000);
    ck_assert_str_eq(qp_run_text(run, "warnings"), "[]");
    qp_assert_near(qp_run_number(run, "channels[1].bbc.last_reading"), 4, 0.01);
    qp_assert_near(qp_run_number(run, "channels[0].din.max_reading"), -9, 0.02);
    qp_assert_near(qp_run_number(run, "loudness.integrated_lufs"), -20, 0.02);
    qp_assert_near(qp_run_number(run, "correlation[0]"), 1, 1e-9);

    g_autoptr(QpRun) table = qp_cli("meter @/in.wav --type vu --alignment '-23,0 dBFS'");
    ck_assert_ptr_nonnull(strstr(table->out, "+3.0 vu  -20.00 dBFS"));
}
END_TEST

START_TEST(an_offset_never_shows_even_at_the_ends_of_a_file)
{
    make("synth 1 sine 1000 gain -50 dcshift 0.1");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type din,rms,peak,true-peak --json");
    qp_assert_near(qp_run_number(run, "channels[0].din.max_dbfs"), -50, 0.05);
    qp_assert_near(qp_run_number(run, "channels[0].rms.max_dbfs"), -50, 0.05);
    double peak_dbfs = 20 * log10(0.1 + pow(10, -50 / 20.0));
    qp_assert_near(qp_run_number(run, "channels[0].peak.max_dbfs"), peak_dbfs, 0.01);
    qp_assert_near(qp_run_number(run, "channels[0].true-peak.max_dbfs"), peak_dbfs, 0.05);
}
END_TEST

START_TEST(from_limits_the_maxima_and_nothing_else)
{
    make("synth 1 sine 1000 gain -6 : synth 5 sine 1000 gain -26 remix 1 1i");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type vu,loudness,correlation --from 5 --json");
    qp_assert_near(qp_run_number(run, "channels[0].vu.max_dbfs"), -26, 0.02);
    qp_assert_near(qp_run_number(run, "loudness.max_momentary_lufs"), -26, 0.05);
    qp_assert_near(qp_run_number(run, "correlation[0]"), (100 - 5) / (100 + 5.0), 1e-3);
}
END_TEST

START_TEST(too_little_audio_gives_no_loudness)
{
    make("synth 0.39 sine 1000 gain -20");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --json");
    ck_assert_double_nan(qp_run_number(run, "loudness.integrated_lufs"));
    ck_assert_double_nan(qp_run_number(run, "loudness.max_momentary_lufs"));
    ck_assert_str_eq(qp_run_text(run, "warnings"), "[\"short\"]");
}
END_TEST

/* One tone of -20 dBFS on the fourth of six channels: -23.01 LUFS at a weight of 1. */
static const struct {
    const char *option;
    const char *layout;
    const char *counted;
    double lufs;
} layouts[] = {
    {"", "L R C LFE Ls Rs", "  L R C Ls Rs\n", NAN},
    {"--layout l,c,r,ls,rs,lfe", "L C R Ls Rs LFE", "  L C R Ls Rs\n", -21.52},
    {"--layout unused,unused,L,R", "unused unused L R unused unused", "  L R\n", -23.01},
    {"--layout L,R,C,other", "L R C other unused unused", "  4 channels\n", -23.01},
    {"--layout L,R", "L R unused unused unused unused", "  L R\n", NAN},
};

START_TEST(the_layout_decides_the_loudness_and_is_shown)
{
    qp_tool("sox -D -r 48000 -n -t wavpcm -b 16 @/in.wav synth 1 sine 997 gain -20 "
            "remix 0 0 0 1 0 0");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --json %s", layouts[_i].option);
    g_autoptr(GString) expected = g_string_new(layouts[_i].layout);
    g_string_replace(expected, " ", "\",\"", 0);
    g_string_append(g_string_prepend(expected, "[\""), "\"]");
    ck_assert_str_eq(qp_run_text(run, "layout"), expected->str);
    if (isnan(layouts[_i].lufs))
        ck_assert_double_nan(qp_run_number(run, "loudness.integrated_lufs"));
    else
        qp_assert_near(qp_run_number(run, "loudness.integrated_lufs"), layouts[_i].lufs, 0.02);

    g_autoptr(QpRun) table = qp_cli("meter @/in.wav %s", layouts[_i].option);
    ck_assert_ptr_nonnull(strstr(table->out, layouts[_i].counted));
}
END_TEST

START_TEST(invalid_samples_are_counted_and_reported)
{
    make("synth 1 sine 1000 gain -20");
    const float invalid[] = {NAN, INFINITY, -1001};
    g_autofree char *path = qp_test_path("in.wav"), *bytes = NULL;
    size_t n_bytes = 0;
    ck_assert(g_file_get_contents(path, &bytes, &n_bytes, NULL));
    memcpy(bytes + n_bytes - 48000 * sizeof(float), invalid, sizeof invalid);
    ck_assert(g_file_set_contents(path, bytes, (gssize)n_bytes, NULL));

    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type din --json");
    ck_assert_double_eq(qp_run_number(run, "invalid_samples"), 3);
    ck_assert_str_eq(qp_run_text(run, "warnings"), "[\"invalid-samples\"]");
    qp_assert_near(qp_run_number(run, "channels[0].din.max_dbfs"), -20, 0.02);
}
END_TEST

START_TEST(each_clipped_crest_is_an_over)
{
    qp_tool("sox -D -r 48000 -c 1 -n -b 16 @/in.wav synth 0.1 sine 100 gain 3");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type peak --json");
    ck_assert_double_eq(qp_run_number(run, "channels[0].peak.overs"), 20);
    ck_assert_str_eq(qp_run_text(run, "warnings"), "[\"clipped\"]");
}
END_TEST

START_TEST(the_trace_has_a_row_each_interval_in_any_locale)
{
    qp_tool("localedef -i de_DE -f UTF-8 @/de_DE.UTF-8");
    g_autofree char *folder = qp_test_path("");
    g_setenv("LOCPATH", folder, TRUE);
    g_setenv("LC_ALL", "de_DE.UTF-8", TRUE);
    qp_tool("sox -D -r 44100 -c 1 -n -e float @/in.wav synth 1 sine 1000 gain -12 pad 0.5");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type din --trace @/t.csv --interval 0,001");
    ck_assert_ptr_nonnull(strstr(run->out, "-12,00 dBFS"));

    g_auto(GStrv) lines = read_lines("t.csv");
    ck_assert_uint_eq(g_strv_length(lines), 1 + 1500);
    ck_assert_str_eq(lines[0], "time_s,din_1");
    ck_assert_str_eq(lines[250], "0.250000,-inf");
    ck_assert(g_str_has_prefix(lines[1500], "1.500000,"));
    qp_assert_near(g_ascii_strtod(lines[1500] + 9, NULL), -12, 0.02);
}
END_TEST

static const struct {
    const char *words;
    int status;
    const char *message;
} refusals[] = {
    {"meetr", 2, "nearest first: meter"},
    {"meter", 2, "Give one source"},
    {"meter @/in.wav --jack", 2, "Give one source"},
    {"meter @/in.wav more.wav", 2, "“more.wav” is one word too many"},
    {"meter @/in.wav --type bcc", 2, "nearest first: bbc"},
    {"meter @/in.wav --type ,", 2, "no meter type"},
    {"meter @/in.wav --layout L,Right", 2, "cannot be called “Right”"},
    {"meter @/in.wav --layout L,R,C", 2, "has only 2"},
    {"meter @/in.wav --in a:b", 2, "--in needs --jack"},
    {"meter @/in.wav --interval 0", 2, "from 0.001"},
    {"meter @/in.wav --from nan", 2, "not “nan”"},
    {"meter @/in.wav --alignment 18", 2, "from -60 to 0 dBFS"},
    {"meter @/in.wav --colour", 2, "--colour"},
    {"meter @/in.wav --trace @/./in.wav", 2, "is the file being measured"},
    {"meter @/in.wav --trace @/absent/t.csv", 3, "absent/t.csv"},
    {"meter @/in.wav --from 1", 3, "ends at 1.000 s"},
    {"meter @/absent.wav", 3, "absent.wav"},
    {"meter --jack --server quasipeak-absent", 3, "quasipeak-absent"},
};

START_TEST(a_refusal_names_its_cause_and_prints_no_result)
{
    make("synth 1 sine 1000");
    g_autoptr(QpRun) run = qp_cli("%s", refusals[_i].words);
    qp_assert_refused(run, refusals[_i].status, refusals[_i].message);
    ck_assert_str_eq(run->out, "");
}
END_TEST

START_TEST(a_failed_run_keeps_the_old_trace)
{
    make("synth 1 sine 1000");
    g_autofree char *path = qp_test_path("old.csv");
    ck_assert(g_file_set_contents(path, "old", -1, NULL));
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --from 2 --trace @/old.csv");
    ck_assert_int_eq(run->status, 3);
    g_auto(GStrv) lines = read_lines("old.csv");
    ck_assert_str_eq(lines[0], "old");
}
END_TEST

START_TEST(from_leaves_out_a_peak_that_is_still_falling)
{
    make("synth 1 sine 1000 gain -1 : synth 2 sine 1000 gain -30");
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type peak,true-peak --from 1.1 --json");
    qp_assert_near(qp_run_number(run, "channels[0].peak.max_dbfs"), -30, 0.01);
    qp_assert_near(qp_run_number(run, "channels[0].true-peak.max_dbfs"), -30, 0.05);
}
END_TEST

/* BS.1770 weights by 1.41 what is at ear height from 60° to 120°. Every channel has -23.01 LUFS. */
static const struct {
    unsigned n_channels;
    const char *option, *warnings;
    double total_weight;
} immersive[] = {
    {8, "", "[]", 5 + 2 * 1.41},
    {8, "--layout 5.1.2", "[]", 5 + 2 * 1.41},
    {7, "", "[\"layout-assumed\"]", 7},
    {10, "--layout 5.1.4", "[]", 7 + 2 * 1.41},
    {12, "", "[\"layout-assumed\"]", 9 + 2 * 1.41},
    {12, "--layout 7.1.4", "[]", 9 + 2 * 1.41},
    {12, "--layout unused,unused,5.1", "[]", 3 + 2 * 1.41},
    {24, "--layout 22.2", "[]", 18 + 4 * 1.41},
};

START_TEST(an_immersive_layout_is_weighted_and_a_guess_declared)
{
    qp_tool("sox -D -r 48000 -c %u -n -t wavpcm -b 16 @/in.wav synth 0.5 sine 997 gain -20",
            immersive[_i].n_channels);
    g_autoptr(QpRun) run = qp_cli("meter @/in.wav --type loudness --json %s", immersive[_i].option);
    qp_assert_near(qp_run_number(run, "loudness.integrated_lufs"),
                   -23.01 + 10 * log10(immersive[_i].total_weight), 0.02);
    ck_assert_str_eq(qp_run_text(run, "warnings"), immersive[_i].warnings);
    g_autoptr(QpRun) peaks = qp_cli("meter @/in.wav --type peak --json");
    ck_assert_str_eq(qp_run_text(peaks, "warnings"), "[]");
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, alignment_tone_reads_as_bs645_says);
    tcase_add_test(tests, an_offset_never_shows_even_at_the_ends_of_a_file);
    tcase_add_test(tests, from_limits_the_maxima_and_nothing_else);
    tcase_add_test(tests, too_little_audio_gives_no_loudness);
    qp_add_table_test(tests, the_layout_decides_the_loudness_and_is_shown, layouts);
    tcase_add_test(tests, invalid_samples_are_counted_and_reported);
    tcase_add_test(tests, each_clipped_crest_is_an_over);
    tcase_add_test(tests, the_trace_has_a_row_each_interval_in_any_locale);
    qp_add_table_test(tests, a_refusal_names_its_cause_and_prints_no_result, refusals);
    tcase_add_test(tests, a_failed_run_keeps_the_old_trace);
    tcase_add_test(tests, from_leaves_out_a_peak_that_is_still_falling);
    tcase_add_loop_test(tests, an_immersive_layout_is_weighted_and_a_guess_declared, 0,
                        G_N_ELEMENTS(immersive));
}

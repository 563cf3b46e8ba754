/* quasipeak-cli analyse: on files that sox made, and in the demo. */
#include <math.h>

#include "support/cli.h"
#include "support/suite.h"

static void make_distorted_pair(void)
{
    qp_tool("sox -R -n -r 48000 -b 24 @/a.wav synth 2 sine 1000 sine 2000 sine 1000 0 75 "
            "remix 1v0.5,2v0.0005 3v0.25 dither -p 24");
}

START_TEST(json_gives_each_channel_and_the_conditions)
{
    make_distorted_pair();
    g_autoptr(QpRun) run =
        qp_cli("analyse @/a.wav --json --weighting 468 --notch 1 --band-edge 15k");
    ck_assert_int_eq(run->status, 0);
    ck_assert_str_eq(qp_run_text(run, "weighting"), "\"468\"");
    qp_assert_near(qp_run_number(run, "band_edge_hz"), 15000, 1e-9);
    qp_assert_near(qp_run_number(run, "channels[0].harmonics_db[0]"), -60, 0.01);
    qp_assert_near(qp_run_number(run, "channels[0].sinad_db"), 60 - 5.629 + 1.597, 0.01);
    qp_assert_near(qp_run_number(run, "channels[1].gain_db"), -6.02, 0.01);
    qp_assert_near(qp_run_number(run, "channels[1].phase_degrees"), -90, 0.01);
    ck_assert_str_eq(qp_run_text(run, "channels[0].warnings"), "[]");
    ck_assert_str_eq(qp_run_text(run, "channels[1].thd_is_noise"), "true");
}

START_TEST(the_table_names_its_band_and_marks_noise)
{
    make_distorted_pair();
    g_autoptr(QpRun) run = qp_cli("analyse @/a.wav --harmonics 2");
    ck_assert(g_str_has_prefix(run->out, "20 Hz to 20 kHz, unweighted, window-width notch\n"));
    ck_assert(g_regex_match_simple("Harmonic 2 +-60.0 dB +< -", run->out, 0, 0));
    ck_assert(g_regex_match_simple("per cent +0.10+ %", run->out, 0, 0));
    ck_assert_ptr_null(strstr(run->out, "Harmonic 3"));
}

START_TEST(speech_is_no_tone_but_a_tone_among_it_is_found)
{
    qp_tool("sh -c 'sox /usr/share/sounds/alsa/F*.wav @/speech.wav'");
    qp_tool("sox -R -n -r 48000 -b 16 @/tone.wav synth 2 sine 997 gain -18");
    qp_tool("sox @/speech.wav @/tone.wav @/speech.wav @/all.wav");
    g_autoptr(QpRun) speech = qp_cli("analyse @/speech.wav --json");
    g_autoptr(QpRun) all = qp_cli("analyse @/all.wav --json");
    qp_assert_refused(speech, 3, "no steady tone");
    ck_assert(isnan(qp_run_number(speech, "channels[0].thdn_db")));
    ck_assert_str_eq(qp_run_text(speech, "warnings"), "[\"unsettled\"]");
    ck_assert(isfinite(qp_run_number(speech, "channels[0].in_band_dbfs")));
    qp_assert_near(qp_run_number(all, "channels[0].level_dbfs"), -18, 0.001);
    ck_assert_str_eq(qp_run_text(all, "warnings"), "[\"noise-limited\"]");
}

START_TEST(a_frequency_names_the_tone)
{
    qp_tool("sox -R -n -r 16000 -b 24 @/a.wav synth 2 sine 400 sine 1003 remix 1v0.1,2v0.05");
    g_autoptr(QpRun) guessed = qp_cli("analyse @/a.wav --json");
    g_autoptr(QpRun) named = qp_cli("analyse @/a.wav --json --frequency 1k");
    g_autoptr(QpRun) beyond = qp_cli("analyse @/a.wav --frequency 9k");
    ck_assert_ptr_nonnull(strstr(qp_run_text(guessed, "warnings"), "ambiguous"));
    ck_assert_ptr_null(strstr(qp_run_text(named, "warnings"), "ambiguous"));
    qp_assert_near(qp_run_number(named, "channels[0].frequency_hz"), 1003, 0.001);
    qp_assert_near(qp_run_number(named, "channels[0].level_dbfs"), 20 * log10(0.05), 0.001);
    qp_assert_refused(beyond, 2, "8000 Hz, half its rate");
}

START_TEST(the_generators_multitone_has_no_thdn)
{
    g_autoptr(QpRun) made = qp_cli("generate multitone --duration 2 -o @/a.wav");
    g_autoptr(QpRun) json = qp_cli("analyse @/a.wav --json");
    g_autoptr(QpRun) table = qp_cli("analyse @/a.wav");
    ck_assert_int_eq(json->status, 0);
    ck_assert_str_eq(qp_run_text(json, "channels[0].signal"), "\"multitone\"");
    ck_assert(isnan(qp_run_number(json, "channels[0].thdn_db")));
    ck_assert(g_regex_match_simple("Signal +multitone", table->out, 0, 0));
}

static const struct {
    const char *words, *answer;
} mistakes[] = {{"--notch 11", "from 1 to 10"},      {"--weighting c", "ccir-rms"},
                {"--band-edge 10", "--band-edge"},   {"--frequency 0", "--frequency"},
                {"--frequency high", "--frequency"}, {"--through converter", "--demo"}};

START_TEST(a_wrong_option_is_refused)
{
    g_autoptr(QpRun) run = qp_cli("analyse @/none.wav %s", mistakes[_i].words);
    qp_assert_refused(run, 2, mistakes[_i].answer);
}

static const struct {
    const char *command, *equipment;
} demos[] = {
    {"analyse", "converter"}, {"flutter", "tape-deck"}, {"meter --type noise", "noisy-line"}};

START_TEST(the_demo_gives_each_instrument_something_to_measure)
{
    g_autoptr(QpRun) run = qp_cli("%s --demo --duration 0.05", demos[_i].command);
    ck_assert_ptr_nonnull(strstr(run->err, demos[_i].equipment));
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, json_gives_each_channel_and_the_conditions);
    tcase_add_test(tests, the_table_names_its_band_and_marks_noise);
    tcase_add_test(tests, speech_is_no_tone_but_a_tone_among_it_is_found);
    tcase_add_test(tests, a_frequency_names_the_tone);
    tcase_add_test(tests, the_generators_multitone_has_no_thdn);
    qp_add_table_test(tests, a_wrong_option_is_refused, mistakes);
    qp_add_table_test(tests, the_demo_gives_each_instrument_something_to_measure, demos);
}

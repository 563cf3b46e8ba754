/* What holds for every signal: block sizes, peaks, refusals, glides and dither. */
#include "base/error.h"
#include "dsp/decibels.h"
#include "dsp/phase.h"
#include "support/suite.h"
#include "take.h"

START_TEST(blocks_of_any_size_give_the_same_and_stay_under_the_stated_peak)
{
    QpSignalSettings settings = qp_signal_defaults(&qp_signal_types[_i], -18);
    settings.bits = 24;
    g_autoptr(QpSignal) one = qp_signal_new(&settings, 44100, 6, NULL);
    g_autoptr(QpSignal) other = qp_signal_new(&settings, 44100, 6, NULL);
    g_autoptr(QpTake) small = qp_take_next(one, 6, 30000, 7);
    g_autoptr(QpTake) large = qp_take_next(other, 6, 30000, 1023);
    large->rate_hz = 30000;
    for (unsigned c = 0; c < 6; c++) {
        size_t n_unlike = 0;
        for (size_t i = 0; i < 30000; i++)
            n_unlike += small->channel[c][i] != large->channel[c][i];
        ck_assert_uint_eq(n_unlike, 0);
        ck_assert_double_le(qp_take_peak(large, c, 0, 1),
                            qp_gain(qp_signal_peak_dbfs(one)) + 0x1.8p-23);
    }
}
END_TEST

START_TEST(the_demo_programme_stays_under_its_stated_peak)
{
    QpSignalSettings settings = qp_default_settings("programme");
    g_autoptr(QpSignal) signal = qp_signal_new(&settings, 8000, 2, NULL);
    g_autoptr(QpTake) take = qp_take(&settings, 8000, 2, 72);
    for (unsigned c = 0; c < 2; c++)
        ck_assert_double_lt(qp_db(qp_take_peak(take, c, 0, 72)), qp_signal_peak_dbfs(signal));
}
END_TEST

/* 997.125 Hz is 7977/8 Hz, so whole numbers give its phase exactly. */
START_TEST(phase_is_exact_after_a_year)
{
    for (guint64 frame = G_GUINT64_CONSTANT(365) * 86400 * 192000, n = 0; n < 999;
         frame += 7919, n++) {
        double cycles = (double)(frame * 7977 % (8 * 192000)) / (8 * 192000);
        qp_assert_near(qp_sine_at(997.125, frame, 192000), sin(2 * M_PI * cycles), 1e-11);
    }
}
END_TEST

static const struct {
    const char *id;
    double level_dbfs;
    unsigned rate_hz, n_channels;
    const char *words;
} refusals[] = {
    {"sine", 0.01, 48000, 1, "would clip"},
    {"sine", NAN, 48000, 1, "would clip"},
    {"three-level", -8.9, 48000, 1, "-9.00 dBFS or less"},
    {"multitone", -12, 48000, 1, "would clip"},
    {"pink", -9, 48000, 1, "would clip"},
    {"twin-tone", -18, 32000, 1, "20000 Hz"},
    {"burst", -18, 8000, 1, "5000 Hz"},
    {"glits", -18, 48000, 1, "two channels"},
    {"blits", -18, 48000, 8, "six channels"},
    {"ebu-multichannel", -18, 48000, 7, "6 or 8"},
    {"dither", -18, 48000, 1, "word length"},
};

START_TEST(the_impossible_is_refused)
{
    QpSignalSettings settings = qp_default_settings(refusals[_i].id);
    settings.level_dbfs = refusals[_i].level_dbfs;
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_signal_new(&settings, refusals[_i].rate_hz, refusals[_i].n_channels, &error));
    ck_assert_int_eq(error->code, QP_ERROR_USAGE);
    ck_assert_msg(strstr(error->message, refusals[_i].words), "%s", error->message);
}
END_TEST

START_TEST(a_glide_keeps_the_phase_and_leaves_other_channels_alone)
{
    QpSignalSettings settings = qp_default_settings("sine"), other = qp_default_settings("pink");
    g_autoptr(QpSignal) signal = qp_signal_new(&settings, 48000, 3, NULL);
    qp_take_free(qp_take_next(signal, 3, 12, 1024));
    settings.muted = 2;
    settings.inverted = 4;
    ck_assert(qp_signal_glide(signal, &settings));
    ck_assert(!qp_signal_glide(signal, &other));
    settings.level_dbfs = 1;
    ck_assert(!qp_signal_glide(signal, &settings));
    g_autoptr(QpTake) take = qp_take_next(signal, 3, 2000, 100);
    for (size_t i = 0; i < 2000; i++) {
        double tone = qp_gain(-18) * cos(2 * M_PI * (double)i / 48);
        double left = i < 960 ? pow(cos(M_PI / 2 * ((double)i + 0.5) / 960), 2) : 0;
        qp_assert_near(take->channel[0][i], tone, 1e-12);
        qp_assert_near(take->channel[1][i], left * tone, 1e-12);
        qp_assert_near(take->channel[2][i], (2 * left - 1) * tone, 1e-12);
    }
}
END_TEST

static const unsigned words[] = {16, 20, 24, 32};

/* TPDF dither makes the error's power a quarter of a squared step, whatever the input. */
START_TEST(dither_matches_the_word_and_differs_between_channels)
{
    QpSignalSettings settings = qp_default_settings("sine");
    g_autoptr(QpTake) pure = qp_take(&settings, 48000, 1, 2);
    settings.bits = words[_i];
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 2, 2);
    double n_steps = exp2(words[_i] - 1), power[48] = {0}, product = 0, fraction = 0;
    for (size_t i = 0; i < 96000; i++) {
        double error = (take->channel[0][i] - pure->channel[0][i]) * n_steps;
        power[i % 48] += error * error / 2000;
        product += error * (take->channel[1][i] - pure->channel[0][i]) * n_steps / 96000;
        fraction += fabs(remainder(take->channel[0][i] * n_steps, 1));
    }
    ck_assert_double_eq(fraction, 0);
    qp_assert_near(product, 0, 0.004);
    for (size_t i = 0; i < 48; i++)
        qp_assert_near(power[i], 0.25, 0.04);
}
END_TEST

START_TEST(full_scale_fits_the_word_with_its_dither)
{
    QpSignalSettings settings = qp_default_settings("sine");
    settings.level_dbfs = 0;
    settings.bits = words[_i];
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 1);
    ck_assert_double_lt(qp_take_peak(take, 0, 0, 1), 1);
    qp_assert_near(qp_db(cabs(qp_take_component(take, 0, 1000, 0, 1))), 0, 0.001);
}
END_TEST

START_TEST(silence_and_muted_channels_have_no_dither)
{
    QpSignalSettings silence = qp_default_settings("silence"),
                     dither = qp_default_settings("dither");
    silence.bits = dither.bits = 16;
    dither.muted = 1;
    g_autoptr(QpTake) zeros = qp_take(&silence, 48000, 1, 1);
    g_autoptr(QpTake) hiss = qp_take(&dither, 48000, 2, 1);
    ck_assert_double_eq(qp_take_peak(zeros, 0, 0, 1), 0);
    ck_assert_double_eq(qp_take_peak(hiss, 0, 0, 1), 0);
    qp_assert_near(qp_take_mean_square(hiss, 1) * 0x1p30, 0.25, 0.01);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, blocks_of_any_size_give_the_same_and_stay_under_the_stated_peak, 0,
                        (int)qp_n_signal_types);
    tcase_add_test(tests, the_demo_programme_stays_under_its_stated_peak);
    tcase_add_test(tests, phase_is_exact_after_a_year);
    qp_add_table_test(tests, the_impossible_is_refused, refusals);
    tcase_add_test(tests, a_glide_keeps_the_phase_and_leaves_other_channels_alone);
    qp_add_table_test(tests, dither_matches_the_word_and_differs_between_channels, words);
    qp_add_table_test(tests, full_scale_fits_the_word_with_its_dither, words);
    tcase_add_test(tests, silence_and_muted_channels_have_no_dither);
}

/* Steady tones, the multitone and the sweep, against their definitions. */
#include "dsp/decibels.h"
#include "signal/multitone.h"
#include "support/suite.h"
#include "take.h"

static const struct {
    const char *id;
    double hz[2], level_dbfs[2];
} tones[] = {
    {"alignment", {1000}, {-18}},
    {"measurement", {1000}, {-30}},
    {"permitted-max", {1000}, {-9}},
    {"twin-tone", {18000, 20000}, {-24.0206, -24.0206}},
    {"spread-tone", {41, 7993}, {-19.9382, -31.9794}},
};

START_TEST(tones_have_their_levels_and_nothing_else)
{
    QpSignalSettings settings = qp_default_settings(tones[_i].id);
    g_autoptr(QpTake) take = qp_take(&settings, 44100, 1, 1);
    double rest = 2 * qp_take_mean_square(take, 0);
    for (size_t i = 0; i < 2 && tones[_i].hz[i] > 0; i++) {
        double amplitude = cabs(qp_take_component(take, 0, tones[_i].hz[i], 0, 1));
        qp_assert_near(qp_db(amplitude), tones[_i].level_dbfs[i], 0.0001);
        rest -= amplitude * amplitude;
    }
    qp_assert_near(rest, 0, 1e-12);
}
END_TEST

START_TEST(the_asymmetric_signal_is_clipped_to_a_quarter_without_dc)
{
    QpSignalSettings settings = qp_default_settings("asymmetric");
    settings.frequency_hz = 997;
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 1);
    double low = 0, high = 0, zero = take->channel[0][0];
    for (size_t i = 0; i < take->n_frames; i++) {
        low = fmin(low, take->channel[0][i]);
        high = fmax(high, take->channel[0][i]);
    }
    qp_assert_near(qp_db(high), -18, 1e-6);
    qp_assert_near((zero - low) / (high - zero), 0.25, 1e-6);
    qp_assert_near(cabs(qp_take_component(take, 0, 0, 0, 1)), 0, 1e-8);
}
END_TEST

/* Frequency modulation has sidebands in proportion to Bessel functions of its index. */
START_TEST(the_flutter_tone_has_its_deviation)
{
    QpSignalSettings settings = qp_default_settings("flutter");
    settings.deviation_percent = 0.3;
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 1);
    for (int order = -3; order <= 3; order++)
        qp_assert_near(cabs(qp_take_component(take, 0, 3150 + 4 * order, 0, 1)) / qp_gain(-18),
                       fabs(jn(order, 3150 * 0.003 / 4)), 1e-9);
}
END_TEST

/* IEC 61606-3 Table A.1, with its two misprints mended. */
static const double table_a1_hz[2][12] = {
    {23.44, 41.02, 70.31, 134.77, 246.09, 462.89, 867.19, 1623.05, 3041.02, 5695.31, 10675.78,
     20003.91},
    {29.30, 46.88, 76.17, 140.63, 251.95, 468.75, 873.05, 1628.91, 3046.88, 5701.17, 10681.64,
     20009.77},
};

START_TEST(the_multitone_is_that_of_table_a1)
{
    const double record_s = 16384 / 48000.0;
    QpSignalSettings settings = qp_default_settings("multitone");
    settings.set_b = _i;
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 2 * record_s);
    for (size_t i = 0; i < 12; i++) {
        double hz = round(table_a1_hz[_i][i] * record_s) / record_s;
        qp_assert_near(hz, table_a1_hz[_i][i], 0.0051);
        qp_assert_near(cabs(qp_take_component(take, 0, hz, 0, 2 * record_s)), 0.1, 1e-10);
    }
    qp_assert_near(qp_take_mean_square(take, 0), 12 * 0.005, 1e-10);
    ck_assert_double_lt(qp_take_peak(take, 0, 0, record_s), 0.8);
}
END_TEST

static const unsigned sizes[][2] = {{2, 1024}, {31, 16384}, {100, 1024}, {300, 32768}};

/* Gaussian noise of this length would peak near 12 dB over its r.m.s. */
START_TEST(any_multitone_spans_the_band_on_even_bins_with_a_low_peak)
{
    QpSignalSettings settings = qp_default_settings("multitone");
    settings.n_tones = sizes[_i][0];
    settings.n_record = sizes[_i][1];
    settings.level_dbfs = qp_multitone_default_dbfs(settings.n_tones);
    QpMultitone design;
    ck_assert(qp_multitone_design(&design, &settings, 48000, NULL));
    double bin_hz = 48000.0 / settings.n_record;
    qp_assert_near(design.bins[0] * bin_hz, 20, 2 * bin_hz);
    qp_assert_near(design.bins[settings.n_tones - 1] * bin_hz, 20000, bin_hz);
    for (unsigned i = 1; i < settings.n_tones; i++)
        ck_assert(design.bins[i] % 2 == 0 && design.bins[i] >= design.bins[i - 1] + 4);
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 1 / bin_hz);
    double mean_square = qp_take_mean_square(take, 0);
    qp_assert_near(qp_mean_square_dbfs(mean_square / settings.n_tones), settings.level_dbfs, 1e-9);
    ck_assert_double_lt(qp_db(qp_take_peak(take, 0, 0, 1 / bin_hz) / sqrt(mean_square)), 10);
}
END_TEST

/* The cycles in a stretch of a logarithmic sweep are its rise in hertz times its time constant. */
START_TEST(a_sweep_takes_the_same_time_for_each_decade)
{
    QpSignalSettings settings = qp_default_settings("sweep");
    settings.period_s = 3;
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 3.1);
    for (size_t decade = 0; decade < 3; decade++) {
        unsigned n_cycles = 0;
        for (size_t i = decade * 48000 + 1; i < (decade + 1) * 48000; i++)
            n_cycles += take->channel[0][i - 1] < 0 && take->channel[0][i] >= 0;
        qp_assert_near(n_cycles, 180 * pow(10, (double)decade) / M_LN10, 1.5);
    }
    qp_assert_near(qp_db(qp_take_peak(take, 0, 1, 2)), -18, 0.001);
    ck_assert_double_lt(qp_take_peak(take, 0, 2.9999, 3.0001), 0.002 * qp_gain(-18));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, tones_have_their_levels_and_nothing_else, tones);
    tcase_add_test(tests, the_asymmetric_signal_is_clipped_to_a_quarter_without_dc);
    tcase_add_test(tests, the_flutter_tone_has_its_deviation);
    qp_add_table_test(tests, the_multitone_is_that_of_table_a1, table_a1_hz);
    qp_add_table_test(tests, any_multitone_spans_the_band_on_even_bins_with_a_low_peak, sizes);
    tcase_add_test(tests, a_sweep_takes_the_same_time_for_each_decade);
}

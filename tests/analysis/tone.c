/* Each of the tone analyser's figures, against theory. */
#include "analysis/tone_rig.h"
#include "base/warning.h"

static const struct {
    unsigned rate_hz;
    double hz;
} clean[] = {{48000, 20},      {48000, 20.37},   {48000, 997},     {48000, 12000},
             {48000, 19999.6}, {44100, 20000},   {8000, 3141.59},  {11025, 440},
             {96000, 20000},   {192000, 1234.5}, {384000, 19997.1}};

START_TEST(its_own_floor_is_below_180_db)
{
    g_autoptr(Capture) capture = capture_tone(clean[_i].rate_hz, 1.5, clean[_i].hz, -1);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(doubts(&reading), 0);
    qp_assert_near(reading.frequency_hz, clean[_i].hz, 1e-6);
    qp_assert_near(reading.level_dbfs, -1, 1e-6);
    qp_assert_near(reading.in_band_dbfs, -1, 1e-6);
    ck_assert_double_lt(reading.thdn_db, -180);
    ck_assert_double_lt(reading.spurious.db, -180);
    ck_assert(reading.spurious.is_noise);
}

static const struct {
    int bits;
    unsigned rate_hz;
    double hz, dbfs;
} dithered[] = {{24, 48000, 997, -1},  {24, 48000, 20, -1},  {24, 44100, 20000, -1},
                {16, 44100, 997, -60}, {24, 96000, 997, -1}, {8, 8000, 997, -1}};

START_TEST(ideal_dither_reads_its_theoretical_value)
{
    unsigned rate_hz = dithered[_i].rate_hz;
    g_autoptr(Capture) capture = capture_tone(rate_hz, 3, dithered[_i].hz, dithered[_i].dbfs);
    capture_dither(capture, dithered[_i].bits);
    QpToneReading reading = capture_read(capture);
    double noise_dbfs = dither_dbfs(dithered[_i].bits, rate_hz);
    ck_assert_uint_eq(doubts(&reading), 0);
    qp_assert_near(reading.residual_dbfs, noise_dbfs, 0.1);
    qp_assert_near(reading.thdn_db, noise_dbfs - dithered[_i].dbfs, 0.1);
    /* An ideal converter's noise is a step squared over 12. */
    qp_assert_near(reading.effective_bits, 1 - log2(sqrt(12 / 2.0) * qp_gain(noise_dbfs)), 0.02);
}

START_TEST(harmonics_and_the_largest_spur_are_told_apart)
{
    g_autoptr(Capture) capture = capture_tone(48000, 1.5, 4000, -6);
    capture_add(capture, 8000, -66, 30);
    capture_add(capture, 12000, -76, 0);
    capture_add(capture, 20000, -66, 90); /* at the very edge, and in the band */
    capture_add(capture, 4020, -86, 0);
    capture_add(capture, 22000, -40, 0);
    QpToneReading reading = capture_read(capture);
    ck_assert_uint_eq(reading.warnings, 0);
    ck_assert_uint_eq(reading.n_harmonics, 4);
    qp_assert_near(reading.harmonics[0].db, -60, 0.001);
    qp_assert_near(reading.harmonics[1].db, -70, 0.001);
    qp_assert_near(reading.harmonics[3].db, -60, 0.001);
    ck_assert(reading.harmonics[2].is_noise && !reading.harmonics[1].is_noise);
    qp_assert_near(reading.thd.db, qp_power_db(2.1e-6), 0.001);
    qp_assert_near(reading.thdn_db, qp_power_db(2.11e-6), 0.001);
    qp_assert_near(reading.spurious.db, -80, 0.001);
    qp_assert_near(reading.spurious_hz, 4020, 0.001);
}

/* §6.2.2.1 takes the residual against the total, which shows when distortion is gross. */
START_TEST(thdn_is_against_the_total_and_thd_against_the_tone)
{
    g_autoptr(Capture) capture = capture_tone(16000, 1.5, 20, -10);
    capture_add(capture, 40, -10 + qp_db(0.5), 0);
    QpToneReading reading = capture_read(capture);
    qp_assert_near(reading.thd.db, qp_power_db(0.25), 0.001);
    qp_assert_near(reading.thdn_db, qp_power_db(0.25 / 1.25), 0.001);
}

START_TEST(a_harmonic_that_is_noise_is_flagged)
{
    g_autoptr(Capture) capture = capture_tone(48000, 3, 997, -1);
    capture_add(capture, 3 * 997, -112, 0);
    capture_dither(capture, 16);
    QpToneReading reading = capture_read(capture);
    for (unsigned i = 0; i < reading.n_harmonics; i++)
        ck_assert_int_eq(reading.harmonics[i].is_noise, i != 1);
    ck_assert_uint_eq(reading.n_harmonics, 19);
    ck_assert(reading.thd.is_noise && reading.spurious.is_noise);
    ck_assert_uint_eq(reading.warnings, QP_WARNING_NOISE_LIMITED);
}

START_TEST(each_meter_takes_its_own_band)
{
    g_autoptr(Capture) capture = capture_tone(96000, 1.5, 1000, -20);
    capture_add(capture, 10, -30, 0);
    capture_add(capture, 15500, -30, 0);
    capture_add(capture, 30500, -40, 0);
    for (size_t i = 0; i < capture->n_frames; i++)
        capture->samples[i] -= 0.25;
    QpToneReading plain = capture_read(capture);
    QpToneReading narrow = capture_read_with(capture, (QpToneSettings){.band_edge_hz = 15000});
    qp_assert_near(plain.dc, -0.25, 1e-6);
    qp_assert_near(plain.level_dbfs, -20, 0.001);
    qp_assert_near(plain.wideband_dbfs, qp_power_db(0.0121), 0.001);
    qp_assert_near(plain.in_band_dbfs, qp_power_db(0.011), 0.001);
    qp_assert_near(plain.out_of_band_dbfs, -40, 0.001);
    qp_assert_near(plain.residual_dbfs, -30, 0.001);
    qp_assert_near(narrow.in_band_dbfs, -20, 0.001);
    qp_assert_near(narrow.out_of_band_dbfs, qp_power_db(0.0011), 0.001);
    ck_assert_double_lt(narrow.residual_dbfs, -180);
}

/* CCIR 468 Table I, and the A curve of IEC 61672-1. Both are printed to 0.1 dB. */
static const struct {
    double hz, db_468, a_db;
} curves[] = {{31.5, -29.9, -39.5}, {100, -19.8, -19.1}, {1000, 0, 0},        {2000, 5.6, 1.2},
              {6300, 12.2, -0.1},   {10000, 8.1, -2.5},  {20000, -22.2, -9.3}};

START_TEST(the_weighted_meters_follow_their_curves)
{
    g_autoptr(Capture) capture = capture_tone(44100, 1, curves[_i].hz, -20);
    QpToneReading reading = capture_read(capture);
    qp_assert_near(reading.a_weighted_dbfs, -20 + curves[_i].a_db, 0.06);
    qp_assert_near(reading.ccir_rms_dbfs, -20 + curves[_i].db_468 - 5.629, 0.06);
}

/* A second-order notch passes d²/(1 + d²) of the power, where d is 1.5 Q an octave away. */
static const struct {
    double notch_q;
    QpWeighting weighting;
    double gain_db, tolerance_db;
} residuals[] = {
    {0, QP_WEIGHTING_NONE, 0, 0.001},       {1, QP_WEIGHTING_NONE, -1.597, 0.001},
    {5, QP_WEIGHTING_NONE, -0.0765, 0.001}, {10, QP_WEIGHTING_NONE, -0.0193, 0.001},
    {0, QP_WEIGHTING_CCIR_RMS, 0, 0.001},   {0, QP_WEIGHTING_468, 5.629, 0.005},
    {0, QP_WEIGHTING_A, 1.2, 0.05},         {1, QP_WEIGHTING_468, 5.629 - 1.597, 0.005},
};

START_TEST(the_notch_and_the_weighting_act_on_the_residual_alone)
{
    g_autoptr(Capture) capture = capture_tone(8000, 1, 1000, -10);
    capture_add(capture, 2000, -70, 0);
    QpToneReading reading = capture_read_with(
        capture, (QpToneSettings){20000, residuals[_i].notch_q, residuals[_i].weighting, 0});
    qp_assert_near(reading.thdn_db, -60 + residuals[_i].gain_db, residuals[_i].tolerance_db);
    qp_assert_near(reading.thd.db, -60, 0.001);
    qp_assert_near(reading.level_dbfs, -10, 0.001);
}

static const double square = 1e-3, cube = 2e-3;

static QpToneReading bent_pair(double low_hz, double low, double high_hz, double high)
{
    g_autoptr(Capture) capture = capture_tone(96000, 1.5, low_hz, qp_db(low));
    capture_add(capture, high_hz, qp_db(high), 0);
    for (double *x = capture->samples; x < capture->samples + capture->n_frames; x++)
        *x += (square + cube * *x) * *x * *x;
    return capture_read(capture);
}

/* Tones of a and b give square·a·b at their difference and sum, and ¾ cube·a²·b at b ± 2a. The
 * product at 22 kHz is out of the band. */
START_TEST(a_close_twin_tone_gives_its_intermodulation)
{
    QpToneReading reading = bent_pair(18000, 0.4, 20000, 0.4);
    ck_assert_int_eq(reading.kind, QP_TONE_CLOSE_TWIN);
    ck_assert_uint_eq(reading.warnings, 0);
    qp_assert_near(reading.frequency_hz, 18000, 1e-6);
    qp_assert_near(reading.upper_hz, 20000, 1e-6);
    qp_assert_near(reading.imd.db, qp_db(hypot(square * 0.4, 0.75 * cube * 0.16)), 0.02);
    ck_assert(isnan(reading.thdn_db) && isnan(reading.thd.db));
}

START_TEST(a_spread_twin_tone_gives_its_intermodulation)
{
    QpToneReading reading = bent_pair(41, 0.6, 7993, 0.15);
    ck_assert_int_eq(reading.kind, QP_TONE_SPREAD_TWIN);
    ck_assert_uint_eq(reading.warnings, 0);
    qp_assert_near(reading.upper_dbfs, qp_db(0.15), 0.02);
    qp_assert_near(reading.imd.db, qp_db(M_SQRT2 * hypot(square * 0.6, 0.75 * cube * 0.36)), 0.02);
}

START_TEST(hum_with_a_weak_tone_is_no_twin_tone)
{
    g_autoptr(Capture) capture = capture_tone(16000, 1, 50, -50);
    capture_add(capture, 3150, -60, 0);
    ck_assert_int_eq(capture_read(capture).kind, QP_TONE_SINGLE);
}

static const struct {
    double hz, degrees;
} lags[] = {{20, -0.5}, {997, -90}, {3001.7, 179}};

START_TEST(gain_and_phase_are_against_the_first_channel)
{
    g_autoptr(Capture) left = capture_tone(8000, 3, lags[_i].hz, -10);
    g_autoptr(Capture) right = capture_silence(8000, 3);
    capture_add(right, lags[_i].hz, -10.25, lags[_i].degrees);
    capture_scale(right, 0, 0.77, 0); /* so the parts that are read differ */
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 2, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, left, right, 0, 3);
    const QpToneReading *readings = qp_tone_analyser_finish(analyser, 0);
    qp_assert_near(readings[1].gain_db, -0.25, 1e-4);
    qp_assert_near(readings[1].phase_degrees, lags[_i].degrees, 1e-3);
}

/* The first channel's tone begins after the first stretch has been read. */
static const struct {
    double factor_before, right_ends_s, degrees;
} late_starts[] = {{0, INFINITY, -30}, {0.001, INFINITY, -30}, {0, 4, NAN}};

START_TEST(gain_is_against_the_tone_that_is_shown_for_the_first_channel)
{
    g_autoptr(Capture) left = capture_tone(8000, 14, 997, -10);
    g_autoptr(Capture) right = capture_silence(8000, 14);
    capture_add(right, 997, -16, -30);
    capture_scale(left, 0, 11, -late_starts[_i].factor_before);
    capture_scale(right, late_starts[_i].right_ends_s, INFINITY, 0);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 2, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, left, right, 0, INFINITY);
    const QpToneReading *readings = qp_tone_analyser_finish(analyser, 0);
    qp_assert_near(readings[1].gain_db, -6, 1e-4);
    if (isnan(late_starts[_i].degrees))
        ck_assert_double_nan(readings[1].phase_degrees);
    else
        qp_assert_near(readings[1].phase_degrees, late_starts[_i].degrees, 1e-3);
}

START_TEST(hum_on_an_idle_channel_is_no_reference)
{
    g_autoptr(Capture) left = capture_tone(8000, 1.5, 50, -80);
    g_autoptr(Capture) right = capture_tone(8000, 1.5, 997, -10);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 2, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, left, right, 0, INFINITY);
    const QpToneReading *readings = qp_tone_analyser_finish(analyser, 0);
    ck_assert_double_nan(readings[0].gain_db);
    ck_assert_double_eq(readings[1].gain_db, 0);
}

START_TEST(different_tones_have_no_phase)
{
    g_autoptr(Capture) left = capture_tone(8000, 1, 1000, -10);
    g_autoptr(Capture) right = capture_tone(8000, 1, 1001, -10);
    g_autoptr(QpToneAnalyser) analyser = qp_tone_analyser_new(8000, 2, &QP_DEFAULT_TONE_SETTINGS);
    capture_feed(analyser, left, right, 0, 1);
    ck_assert(isnan(qp_tone_analyser_finish(analyser, 0)[1].phase_degrees));
}

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, its_own_floor_is_below_180_db, clean);
    qp_add_table_test(tests, ideal_dither_reads_its_theoretical_value, dithered);
    tcase_add_test(tests, harmonics_and_the_largest_spur_are_told_apart);
    tcase_add_test(tests, thdn_is_against_the_total_and_thd_against_the_tone);
    tcase_add_test(tests, a_harmonic_that_is_noise_is_flagged);
    tcase_add_test(tests, each_meter_takes_its_own_band);
    qp_add_table_test(tests, the_weighted_meters_follow_their_curves, curves);
    qp_add_table_test(tests, the_notch_and_the_weighting_act_on_the_residual_alone, residuals);
    tcase_add_test(tests, a_close_twin_tone_gives_its_intermodulation);
    tcase_add_test(tests, a_spread_twin_tone_gives_its_intermodulation);
    tcase_add_test(tests, hum_with_a_weak_tone_is_no_twin_tone);
    qp_add_table_test(tests, gain_and_phase_are_against_the_first_channel, lags);
    qp_add_table_test(tests, gain_is_against_the_tone_that_is_shown_for_the_first_channel,
                      late_starts);
    tcase_add_test(tests, hum_on_an_idle_channel_is_no_reference);
    tcase_add_test(tests, different_tones_have_no_phase);
}

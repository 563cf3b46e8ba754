/* The flutter meter against Table I of IEC 386, and against theory. */
#include "analysis/deck.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "signal/dither.h"
#include "verify/procedure.h"

/* The standard allows 2 dB at least. */
START_TEST(the_weighting_is_table_1_and_the_unweighted_band_is_flat)
{
    const QpProcedure *row = &qp_flutter_weighting_procedures.rows[_i];
    double hz = row->parameters.hz, peak = 0.5;
    QpFlutterFigures got =
        qp_deck_measure((QpDeck){fmax(8, 2.6 + 4 / hz), hz, .wobble_percent = peak});
    qp_assert_near(qp_db(got.bands[QP_BAND_WEIGHTED].rms * M_SQRT2 / peak), row->parameters.db,
                   0.5);
    qp_assert_near(qp_db(got.bands[QP_BAND_UNWEIGHTED].rms * M_SQRT2 / peak), 0, 0.2);
    qp_assert_within_percent(got.rates[0].hz, hz, 1);
    qp_assert_within_percent(got.rates[0].percent, peak, 2);
    ck_assert(isnan(got.rates[1].hz));
}
END_TEST

static const struct {
    double carrier_hz;
    unsigned rate_hz;
    double percent, nominal_hz;
} tones[] = {
    {3150, 8000, 0.001, 3150}, {3150, 8000, 3, 3150},    {3000, 11025, 0.1, 3000},
    {3276, 44100, 0.1, 3150},  {2880, 8000, 0.1, 3000},  {1000, 8000, 0.1, NAN},
    {6300, 16000, 0.1, NAN},   {10000, 48000, 0.1, NAN}, {3150, 96000, 0.1, 3150},
};

START_TEST(each_method_is_calibrated_on_any_carrier)
{
    double peak = tones[_i].percent, hz = tones[_i].carrier_hz, nominal_hz = tones[_i].nominal_hz;
    QpFlutterFigures got = qp_deck_measure((QpDeck){8, 4, peak, NULL, hz, tones[_i].rate_hz});
    for (QpFlutterBand band = QP_BAND_WEIGHTED; band <= QP_BAND_UNWEIGHTED; band++) {
        qp_assert_within_percent(got.bands[band].two_sigma, QP_SINE_TWO_SIGMA * peak, 1);
        qp_assert_within_percent(got.bands[band].quasi_peak, peak, 1);
        qp_assert_within_percent(got.bands[band].rms, peak / M_SQRT2, 1);
    }
    qp_assert_within_percent(got.carrier_hz, hz, 0.001);
    ck_assert_uint_eq(got.warnings, 0);
    if (isnan(nominal_hz))
        ck_assert(isnan(got.nominal_hz) && isnan(got.speed_error_percent));
    else
        qp_assert_near(got.speed_error_percent, 100 * (hz / nominal_hz - 1), 0.001);
}
END_TEST

static double pulse_s, pulse_percent;

static double pulse(double time_s)
{
    return fmod(time_s, 1) < pulse_s - 1e-9 ? pulse_percent : 0;
}

static const QpDeck jerky[] = {
    {8, .speed = pulse, .carrier_hz = 3150, .rate_hz = 8000},
    {8, .speed = pulse, .carrier_hz = 10000, .rate_hz = 44100},
};

START_TEST(a_jump_in_speed_is_not_a_click)
{
    pulse_s = 0.03;
    pulse_percent = 1.5;
    QpFlutterFigures got = qp_deck_measure(jerky[_i]);
    qp_assert_near(100 * got.bands[QP_BAND_WEIGHTED].quasi_peak / 0.75, 62, 6);
    ck_assert_uint_eq(got.warnings, 0);
}
END_TEST

static double flutter_at_30_hz(double time_s)
{
    return 0.05 * sin(2 * M_PI * 30 * time_s);
}

START_TEST(wow_and_flutter_are_told_apart)
{
    QpFlutterFigures got = qp_deck_measure((QpDeck){12.6, 1.3, 0.2, .speed = flutter_at_30_hz});
    qp_assert_within_percent(got.bands[QP_BAND_WOW].rms, 0.2 / M_SQRT2, 1);
    qp_assert_within_percent(got.bands[QP_BAND_FLUTTER].rms, 0.05 / M_SQRT2, 1);
    qp_assert_near(got.rates[0].hz, 1.3, 0.005);
    qp_assert_near(got.rates[1].hz, 30, 0.005);
    qp_assert_within_percent(got.rates[1].percent, 0.05, 1);
    ck_assert(isnan(got.rates[2].hz));
}
END_TEST

/* Hiss makes a Gaussian deviation, whose density is the rate times that of the phase noise. Six
 * poles at 320 Hz pass as much of it as a wall at 331 Hz would. §4.1 calls 1.96 sigma two. */
START_TEST(hiss_reads_as_theory_says_and_has_no_rate)
{
    const double rms = 0.001, noise_per_hz = rms * rms / 4000;
    double carrier_power = QP_DECK_AMPLITUDE * QP_DECK_AMPLITUDE / 2;
    double sigma = 100 * sqrt(noise_per_hz / carrier_power * pow(331, 3) / 3) / 2000;
    g_autofree QpReel *reel = qp_deck_play((QpDeck){20, .carrier_hz = 2000});
    qp_reel_add_noise(reel, rms);
    QpFlutterFigures got = qp_reel_measure(reel);
    QpDeviation band = got.bands[QP_BAND_UNWEIGHTED];
    qp_assert_within_percent(band.rms, sigma, 5);
    qp_assert_within_percent(band.two_sigma, 1.96 * band.rms, 2);
    qp_assert_within_percent(band.floor_rms, band.rms, 4);
    for (QpFlutterBand b = 0; b < QP_N_FLUTTER_BANDS; b++) {
        qp_assert_within_percent(got.bands[b].floor_rms, got.bands[b].rms, 10);
        ck_assert(got.bands[b].is_noise);
    }
    ck_assert(isnan(got.rates[0].hz) && got.warnings == QP_WARNING_NOISE_LIMITED);
}
END_TEST

START_TEST(the_floor_is_under_a_hundred_thousandth_of_a_per_cent)
{
    g_autofree QpReel *reel = qp_deck_play((QpDeck){8, .rate_hz = 48000});
    qp_dither(reel->samples, reel->n_frames, 24, 0, 0);
    QpFlutterFigures got = qp_reel_measure(reel);
    for (QpFlutterBand band = 0; band < QP_N_FLUTTER_BANDS; band++)
        ck_assert_double_lt(fmax(got.bands[band].two_sigma, got.bands[band].quasi_peak), 1e-5);
}
END_TEST

static double wobble_level(double sample, double time_s)
{
    return sample * (1 + 0.3 * sin(2 * M_PI * 4 * time_s));
}

static double add_hum(double sample, double time_s)
{
    return sample + 0.05 + 0.25 * sin(2 * M_PI * 50 * time_s) + 0.03 * sin(2 * M_PI * 150 * time_s);
}

static double distort(double sample, double time_s)
{
    return sample + sample * sample * (1 + 2 * sample);
}

static double (*const blemishes[])(double sample, double time_s) = {wobble_level, add_hum, distort};

/* On the lowest carrier, which has hum and harmonics nearest. */
START_TEST(level_wobble_hum_and_distortion_are_not_flutter)
{
    g_autofree QpReel *reel = qp_deck_play((QpDeck){8, .carrier_hz = 1003});
    for (size_t i = 0; i < reel->n_frames; i++)
        reel->samples[i] = blemishes[_i](reel->samples[i], (double)i / reel->rate_hz);
    QpFlutterFigures got = qp_reel_measure(reel);
    ck_assert_double_lt(got.bands[QP_BAND_WEIGHTED].two_sigma, 1e-4);
    ck_assert_double_lt(got.bands[QP_BAND_UNWEIGHTED].two_sigma, 1e-4);
    ck_assert_uint_eq(got.warnings & ~QP_WARNING_NOISE_LIMITED, 0);
}
END_TEST

static double slowing(double time_s)
{
    return 0.5 - time_s / 100;
}

static const double drift_lengths_s[] = {10, 70};

START_TEST(drift_is_the_change_from_start_to_end_and_is_not_wow)
{
    double seconds = drift_lengths_s[_i];
    QpFlutterFigures got = qp_deck_measure((QpDeck){seconds, 4, 0.1, .speed = slowing});
    qp_assert_near(got.drift_percent, slowing(got.last_s) - slowing(got.first_s), 0.003);
    qp_assert_near(got.speed_error_percent, slowing(seconds / 2), 0.002);
    qp_assert_within_percent(got.bands[QP_BAND_UNWEIGHTED].two_sigma, QP_SINE_TWO_SIGMA * 0.1, 1);
    qp_assert_within_percent(got.bands[QP_BAND_WEIGHTED].two_sigma, QP_SINE_TWO_SIGMA * 0.1, 1);
}
END_TEST

static const size_t block_sizes[] = {1, 61, 4096};

START_TEST(the_size_of_the_blocks_changes_nothing)
{
    g_autofree QpReel *reel = qp_deck_play((QpDeck){9, 4, .wobble_percent = 0.1});
    qp_reel_erase(reel, 0, 0.33);
    reel->samples[40000] += 0.5;
    g_autoptr(QpFlutterMeasurement) meter = qp_flutter_measurement_new(8000, NULL, NULL);
    for (size_t i = 0; i < reel->n_frames; i += block_sizes[_i])
        qp_flutter_measurement_feed(meter, reel->samples + i,
                                    MIN(block_sizes[_i], reel->n_frames - i));
    QpFlutterFigures got = qp_flutter_measurement_finish(meter, 0), whole = qp_reel_measure(reel);
    ck_assert_mem_eq(got.bands, whole.bands, sizeof got.bands);
    ck_assert(got.carrier_hz == whole.carrier_hz && got.measured_s == whole.measured_s);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_weighting_is_table_1_and_the_unweighted_band_is_flat, 0,
                        (int)qp_flutter_weighting_procedures.n_rows);
    qp_add_table_test(tests, each_method_is_calibrated_on_any_carrier, tones);
    qp_add_table_test(tests, a_jump_in_speed_is_not_a_click, jerky);
    tcase_add_test(tests, wow_and_flutter_are_told_apart);
    tcase_add_test(tests, hiss_reads_as_theory_says_and_has_no_rate);
    tcase_add_test(tests, the_floor_is_under_a_hundred_thousandth_of_a_per_cent);
    qp_add_table_test(tests, level_wobble_hum_and_distortion_are_not_flutter, blemishes);
    qp_add_table_test(tests, drift_is_the_change_from_start_to_end_and_is_not_wow, drift_lengths_s);
    qp_add_table_test(tests, the_size_of_the_blocks_changes_nothing, block_sizes);
}

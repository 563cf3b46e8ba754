/* The analyser's traces against theory. */
#include "analysis/analyser.h"
#include "analysis/spectrum/third_octave.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "signal/random.h"
#include "support/suite.h"

enum {
    RATE_HZ = 48000,
    N_RECORD = 4096
};

static const double bin_hz = (double)RATE_HZ / N_RECORD;

typedef struct {
    struct {
        double hz, amplitude, phase;
    } sines[3];
    double noise; /* the peak of a uniform distribution */
    double dc;
} Sound;

static double sound_at(const Sound *sound, guint64 frame)
{
    double x = sound->dc + sound->noise * (2 * qp_random_at(QP_RANDOM_NOISE, 0, frame).first - 1);
    for (size_t i = 0; i < G_N_ELEMENTS(sound->sines) && sound->sines[i].hz > 0; i++)
        x += sound->sines[i].amplitude *
             sin(2 * M_PI * sound->sines[i].hz * (double)frame / RATE_HZ + sound->sines[i].phase);
    return x;
}

static void play(QpAnalyser *analyser, const Sound *sound, double seconds)
{
    g_autoptr(QpBlock) block = qp_block_new(1);
    block->n_frames = 1000;
    for (guint64 first = 0; (double)first < seconds * RATE_HZ; first += block->n_frames) {
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[0][i] = sound_at(sound, first + i);
        qp_analyser_feed(analyser, block);
    }
}

static QpAnalyserSettings settings_for(unsigned n_record, QpWindowKind window)
{
    return (QpAnalyserSettings){QP_DEFAULT_TONE_SETTINGS, {n_record, window, 0, 0}};
}

static QpFindings *analyse(const Sound *sound, double seconds, QpAnalyserSettings settings)
{
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    play(analyser, sound, seconds);
    return qp_analyser_conclude(analyser);
}

static double level_at(const QpSpectrum *spectrum, QpSpectrumKind kind, double hz)
{
    size_t point = (size_t)lround(hz / spectrum->bin_hz) - 1;
    qp_assert_near(qp_spectrum_hz(spectrum, point), hz, 1e-9);
    return qp_spectrum_levels(spectrum, kind, 0)[point];
}

/* Harris (1978) Table 1; Heinzel and others (2002) for the flat top; SciPy's Kaiser window. */
static const struct {
    double noise_bins, scallop_db;
} windows[] = {
    [QP_WINDOW_KAISER] = {2.91, 0.40},      [QP_WINDOW_BLACKMAN_HARRIS] = {2.00, 0.83},
    [QP_WINDOW_HANN] = {1.50, 1.42},        [QP_WINDOW_FLAT_TOP] = {3.81, 0.00},
    [QP_WINDOW_RECTANGULAR] = {1.00, 3.92},
};

START_TEST(a_sine_reads_its_level_under_each_window)
{
    const Sound on_bin = {{{1000 * bin_hz, 0.1, 1}}, .dc = 0.2};
    const Sound between = {{{1000.5 * bin_hz, 0.1, 1}}, .dc = 0.2};
    g_autoptr(QpFindings) on = analyse(&on_bin, 0.5, settings_for(N_RECORD, _i));
    g_autoptr(QpFindings) off = analyse(&between, 0.5, settings_for(N_RECORD, _i));
    const QpSpectrum *spectrum = on->traces.spectrum;
    qp_assert_near(level_at(spectrum, QP_SPECTRUM_MEAN, 1000 * bin_hz), -20, 1e-6);
    qp_assert_near(level_at(off->traces.spectrum, QP_SPECTRUM_MEAN, 1000 * bin_hz),
                   -20 - windows[_i].scallop_db, 0.01);
    qp_assert_near(spectrum->scallop_db, windows[_i].scallop_db, 0.01);
    qp_assert_near(spectrum->noise_hz / bin_hz, windows[_i].noise_bins, 0.01);
    ck_assert_double_lt(level_at(spectrum, QP_SPECTRUM_MEAN, bin_hz), -200);
}
END_TEST

/* Uniform noise of peak a has the mean square a² / 3, spread evenly to half the rate. */
static const Sound white = {.noise = 0.01};
#define WHITE_DENSITY_DB qp_mean_square_dbfs(0.01 * 0.01 / 3 / (RATE_HZ / 2.0))

START_TEST(white_noise_has_one_density_under_every_window_and_size)
{
    g_autoptr(QpFindings) findings = analyse(&white, 2, settings_for(QP_LEAST_RECORD << _i, _i));
    const QpSpectrum *spectrum = findings->traces.spectrum;
    g_autofree double *density_db = qp_spectrum_scaled(spectrum, QP_SPECTRUM_MEAN, 0, 18, TRUE);
    double mean = 0;
    for (size_t i = 0; i < spectrum->n_points; i++)
        mean += pow(10, density_db[i] / 10) / (double)spectrum->n_points;
    qp_assert_near(qp_power_db(mean), WHITE_DENSITY_DB + 18, 0.05);
}
END_TEST

/* The tolerance is four standard deviations of a power measured over B·T. */
START_TEST(white_noise_rises_a_decibel_to_a_third_octave)
{
    g_autoptr(QpFindings) findings = analyse(&white, 20, settings_for(N_RECORD, QP_WINDOW_HANN));
    const QpSpectrum *thirds = findings->traces.thirds;
    g_autofree double *density_db = qp_spectrum_scaled(thirds, QP_SPECTRUM_MEAN, 0, 0, TRUE);
    ck_assert_uint_eq(thirds->n_points, 31);
    for (size_t i = 0; i < thirds->n_points; i++) {
        double hz = 19.952623 * pow(10, (double)i / 10), width_hz = 0.230768 * hz;
        double tolerance_db = 4 * 4.343 / sqrt(width_hz * 17);
        qp_assert_near(qp_spectrum_hz(thirds, i) / hz, 1, 1e-6);
        qp_assert_near(thirds->levels_dbfs[i], WHITE_DENSITY_DB + qp_power_db(width_hz),
                       tolerance_db);
        qp_assert_near(density_db[i], WHITE_DENSITY_DB, tolerance_db);
    }
}
END_TEST

/* IEC 61260: the band of 20 kHz reaches 22387 Hz, that of 16 kHz 17783 Hz, and so on down. */
static const struct {
    unsigned rate_hz;
    double centre_hz;
} top_thirds[] = {{8000, 3162}, {32000, 12589}, {44100, 15849}, {48000, 19953}};

START_TEST(a_third_octave_that_half_the_rate_would_cut_is_left_out)
{
    QpAnalyserSettings settings = settings_for(N_RECORD, QP_WINDOW_HANN);
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(top_thirds[_i].rate_hz, 1, &settings);
    play(analyser, &white, 0.05);
    g_autoptr(QpFindings) findings = qp_analyser_conclude(analyser);
    const QpSpectrum *thirds = findings->traces.thirds;
    qp_assert_near(qp_spectrum_hz(thirds, thirds->n_points - 1), top_thirds[_i].centre_hz, 0.5);
}
END_TEST

START_TEST(a_sine_is_in_its_own_third_octave_alone)
{
    const Sound sound = {{{997, 0.1, 0}, {20, 0.01, 0}}, .dc = 0.2};
    g_autoptr(QpFindings) findings = analyse(&sound, 4, settings_for(N_RECORD, QP_WINDOW_HANN));
    const double *dbfs = findings->traces.thirds->levels_dbfs;
    qp_assert_near(dbfs[0], -40, 0.01);
    qp_assert_near(dbfs[-QP_THIRD_20_HZ], -20, 0.001);
    ck_assert_double_lt(fmax(dbfs[-QP_THIRD_20_HZ - 1], dbfs[-QP_THIRD_20_HZ + 1]), -200);
    g_autoptr(QpFindings) brief = analyse(&sound, 0.5, settings_for(N_RECORD, QP_WINDOW_HANN));
    ck_assert_double_nan(brief->traces.thirds->levels_dbfs[0]);
    qp_assert_near(brief->traces.thirds->levels_dbfs[-QP_THIRD_20_HZ], -20, 0.001);
}
END_TEST

static const double fundamentals_hz[] = {20, 997, 6100.3};

/* The third harmonic begins with the fundamental, so it also rises through zero at the trigger. */
START_TEST(the_residual_is_the_harmonic_that_was_added)
{
    double hz = fundamentals_hz[_i];
    const Sound sound = {{{hz, 0.5, 0.7}, {3 * hz, 5e-7, 2.1}}, .dc = 0.01};
    g_autoptr(QpFindings) findings = analyse(&sound, 2.5, settings_for(N_RECORD, QP_WINDOW_HANN));
    const QpWaveform *waveform = findings->traces.waveform;
    ck_assert_int_eq(waveform->trigger, 0);
    ck_assert_double_ge(waveform->span_s * hz, 3);
    ck_assert_double_le(waveform->first_s, 0);
    ck_assert_double_ge(waveform->first_s + (double)(waveform->n_points - 1) * waveform->step_s,
                        waveform->span_s);
    for (size_t i = 0; i < waveform->n_points; i++) {
        double angle = 2 * M_PI * hz * (waveform->first_s + (double)i * waveform->step_s);
        qp_assert_near(qp_waveform_signal(waveform, 0)[i], 0.01 + 0.5 * sin(angle), 1e-6);
        qp_assert_near(qp_waveform_residual(waveform, 0)[i], 5e-7 * sin(3 * angle), 5e-10);
    }
}
END_TEST

static const Sound twins[] = {{{{19000, 0.25, 1}, {20000, 0.25, 2}}, .dc = 0},
                              {{{41, 0.4, 1}, {7993, 0.1, 2}}, .dc = 0}};

START_TEST(a_clean_twin_tone_leaves_no_residual)
{
    g_autoptr(QpFindings) findings = analyse(&twins[_i], 2, settings_for(N_RECORD, QP_WINDOW_HANN));
    const QpWaveform *waveform = findings->traces.waveform;
    ck_assert_int_eq(waveform->trigger, 0);
    for (size_t i = 0; i < waveform->n_points; i++)
        qp_assert_near(qp_waveform_residual(waveform, 0)[i], 0, 1e-9);
}
END_TEST

START_TEST(noise_and_silence_have_no_residual)
{
    g_autoptr(QpFindings) noise = analyse(&white, 1, settings_for(N_RECORD, QP_WINDOW_HANN));
    ck_assert_int_eq(noise->traces.waveform->trigger, 0);
    ck_assert_double_nan(qp_waveform_residual(noise->traces.waveform, 0)[0]);
    g_autoptr(QpFindings) silence = analyse(&(Sound){0}, 1, settings_for(N_RECORD, QP_WINDOW_HANN));
    ck_assert_int_eq(silence->traces.waveform->trigger, -1);
    ck_assert(silence->traces.spectrum->levels_dbfs[0] == -INFINITY);
    g_autoptr(QpFindings) brief = analyse(&white, 0.01, settings_for(N_RECORD, QP_WINDOW_HANN));
    ck_assert(!brief->traces.spectrum && !brief->traces.thirds && !brief->traces.waveform);
}
END_TEST

static const Sound loud = {{{3000, 0.1, 0}}, .dc = 0}, quiet = {{{3000, 0.01, 0}}, .dc = 0};

START_TEST(silence_around_a_tone_changes_nothing)
{
    QpAnalyserSettings settings = settings_for(QP_MOST_RECORD, QP_WINDOW_KAISER);
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    play(analyser, &(Sound){0}, 1);
    play(analyser, &loud, 2.5);
    play(analyser, &(Sound){0}, 3);
    g_autoptr(QpFindings) findings = qp_analyser_conclude(analyser);
    ck_assert(findings->traces.from_s >= 1 && findings->traces.to_s <= 3.5);
    ck_assert_uint_eq(findings->traces.spectrum->shape.n_record, 1 << 16);
    qp_assert_near(level_at(findings->traces.spectrum, QP_SPECTRUM_MEAN, 3000), -20, 1e-6);
    ck_assert_double_lt(level_at(findings->traces.spectrum, QP_SPECTRUM_PEAK, 6000), -200);
}
END_TEST

START_TEST(live_the_mean_follows_and_the_peak_holds_until_it_is_reset)
{
    QpAnalyserSettings settings = settings_for(N_RECORD, QP_WINDOW_HANN);
    settings.traces.n_averages = 4;
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    qp_findings_free(qp_analyser_now(analyser));
    play(analyser, &loud, 1);
    play(analyser, &quiet, 2.5);
    g_autoptr(QpFindings) held = qp_analyser_now(analyser);
    qp_assert_near(held->readings[0].level_dbfs, -40, 0.001);
    qp_assert_near(level_at(held->traces.spectrum, QP_SPECTRUM_MEAN, 3000), -40, 0.001);
    qp_assert_near(level_at(held->traces.spectrum, QP_SPECTRUM_PEAK, 3000), -20, 0.001);
    settings.traces.n_resets++;
    qp_analyser_adjust(analyser, &settings);
    g_autoptr(QpFindings) reset = qp_analyser_now(analyser);
    qp_assert_near(level_at(reset->traces.spectrum, QP_SPECTRUM_PEAK, 3000), -40, 0.001);
}
END_TEST

/* The stream outlasts the room for it, and the change of size takes what has just passed. */
START_TEST(a_million_points_part_tones_under_a_hertz_apart)
{
    const double step_hz = (double)RATE_HZ / QP_MOST_RECORD;
    const Sound pair = {{{3000, 0.1, 0}, {3000 + 20 * step_hz, 1e-7, 0}}, .dc = 0};
    QpAnalyserSettings settings = settings_for(QP_LEAST_RECORD, QP_WINDOW_RECTANGULAR);
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    qp_findings_free(qp_analyser_now(analyser));
    play(analyser, &pair, 44);
    settings = settings_for(QP_MOST_RECORD, QP_WINDOW_KAISER);
    qp_analyser_adjust(analyser, &settings);
    g_autoptr(QpFindings) findings = qp_analyser_now(analyser);
    const QpSpectrum *spectrum = findings->traces.spectrum;
    qp_assert_near(level_at(spectrum, QP_SPECTRUM_MEAN, 3000), -20, 0.001);
    qp_assert_near(level_at(spectrum, QP_SPECTRUM_MEAN, pair.sines[1].hz), -140, 0.01);
    ck_assert_double_lt(level_at(spectrum, QP_SPECTRUM_MEAN, 3000 + 10 * step_hz), -200);
}
END_TEST

static QpFindings *play_live(QpAnalyser *analyser, const Sound *sound, int n_halves)
{
    QpFindings *findings = NULL;
    for (int i = 0; i < n_halves; i++) {
        g_clear_pointer(&findings, qp_findings_free);
        play(analyser, sound, 0.5);
        findings = qp_analyser_now(analyser);
    }
    return findings;
}

static const Sound higher = {{{6000, 0.1, 0}}, .dc = 0}, nothing;
static const Sound *const befores[] = {&nothing, &quiet, &higher};

START_TEST(live_the_mean_drops_an_onset_and_then_averages_again)
{
    QpAnalyserSettings settings = settings_for(N_RECORD, QP_WINDOW_KAISER);
    settings.traces.n_averages = 64;
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    qp_findings_free(play_live(analyser, befores[_i], 4));
    g_autoptr(QpFindings) soon = play_live(analyser, &loud, 3),
                          later = play_live(analyser, &loud, 5);
    qp_assert_near(level_at(soon->traces.spectrum, QP_SPECTRUM_MEAN, 3000), -20, 0.001);
    ck_assert_double_lt(level_at(soon->traces.spectrum, QP_SPECTRUM_MEAN, 4500), -180);
    ck_assert_double_gt(level_at(soon->traces.spectrum, QP_SPECTRUM_PEAK, 4500), -120);
    ck_assert_uint_eq(later->traces.spectrum->n_averaged, 64);
}
END_TEST

/* Noise that is on for half of each quarter second has half the power. */
START_TEST(live_programme_is_averaged_and_metered_and_so_is_silence)
{
    QpAnalyserSettings settings = settings_for(N_RECORD, QP_WINDOW_HANN);
    settings.traces.n_averages = 64;
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    g_autoptr(QpFindings) findings = play_live(analyser, &nothing, 2);
    ck_assert(findings->readings[0].in_band_dbfs == -INFINITY && !findings->readings[0].warnings);
    for (int i = 0; i < 10; i++) {
        play(analyser, &white, 0.125);
        play(analyser, &nothing, 0.125);
        qp_findings_free(findings);
        findings = qp_analyser_now(analyser);
    }
    qp_assert_near(findings->readings[0].in_band_dbfs, WHITE_DENSITY_DB + qp_power_db(19980 / 2.0),
                   0.3);
    ck_assert_uint_eq(findings->readings[0].warnings, QP_WARNING_UNSETTLED);
    ck_assert_uint_eq(findings->traces.spectrum->n_averaged, 64);
}
END_TEST

START_TEST(live_a_change_of_chord_leaves_the_mean_alone)
{
    QpAnalyserSettings settings = settings_for(N_RECORD, QP_WINDOW_HANN);
    settings.traces.n_averages = 64;
    g_autoptr(QpAnalyser) analyser = qp_analyser_new(RATE_HZ, 1, &settings);
    qp_findings_free(play_live(analyser, &(Sound){{{440, 0.1, 0}, {550, 0.05, 0}}, .dc = 0}, 3));
    g_autoptr(QpFindings) findings =
        play_live(analyser, &(Sound){{{660, 0.1, 0}, {880, 0.05, 0}}, .dc = 0}, 4);
    ck_assert_uint_eq(findings->traces.spectrum->n_averaged, 64);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_sine_reads_its_level_under_each_window, windows);
    qp_add_table_test(tests, white_noise_has_one_density_under_every_window_and_size, windows);
    tcase_add_test(tests, white_noise_rises_a_decibel_to_a_third_octave);
    qp_add_table_test(tests, a_third_octave_that_half_the_rate_would_cut_is_left_out, top_thirds);
    tcase_add_test(tests, a_sine_is_in_its_own_third_octave_alone);
    qp_add_table_test(tests, the_residual_is_the_harmonic_that_was_added, fundamentals_hz);
    qp_add_table_test(tests, a_clean_twin_tone_leaves_no_residual, twins);
    tcase_add_test(tests, noise_and_silence_have_no_residual);
    tcase_add_test(tests, silence_around_a_tone_changes_nothing);
    tcase_add_test(tests, live_the_mean_follows_and_the_peak_holds_until_it_is_reset);
    tcase_add_test(tests, a_million_points_part_tones_under_a_hertz_apart);
    qp_add_table_test(tests, live_the_mean_drops_an_onset_and_then_averages_again, befores);
    tcase_add_test(tests, live_programme_is_averaged_and_metered_and_so_is_silence);
    tcase_add_test(tests, live_a_change_of_chord_leaves_the_mean_alone);
}

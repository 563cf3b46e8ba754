/* The flutter meter on what real records and tapes do, whole and live, and its pictures. */
#include "analysis/deck.h"
#include "analysis/flutter/live.h"
#include "base/warning.h"
#include "report/flutter_report.h"

static QpReel *play(double seconds, double (*speed)(double time_s))
{
    return qp_deck_play((QpDeck){seconds, 4, 0.1, .speed = speed});
}

/* What play() must read, whatever else is on the reel. */
static void assert_no_faults(const QpFlutterFigures *got)
{
    QpDeviation weighted = got->bands[QP_BAND_WEIGHTED];
    qp_assert_within_percent(weighted.two_sigma, QP_SINE_TWO_SIGMA * 0.1, 1);
    qp_assert_within_percent(weighted.quasi_peak, 0.1, 2);
    qp_assert_within_percent(weighted.rms, 0.1 / M_SQRT2, 1);
    qp_assert_near(got->speed_error_percent, 0, 0.005);
}

START_TEST(the_lead_in_and_the_run_out_are_skipped)
{
    g_autofree QpReel *reel = play(15, NULL);
    qp_reel_erase(reel, 0, 4);
    qp_reel_erase(reel, 12, 15);
    qp_reel_add_noise(reel, 3e-4);
    reel->samples[8000] = reel->samples[100000] = 0.9;
    QpFlutterFigures got = qp_reel_measure(reel);
    assert_no_faults(&got);
    qp_assert_near(got.first_s, 4, 0.15);
    qp_assert_near(got.counted_from_s, 4 + QP_FLUTTER_SETTLING_S, 0.15);
    qp_assert_near(got.last_s, 12, 0.15);
    /* The wobble leaves little but the hiss above 6 Hz. */
    ck_assert_uint_eq(got.warnings, QP_WARNING_NOISE_LIMITED);
    ck_assert(!got.bands[QP_BAND_WEIGHTED].is_noise);
}
END_TEST

static const double motor_times_s[] = {0.2, 0.7, 1.5};
static double motor_s;

/* It starts from rest, and is switched off at 28 s. */
static double motor(double time_s)
{
    return 100 * (-expm1(-time_s / motor_s) * exp(-fmax(time_s - 28, 0) / (4 * motor_s)) - 1);
}

START_TEST(a_motor_that_starts_and_stops_is_not_wow)
{
    motor_s = motor_times_s[_i];
    g_autofree QpReel *reel = play(31, motor);
    QpFlutterFigures got = qp_reel_measure(reel);
    assert_no_faults(&got);
    ck_assert_double_gt(got.measured_s, 12);
    qp_assert_near(got.drift_percent, 0, 0.02);
    ck_assert_uint_eq(got.warnings, 0);
}
END_TEST

START_TEST(clicks_are_counted_and_left_out)
{
    g_autofree QpReel *reel = play(14, NULL);
    for (size_t i = 0; i < 10; i++)
        reel->samples[25000 + 8311 * i] += 0.05 + 0.07 * (double)i;
    QpFlutterFigures got = qp_reel_measure(reel);
    assert_no_faults(&got);
    qp_assert_within_percent(got.bands[QP_BAND_UNWEIGHTED].quasi_peak, 0.1, 2);
    ck_assert(got.n_clicks == 10 && got.n_dropouts == 0 && got.warnings == QP_WARNING_DROPOUT);
    ck_assert(got.left_out_s > 0 && got.left_out_s < 0.3);
}
END_TEST

static const double gaps_s[] = {0.005, 0.03, 0.11, 0.4, 2};

START_TEST(a_dropout_is_counted_and_left_out)
{
    g_autofree QpReel *reel = play(20, NULL);
    qp_reel_erase(reel, 9.03, 9.03 + gaps_s[_i]);
    qp_reel_add_noise(reel, 1e-4);
    QpFlutterFigures got = qp_reel_measure(reel);
    assert_no_faults(&got);
    ck_assert(got.n_clicks == 0 && got.n_dropouts == 1 && got.warnings == QP_WARNING_DROPOUT);
    ck_assert_double_ge(got.left_out_s, gaps_s[_i]);
    qp_assert_near(got.measured_s + got.left_out_s, got.last_s - got.counted_from_s, 0.01);
}
END_TEST

START_TEST(a_scrap_of_tone_gives_no_drift)
{
    g_autofree QpReel *reel = play(16, NULL);
    qp_reel_erase(reel, 2.6, 4);
    QpFlutterFigures got = qp_reel_measure(reel);
    assert_no_faults(&got);
    qp_assert_near(got.drift_percent, 0, 0.002);
}
END_TEST

static double change_speed(double time_s)
{
    return time_s < 9 ? -26 : 0;
}

START_TEST(of_two_tones_the_longer_is_measured_with_a_warning)
{
    g_autofree QpReel *reel = play(24, change_speed);
    QpFlutterFigures got = qp_reel_measure(reel);
    assert_no_faults(&got);
    ck_assert_uint_eq(got.warnings, QP_WARNING_UNSETTLED);
}
END_TEST

static const struct {
    QpDeck deck;
    double noise;
    unsigned warnings;
} unmeasurable[] = {
    {{.seconds = 7}, 0, QP_WARNING_SHORT},
    {{10, .carrier_hz = 440}, 0, 0},
    {{.seconds = 10}, 1, 0},
    {{.seconds = 0.01}, 0, 0},
};

START_TEST(too_little_tone_gives_no_number)
{
    g_autofree QpReel *reel = qp_deck_play(unmeasurable[_i].deck);
    qp_reel_add_noise(reel, unmeasurable[_i].noise);
    QpFlutterFigures got = qp_reel_measure(reel);
    ck_assert(isnan(got.carrier_hz) && isnan(got.speed_error_percent) && isnan(got.drift_percent));
    for (QpFlutterBand band = 0; band < QP_N_FLUTTER_BANDS; band++)
        ck_assert(isnan(got.bands[band].two_sigma) && isnan(got.bands[band].quasi_peak) &&
                  isnan(got.bands[band].rms));
    ck_assert(isnan(got.rates[0].hz));
    ck_assert_uint_eq(got.warnings, unmeasurable[_i].warnings);
}
END_TEST

static QpFlutterPicture *picture_of(const QpReel *reel)
{
    g_autoptr(QpFlutterMeasurement) meter = qp_flutter_measurement_new(reel->rate_hz, NULL, NULL);
    qp_flutter_measurement_feed(meter, reel->samples, reel->n_frames);
    return qp_flutter_measurement_picture(meter, 0);
}

static double jolt(double time_s)
{
    return 0.4 * exp(-pow((time_s - 11) / 0.004, 2));
}

START_TEST(a_long_chart_keeps_a_jolt_and_leaves_a_gap_empty)
{
    g_autofree QpReel *reel = qp_deck_play((QpDeck){75, .speed = jolt});
    qp_reel_erase(reel, 60, 60.5);
    QpFlutterPicture *picture = picture_of(reel);
    const QpFlutterChart *chart = &picture->chart;
    size_t top = 0;
    for (size_t i = 0; i < chart->n_values; i++)
        top = chart->unweighted[i] > chart->unweighted[top] ? i : top;
    qp_assert_near(chart->unweighted[top], 0.4, 0.01);
    qp_assert_near(chart->first_s + (double)top * chart->step_s, 11, 0.02);
    qp_assert_near(chart->first_s + (double)chart->n_values * chart->step_s, 75, 0.3);
    ck_assert(isnan(chart->weighted[(size_t)((60.25 - chart->first_s) / chart->step_s)]));
    g_atomic_rc_box_release(picture);
}
END_TEST

static double two_per_cent_fast(double time_s)
{
    return 2;
}

static double swing(const double ring[QP_TURN_STEPS])
{
    double most = 0;
    for (size_t i = 0; i < QP_TURN_STEPS; i++)
        most = fmax(most, fabs(ring[i]));
    return most;
}

static const double speeds_rpm[] = {100.0 / 3, 45, 78};

START_TEST(an_off_centre_record_repeats_at_each_turn_though_it_runs_fast)
{
    double rpm = speeds_rpm[_i];
    g_autofree QpReel *reel =
        qp_deck_play((QpDeck){20, 1.02 * rpm / 60, 1.02 * 0.2, .speed = two_per_cent_fast});
    QpFlutterPicture *picture = picture_of(reel);
    QpTurns turns;
    qp_groove_turns(&picture->groove, picture->figures.nominal_hz, rpm, &turns);
    ck_assert_uint_eq(turns.n_turns, QP_MOST_TURNS);
    qp_assert_within_percent(swing(turns.mean), 0.2, 1);
    for (size_t i = 0; i < QP_TURN_STEPS; i++)
        qp_assert_near(turns.turns[0][i], turns.turns[QP_MOST_TURNS - 1][i], 0.002);
    qp_groove_turns(&picture->groove, picture->figures.nominal_hz, 0.8 * rpm, &turns);
    ck_assert_double_lt(swing(turns.mean), 0.05);
    qp_groove_turns(&picture->groove, NAN, rpm, &turns);
    ck_assert_uint_eq(turns.n_turns, 0);
    g_atomic_rc_box_release(picture);
}
END_TEST

/* Feeds one second of the reel, and says what the live then shows. */
static QpFlutterFigures feed_second(QpLiveFlutter *live, const QpReel *reel, size_t second)
{
    for (size_t i = 0; i < 8000; i += 100)
        qp_live_flutter_feed(live, reel->samples + 8000 * second + i, 100);
    QpFlutterPicture *picture = qp_live_flutter_picture(live, 0);
    QpFlutterFigures figures = picture->figures;
    g_atomic_rc_box_release(picture);
    return figures;
}

START_TEST(live_figures_last_only_as_long_as_the_tone_and_their_span)
{
    g_autofree QpReel *reel = play(26, NULL);
    g_autoptr(QpLiveFlutter) live = qp_live_flutter_new(8000, 10);
    reel->samples[68000] += 0.5;
    qp_reel_erase(reel, 24, 26);
    for (size_t second = 0; second < 24; second++) {
        QpFlutterFigures got = feed_second(live, reel, second);
        ck_assert_int_eq(isnan(got.carrier_hz) != 0, second < 7);
        ck_assert_uint_eq(got.n_clicks, second >= 8 && second < 18);
        if (second >= 7)
            assert_no_faults(&got);
    }
    qp_assert_within_percent(qp_live_flutter_needle(live), 0.1, 2);
    feed_second(live, reel, 24);
    ck_assert(isnan(qp_live_flutter_needle(live)));
    ck_assert(isnan(feed_second(live, reel, 25).carrier_hz));
    ck_assert(!qp_live_flutter_has_tone(live));
}
END_TEST

START_TEST(live_figures_never_take_in_a_run_up_or_lost_audio)
{
    motor_s = 0.7;
    g_autofree QpReel *reel = play(27, motor);
    g_autoptr(QpLiveFlutter) live = qp_live_flutter_new(8000, 20);
    QpFlutterFigures got = {0};
    for (size_t second = 0; second < 27; second++) {
        if (second == 20)
            qp_live_flutter_mark_discontinuity(live);
        got = feed_second(live, reel, second);
        if (second >= 14 || !isnan(got.carrier_hz))
            assert_no_faults(&got);
        if (second == 19)
            qp_assert_within_percent(qp_live_flutter_needle(live), 0.1, 1.5);
    }
    ck_assert_uint_eq(got.n_dropouts, 1);
}
END_TEST

START_TEST(only_the_bands_near_the_hiss_are_bounds)
{
    g_autofree QpReel *reel = qp_deck_play((QpDeck){10, 2, .wobble_percent = 0.02});
    qp_reel_add_noise(reel, 1e-3);
    QpFlutterFigures got = qp_reel_measure(reel);
    ck_assert(!got.bands[QP_BAND_WEIGHTED].is_noise && !got.bands[QP_BAND_WOW].is_noise);
    g_autofree char *caution = qp_flutter_caution(&got);
    g_autoptr(QpTable) table = qp_flutter_band_table(&got);
    const char *headline = qp_table_cell(table, 1 + QP_BAND_WEIGHTED, 1);
    ck_assert_str_eq(caution,
                     "Within 10 dB of the hiss, so only upper bounds: unweighted, flutter.");
    ck_assert(g_str_has_prefix(headline, "0.01"));
}
END_TEST

START_TEST(level_wobble_hum_and_clicks_are_not_hiss)
{
    g_autofree QpReel *reel = play(10, NULL);
    for (size_t i = 0; i < reel->n_frames; i++) {
        double angle = 2 * M_PI * (double)i / reel->rate_hz;
        reel->samples[i] *= 1 + 0.3 * sin(4 * angle) + 0.01 * sin(100 * angle);
    }
    reel->samples[50000] = 0.9;
    ck_assert_double_lt(qp_reel_measure(reel).bands[QP_BAND_UNWEIGHTED].floor_rms, 1e-4);
}
END_TEST

START_TEST(a_tone_between_the_nominals_is_ambiguous)
{
    static const double carriers_hz[] = {3030, 3045, 3105, 3120};
    QpFlutterFigures got = qp_deck_measure((QpDeck){9, 4, 0.1, .carrier_hz = carriers_hz[_i]});
    ck_assert_uint_eq(got.warnings, _i == 1 || _i == 2 ? QP_WARNING_AMBIGUOUS : 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_lead_in_and_the_run_out_are_skipped);
    qp_add_table_test(tests, a_motor_that_starts_and_stops_is_not_wow, motor_times_s);
    tcase_add_test(tests, clicks_are_counted_and_left_out);
    qp_add_table_test(tests, a_dropout_is_counted_and_left_out, gaps_s);
    tcase_add_test(tests, a_scrap_of_tone_gives_no_drift);
    tcase_add_test(tests, of_two_tones_the_longer_is_measured_with_a_warning);
    qp_add_table_test(tests, too_little_tone_gives_no_number, unmeasurable);
    tcase_add_test(tests, a_long_chart_keeps_a_jolt_and_leaves_a_gap_empty);
    qp_add_table_test(tests, an_off_centre_record_repeats_at_each_turn_though_it_runs_fast,
                      speeds_rpm);
    tcase_add_test(tests, live_figures_last_only_as_long_as_the_tone_and_their_span);
    tcase_add_test(tests, live_figures_never_take_in_a_run_up_or_lost_audio);
    tcase_add_test(tests, only_the_bands_near_the_hiss_are_bounds);
    tcase_add_test(tests, level_wobble_hum_and_clicks_are_not_hiss);
    tcase_add_loop_test(tests, a_tone_between_the_nominals_is_ambiguous, 0, 4);
}

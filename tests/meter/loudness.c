/* The loudness meter's controls, channel weights and history. */
#include "meter/rig.h"
#include "support/suite.h"
#include "verify/procedure.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>

/** A stereo 1 kHz tone has the loudness of its level, to within 0.01 LU. */
static QpLoudnessReading play(QpRig *rig, double level_dbfs, double seconds)
{
    qp_rig_start_all(rig, (QpTone){.hz = 1000, .level_dbfs = level_dbfs});
    qp_rig_run(rig, seconds);
    return rig->snapshot.loudness;
}

START_TEST(too_little_audio_gives_no_value)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    QpLoudnessReading got = play(rig, -23, 0.399);
    ck_assert(isnan(got.momentary_lufs) && isnan(got.max_momentary_lufs));
    ck_assert(isnan(got.integrated_lufs));

    got = play(rig, -23, 0.001);
    qp_assert_near(got.momentary_lufs, -23, 0.02);
    qp_assert_near(got.integrated_lufs, -23, 0.02);

    got = play(rig, -23, 2.599);
    ck_assert(isnan(got.short_term_lufs) && isnan(got.max_short_term_lufs));
    ck_assert(isnan(got.range_lu));

    got = play(rig, -23, 0.001);
    qp_assert_near(got.short_term_lufs, -23, 0.02);
    qp_assert_near(got.integrated_s, 3, 1e-6);
}
END_TEST

START_TEST(nothing_under_the_gate_is_integrated)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    QpLoudnessReading got = play(rig, -INFINITY, 4);
    ck_assert(got.momentary_lufs == -INFINITY && got.short_term_lufs == -INFINITY);
    got = play(rig, -70.1, 4);
    qp_assert_near(got.short_term_lufs, -70.1, 0.02);
    ck_assert(isnan(got.integrated_lufs) && isnan(got.range_lu));
    qp_assert_near(play(rig, -69.9, 4).integrated_lufs, -69.9, 0.02);
}
END_TEST

START_TEST(a_quiet_passage_is_exact_after_a_very_loud_one)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    qp_assert_near(play(rig, 55, 4).integrated_lufs, 55, 0.02);
    QpLoudnessReading got = play(rig, -110, 4);
    qp_assert_near(got.momentary_lufs, -110, 0.02);
    qp_assert_near(got.short_term_lufs, -110, 0.02);
}
END_TEST

START_TEST(what_passes_during_a_pause_is_shown_but_not_counted)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    play(rig, -23, 5);
    qp_reader_pause_loudness(rig->reader, TRUE);
    QpLoudnessReading got = play(rig, -10, 5);
    ck_assert(got.paused);
    qp_assert_near(got.short_term_lufs, -10, 0.02);
    /* The filters ring for a moment, and what they pass then counts after the pause. */
    play(rig, -23, 0.05);

    qp_reader_pause_loudness(rig->reader, FALSE);
    got = play(rig, -23, 5);
    ck_assert(!got.paused);
    qp_assert_near(got.integrated_lufs, -23, 0.02);
    qp_assert_near(got.max_momentary_lufs, -23, 0.02);
    qp_assert_near(got.max_short_term_lufs, -23, 0.02);
    qp_assert_near(got.range_lu, 0, 0.1);
    qp_assert_near(got.integrated_s, 10, 0.02);
}
END_TEST

START_TEST(a_reset_forgets_all_that_came_before)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    play(rig, -10, 5);
    play(rig, -30, 0.053);
    qp_reader_reset_loudness(rig->reader);
    QpLoudnessReading got = play(rig, -30, 0);
    ck_assert(isnan(got.integrated_lufs) && isnan(got.range_lu) && isnan(got.max_momentary_lufs));
    ck_assert_double_eq(got.integrated_s, 0);

    got = play(rig, -30, 5);
    qp_assert_near(got.integrated_lufs, -30, 0.02);
    qp_assert_near(got.max_momentary_lufs, -30, 0.02);
    qp_assert_near(got.max_short_term_lufs, -30, 0.02);
    qp_assert_near(got.range_lu, 0, 0.1);
}
END_TEST

START_TEST(a_loss_casts_doubt_unless_it_falls_in_a_pause)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    for (int paused = 1; paused >= 0; paused--) {
        qp_reader_pause_loudness(rig->reader, paused);
        qp_bank_note_loss(rig->bank, 1, 0);
        qp_reader_reset_maxima(rig->reader);
        ck_assert_int_eq(play(rig, -20, 0).in_doubt, !paused);
    }
}
END_TEST

START_TEST(the_maxima_can_be_reset_alone)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    play(rig, -20, 4);
    QpLoudnessReading before = play(rig, -26, 4);
    qp_reader_reset_maxima(rig->reader);
    ck_assert_double_eq(play(rig, -26, 0).integrated_lufs, before.integrated_lufs);
    QpLoudnessReading got = play(rig, -26, 4);
    qp_assert_near(got.max_momentary_lufs, -26, 0.02);
    qp_assert_near(got.max_short_term_lufs, -26, 0.02);
}
END_TEST

START_TEST(a_change_of_rate_keeps_the_integration)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    play(rig, -20, 20);
    rig->stream.rate_hz = 22050;
    qp_bank_join(rig->bank, rig->stream.rate_hz);
    QpLoudnessReading got = play(rig, -26, 20);
    qp_assert_near(got.integrated_lufs, 10 * log10((pow(10, -2) + pow(10, -2.6)) / 2), 0.1);
    qp_assert_near(got.integrated_s, 40, 0.02);
}
END_TEST

START_TEST(only_other_weights_start_a_new_programme)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    play(rig, -20, 1);
    qp_rig_add_meter(rig, "din", 0);
    qp_assert_near(play(rig, -20, 0).integrated_lufs, -20, 0.02);
    rig->setup.loudness_weights[1] = 0;
    qp_reader_set_up(rig->reader, &rig->setup);
    qp_assert_near(play(rig, -20, 1).integrated_lufs, -23.01, 0.02);
}
END_TEST

/* BS.1770 weights by azimuth: 1.41 from 60° to 120°, so the backs of 7.1 have none of it. */
static const struct {
    unsigned n_channels;
    double weights[8];
} layouts[] = {
    {1, {1}},
    {2, {1, 1}},
    {6, {1, 1, 1, 0, 1.41, 1.41}},
    {8, {1, 1, 1, 0, 1, 1, 1.41, 1.41}},
};

START_TEST(each_channel_has_its_weight)
{
    for (unsigned c = 0; c < layouts[_i].n_channels; c++) {
        g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, layouts[_i].n_channels);
        qp_rig_start(rig, c, (QpTone){.hz = 997});
        qp_rig_run(rig, 0.5);
        double power = pow(10, (rig->snapshot.loudness.momentary_lufs + 3.01) / 10);
        qp_assert_near(power, layouts[_i].weights[c], 0.002);
    }
}
END_TEST

/** BS.1770 tables 1 and 2, which are for 48 kHz. Every other rate is to have the same response. */
static double k_weighting_db(double hz)
{
    double complex z = cexp(2 * G_PI * I * hz / 48000);
    double complex shelf = (1.53512485958697 * z * z - 2.69169618940638 * z + 1.19839281085285) /
                           (z * z - 1.69065929318241 * z + 0.73248077421585);
    double complex low_cut = (z - 1) * (z - 1) / (z * z - 1.99004745483398 * z + 0.99007225036621);
    return 20 * log10(cabs(shelf * low_cut));
}

static const double rates_hz[] = {8000, 11025, 16000, 22050, 32000, 44100, 48000, 96000, 384000};

START_TEST(the_weighting_is_the_same_at_every_rate)
{
    static const double tones_hz[] = {20,   40,   100,  250,  500,   1000, 1500,
                                      2000, 3000, 3900, 7000, 10000, 20000};
    double worst_db = 0;
    for (size_t t = 0; t < G_N_ELEMENTS(tones_hz) && tones_hz[t] < rates_hz[_i] / 2; t++) {
        g_autoptr(QpRig) rig = qp_rig_new_loudness(rates_hz[_i], 2);
        qp_rig_start_all(rig, (QpTone){.hz = tones_hz[t]});
        qp_rig_run(rig, 0.6);
        double expected_lufs = k_weighting_db(tones_hz[t]) - 0.691;
        worst_db = qp_worse(worst_db, rig->snapshot.loudness.momentary_lufs - expected_lufs);
    }
    printf("K-weighting at %g Hz, less BS.1770's: %+.4f dB\n", rates_hz[_i], worst_db);
    fflush(stdout);
    qp_assert_near(worst_db, 0, rates_hz[_i] < 16000 ? 0.1 : 0.01);
}
END_TEST

START_TEST(the_history_has_ten_points_a_second_paused_or_not)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(44100, 2);
    play(rig, -20, 4);
    qp_reader_pause_loudness(rig->reader, TRUE);
    play(rig, -30, 4);

    QpLoudnessPoint points[100];
    ck_assert_uint_eq(qp_reader_loudness_history(rig->reader, points, 100), 80);
    ck_assert(isnan(points[0].momentary_lufs) && isnan(points[28].short_term_lufs));
    qp_assert_near(points[39].short_term_lufs, -20, 0.02);
    qp_assert_near(points[44].momentary_lufs, -30, 0.02);
    ck_assert_uint_eq(qp_reader_loudness_history(rig->reader, points, 5), 5);
    qp_assert_near(points[0].short_term_lufs, -30, 0.02);

    qp_reader_reset_loudness(rig->reader);
    ck_assert_uint_eq(qp_reader_loudness_history(rig->reader, points, 100), 0);
}
END_TEST

START_TEST(the_history_keeps_the_last_hour)
{
    g_autoptr(QpRig) rig = qp_rig_new_loudness(QP_MIN_RATE_HZ, 1);
    play(rig, -7, 10);
    play(rig, -17, 3599);
    play(rig, -27, 0.5);
    g_autofree QpLoudnessPoint *points = g_new(QpLoudnessPoint, QP_LOUDNESS_HISTORY_POINTS + 1);
    size_t n_points =
        qp_reader_loudness_history(rig->reader, points, QP_LOUDNESS_HISTORY_POINTS + 1);
    ck_assert_uint_eq(n_points, QP_LOUDNESS_HISTORY_POINTS);
    qp_assert_near(points[4].momentary_lufs, -10, 0.1);
    qp_assert_near(points[9].momentary_lufs, -20, 0.1);
    qp_assert_near(points[n_points - 1].momentary_lufs, -30, 0.1);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, too_little_audio_gives_no_value);
    tcase_add_test(tests, nothing_under_the_gate_is_integrated);
    tcase_add_test(tests, a_quiet_passage_is_exact_after_a_very_loud_one);
    tcase_add_test(tests, what_passes_during_a_pause_is_shown_but_not_counted);
    tcase_add_test(tests, a_reset_forgets_all_that_came_before);
    tcase_add_test(tests, a_loss_casts_doubt_unless_it_falls_in_a_pause);
    tcase_add_test(tests, the_maxima_can_be_reset_alone);
    tcase_add_test(tests, a_change_of_rate_keeps_the_integration);
    tcase_add_test(tests, only_other_weights_start_a_new_programme);
    qp_add_table_test(tests, each_channel_has_its_weight, layouts);
    qp_add_table_test(tests, the_weighting_is_the_same_at_every_rate, rates_hz);
    tcase_add_test(tests, the_history_has_ten_points_a_second_paused_or_not);
    tcase_add_test(tests, the_history_keeps_the_last_hour);
}

/* Sample peak, overs and true peak, on single events. */
#include "meter/rig.h"
#include "recording.h"
#include "support/suite.h"

#include "dsp/decibels.h"

static QpReading play(QpRig *rig, QpRecording *recording, size_t block_frames)
{
    qp_feed_bank(rig->bank, recording, block_frames);
    qp_bank_finish(rig->bank, TRUE);
    return qp_rig_run(rig, 0);
}

static const size_t spike_frames[] = {0, 1, 1023, 1024, 2047};

START_TEST(one_sample_is_held_exactly)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
    qp_rig_add_meter(rig, "true-peak", 0);
    g_autoptr(QpRecording) spike = qp_recording_new(1, 2048);
    spike->channel[0][spike_frames[_i]] = _i % 2 ? -0.3 : 0.3;
    QpReading reading = play(rig, spike, QP_BLOCK_FRAMES);
    qp_assert_near(reading.max_dbfs, qp_db(0.3), 1e-12);
    qp_assert_near(reading.recent_dbfs, qp_db(0.3), 1e-12);
    ck_assert(rig->snapshot.input_peak[0] == 0.3);

    /* The waveform through one sample is a sinc, whose crest is that sample. */
    ck_assert_double_ge(rig->snapshot.readings[1].max_dbfs, qp_db(0.3) - 1e-9);
    ck_assert_double_le(rig->snapshot.readings[1].max_dbfs, qp_db(0.3) + 0.1);
}
END_TEST

static const double rates_hz[] = {QP_MIN_RATE_HZ, 44100, 96000, 192000, QP_MAX_RATE_HZ};

START_TEST(true_peak_finds_a_pulse_between_the_samples)
{
    /* A tone of 0.3 of the rate under a Gaussian: nothing above 0.42, and a crest of exactly 1. */
    for (int sixteenths = 0; sixteenths < 16; sixteenths++) {
        g_autoptr(QpRig) rig = qp_rig_new_meter(rates_hz[_i], "true-peak");
        g_autoptr(QpRecording) pulse = qp_recording_new(1, 100);
        for (int i = 0; i < 100; i++) {
            double t = i - 50 - sixteenths / 16.0;
            pulse->channel[0][i] = -cos(2 * G_PI * 0.3 * t) * exp(-t * t / 72);
        }
        qp_assert_near(play(rig, pulse, 7).max_dbfs, 0, 0.1);
    }
}
END_TEST

START_TEST(true_peak_is_never_under_the_sample_peak)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(rates_hz[_i], "true-peak");
    g_autoptr(QpRecording) noise = qp_recording_new_programme(1, rates_hz[_i], 0.2, _i);
    double true_peak_dbfs = play(rig, noise, QP_BLOCK_FRAMES).max_dbfs;
    ck_assert_double_ge(true_peak_dbfs, qp_db(rig->snapshot.input_peak[0]) - 1e-9);
}
END_TEST

START_TEST(the_sample_peak_misses_what_lies_between)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
    qp_rig_start(rig, 0, (QpTone){.hz = 12000, .degrees = 45});
    qp_assert_near(qp_rig_run(rig, 0.1).max_dbfs, qp_db(G_SQRT2 / 2), 1e-6);
}
END_TEST

#define TOP_16 (32767.0 / 32768)

static const struct {
    double samples[12];
    unsigned n_overs;
    gboolean only_beyond;
} runs[] = {
    {{0.99, 0.99, 0.99, 0.99, 0.99}, 0, FALSE},
    {{0, 1, 0, -1, 0, 1, 0, -1}, 0, FALSE},
    {{1, 1, -1, -1, 1, 1, -1, -1}, 0, FALSE},
    {{1, 1, 0, 1, 1, 0, 1}, 0, FALSE},
    {{0, 1, 1, 1, 0}, 1, FALSE},
    {{0, TOP_16, TOP_16, TOP_16, 0}, 1, FALSE},
    {{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, 1, FALSE},
    {{0, 1, 1, 1, 1, 0, -1, -1, -1, -1, 0}, 2, FALSE},
    {{1, 1, 1, -1, -1, -1, 1, 1, 1}, 3, FALSE},
    {{0, 1.01, 0, -1.1, -2, -2, -2, -1.1, 0}, 2, TRUE},
};

START_TEST(each_flat_top_is_one_over)
{
    for (size_t block_frames = 1; block_frames <= 16; block_frames *= 2) {
        g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
        g_autoptr(QpRecording) run = qp_recording_new(1, G_N_ELEMENTS(runs[_i].samples));
        for (size_t i = 0; i < run->n_frames; i++)
            run->channel[0][i] = runs[_i].samples[i];
        qp_feed_bank(rig->bank, run, block_frames);
        ck_assert_uint_eq(qp_rig_run(rig, 0.01).n_overs, runs[_i].n_overs);
        ck_assert_int_eq(rig->snapshot.clipped, runs[_i].n_overs > 0 && !runs[_i].only_beyond);

        qp_reader_reset_holds(rig->reader);
        ck_assert_uint_eq(qp_rig_run(rig, 0.01).n_overs, 0);
        ck_assert(!rig->snapshot.clipped);
    }
}
END_TEST

static const struct {
    double rate_hz;
    double hz;
} clean_tones[] = {{44100, 997}, {48000, 1000}, {192000, 997}, {48000, 20}, {192000, 50}};

START_TEST(a_clean_sine_at_full_scale_is_not_clipped)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(clean_tones[_i].rate_hz, "peak");
    qp_rig_start(rig, 0, (QpTone){.hz = clean_tones[_i].hz, .level_dbfs = -1e-6});
    ck_assert_uint_eq(qp_rig_run(rig, 0.5).n_overs, 0);
    ck_assert(!rig->snapshot.clipped);
}
END_TEST

START_TEST(a_clipped_sine_has_two_overs_in_each_cycle)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
    qp_rig_add_meter(rig, "din", 0);
    QpTone clipped = {.hz = 100, .level_dbfs = qp_db(2), .clip_above = 0.5, .clip_below = 0.5};
    qp_rig_start(rig, 0, clipped);
    ck_assert_uint_eq(qp_rig_run(rig, 0.5).n_overs, 100);
    ck_assert_uint_eq(rig->snapshot.readings[1].n_overs, 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, one_sample_is_held_exactly, spike_frames);
    qp_add_table_test(tests, true_peak_finds_a_pulse_between_the_samples, rates_hz);
    qp_add_table_test(tests, true_peak_is_never_under_the_sample_peak, rates_hz);
    tcase_add_test(tests, the_sample_peak_misses_what_lies_between);
    qp_add_table_test(tests, each_flat_top_is_one_over, runs);
    qp_add_table_test(tests, a_clean_sine_at_full_scale_is_not_clipped, clean_tones);
    tcase_add_test(tests, a_clipped_sine_has_two_overs_in_each_cycle);
}

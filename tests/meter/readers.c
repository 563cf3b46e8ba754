/* Readers of one bank share its meters and disturb each other in nothing. */
#include <math.h>

#include "engine/tap.h"
#include "meter/rig.h"
#include "recording.h"
#include "support/heap.h"
#include "support/suite.h"

static QpSnapshot seen;

static void play(QpRig *rig, double level_dbfs, double seconds)
{
    qp_rig_start_all(rig, (QpTone){.hz = 1000, .level_dbfs = level_dbfs});
    qp_rig_run(rig, seconds);
}

START_TEST(each_has_its_own_peaks_and_holds)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
    QpReader *slow = qp_reader_new(rig->bank, &rig->setup);
    play(rig, -6, 0.1);
    play(rig, -30, 4);
    qp_reader_reset_holds(rig->reader);
    play(rig, -30, 0.1);
    qp_assert_near(rig->snapshot.readings[0].recent_dbfs, -30, 0.01);
    qp_assert_near(rig->snapshot.readings[0].max_dbfs, -30, 0.01);

    qp_reader_take_snapshot(slow, &seen);
    qp_assert_near(seen.readings[0].recent_dbfs, -6, 0.01);
    qp_assert_near(seen.input_peak[0], pow(10, -6.0 / 20), 1e-6);
    ck_assert_uint_eq(seen.n_frames, 42 * 4800);
    qp_reader_take_snapshot(slow, &seen);
    qp_assert_near(seen.readings[0].recent_dbfs, -30, 0.01);
    qp_assert_near(seen.readings[0].max_dbfs, -6, 0.01);
}
END_TEST

/* A VU meter of its own would need 300 ms to get there. */
START_TEST(a_newcomer_shares_the_running_meter_but_not_its_past)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "vu");
    play(rig, -6, 1);
    play(rig, -18, 2);
    QpReader *newcomer = qp_reader_new(rig->bank, &rig->setup);
    qp_reader_take_snapshot(newcomer, &seen);
    qp_assert_near(seen.readings[0].now_dbfs, -18, 0.05);
    qp_assert_near(seen.readings[0].max_dbfs, -18, 0.05);
    qp_reader_free(newcomer);
    qp_assert_near(qp_rig_run(rig, 0.01).now_dbfs, -18, 0.05);
}
END_TEST

START_TEST(only_a_display_falls_in_a_stall)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
    QpReader *display = qp_reader_new(rig->bank, &rig->setup);
    qp_reader_fall_in_stalls(display);
    play(rig, -18, 0.1);
    qp_bank_note_stall(rig->bank);
    qp_reader_take_snapshot(display, &seen);
    ck_assert_double_eq(seen.readings[0].now_dbfs, -INFINITY);
    qp_reader_take_snapshot(rig->reader, &seen);
    qp_assert_near(seen.readings[0].now_dbfs, -18, 0.01);
}
END_TEST

/* EBU Tech 3341: 1 kHz at X dBFS reads X LUFS on two channels, and 3.01 less on one. */
START_TEST(each_integrates_its_own_programme)
{
    static const QpReaderSetup left = {.loudness_weights = {1}};
    g_autoptr(QpRig) rig = qp_rig_new_loudness(48000, 2);
    play(rig, -20, 10.004);
    QpReader *other = qp_reader_new(rig->bank, &left);
    play(rig, -26, 5);
    qp_reader_pause_loudness(rig->reader, TRUE);
    qp_bank_note_loss(rig->bank, 1, 0);
    play(rig, -26, 5);
    qp_reader_take_snapshot(other, &seen);
    qp_assert_near(seen.loudness.integrated_lufs, -29.01, 0.02);
    qp_assert_near(seen.loudness.integrated_s, 10, 0.011);
    ck_assert(seen.loudness.in_doubt && !rig->snapshot.loudness.in_doubt);
    qp_assert_near(rig->snapshot.loudness.integrated_lufs,
                   10 * log10((2 * pow(10, -2) + pow(10, -2.6)) / 3), 0.1);
}
END_TEST

/* Sound, the silence in which meters come to rest, more channels, and another rate. */
START_TEST(processing_reading_and_tapping_never_touch_the_heap)
{
    static QpReaderSetup setup = {.n_pairs = 1, .loudness_weights = {1, 1}, .wants_rms = TRUE};
    for (; setup.n_probes < qp_n_meter_types; setup.n_probes++)
        setup.probes[setup.n_probes].type = &qp_meter_types[setup.n_probes];
    g_autoptr(QpBank) bank = qp_bank_new(48000, 4);
    QpReader *reader = qp_reader_new(bank, &setup);
    QpTaps *taps = qp_taps_new();
    g_autoptr(QpSource) tap = qp_taps_open(taps, QP_ALL_CHANNELS);
    g_autoptr(QpRecording) sound = qp_recording_new_programme(4, 48000, 1, 1);
    g_autoptr(QpRecording) silence = qp_recording_new(2, 48000);
    const QpBlock *const blocks[] = {silence, sound, silence, sound};
    qp_counts_heap_calls = TRUE;
    for (unsigned i = 0; i < G_N_ELEMENTS(blocks); i++) {
        const QpSource source = {.rate_hz = i < 3 ? 48000 : 384000, .after_discontinuity = TRUE};
        qp_taps_write(taps, blocks[i], &source, FALSE);
        qp_bank_join(bank, source.rate_hz);
        qp_bank_process(bank, blocks[i]);
        qp_reader_take_snapshot(reader, &seen);
    }
    unsigned n_calls = qp_n_heap_calls;
    qp_taps_free(taps);
    g_free(g_strdup(g_get_prgname() ? "a" : "b"));
    qp_counts_heap_calls = FALSE;
    ck_assert_uint_eq(n_calls, 0);
    ck_assert_uint_gt(qp_n_heap_calls, 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, each_has_its_own_peaks_and_holds);
    tcase_add_test(tests, a_newcomer_shares_the_running_meter_but_not_its_past);
    tcase_add_test(tests, only_a_display_falls_in_a_stall);
    tcase_add_test(tests, each_integrates_its_own_programme);
    tcase_add_test(tests, processing_reading_and_tapping_never_touch_the_heap);
}

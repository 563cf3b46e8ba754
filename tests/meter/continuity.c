/* What is done to a bank in mid-tone makes no false peak, and loses no true one. */
#include "dsp/decibels.h"
#include "dsp/weighting.h"
#include "meter/rig.h"
#include "support/suite.h"

#include <math.h>

static const double level_dbfs = -6;

/* Each is cut at or near a crest, which is the sharpest edge that it can make. */
static const QpTone tones[] = {
    {.hz = 100, .level_dbfs = level_dbfs, .degrees = 90},
    {.hz = 1000, .level_dbfs = level_dbfs, .degrees = 90},
    {.hz = 12000, .level_dbfs = level_dbfs, .degrees = 45},
    {.hz = 16000, .level_dbfs = level_dbfs, .degrees = 90},
};

static void add_every_meter(QpRig *rig, QpProbe probe)
{
    for (size_t t = 0; t < qp_n_meter_types; t++) {
        probe.type = &qp_meter_types[t];
        qp_rig_add_probe(rig, probe);
    }
}

static QpRig *running_rig(QpTone tone)
{
    QpRig *rig = qp_rig_new(48000, 2);
    add_every_meter(rig, (QpProbe){.channel = 0});
    tone.fade_s = 0.1;
    qp_rig_start_all(rig, tone);
    qp_rig_run(rig, 1);
    return rig;
}

static void assert_no_false_peak(const QpRig *rig)
{
    for (unsigned p = 0; p < rig->setup.n_probes; p++) {
        const char *id = rig->setup.probes[p].type->id;
        /* The VU's needle truly overswings, by up to 1.5 %, and its response is within 0.3 dB. */
        double margin_db = g_str_has_prefix(id, "vu") ? 0.3 : 0.1;
        double got = rig->snapshot.readings[p].max_dbfs;
        if (g_str_equal(id, "noise"))
            got -= qp_db(qp_weighting_gain(QP_WEIGHTING_468, rig->oscillators[0]->tone.hz));
        ck_assert_msg(got <= level_dbfs + margin_db && got > level_dbfs - 20,
                      "%s (probe %u) held %g", id, p, got);
    }
}

START_TEST(resetting_the_holds)
{
    g_autoptr(QpRig) rig = running_rig(tones[_i]);
    g_autoptr(QpRig) untouched = running_rig(tones[_i]);
    qp_reader_reset_holds(rig->reader);
    qp_rig_run(rig, 0.02);
    qp_rig_run(untouched, 0.02);
    assert_no_false_peak(rig);
    for (unsigned p = 0; p < rig->setup.n_probes; p++)
        ck_assert(rig->snapshot.readings[p].now_dbfs == untouched->snapshot.readings[p].now_dbfs);
}
END_TEST

START_TEST(joining_a_running_stream)
{
    g_autoptr(QpRig) rig = qp_rig_new(48000, 1);
    add_every_meter(rig, (QpProbe){.channel = 0});
    qp_bank_join(rig->bank, 48000);
    qp_rig_start(rig, 0, tones[_i]);
    qp_rig_run(rig, 0.6);
    assert_no_false_peak(rig);
}
END_TEST

static void rejoin(QpTone tone, double rate_hz)
{
    g_autoptr(QpRig) rig = running_rig(tone);
    rig->stream.rate_hz = rate_hz;
    qp_bank_join(rig->bank, rate_hz);
    tone.degrees += 180;
    qp_rig_start_all(rig, tone);
    qp_rig_run(rig, 0.6);
    assert_no_false_peak(rig);
}

START_TEST(joining_again_after_a_dropout)
{
    rejoin(tones[_i], 48000);
}
END_TEST

START_TEST(joining_again_at_another_rate)
{
    rejoin(tones[_i], 96000);
    rejoin(tones[_i], 44100);
}
END_TEST

START_TEST(adding_meters)
{
    g_autoptr(QpRig) rig = running_rig(tones[_i]);
    add_every_meter(rig, (QpProbe){.channel = 1});
    add_every_meter(rig, (QpProbe){.mix = QP_MIX_SUM, .partner = 1, .gain_db = -6.0206});
    qp_rig_run(rig, 0.6);
    assert_no_false_peak(rig);
}
END_TEST

START_TEST(adding_meters_to_a_channel_that_had_only_a_sample_peak)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "peak");
    qp_rig_start(rig, 0, tones[_i]);
    qp_rig_run(rig, 0.1);
    add_every_meter(rig, (QpProbe){.channel = 0});
    qp_rig_run(rig, 0.6);
    assert_no_false_peak(rig);
}
END_TEST

START_TEST(leaving_a_running_stream)
{
    g_autoptr(QpRig) rig = running_rig(tones[_i]);
    qp_bank_finish(rig->bank, FALSE);
    qp_rig_run(rig, 0);
    assert_no_false_peak(rig);
}
END_TEST

START_TEST(a_meter_that_is_moved_carries_on)
{
    g_autoptr(QpRig) rig = running_rig(tones[1]);
    g_autoptr(QpRig) untouched = running_rig(tones[1]);
    unsigned last = rig->setup.n_probes - 1;
    rig->setup.n_probes = last;
    for (unsigned p = 0; p < last; p++)
        rig->setup.probes[p] = untouched->setup.probes[last - p];
    qp_reader_set_up(rig->reader, &rig->setup);

    qp_rig_stop(rig);
    qp_rig_stop(untouched);
    qp_rig_run(rig, 0.1);
    qp_rig_run(untouched, 0.1);
    for (unsigned p = 0; p < last; p++) {
        const QpReading *expected = &untouched->snapshot.readings[last - p];
        qp_assert_near(rig->snapshot.readings[p].now_dbfs, expected->now_dbfs, 1e-9);
        qp_assert_near(rig->snapshot.readings[p].max_dbfs, expected->max_dbfs, 1e-9);
    }
}
END_TEST

START_TEST(a_join_keeps_the_holds_and_a_reset_forgets_them)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "din");
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = -6});
    qp_rig_run(rig, 0.2);
    rig->stream.rate_hz = 44100;
    qp_bank_join(rig->bank, rig->stream.rate_hz);
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = -20});
    qp_assert_near(qp_rig_run(rig, 2).max_dbfs, -6, 0.05);
    qp_reader_reset_holds(rig->reader);
    qp_assert_near(qp_rig_run(rig, 0.1).max_dbfs, -20, 0.05);
}
END_TEST

START_TEST(a_late_snapshot_still_has_the_peak)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(48000, "din");
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = -6});
    qp_rig_run(rig, 0.2);
    qp_rig_stop(rig);
    QpReading late = qp_rig_run(rig, 1.7);
    qp_assert_near(late.recent_dbfs, -6, 0.05);
    qp_assert_near(late.now_dbfs, -26, 0.5);
    qp_assert_near(qp_rig_run(rig, 0.1).recent_dbfs, late.now_dbfs, 0.05);
}
END_TEST

static QpRig *rig_after_burst(double seconds)
{
    QpRig *rig = qp_rig_new(48000, 1);
    add_every_meter(rig, (QpProbe){.channel = 0});
    qp_rig_run(rig, 0.01);
    qp_rig_start(rig, 0, (QpTone){.hz = 4800, .level_dbfs = level_dbfs});
    qp_rig_run(rig, seconds);
    qp_rig_stop(rig);
    return rig;
}

/* Whole cycles, as in the standards: any other burst carries DC. */
static const double bursts_s[] = {1 / 4800.0, 0.01, 0.1};

START_TEST(a_file_that_ends_on_a_burst_reads_as_if_silence_followed)
{
    g_autoptr(QpRig) ended = rig_after_burst(bursts_s[_i]);
    g_autoptr(QpRig) followed = rig_after_burst(bursts_s[_i]);
    qp_bank_finish(ended->bank, TRUE);
    qp_rig_run(ended, 0);
    qp_rig_run(followed, 3);
    for (unsigned p = 0; p < ended->setup.n_probes; p++) {
        double error_db =
            ended->snapshot.readings[p].max_dbfs - followed->snapshot.readings[p].max_dbfs;
        ck_assert_msg(fabs(error_db) < 0.01, "%s is out by %g", qp_meter_types[p].id, error_db);
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, resetting_the_holds, tones);
    qp_add_table_test(tests, joining_a_running_stream, tones);
    qp_add_table_test(tests, joining_again_after_a_dropout, tones);
    qp_add_table_test(tests, joining_again_at_another_rate, tones);
    qp_add_table_test(tests, adding_meters, tones);
    qp_add_table_test(tests, adding_meters_to_a_channel_that_had_only_a_sample_peak, tones);
    qp_add_table_test(tests, leaving_a_running_stream, tones);
    tcase_add_test(tests, a_meter_that_is_moved_carries_on);
    tcase_add_test(tests, a_join_keeps_the_holds_and_a_reset_forgets_them);
    tcase_add_test(tests, a_late_snapshot_still_has_the_peak);
    qp_add_table_test(tests, a_file_that_ends_on_a_burst_reads_as_if_silence_followed, bursts_s);
}

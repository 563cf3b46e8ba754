/* A bank gives the same answers however it is fed, and bad input leaves no mark on it. */
#include "meter/rig.h"
#include "recording.h"
#include "support/suite.h"

#include <fenv.h>
#include <math.h>

/** Every type of meter on the left, on the right and on S, with correlation and loudness. */
static QpRig *full_rig(double rate_hz)
{
    QpRig *rig = qp_rig_new_loudness(rate_hz, 2);
    qp_rig_add_pair(rig, 0, 1);
    for (size_t t = 0; t < qp_n_meter_types; t++) {
        qp_rig_add_meter(rig, qp_meter_types[t].id, 0);
        qp_rig_add_meter(rig, qp_meter_types[t].id, 1);
        qp_rig_add_probe(
            rig, (QpProbe){.type = &qp_meter_types[t], .mix = QP_MIX_DIFFERENCE, .partner = 1});
    }
    return rig;
}

static QpRig *meter_programme(double rate_hz, size_t block_frames)
{
    g_autoptr(QpRecording) programme = qp_recording_new_programme(2, rate_hz, 3.3, 1);
    for (size_t i = 1020; i < 1030; i++)
        programme->channel[0][i] = 1;
    QpRig *rig = full_rig(rate_hz);
    qp_feed_bank(rig->bank, programme, block_frames);
    qp_rig_run(rig, 0);
    return rig;
}

/* Sums may be grouped differently, so the last few bits may differ. */
#define assert_same(value, expected) qp_assert_near(value, expected, 1e-9)

static void assert_same_loudness(const QpLoudnessReading *got, const QpLoudnessReading *expected)
{
    assert_same(got->momentary_lufs, expected->momentary_lufs);
    assert_same(got->short_term_lufs, expected->short_term_lufs);
    assert_same(got->max_momentary_lufs, expected->max_momentary_lufs);
    assert_same(got->max_short_term_lufs, expected->max_short_term_lufs);
    assert_same(got->integrated_lufs, expected->integrated_lufs);
    assert_same(got->integrated_s, expected->integrated_s);
}

static const QpStream cuts[] = {{44100, .block_frames = 1},    {44100, .block_frames = 7},
                                {44100, .block_frames = 1023}, {8000, .block_frames = 1},
                                {96000, .block_frames = 7},    {192000, .block_frames = 1023}};

START_TEST(block_size_changes_nothing)
{
    g_autoptr(QpRig) whole = meter_programme(cuts[_i].rate_hz, QP_BLOCK_FRAMES);
    g_autoptr(QpRig) cut = meter_programme(cuts[_i].rate_hz, cuts[_i].block_frames);
    const QpSnapshot *got = &cut->snapshot;
    const QpSnapshot *expected = &whole->snapshot;
    for (unsigned p = 0; p < cut->setup.n_probes; p++) {
        assert_same(got->readings[p].now_dbfs, expected->readings[p].now_dbfs);
        assert_same(got->readings[p].recent_dbfs, expected->readings[p].recent_dbfs);
        assert_same(got->readings[p].max_dbfs, expected->readings[p].max_dbfs);
        ck_assert_uint_eq(got->readings[p].n_overs, expected->readings[p].n_overs);
    }
    assert_same(got->correlations[0].now, expected->correlations[0].now);
    assert_same(got->correlations[0].overall, expected->correlations[0].overall);
    assert_same_loudness(&got->loudness, &expected->loudness);
    ck_assert(got->clipped && expected->clipped);
}
END_TEST

/** The slowest meter has settled, and the sample peak meets a crest, on this much of this tone. */
static const double settle_s = 7;
static const QpTone tone = {.hz = 997, .level_dbfs = -18};

static void assert_all_read_the_tone(const QpRig *rig)
{
    for (unsigned p = 0; p < rig->setup.n_probes; p++) {
        double got = rig->snapshot.readings[p].now_dbfs;
        ck_assert_msg(fabs(got - tone.level_dbfs) < 0.1, "%s reads %g",
                      rig->setup.probes[p].type->id, got);
    }
}

static QpRig *mono_rig(double rate_hz)
{
    QpRig *rig = qp_rig_new_loudness(rate_hz, 1);
    for (size_t t = 0; t < qp_n_meter_types; t++)
        qp_rig_add_meter(rig, qp_meter_types[t].id, 0);
    return rig;
}

static const double rates_hz[] = {QP_MIN_RATE_HZ, 11025, 22050, 32000, 88200, QP_MAX_RATE_HZ};

START_TEST(every_meter_is_calibrated_at_any_rate)
{
    g_autoptr(QpRig) rig = mono_rig(rates_hz[_i]);
    qp_rig_start(rig, 0, tone);
    qp_rig_run(rig, settle_s);
    assert_all_read_the_tone(rig);
    /* BS.1770: 997 Hz at full scale on one channel reads -3.01. */
    qp_assert_near(rig->snapshot.loudness.integrated_lufs, tone.level_dbfs - 3.01, 0.1);
}
END_TEST

START_TEST(ballistics_hold_at_any_rate)
{
    g_autoptr(QpRig) rig = qp_rig_new_meter(rates_hz[_i], "din");
    qp_rig_start(rig, 0, (QpTone){.hz = 2000});
    qp_rig_run(rig, 0.005);
    qp_rig_stop(rig);
    QpReading after = qp_rig_run(rig, 1.7);
    qp_assert_near(after.max_dbfs, -2, 0.5);
    qp_assert_near(after.now_dbfs - after.max_dbfs, -20, 0.5);
}
END_TEST

START_TEST(sixty_four_channels_stay_apart)
{
    static const char *const meters[] = {"din", "bbc", "vu", "peak", "true-peak"};
    g_autoptr(QpRig) rig = qp_rig_new(48000, QP_MAX_CHANNELS);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        for (size_t m = 0; m < G_N_ELEMENTS(meters); m++)
            qp_rig_add_meter(rig, meters[m], c);
        if (c % 2)
            qp_rig_add_pair(rig, c - 1, c);
        qp_rig_start(rig, c, (QpTone){.hz = 997, .level_dbfs = -1.0 * c, .degrees = 2.0 * c * c});
    }
    qp_rig_run(rig, 1.5);
    for (unsigned p = 0; p < rig->setup.n_probes; p++)
        qp_assert_near(rig->snapshot.readings[p].now_dbfs, -1.0 * rig->setup.probes[p].channel,
                       0.1);
    for (unsigned p = 0; p < QP_MAX_PAIRS; p++)
        qp_assert_near(rig->snapshot.correlations[p].now, cos((8 * p + 2) * G_PI / 180), 0.01);
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        qp_assert_near(20 * log10(rig->snapshot.input_peak[c]), -1.0 * c, 0.01);
}
END_TEST

START_TEST(silence_and_absent_channels_read_minus_infinity)
{
    g_autoptr(QpRig) rig = qp_rig_new(48000, 2);
    for (size_t t = 0; t < qp_n_meter_types; t++) {
        qp_rig_add_meter(rig, qp_meter_types[t].id, 1);
        qp_rig_add_meter(rig, qp_meter_types[t].id, 5);
    }
    qp_rig_start(rig, 0, tone);
    qp_rig_run(rig, 0.1);
    for (unsigned p = 0; p < rig->setup.n_probes; p++) {
        ck_assert(rig->snapshot.readings[p].now_dbfs == -INFINITY);
        ck_assert(rig->snapshot.readings[p].max_dbfs == -INFINITY);
    }
}
END_TEST

/* The spike is the last frame of its block, so that it leaves the oversampler during zeros. */
START_TEST(a_meter_at_rest_misses_nothing)
{
    g_autoptr(QpRig) rested = full_rig(48000);
    g_autoptr(QpRig) fresh = full_rig(48000);
    g_autoptr(QpRecording) spike = qp_recording_new(2, 4800);
    spike->channel[1][6] = 0.5;
    qp_rig_run(rested, 0.1);
    QpRig *rigs[] = {rested, fresh};
    for (size_t i = 0; i < G_N_ELEMENTS(rigs); i++) {
        qp_feed_bank(rigs[i]->bank, spike, rigs[i] == rested ? 7 : QP_BLOCK_FRAMES);
        qp_reader_take_snapshot(rigs[i]->reader, &rigs[i]->snapshot);
    }
    for (unsigned p = 0; p < fresh->setup.n_probes; p++) {
        double got = rested->snapshot.readings[p].max_dbfs,
               want = fresh->snapshot.readings[p].max_dbfs;
        ck_assert_msg(got == want || fabs(got - want) < 1e-9, "probe %u: %g, not %g", p, got, want);
    }
}
END_TEST

static const double invalid[] = {NAN, INFINITY, -INFINITY, 1e38, -1001};

START_TEST(an_invalid_sample_never_sticks)
{
    g_autoptr(QpRig) rig = mono_rig(48000);
    g_autoptr(QpRecording) fault = qp_recording_new(1, 100);
    fault->channel[0][50] = invalid[_i];
    qp_rig_start(rig, 0, tone);
    qp_rig_run(rig, 0.1);
    ck_assert_uint_eq(qp_feed_bank(rig->bank, fault, QP_BLOCK_FRAMES), 1);
    qp_rig_run(rig, settle_s);
    assert_all_read_the_tone(rig);
    for (unsigned p = 0; p < rig->setup.n_probes; p++)
        ck_assert_double_lt(rig->snapshot.readings[p].max_dbfs, tone.level_dbfs + 1.5);
    qp_assert_near(rig->snapshot.loudness.integrated_lufs, tone.level_dbfs - 3.01, 0.1);
}
END_TEST

/* A state decays fastest, for each block, at the lowest rate. The slow meters are started just
 * above the level at which input is dropped, so that they have less far to fall. */
static const struct {
    double rate_hz;
    QpTone burst;
    double seconds;
} decays[] = {
    {QP_MIN_RATE_HZ, {.hz = 1000, .offset = 0.1}, 150},
    {48000, {.hz = 1000, .offset = 0.1}, 12},
    {48000, {.hz = 1000, .level_dbfs = -570}, 12},
    {192000, {.hz = 1000}, 2},
};

START_TEST(no_arithmetic_turns_denormal_as_a_burst_dies)
{
    g_autoptr(QpRig) rig = full_rig(decays[_i].rate_hz);
    qp_rig_start(rig, 0, decays[_i].burst);
    qp_rig_start(rig, 1, (QpTone){.hz = 700, .level_dbfs = decays[_i].burst.level_dbfs});
    qp_rig_run(rig, 0.1);
    qp_rig_stop(rig);
    feclearexcept(FE_ALL_EXCEPT);
    qp_rig_run(rig, decays[_i].seconds);
    ck_assert(!fetestexcept(FE_UNDERFLOW));
}
END_TEST

START_TEST(denormal_input_costs_no_denormal_arithmetic)
{
    g_autoptr(QpRig) rig = full_rig(48000);
    g_autoptr(QpRecording) dust = qp_recording_new(2, 4800);
    for (size_t i = 0; i < dust->n_frames; i++)
        dust->channel[i % 2][i] = i % 3 ? 1e-310 : -1e-160;
    feclearexcept(FE_ALL_EXCEPT);
    ck_assert_uint_eq(qp_feed_bank(rig->bank, dust, QP_BLOCK_FRAMES), 0);
    ck_assert(!fetestexcept(FE_UNDERFLOW));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, block_size_changes_nothing, cuts);
    qp_add_table_test(tests, every_meter_is_calibrated_at_any_rate, rates_hz);
    qp_add_table_test(tests, ballistics_hold_at_any_rate, rates_hz);
    tcase_add_test(tests, sixty_four_channels_stay_apart);
    tcase_add_test(tests, silence_and_absent_channels_read_minus_infinity);
    tcase_add_test(tests, a_meter_at_rest_misses_nothing);
    qp_add_table_test(tests, an_invalid_sample_never_sticks, invalid);
    qp_add_table_test(tests, no_arithmetic_turns_denormal_as_a_burst_dies, decays);
    tcase_add_test(tests, denormal_input_costs_no_denormal_arithmetic);
}

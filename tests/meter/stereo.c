/* What a bank makes of two channels together: M and S, correlation and the goniometer. */
#include "dsp/kernels/kernels.h"
#include "meter/rig.h"
#include "recording.h"
#include "support/suite.h"
#include "verify/procedure.h"

#include <math.h>

static const QpTone alignment = {.hz = 1000, .level_dbfs = -18};

/* The left is at -18 dBFS. */
static const struct {
    QpMix mix;
    double gain_db;
    double right_dbfs;
    double right_degrees;
    double expected_dbfs;
} mixes[] = {
    {QP_MIX_SUM, -6, -18, 0, -17.98},
    {QP_MIX_SUM, -3, -18, 0, -14.98},
    {QP_MIX_SUM, -6, -INFINITY, 0, -24},
    {QP_MIX_SUM, -3, -18, 90, -17.99},
    {QP_MIX_SUM, -6, -18, 180, -INFINITY},
    {QP_MIX_DIFFERENCE, -6, -18, 0, -INFINITY},
    {QP_MIX_DIFFERENCE, -6, -18, 180, -17.98},
    {QP_MIX_DIFFERENCE, -3, -INFINITY, 0, -21},
    /* An imbalance of 1 dB leaves 19.27 dB less than either channel. */
    {QP_MIX_DIFFERENCE, -6 + 20, -19, 0, -23.27},
    {QP_MIX_DIFFERENCE, -3 + 20, -19, 0, -20.27},
};

START_TEST(sum_and_difference)
{
    static const char *const meters[] = {"bbc", "din", "vu", "true-peak"};
    g_autoptr(QpRig) rig = qp_rig_new(48000, 3);
    for (size_t m = 0; m < G_N_ELEMENTS(meters); m++)
        qp_rig_add_probe(
            rig, (QpProbe){qp_meter_type_find(meters[m]), 2, mixes[_i].mix, 1, mixes[_i].gain_db});
    qp_rig_start(rig, 0, (QpTone){.hz = 400});
    qp_rig_start(rig, 2, alignment);
    qp_rig_start(rig, 1,
                 (QpTone){.hz = alignment.hz,
                          .level_dbfs = mixes[_i].right_dbfs,
                          .degrees = mixes[_i].right_degrees});
    qp_rig_run(rig, 1);
    const double floor_dbfs = -150;
    for (size_t m = 0; m < G_N_ELEMENTS(meters); m++)
        qp_assert_near(MAX(floor_dbfs, rig->snapshot.readings[m].now_dbfs),
                       MAX(floor_dbfs, mixes[_i].expected_dbfs), 0.05);
}
END_TEST

static QpRig *pair_rig(void)
{
    QpRig *rig = qp_rig_new(48000, 2);
    qp_rig_add_pair(rig, 0, 1);
    return rig;
}

static QpCorrelation correlate(QpRig *rig, double seconds)
{
    qp_rig_run(rig, seconds);
    return rig->snapshot.correlations[0];
}

START_TEST(a_silent_channel_has_no_correlation)
{
    g_autoptr(QpRig) rig = pair_rig();
    ck_assert_double_nan(correlate(rig, 0.1).now);
    qp_rig_start(rig, 0, alignment);
    ck_assert_double_nan(correlate(rig, 0.5).now);
    ck_assert_double_nan(correlate(rig, 0).overall);

    qp_rig_start_all(rig, alignment);
    qp_assert_near(correlate(rig, 2).now, 1, 0.01);
    qp_rig_stop(rig);
    ck_assert_double_nan(correlate(rig, 10).now);
}
END_TEST

START_TEST(overall_correlation_runs_from_the_last_reset)
{
    g_autoptr(QpRig) rig = pair_rig();
    qp_rig_start_all(rig, alignment);
    qp_rig_run(rig, 6);
    qp_rig_start(rig, 1, (QpTone){.hz = 1000, .level_dbfs = -18, .degrees = 180});
    QpCorrelation got = correlate(rig, 2);
    qp_assert_near(got.now, -1, 0.01);
    qp_assert_near(got.overall, (6.0 - 2) / 8, 0.01);
    qp_reader_reset_holds(rig->reader);
    qp_assert_near(correlate(rig, 0.1).overall, -1, 0.001);
}
END_TEST

START_TEST(a_shared_offset_is_not_correlation)
{
    g_autoptr(QpRig) rig = pair_rig();
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = -40, .offset = 0.01});
    qp_rig_start(rig, 1, (QpTone){.hz = 1000, .level_dbfs = -40, .offset = 0.01, .degrees = 180});
    qp_assert_near(correlate(rig, 3).now, -1, 0.01);
}
END_TEST

static const size_t scope_blocks[] = {1, 7, 1023};

START_TEST(the_scope_has_the_last_frames_in_order)
{
    g_autoptr(QpRig) rig = qp_rig_new(48000, 3);
    qp_rig_add_pair(rig, 0, 1);
    qp_rig_add_pair(rig, 2, 0);
    g_autoptr(QpRecording) tones = qp_recording_new(3, 5000);
    for (unsigned c = 0; c < tones->n_channels; c++)
        for (size_t i = 0; i < tones->n_frames; i++)
            tones->channel[c][i] = sin((c + 1.0) * (double)i / 2);
    qp_feed_bank(rig->bank, tones, scope_blocks[_i]);

    /* Taking the DC out turns these tones by about 0.0001 rad. */
    QpScopePoint points[QP_SCOPE_POINTS];
    qp_reader_read_scope(rig->reader, 1, points);
    size_t first = (tones->n_frames / QP_HOP_FRAMES - 1) * QP_HOP_FRAMES - QP_SCOPE_POINTS;
    double worst = 0;
    for (size_t i = 0; i < QP_SCOPE_POINTS; i++)
        worst = qp_worse(qp_worse(worst, points[i].left - tones->channel[2][first + i]),
                         points[i].right - tones->channel[0][first + i]);
    qp_assert_near(worst, 0, 0.001);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, sum_and_difference, mixes);
    tcase_add_test(tests, a_silent_channel_has_no_correlation);
    tcase_add_test(tests, overall_correlation_runs_from_the_last_reset);
    tcase_add_test(tests, a_shared_offset_is_not_correlation);
    qp_add_table_test(tests, the_scope_has_the_last_frames_in_order, scope_blocks);
}

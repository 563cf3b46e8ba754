/* Loss or gain in the loop flatters no figure that is against full scale. */
#include "testset/full_scale.h"

#include "base/warning.h"
#include "dsp/decibels.h"
#include "equipment.h"
#include "support/suite.h"
#include "testset/limit_check.h"

static const char *const ids[] = {
    "idle-noise", "idle-spectrum", "dynamic-range", "out-of-band-noise", "mains",
    "mtd",        "mtn",           "mtdn",          "noise-468",         "max-output"};

/* One piece of equipment, with its own noise and hum, behind a pad or an amplifier. */
static QpResult *run_behind(const char *id, double gain_db, QpDomain output)
{
    double gain = qp_gain(gain_db);
    QpBench bench = {g_str_has_prefix(id, "max") ? 48000 : 16000,
                     .settings = {.band_edge_hz = 6000, .lowest_hz = 500, .output = output},
                     .faults = {.clip = 0.3,
                                .gain_db = gain_db,
                                .delay_frames = 10,
                                .noise = 1e-5 * gain,
                                .spur = 1e-4 * gain,
                                .spur_hz = 100}};
    bench.faults.clip = g_str_has_prefix(id, "mt") ? 0 : bench.faults.clip;
    bench.settings.maximal_dbfs = -8;
    QpResult *result = qp_bench_run(&bench, id);
    ck_assert_msg(result->status == QP_MEASURED, "%s: %s", id, result->reason);
    qp_full_scale_apply(result);
    return result;
}

START_TEST(an_analogue_output_reads_the_same_behind_any_gain)
{
    double gain_db = _i % 2 ? -20 : 6;
    g_autoptr(QpResult) bare = run_behind(ids[_i], 0, QP_DOMAIN_UNSET);
    g_autoptr(QpResult) own = run_behind(ids[_i], gain_db, QP_DOMAIN_ANALOGUE);
    g_autoptr(QpResult) unset = run_behind(ids[_i], gain_db, QP_DOMAIN_UNSET);
    qp_assert_near(own->channels->value, bare->channels->value, 0.02);
    qp_assert_near(fabs(unset->channels->value - bare->channels->value), fabs(gain_db), 0.02);
    ck_assert(qp_result_warnings(unset) & QP_WARNING_LOOP_GAIN);
    ck_assert(!((qp_result_warnings(bare) | qp_result_warnings(own)) & QP_WARNING_LOOP_GAIN));
}
END_TEST

/* Whether the mute closes within a pair of marks depends on the take, so its length is varied. */
START_TEST(a_slow_mute_is_not_taken_for_loss_without_a_warning)
{
    unsigned n_warned = 0;
    for (unsigned i = 0; i < 24; i++) {
        QpBench bench = {
            .settings = {.settling_s = 0.1 + 0.01 * i, .output = QP_DOMAIN_ANALOGUE},
            .faults = {.unmute_s = 0.02 + 0.05 * (i % 6), .spur = 1e-4, .spur_hz = 100}};
        g_autoptr(QpResult) result = qp_bench_run(&bench, "mains");
        qp_full_scale_apply(result);
        gboolean is_warned = (qp_result_warnings(result) & QP_WARNING_UNSETTLED) != 0;
        if (is_warned)
            ck_assert_double_gt(result->channels->value, -80 + 0.3);
        else
            qp_assert_near(result->channels->value, -80, 1);
        n_warned += is_warned;
    }
    ck_assert_uint_gt(n_warned, 0);
}
END_TEST

/* The hum is at -80 dBFS of the equipment. */
static const struct {
    double gain_db;
    QpDomain output;
    double max_dbfs;
    QpStatus status;
} trials[] = {
    {-20, QP_DOMAIN_UNSET, -90, QP_FAIL},    {-20, QP_DOMAIN_UNSET, -79, QP_PASS},
    {-20, QP_DOMAIN_DIGITAL, -90, QP_PASS},  {-20, QP_DOMAIN_ANALOGUE, -90, QP_FAIL},
    {6, QP_DOMAIN_UNSET, -77, QP_FAIL},      {6, QP_DOMAIN_ANALOGUE, -77, QP_PASS},
    {-0.9, QP_DOMAIN_UNSET, -80.5, QP_PASS}, {-1.1, QP_DOMAIN_UNSET, -80.5, QP_FAIL},
};

START_TEST(a_limit_is_met_both_ways_unless_the_output_is_stated)
{
    g_autoptr(QpResult) result = run_behind("mains", trials[_i].gain_db, trials[_i].output);
    qp_result_judge(result, &(QpLimits){.low = NAN, .high = trials[_i].max_dbfs});
    ck_assert_int_eq(result->status, trials[_i].status);
}
END_TEST

/* Hum at -80 dBFS of the recorder, whose full scale is +20 dBu, is -60 dBu or 775 µV. */
START_TEST(only_a_calibrated_port_gives_dbu_and_volts)
{
    QpBench bench = {.settings = {.headroom_db = 6, .output = QP_DOMAIN_ANALOGUE},
                     .faults = {.gain_db = -10, .spur = 1e-4, .spur_hz = 100}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "mains");
    qp_full_scale_add_analogue(result, NULL, &(QpCalibration){20, 0, TRUE});
    ck_assert(isnan(qp_finding_detail(result->channels, "level_dbu")));
    qp_full_scale_add_analogue(result, &(QpCalibration){12, 0, FALSE},
                               &(QpCalibration){20, 0, FALSE});
    qp_full_scale_apply(result);
    qp_assert_near(result->channels->value, -80 + 6 + 10, 0.02);
    qp_assert_near(qp_finding_detail(result->channels, "level_dbu"), -60, 0.01);
    qp_assert_near(qp_finding_detail(result->channels, "level_volts"), 775e-6, 1e-6);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, an_analogue_output_reads_the_same_behind_any_gain, ids);
    qp_add_table_test(tests, a_limit_is_met_both_ways_unless_the_output_is_stated, trials);
    tcase_add_test(tests, a_slow_mute_is_not_taken_for_loss_without_a_warning);
    tcase_add_test(tests, only_a_calibrated_port_gives_dbu_and_volts);
}

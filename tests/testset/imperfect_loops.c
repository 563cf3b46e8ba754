/* What an ordinary analogue loop adds neither changes a figure nor voids it. */
#include "dsp/decibels.h"
#include "equipment.h"
#include "support/suite.h"

static const double noise = 1e-6;

/* clang-format off */
static const QpFaults drifts[] = {
    {.coupling_hz = {1}},
    {.coupling_hz = {2}},
    {.coupling_hz = {3, 1.5}},
    {.offset = 0.01},
    {.drift_db_per_s = 0.002},
    {.wow = 1e-7, .wow_hz = 0.7},
};

static const struct {
    const char *id;
    QpBench bench;
} harmless[] = {
    {"noise-modulation", {.faults = {.spur = 6e-6, .spur_hz = 50, .noise = 1e-6}}},
    {"noise-modulation", {.faults = {.spur = 2e-5, .spur_hz = 50, .noise = 1e-6}}},
    {"noise-modulation", {.faults = {.spur = 1e-4, .spur_hz = 60, .noise = 1e-6}}},
    {"dynamic-range", {16000, .faults = {.buzz = 3e-4, .noise = 1e-6}}},
    {"mtg", {.faults = {.spur = 1e-3, .spur_hz = 50, .noise = 1e-6}}},
    {"phase-response", {.faults = {.coupling_hz = {1, 5}, .noise = 1e-6}}},
    {"frequency-response", {.settings = {.lowest_hz = 500}, .faults = {.wow = 2e-3, .wow_hz = 4, .noise = 1e-4}}},
};
/* clang-format on */

/* White noise of this deviation, up to the last tone: bin 6828 of 8192. */
START_TEST(a_drift_is_not_multitone_noise)
{
    QpBench bench = {48000, .faults = drifts[_i]};
    bench.faults.noise = noise;
    double noise_dbfs = qp_mean_square_dbfs(noise * noise * 6828 / 8192);
    g_autoptr(GPtrArray) results = qp_bench_run_all(&bench, "mtn mtdn");
    for (unsigned i = 0; i < results->len; i++) {
        const QpResult *result = results->pdata[i];
        ck_assert_msg(result->status == QP_MEASURED, "%s", result->reason);
        qp_assert_near(result->channels->value, noise_dbfs, 0.3);
        ck_assert_uint_eq(result->channels->warnings, 0);
        qp_assert_near(qp_finding_detail(result->channels, "tone_dbfs"), -20, 1e-9);
    }
    ck_assert_uint_eq(bench.n_takes, 1);
}
END_TEST

START_TEST(a_faster_wander_makes_multitone_noise_a_bound)
{
    QpBench bench = {48000, .faults = {.wow = 1e-6, .wow_hz = 7, .noise = noise}};
    g_autoptr(GPtrArray) results = qp_bench_run_all(&bench, "mtn mtd mtdn");
    for (unsigned i = 0; i < results->len; i++)
        ck_assert(((QpResult *)results->pdata[i])->channels->is_bound);
}
END_TEST

/* A pole at p delays by p / (2 pi (p² + f²)). */
START_TEST(group_delay_begins_at_the_lowest_frequency)
{
    double pole_hz = 1 + 4 * _i;
    QpBench bench = {48000, .faults = {.coupling_hz = {pole_hz}}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "group-delay");
    const GArray *points = result->channels->points;
    ck_assert_double_eq(g_array_index(points, QpPoint, 0).x, 10);
    ck_assert_double_eq(g_array_index(points, QpPoint, points->len - 1).x, 20000);
    double delay_ms = 1000 * pole_hz / (2 * M_PI * (pole_hz * pole_hz + 100));
    qp_assert_near(result->channels->value, delay_ms, 0.02 * delay_ms);
}
END_TEST

START_TEST(interference_is_no_dropout)
{
    QpBench bench = harmless[_i].bench;
    g_autoptr(QpResult) result = qp_bench_run(&bench, harmless[_i].id);
    ck_assert_msg(result->status == QP_MEASURED, "%s", result->reason);
    ck_assert_uint_eq(bench.n_takes, 1);
}
END_TEST

START_TEST(wow_and_another_clock_are_no_slip)
{
    static const char *const ids[] = {"gain", "thdn", "polarity", "dynamic-range",
                                      "frequency-response"};
    g_autoptr(GRand) random = g_rand_new_with_seed(386);
    for (size_t i = 0; i < 60; i++) {
        QpBench bench = {.n_attempts = 1,
                         .settings = {.lowest_hz = 500},
                         .faults = {.gain_db = -3, .noise = 1e-5}};
        bench.faults.ppm = pow(10, g_rand_double_range(random, 0, 3));
        bench.faults.wow = i % 3 ? pow(10, g_rand_double_range(random, -6, -2.5)) : 0;
        bench.faults.wow_hz = pow(10, g_rand_double_range(random, -0.5, 1));
        g_autoptr(QpResult) result = qp_bench_run(&bench, ids[i % G_N_ELEMENTS(ids)]);
        ck_assert_msg(result->status == QP_MEASURED, "%s with %g ppm and wow of %g at %g Hz: %s",
                      result->method->id, bench.faults.ppm, bench.faults.wow, bench.faults.wow_hz,
                      result->reason);
    }
}
END_TEST

START_TEST(a_late_channel_is_no_slip_and_has_no_phase_error)
{
    static const double skews[] = {9, 16, 24, 40, 128, 512};
    for (size_t i = 0; i < G_N_ELEMENTS(skews); i++) {
        QpBench bench = {48000, 2, .n_attempts = 1,
                         .faults = {.skew_frames = skews[i], .noise = 1e-5}};
        g_autoptr(GPtrArray) results = qp_bench_run_all(&bench, "gain mtp");
        for (unsigned k = 0; k < results->len; k++) {
            const QpResult *result = results->pdata[k];
            ck_assert_msg(result->status == QP_MEASURED, "%g: %s", skews[i], result->reason);
            qp_assert_near(result->channels[1].value, 0, 0.01);
        }
    }
}
END_TEST

START_TEST(each_spoilt_take_is_listed)
{
    QpBench bench = {.faults = {.dropout = {QP_DROPOUT_MUTES, 64, 0, 0.5, .n_takes = _i}}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "gain");
    ck_assert_int_eq(result->status, _i < 3 ? QP_MEASURED : QP_INVALID);
    ck_assert_uint_eq(g_strv_length(result->repeats), _i);
    for (int i = 0; i < _i; i++)
        ck_assert_ptr_nonnull(strstr(result->repeats[i], "dropout"));
}
END_TEST

/* Only the first take is repeated for the open channel's sake. */
START_TEST(an_open_channel_spares_the_others)
{
    static const char ids[] = "gain mtg polarity max-input input-word-length gain-balance";
    unsigned open = _i;
    QpBench bench = {.n_channels = 3,
                     .settings = {.duration_s = 0.1, .lowest_hz = 500},
                     .faults = {.gain_db = -3, .dead_channel = open + 1}};
    g_autoptr(GPtrArray) results = qp_bench_run_all(&bench, ids);
    for (unsigned i = 0; i < results->len; i++) {
        const QpResult *result = results->pdata[i];
        ck_assert_int_eq(result->status, QP_INVALID);
        ck_assert_ptr_nonnull(strstr(result->reason, "No signal came back on channel"));
        ck_assert_uint_eq(g_strv_length(result->repeats), 3);
        for (unsigned c = 0; c < 3; c++) {
            gboolean compares = (result->method->needs & QP_NEEDS_CHANNELS) != 0;
            ck_assert_int_eq(qp_result_has_channel(result, c), c != open && !compares);
            if (i < 2 && c != open)
                qp_assert_near(result->channels[c].value, -3, 1e-3);
        }
    }
}
END_TEST

START_TEST(other_sound_is_not_called_silence)
{
    QpBench bench = {.kind = _i ? QP_BENCH_RECORDING : QP_BENCH_COMMAND,
                     .faults = {.gate = 2, .spur = 0.1, .spur_hz = 440}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "gain");
    ck_assert_ptr_nonnull(strstr(result->reason, "not the stimulus"));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, a_drift_is_not_multitone_noise, drifts);
    tcase_add_test(tests, a_faster_wander_makes_multitone_noise_a_bound);
    tcase_add_loop_test(tests, group_delay_begins_at_the_lowest_frequency, 0, 3);
    qp_add_table_test(tests, interference_is_no_dropout, harmless);
    tcase_add_test(tests, wow_and_another_clock_are_no_slip);
    tcase_add_test(tests, a_late_channel_is_no_slip_and_has_no_phase_error);
    tcase_add_loop_test(tests, each_spoilt_take_is_listed, 1, 4);
    tcase_add_loop_test(tests, an_open_channel_spares_the_others, 0, 2);
    tcase_add_loop_test(tests, other_sound_is_not_called_silence, 0, 2);
}

/* Hum and noise are not taken for what a drive causes, and a clean loop has no needless bounds. */
#include "testset/selective.h"

#include "base/warning.h"
#include "dsp/decibels.h"
#include "equipment.h"
#include "support/suite.h"

/* Holds each point to the truth, or a bound to its side of it. Returns how many are no bounds. */
static unsigned check_curve(const QpResult *result, double truth, double within)
{
    ck_assert_msg(result->status == QP_MEASURED, "%s", result->reason);
    double sign = result->method->worst == QP_WORST_LOWEST ? -1 : 1;
    unsigned n_figures = 0;
    for (unsigned i = 0; i < result->channels->points->len; i++) {
        QpPoint point = g_array_index(result->channels->points, QpPoint, i);
        ck_assert_msg(point.is_bound ? sign * (truth - point.y) < within
                                     : fabs(point.y - truth) < within,
                      "%s: %.2f%s at %g, and not %.2f", result->method->id, point.y,
                      point.is_bound ? " as a bound" : "", point.x, truth);
        n_figures += !point.is_bound;
    }
    ck_assert(result->channels->is_bound || fabs(result->channels->value - truth) < within);
    return n_figures;
}

/* §5.6.3.2.3, at the 14 cycles of the shortest steps, and about where the filter changes. */
static const double centres_hz[] = {10, 31.16, 62.31, 124.62, 160, 249.25};

START_TEST(the_filter_rejects_the_octaves_around_it)
{
    static const struct {
        double ratio, rejection_db;
    } skirts[] = {{0.5, 30}, {2, 30}, {0.125, 60}, {8, 60}};
    for (size_t i = 0; i < G_N_ELEMENTS(skirts); i++) {
        double hz = centres_hz[_i];
        QpBench bench = {.n_channels = 2,
                         .settings = {.lowest_hz = hz, .maximal_dbfs = -20},
                         .faults = {.spur = 1e-5, .spur_hz = hz * skirts[i].ratio}};
        g_autoptr(QpResult) result = qp_bench_run(&bench, "separation");
        ck_assert_msg(result->status == QP_MEASURED, "%s", result->reason);
        ck_assert_double_lt(qp_point_at(result->channels, hz).y, -80 - skirts[i].rejection_db);
    }
}
END_TEST

static const double hums_hz[] = {49.8, 50.02, 59.9, 60.2, 100.1, 119.9, 150, 240.3, 250, 499, 1000};

/* Of ten points, hum can hide two or three. */
START_TEST(hum_is_not_crosstalk)
{
    for (int dbfs = -90; dbfs >= -140; dbfs -= 10) {
        QpBench bench = {
            .n_channels = 2,
            .faults = {.bleed = qp_gain(-120), .spur = qp_gain(dbfs), .spur_hz = hums_hz[_i]}};
        g_autoptr(QpResult) result = qp_bench_run(&bench, "separation");
        ck_assert_uint_ge(check_curve(result, -120, 1), 7);
    }
}
END_TEST

/* Hum 60 dB below the tone can move it by no more than 0.01 dB. */
START_TEST(a_response_beside_hum_is_right_or_doubted)
{
    for (int dbfs = -41; dbfs >= -80; dbfs -= 13) {
        QpBench bench = {.faults = {.spur = qp_gain(dbfs), .spur_hz = hums_hz[_i]}};
        g_autoptr(QpResult) result = qp_bench_run(&bench, "frequency-response");
        ck_assert_msg(result->status == QP_MEASURED, "%s", result->reason);
        if (dbfs == -80 || !(result->channels->warnings & QP_WARNING_NOISE_LIMITED))
            check_curve(result, 0, 0.25);
        ck_assert(dbfs > -80 || result->channels->warnings == 0);
    }
}
END_TEST

START_TEST(hum_is_not_common_mode)
{
    QpFaults common = {.gain_db = -90, .spur = qp_gain(-90), .spur_hz = hums_hz[_i]};
    QpBench bench = {.kind = QP_BENCH_LIVE, .script = {{{.gain_db = 0}}, {common}}, 2};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "cmrr");
    ck_assert_uint_ge(check_curve(result, 90, 1), 6);
}
END_TEST

START_TEST(rumble_is_not_crosstalk)
{
    QpBench bench = {.n_channels = 2,
                     .faults = {.bleed = qp_gain(-120), .rumble = qp_gain(-70 - 5 * _i)}};
    bench.n_takes = 2 * (unsigned)_i; /* another seed */
    g_autoptr(QpResult) result = qp_bench_run(&bench, "separation");
    check_curve(result, -120, 3);
}
END_TEST

/* The equipment is linear, so whatever is read is the steady tone. */
static const struct {
    const char *id;
    QpBench bench;
} false_products[] = {
    {"harmonics", {.faults = {.spur_hz = 2000}}},
    {"thd", {.faults = {.spur_hz = 3000}}},
    {"thd", {.settings = {.frequency_hz = 50}, .faults = {.spur_hz = 150.1}}},
    {"thd", {.settings = {.frequency_hz = 25}, .faults = {.spur_hz = 50}}},
    {"spurious", {.faults = {.spur_hz = 59.9}}},
    {"imd-close", {48000, .faults = {.spur_hz = 2000}}},
    {"imd-spread", {48000, .faults = {.spur_hz = 7950}}},
    {"nonlinear-crosstalk", {48000, 2, .faults = {.spur_hz = 3000}}},
    {"aliasing", {32000, .faults = {.top_hz = 7500, .new_rate_hz = 16000, .spur_hz = 50}}},
    {"mtx", {48000, 2, .faults = {.spur_hz = 250.1}}},
    {"mtx", {48000, 2, .faults = {.spur_hz = 47.5}}},
};

START_TEST(a_steady_tone_is_no_product)
{
    QpBench bench = false_products[_i].bench;
    bench.faults.spur = qp_gain(-90);
    bench.faults.noise = 1e-7;
    g_autoptr(QpResult) result = qp_bench_run(&bench, false_products[_i].id);
    ck_assert_uint_eq(check_curve(result, -INFINITY, 0), 0);
}
END_TEST

/* The third harmonic of x + a x³ is a/4 of the peak squared: here 19 dB above a lobe's noise. */
START_TEST(a_faint_harmonic_in_a_clean_loop_is_a_figure)
{
    static const double tones_hz[] = {40, 100, 997, 1000};
    QpBench bench = {.settings = {.frequency_hz = tones_hz[_i]},
                     .faults = {.cube = 5.6e-6, .noise = 1e-6}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "harmonics");
    QpPoint third = qp_point_at(result->channels, 3);
    ck_assert(!third.is_bound);
    qp_assert_near(third.y, qp_db(5.6e-6 / 4) - 2, 1);
}
END_TEST

START_TEST(hum_is_no_error_of_linearity)
{
    QpBench bench = {.settings = {.frequency_hz = 100},
                     .faults = {.spur = 1e-5, .spur_hz = 100.1, .noise = 1e-7}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "linearity");
    ck_assert_uint_ge(check_curve(result, 0, 1), 14);
    ck_assert(result->channels->is_bound);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, the_filter_rejects_the_octaves_around_it, centres_hz);
    qp_add_table_test(tests, hum_is_not_crosstalk, hums_hz);
    qp_add_table_test(tests, hum_is_not_common_mode, hums_hz);
    tcase_add_loop_test(tests, rumble_is_not_crosstalk, 0, 10);
    qp_add_table_test(tests, a_steady_tone_is_no_product, false_products);
    tcase_add_loop_test(tests, a_faint_harmonic_in_a_clean_loop_is_a_figure, 0, 4);
    tcase_add_test(tests, hum_is_no_error_of_linearity);
    qp_add_table_test(tests, a_response_beside_hum_is_right_or_doubted, hums_hz);
}

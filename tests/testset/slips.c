/* A lost or repeated buffer, anywhere in any method's take, is seen or does no harm. */
#include "equipment.h"
#include "support/suite.h"

static const size_t lengths[] = {1, 16, 64, 256, 1024};

enum {
    N_PLACES = 12
};

/* Equipment with a fault for each method to find, well above the noise of its own dither. */
static QpBench bench_for(const QpMethod *method)
{
    QpBench bench = {
        .n_channels = method->needs & QP_NEEDS_CHANNELS ? 2 : 1,
        .n_attempts = 1,
        .settings = {.duration_s = 0.2, .lowest_hz = 500, .settling_s = 0.02, .n_record = 4096},
        .faults = {.square = 0.01, .cube = 0.01, .bleed = 0.01, .gain_db = -4, .noise = 1e-6}};
    if (method->needs & QP_NEEDS_PERSON) {
        bench.kind = QP_BENCH_LIVE;
        bench.n_reconnections = g_str_equal(method->id, "jitter") ? 8 : 2;
    }
    if (g_str_has_prefix(method->id, "imd-") || g_str_equal(method->id, "nonlinear-crosstalk")) {
        bench.rate_hz = 22050;
        bench.faults.product = 0.01;
    }
    if (g_str_has_suffix(method->id, "word-length") || g_str_equal(method->id, "transparency")) {
        bench.bits = 16;
        bench.faults = (QpFaults){0};
    }
    if (g_str_equal(method->id, "aliasing")) {
        bench.rate_hz = 16000;
        bench.settings.equipment_rate_hz = 8000;
        bench.faults.new_rate_hz = 8000;
        bench.faults.is_crude = TRUE;
    }
    if (g_str_equal(method->id, "imaging") || g_str_equal(method->id, "out-of-band-noise"))
        bench.settings.band_edge_hz = 2000;
    return bench;
}

static QpResult *run(const QpMethod *method, QpDropout slip)
{
    QpBench bench = bench_for(method);
    bench.faults.dropout = slip;
    for (unsigned i = 0; i < bench.n_reconnections; i++)
        bench.script[i] = (QpOperatorStep){
            bench.faults, i > 0 && g_str_equal(method->id, "gain-tracking") ? NAN : 1};
    return qp_bench_run(&bench, method->id);
}

static gboolean agrees(double found, gboolean is_bound, double clean, double tolerance)
{
    return is_bound || found == clean || fabs(found - clean) <= tolerance;
}

/* Five units of the last digit that is shown, and none for a count. */
static gboolean is_same(const QpMethod *method, const QpFinding *found, const QpFinding *clean)
{
    double tolerance = method->decimals > 0 ? 5 * pow(10, -method->decimals) : 0;
    /* The lowest thirds hold two degrees of freedom, so other samples of one noise read otherwise.
     */
    gboolean has_steady_points = !g_str_equal(method->id, "idle-spectrum");
    gboolean ok = found->points->len == clean->points->len &&
                  agrees(found->value, found->is_bound, clean->value, tolerance);
    for (unsigned i = 0; ok && has_steady_points && i < found->points->len; i++) {
        QpPoint point = g_array_index(found->points, QpPoint, i);
        ok = agrees(point.y, point.is_bound, g_array_index(clean->points, QpPoint, i).y, tolerance);
    }
    return ok;
}

START_TEST(a_slip_anywhere_is_seen_or_harmless)
{
    const QpMethod *method = &qp_methods[_i];
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(QpResult) clean = run(method, (QpDropout){0});
    ck_assert_msg(clean->status == QP_MEASURED, "%s: %s", method->id, clean->reason);
    for (int i = 0; i < N_PLACES; i++) {
        QpDropout slip = {g_rand_boolean(random) ? QP_DROPOUT_LOSES : QP_DROPOUT_REPEATS,
                          .is_anywhere = TRUE};
        slip.n_frames = lengths[g_rand_int_range(random, 0, G_N_ELEMENTS(lengths))];
        slip.place = (i + g_rand_double(random)) / N_PLACES;
        /* A slip before the first mark is a true change of the delay. */
        slip.place = fmax(slip.place, method->needs & QP_NEEDS_TIMING ? 0.04 : 0);
        g_autoptr(QpResult) result = run(method, slip);
        ck_assert(result->status == QP_MEASURED || result->repeats);
        for (unsigned c = 0; c < result->n_channels; c++)
            ck_assert_msg(!qp_result_has_channel(result, c) ||
                              is_same(method, &result->channels[c], &clean->channels[c]),
                          "%s is %g, not %g, with %zu frames of kind %d at %.4f", method->id,
                          result->channels[c].value, clean->channels[c].value, slip.n_frames,
                          slip.kind, slip.place);
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_slip_anywhere_is_seen_or_harmless, 0, (int)qp_n_methods);
}

/* An invalid take, or a setting that makes no sense, never gives a wrong number without a warning.
 */
#include "base/warning.h"
#include "dsp/decibels.h"
#include "equipment.h"
#include "support/suite.h"

#define BRIEF .settings = {.duration_s = 0.1, .lowest_hz = 200}

/* clang-format off */
static const struct {
    const char *id;
    QpBench bench;
    QpStatus status;
    unsigned n_takes;
    const char *words;
} voids[] = {
    {"cmrr", {0}, QP_SKIPPED, 0, "guided"},
    {"cmrr", {.kind = QP_BENCH_LIVE}, QP_SKIPPED, 0, "guided"},
    {"cmrr", {.kind = QP_BENCH_LIVE, BRIEF, .n_reconnections = 1}, QP_SKIPPED, 1, "operator skipped"},
    {"max-input", {.kind = QP_BENCH_RECORDING}, QP_SKIPPED, 0, "searches"},
    {"delay", {.kind = QP_BENCH_RECORDING}, QP_SKIPPED, 0, "when the stimulus began"},
    {"separation", {0}, QP_SKIPPED, 0, "two channels"},
    {"overload", {.bits = 24}, QP_SKIPPED, 0, "headroom"},
    {"overload", {.settings = {.ceiling_dbfs = -9}}, QP_SKIPPED, 0, "ceiling"},
    {"transparency", {.settings = {.headroom_db = 3}}, QP_SKIPPED, 0, "headroom"},
    {"aliasing", {0}, QP_SKIPPED, 1, "equipment-rate"},
    {"imaging", {0}, QP_SKIPPED, 1, "Record at twice"},
    {"gain", {.settings = {.frequency_hz = 5000}}, QP_SKIPPED, 0, "higher rate"},
    {"gain", {.settings = {.equipment_rate_hz = 48}}, QP_SKIPPED, 0, "equipment-rate"},
    {"thd", {.settings = {.frequency_hz = 3000}}, QP_SKIPPED, 1, "no harmonic"},
    {"imd-close", {0}, QP_SKIPPED, 0, "too narrow"},
    {"imd-spread", {48000, .settings = {.band_edge_hz = 5000}}, QP_SKIPPED, 0, "too narrow"},
    {"imd-close", {48000, BRIEF, .faults = {.top_hz = 19000}}, QP_SKIPPED, 1, "does not pass 20000 Hz"},
    {"imd-close", {48000, BRIEF, .faults = {.top_hz = 15000, .noise = 1e-5}}, QP_SKIPPED, 1, "does not pass 20000 Hz"},
    {"imd-close", {48000, BRIEF, .faults = {.pole = 0.99}}, QP_SKIPPED, 1, "does not pass 20000 Hz"},
    {"nonlinear-crosstalk", {24000, 2, BRIEF, .faults = {.top_hz = 8000, .noise = 1e-6}}, QP_SKIPPED, 2, "does not pass 10800 Hz"},
    {"output-word-length", {0}, QP_SKIPPED, 1, "floating point"},
    {"gain", {.faults = {.dead_channel = 1}}, QP_INVALID, 3, "No signal"},
    {"gain-balance", {.n_channels = 3, BRIEF, .faults = {.dead_channel = 3}}, QP_INVALID, 3, "channel 3"},
    {"thdn", {.faults = {.gain_db = 6, .clip = 0.5011872}}, QP_INVALID, 3, "clipped"},
    {"imd-close", {48000, .faults = {.gain_db = 3, .clip = 0.7079457}}, QP_INVALID, 3, "clipped"},
    {"mtg", {.faults = {.gain_db = 6, .clip = 0.5011872}}, QP_INVALID, 3, "clipped"},
    {"dynamic-range", {.faults = {.gate = 0.002}}, QP_INVALID, 3, "gate"},
    {"dynamic-range", {.faults = {.gate = 0.002, .noise = 1e-5}}, QP_INVALID, 3, "gate"},
    {"gain", {.settings = {.frequency_hz = 3800}, .faults = {.top_hz = 3600}}, QP_INVALID, 3, "did not come back"},
    {"thdn", {.faults = {.dropout = {QP_DROPOUT_LOSES, 1, 0, 0.5}}}, QP_INVALID, 3, ""},
    {"thdn", {48000, .bits = 16, .faults = {.dropout = {QP_DROPOUT_MUTES, 1, .n_apart = 512}}}, QP_INVALID, 3, "dropout"},
    {"thdn", {48000, .bits = 16, .faults = {.dropout = {QP_DROPOUT_MUTES, 1, .n_apart = 2048}}}, QP_INVALID, 3, "dropout"},
    {"gain", {48000, .bits = 16, .faults = {.dropout = {QP_DROPOUT_MUTES, 8, .n_apart = 1024}}}, QP_INVALID, 3, "dropout"},
    {"gain", {.kind = QP_BENCH_LIVE, .faults = {.dropout = {QP_DROPOUT_LOSES, 1, 0, -0.1}}}, QP_INVALID, 3, "slipped by -1 "},
    {"delay", {.faults = {.dropout = {QP_DROPOUT_REPEATS, 1, 0, -0.24}}}, QP_INVALID, 3, "slipped by +1 "},
    {"frequency-response", {BRIEF, .faults = {.dropout = {QP_DROPOUT_MUTES, 1100, 0.1, -0.2}}}, QP_INVALID, 3, "did not come back"},
    {"mtn", {.faults = {.wow = 1e-3, .wow_hz = 1.3}}, QP_INVALID, 3, "not steady"},
};

/* The result stands, with exactly these warnings. */
static const struct {
    const char *id;
    QpBench bench;
    unsigned warnings, n_takes;
    double value, tolerance;
} standing[] = {
    {"gain", {.faults = {.dropout = {QP_DROPOUT_MUTES, 64, 0, 0.5, 2}}}, 0, 3, 0, 1e-4},
    {"gain", {.faults = {.sag = 0.2, .sag_s = 0.1}}, 0, 2, 0, 0.002},
    {"gain", {.faults = {.sag = 0.2, .sag_s = 4}}, QP_WARNING_UNSETTLED, 3, 0.8, 0.2},
    {"mtg", {.faults = {.sag = 0.1, .sag_s = 9}}, QP_WARNING_UNSETTLED, 3, 0.5, 0.2},
    {"gain-stability", {.settings = {.duration_s = 6}, .faults = {.drift_db_per_s = 0.1}}, QP_WARNING_SHORT, 1, 0.57, 0.01},
    {"frequency-response", {.faults = {.spur = 3e-4, .spur_hz = 60}}, 0, 1, 0, 0.05},
    {"frequency-response", {.faults = {.rumble = 3e-4, .noise = 1e-4}}, 0, 1, 0, 0.05},
    {"frequency-response", {16000, BRIEF, .faults = {.top_hz = 5000}}, QP_WARNING_NOISE_LIMITED, 1, -170, 1},
    {"frequency-response", {16000, BRIEF, .faults = {.top_hz = 5000, .dithered_bits = 16}}, QP_WARNING_NOISE_LIMITED, 1, -90, 10},
    {"mtf", {16000, .faults = {.top_hz = 5000, .dithered_bits = 16}}, QP_WARNING_NOISE_LIMITED, 1, -120, 20},
    {"linearity", {.bits = 24, .faults = {.gain_db = -3, .dithered_bits = 16}}, QP_WARNING_NOISE_LIMITED, 1, 0, 1.5},
    {"linearity", {.bits = 16, BRIEF, .faults = {.new_rate_hz = 11025}}, QP_WARNING_NOISE_LIMITED, 1, 0, 3},
    {"noise-modulation", {.bits = 16, .faults = {.gain_db = -3}}, QP_WARNING_NOISE_LIMITED, 1, 0, 3},
    {"noise-modulation", {.bits = 16, .settings = {.duration_s = 1}, .faults = {.new_rate_hz = 11025}}, QP_WARNING_NOISE_LIMITED, 1, 0, 5},
    {"noise-modulation", {BRIEF}, QP_WARNING_NOISE_LIMITED, 1, 0, 0.01},
    /* With no tone left, all that comes back is noise. */
    {"thdn-frequency", {16000, BRIEF, .faults = {.top_hz = 5000, .dithered_bits = 16}}, QP_WARNING_NOISE_LIMITED, 1, 0, 1},
    {"thdn-level", {BRIEF, .faults = {.gain_db = -60, .noise = 1e-6}}, QP_WARNING_NOISE_LIMITED, 1, 0, 1},
    {"thdn-level", {.bits = 16, BRIEF}, 0, 1, -14, 1.5},
    /* Bit 18 is a tone of -105.4 dBFS, which a steady one of -100 dBFS hides. */
    {"input-word-length", {.bits = 24, .faults = {.spur = 1e-5, .spur_hz = 2015}}, QP_WARNING_NOISE_LIMITED, 1, 17, 0.5},
    {"dynamic-range", {0}, QP_WARNING_NOISE_LIMITED, 1, 190, 0.01},
    {"idle-noise", {.bits = 24, BRIEF}, 0, 1, -INFINITY, 0},
    {"separation", {.n_channels = 2, BRIEF}, 0, 2, -INFINITY, 0},
};

/* Each has a fault for its method to find, which a dropout must not change unseen. */
static const struct {
    const char *id;
    double tolerance;
    QpBench bench;
} exposed[] = {
    {"gain", 0.005, {.bits = 16}},
    {"gain", 0.005, {.bits = 16, .kind = QP_BENCH_LIVE, BRIEF}},
    {"frequency-response", 0.005, {.bits = 16, .settings = {.lowest_hz = 300}}},
    {"thdn", 0.3, {.bits = 16}},
    {"thdn-frequency", 0.3, {.bits = 16, BRIEF, .faults = {.spur = 1e-3, .spur_hz = 1500}}},
    {"imd-close", 0.05, {24000, BRIEF, .faults = {.square = 1e-3}}},
    {"linearity", 0.1, { .settings = {.ceiling_dbfs = -45, .duration_s = 0.1}}},
    {"idle-noise", 0.3, {.settings = {.duration_s = 1}, .faults = {.noise = 1e-4}}},
    {"mtn", 0.3, {.bits = 16, .settings = {.n_record = 4096}}},
    {"polarity", 0, {.bits = 16}},
};
/* clang-format on */

START_TEST(says_why_there_is_no_number)
{
    QpBench bench = voids[_i].bench;
    g_autoptr(QpResult) result = qp_bench_run(&bench, voids[_i].id);
    ck_assert_msg(result->status == voids[_i].status && strstr(result->reason, voids[_i].words),
                  "%s is %s: %s", voids[_i].id, qp_status_word(result->status), result->reason);
    ck_assert_uint_eq(result->n_channels, 0);
    ck_assert_uint_eq(bench.n_takes, voids[_i].n_takes);
}
END_TEST

START_TEST(warns_when_it_should_and_only_then)
{
    QpBench bench = standing[_i].bench;
    g_autoptr(QpResult) result = qp_bench_run(&bench, standing[_i].id);
    ck_assert_msg(result->status == QP_MEASURED, "%s", result->reason);
    double value = result->channels->value;
    ck_assert_msg(value == standing[_i].value ||
                      fabs(value - standing[_i].value) < standing[_i].tolerance,
                  "%s is %g", standing[_i].id, value);
    ck_assert_uint_eq(result->channels->warnings, standing[_i].warnings);
    ck_assert_uint_eq(bench.n_takes, standing[_i].n_takes);
}
END_TEST

START_TEST(thdn_is_a_bound_only_where_the_tone_is_cut_off)
{
    QpBench bench = {16000, BRIEF, .faults = {.gain_db = -30, .top_hz = 5000, .noise = 1e-6}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "thdn-frequency");
    ck_assert(!qp_point_at(result->channels, 3988).is_bound);
    ck_assert(qp_point_at(result->channels, 7200).is_bound && result->channels->is_bound);
}
END_TEST

/* The equipment is linear, so what its points stray by is the noise in each reading. */
START_TEST(linearity_strays_by_the_scatter_that_it_states)
{
    double sum = 0;
    unsigned n = 0;
    for (int i = 0; i < 3; i++) {
        QpBench bench = {16000, .faults = {.noise = 1e-4}, .n_takes = i};
        g_autoptr(QpResult) result = qp_bench_run(&bench, "linearity");
        double scatter = qp_gain(qp_finding_detail(result->channels, "scatter_dbfs"));
        for (unsigned k = 0; k < result->channels->points->len; k++, n++) {
            QpPoint point = g_array_index(result->channels->points, QpPoint, k);
            sum += pow(qp_gain(point.x) * (qp_gain(point.y) - 1) / scatter, 2);
        }
    }
    ck_assert_uint_ge(n, 50);
    qp_assert_near(sqrt(sum / n), 1, 3 / sqrt(2 * n));
}
END_TEST

START_TEST(the_mains_frequency_is_given_only_for_hum)
{
    QpBench hum = {.faults = {.spur = 1e-4, .spur_hz = 180, .noise = 1e-6}}, hiss = {.bits = 16};
    g_autoptr(QpResult) humming = qp_bench_run(&hum, "mains"), quiet = qp_bench_run(&hiss, "mains");
    ck_assert_double_eq(qp_finding_detail(humming->channels, "mains_hz"), 60);
    ck_assert_double_nan(qp_finding_detail(quiet->channels, "mains_hz"));
}
END_TEST

START_TEST(rumble_is_not_taken_for_settling)
{
    for (int i = 0; i < 12; i++) {
        QpBench bench = {.settings = {.duration_s = 0.5}, .faults = {.rumble = 1e-3}, .n_takes = i};
        g_autoptr(QpResult) result = qp_bench_run(&bench, "idle-noise");
        ck_assert_uint_eq(bench.n_takes, i + 1);
    }
}
END_TEST

static double furthest_apart(const QpFinding *found, const QpFinding *clean)
{
    double apart = fabs(found->value - clean->value);
    for (unsigned i = 0; i < clean->points->len; i++) {
        QpPoint point = g_array_index(clean->points, QpPoint, i);
        apart = fmax(apart, fabs(qp_point_at(found, point.x).y - point.y));
    }
    return apart;
}

START_TEST(a_dropout_anywhere_is_seen_or_harmless)
{
    enum {
        N_ROUNDS = 6
    };
    static const size_t lengths[] = {1, 2, 8, 64, 256, 1024};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    QpBench bench = exposed[_i].bench;
    g_autoptr(QpResult) clean = qp_bench_run(&bench, exposed[_i].id);
    ck_assert_uint_eq(bench.n_takes, 1);
    for (size_t i = 0; i < N_ROUNDS * G_N_ELEMENTS(lengths); i++) {
        bench = exposed[_i].bench;
        bench.n_attempts = 1;
        QpDropout dropout = {i / G_N_ELEMENTS(lengths) % 3,
                             .n_frames = lengths[i % G_N_ELEMENTS(lengths)]};
        dropout.step = g_rand_double(random);
        dropout.place = g_rand_double_range(random, -0.2, 1.05);
        bench.faults.dropout = dropout;
        g_autoptr(QpResult) result = qp_bench_run(&bench, exposed[_i].id);
        if (result->status == QP_INVALID || result->channels->warnings & ~clean->channels->warnings)
            continue;
        double apart = furthest_apart(result->channels, clean->channels);
        ck_assert_msg(apart <= exposed[_i].tolerance,
                      "%s moves by %g with %zu frames of kind %d at %.3f of step %.3f",
                      exposed[_i].id, apart, dropout.n_frames, dropout.kind, dropout.place,
                      dropout.step);
    }
}
END_TEST

/* clang-format off */
static const QpBench extremes[] = {
    {.n_channels = 2, .bits = 16, .settings = {.duration_s = 0.1, .lowest_hz = 500, .settling_s = 0.02}},
    {.bits = 8, .settings = {.duration_s = 0.1, .lowest_hz = 500, .settling_s = 0.02}},
    {.bits = 32, .settings = {20, -100, -100, -60, 60, .band_edge_hz = 2000, 500, .duration_s = 1e-9, 0.02, 10, .n_tones = 1, 1024}},
    {.bits = 16, .settings = {40000, -1e-9, -1e-9, 24, 1, .band_edge_hz = 180000, 500, 24, 0.1, 0.02, 1e-9, 384000, 1000, 1}},
    {16000, .bits = 12, .settings = {3000, .ceiling_dbfs = -9, .lowest_hz = 500, .duration_s = 0.1, 0.02, .equipment_rate_hz = 8000, 31, 4096}},
};
/* clang-format on */

/* Whatever the settings, a stimulus that is written unheard is the one that is later sought. */
START_TEST(a_recording_gives_what_a_live_run_does)
{
    g_autoptr(GString) ids = g_string_new("gain");
    for (size_t i = 1; i < qp_n_methods; i++)
        if (!(qp_methods[i].needs & ~QP_NEEDS_CHANNELS))
            g_string_append_printf(ids, " %s", qp_methods[i].id);
    QpBench live = extremes[_i], recording = live;
    live.n_attempts = 1;
    recording.kind = QP_BENCH_RECORDING;
    recording.faults.delay_frames = 1234;
    g_autoptr(GPtrArray) wanted = qp_bench_run_all(&live, ids->str);
    g_autoptr(GPtrArray) found = qp_bench_run_all(&recording, ids->str);
    for (unsigned i = 0; i < found->len; i++) {
        const QpResult *a = wanted->pdata[i], *b = found->pdata[i];
        ck_assert_msg(a->status == b->status, "%s: “%s”, but “%s”", a->method->id, a->reason,
                      b->reason);
        for (unsigned c = 0; c < a->n_channels; c++)
            ck_assert_msg(a->channels[c].value == b->channels[c].value ||
                              fabs(a->channels[c].value - b->channels[c].value) < 0.01,
                          "%s: %g, but %g", a->method->id, a->channels[c].value,
                          b->channels[c].value);
    }
    const QpTestSettings *used = &((QpResult *)found->pdata[0])->settings;
    ck_assert_double_le(recording.peak, qp_gain(used->ceiling_dbfs - used->headroom_db) +
                                            ldexp(3, -(int)recording.bits));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, says_why_there_is_no_number, voids);
    qp_add_table_test(tests, warns_when_it_should_and_only_then, standing);
    tcase_add_test(tests, thdn_is_a_bound_only_where_the_tone_is_cut_off);
    tcase_add_test(tests, linearity_strays_by_the_scatter_that_it_states);
    tcase_add_test(tests, the_mains_frequency_is_given_only_for_hum);
    tcase_add_test(tests, rumble_is_not_taken_for_settling);
    qp_add_table_test(tests, a_dropout_anywhere_is_seen_or_harmless, exposed);
    qp_add_table_test(tests, a_recording_gives_what_a_live_run_does, extremes);
}

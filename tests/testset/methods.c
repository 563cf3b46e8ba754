/* Every method finds a planted fault whose size is known in closed form. */
#include <complex.h>

#include "dsp/decibels.h"
#include "dsp/resampler.h"
#include "dsp/weighting.h"
#include "equipment.h"
#include "support/suite.h"

/* The rate is 8 kHz, and so the band ends at 3.6 kHz, unless a case says otherwise. */
typedef struct {
    const char *id;
    QpBench bench;
    double expected, within;
    double x; /* of the point that is meant; 0 for the value */
    unsigned channel;
} Case;

#define ADD(cases, ...)                                                                            \
    g_array_append_vals(cases, (Case[]){__VA_ARGS__}, sizeof((Case[]){__VA_ARGS__}) / sizeof(Case))
#define STEREO .n_channels = 2
#define BRIEF .settings = {.duration_s = 0.1, .lowest_hz = 200}
#define LIVE .kind = QP_BENCH_LIVE

/* The maximal measuring level. */
static const double top = 0.891250938;

static double complex low_pass(double pole, double hz)
{
    return (1 - pole) / (1 - pole * cexp(-2 * M_PI * I * hz / 8000));
}

static double low_pass_db(double hz, double reference_hz)
{
    return qp_db(cabs(low_pass(0.5, hz) / low_pass(0.5, reference_hz)));
}

static double group_delay_ms(double pole, double hz)
{
    double cosine = cos(2 * M_PI * hz / 8000);
    return (pole * cosine - pole * pole) / (1 - 2 * pole * cosine + pole * pole) / 8;
}

/* Against the straight line that fits best, which is the delay at the correlation's peak. */
static double low_pass_degrees(double pole, const double *hz, size_t n, double at_hz,
                               double from_hz)
{
    double delay = 0, best = 0;
    for (int i = 0; i < 500; i++) {
        double sum = 0;
        for (size_t k = 0; k < n; k++)
            sum += creal(low_pass(pole, hz[k]) * cexp(2 * M_PI * I * hz[k] / 8000 * i / 2000));
        delay = sum > best ? i / 2000.0 : delay;
        best = fmax(best, sum);
    }
    return 180 / M_PI * carg(low_pass(pole, at_hz) / low_pass(pole, from_hz)) +
           360 * (at_hz - from_hz) / 8000 * delay;
}

static double cubic_db(double cube, double peak)
{
    return qp_db(cube * peak * peak / (4 + 3 * cube * peak * peak));
}

static double white_dbfs(double rms, double width_hz, double rate_hz)
{
    return qp_mean_square_dbfs(rms * rms * 2 * width_hz / rate_hz);
}

static double weighted_dbfs(double rms)
{
    double width_hz = 0;
    for (int hz = 20; hz < 3600; hz++)
        width_hz += pow(qp_weighting_gain(QP_WEIGHTING_CCIR_RMS, hz + 0.5), 2);
    return white_dbfs(rms, width_hz, 8000);
}

/* The fundamental of a sine of amplitude 1 that is clipped at `level`, and all the rest in dB. */
static double clipped_tone(double level)
{
    return 2 / M_PI * (asin(level) + level * sqrt(1 - level * level));
}

static double clipped_thdn_db(double level)
{
    double angle = asin(level),
           all = 2 / M_PI * (angle - sin(2 * angle) / 2 + level * level * (M_PI - 2 * angle));
    return qp_power_db(1 - pow(clipped_tone(level), 2) / all);
}

/* The gain of holding each sample for four. */
static double held(double hz)
{
    return sin(M_PI * hz / 8000) / (4 * sin(M_PI * hz / 32000));
}

/* clang-format off */
static void add_linear(GArray *cases)
{
    double band_hz[370], depth = 0.01;
    for (size_t i = 0; i < G_N_ELEMENTS(band_hz); i++)
        band_hz[i] = (double)(i + 1) * 9.93;
    /* 1 % THD+N comes 0.25 dB above a hard clip, and 0.3 dB of loss where 3/4 a x² is 3.4 %. */
    ADD(cases,
        {"gain", {.faults = {.gain_db = -1.5}}, -1.5, .within = 1e-4},
        {"gain", {.bits = 24, .settings = {.headroom_db = 12}, .faults = {.gain_db = 2}}, 2, .within = 1e-4},
        {"gain", {.faults = {.gain_db = -3, .new_rate_hz = 11025}}, -3, .within = 1e-4},
        {"gain", {384000, BRIEF, .faults = {.gain_db = -3, .delay_frames = 9000}}, -3, .within = 1e-4},
        {"gain-stability", {.settings = {.duration_s = 6}, .faults = {.wobble = depth, .wobble_hz = 0.05}}, qp_db((1 + depth) / (1 + depth * sin(0.1 * M_PI * 0.85))), .within = 0.004},
        {"gain-balance", {STEREO, .faults = {.right_db = -0.3}}, 0.3, .within = 1e-4},
        {"gain-balance", {.n_channels = 64, BRIEF, .faults = {.right_db = 0.7}}, 0.7, .within = 1e-4, .channel = 63},
        {"frequency-response", {.faults = {.pole = 0.5}}, low_pass_db(3600, 997), .within = 1e-3},
        {"frequency-response", {.faults = {.pole = 0.5}}, low_pass_db(10, 997), .within = 1e-3, .x = 10},
        {"max-input", {48000, .settings = {.lowest_hz = 500}, .faults = {.clip = 0.5}}, qp_db(0.5) + 0.25, .within = 0.06, .x = 997},
        {"max-input", {16000, .settings = {.band_edge_hz = 2000, .lowest_hz = 500}, .faults = {.cube = -0.1}}, qp_db(sqrt((1 - qp_gain(-0.3) * (1 - 0.00075)) / 0.075)), .within = 0.06, .x = 2000},
        {"max-input", {48000, .settings = {.lowest_hz = 500}, .faults = {.clip = 0.5, .noise = 0.001}}, qp_db(0.5) + 0.24, .within = 0.06, .x = 997},
        {"max-output", {48000, .settings = {.lowest_hz = 500}, .faults = {.clip = 0.5, .gain_db = -4}}, qp_db(0.5 * qp_gain(0.25) * clipped_tone(qp_gain(-0.25))) - 4, .within = 0.06, .x = 997},
        {"max-input", {.settings = {.lowest_hz = 500}, .faults = {-34, 3}}, -34 + 0.3 * 3 / 2, .within = 0.06},
        {"max-input", {.settings = {.lowest_hz = 500}, .faults = {-60, 2, .noise = 1e-6}}, -60 + 0.3 * 2, .within = 0.06},
        {"max-input", {.settings = {.lowest_hz = 500}, .faults = {-20.2, 2}}, -20.2 + 0.3 * 2, .within = 0.06},
        {"max-input", {.settings = {.lowest_hz = 500}, .faults = {-40, 2, .noise = 1e-4}}, -40 + 0.3 * 2, .within = 0.2},
        {"max-input", {48000, .settings = {.lowest_hz = 500}, .faults = {.clip = qp_gain(-45)}}, -45 + 0.25, .within = 0.06, .x = 997},
        {"max-input", {48000, .settings = {.lowest_hz = 500}, .faults = {.clip = 0.5, .truncated_bits = 10}}, qp_db(0.5) + 0.25, .within = 0.2},
        {"max-output", {.settings = {.lowest_hz = 500}, .faults = {-34, 3, .gain_db = 6}}, -34 + 0.3 / 2 + 6, .within = 0.06},
        {"polarity", {.faults = {.pole = 0.3}}, 1, .within = 1e-9},
        {"polarity", {.faults = {.inverts = TRUE, .delay_frames = 7.5}}, -1, .within = 1e-9},
        {"phase-response", {.faults = {.pole = 0.2, .delay_frames = 31}}, low_pass_degrees(0.2, band_hz, G_N_ELEMENTS(band_hz), 1994, 997), .within = 0.05, .x = 1994},
        {"group-delay", {.faults = {.pole = 0.5}}, group_delay_ms(0.5, 249.25) - group_delay_ms(0.5, 997), .within = 5e-4, .x = 249.25},
        {"channel-phase", {STEREO, BRIEF, .faults = {.skew_frames = 0.25}}, -360 * 3600 * 0.25 / 8000, .within = 0.01, .channel = 1},
        {"channel-phase", {STEREO, .faults = {.skew_frames = 37}}, -360.0 * 3600 * 37 / 8000, .within = 0.1, .channel = 1},
        {"delay", {.faults = {.delay_frames = 123.25, .inverts = TRUE}}, 123.25 / 8, .within = 1e-4},
        {"delay", {.faults = {.delay_frames = 16000, .new_rate_hz = 16000}}, 1000, .within = 1e-4});
}

static void add_distortion(GArray *cases)
{
    /* Triangular dither and its rounding together have a quarter of a step's square. */
    double dither = 0x1p-16;
    ADD(cases,
        {"thdn", {.faults = {.cube = 1e-3}}, cubic_db(1e-3, top), .within = 0.01},
        {"thdn", {.bits = 16}, white_dbfs(dither, 3580, 8000) + 1, .within = 0.4},
        {"thdn", {.bits = 16, .settings = {.headroom_db = 10}}, white_dbfs(dither, 3580, 8000) + 11, .within = 0.4},
        {"thdn-frequency", {.faults = {.cube = 1e-3}}, cubic_db(1e-3, top), .within = 0.02, .x = 20},
        {"thdn-level", {BRIEF, .faults = {.cube = 1e-3}}, cubic_db(1e-3, 0.1), .within = 0.01, .x = -20},
        {"harmonics", {.faults = {.square = 1e-3, .cube = 1e-4}}, qp_db(1e-3 * top / 2), .within = 0.01, .x = 2},
        {"thd", {.faults = {.cube = 1e-3, .spur = 0.01, .spur_hz = 1500}}, cubic_db(1e-3, top), .within = 0.01},
        {"spurious", {.faults = {.cube = 1e-3, .spur = 1e-5, .spur_hz = 1234}}, -99, .within = 0.02},
        {"imd-close", {48000, BRIEF, .faults = {.square = 1e-3}}, qp_db(1e-3 * top / 2), .within = 0.01},
        {"imd-close", {48000, BRIEF, .faults = {.cube = 1e-3}}, qp_db(0.75e-3 * top * top / 4), .within = 0.02},
        {"imd-spread", {48000, BRIEF, .faults = {.square = 1e-3}}, qp_db(1e-3 * 0.8 * top * M_SQRT2), .within = 0.01},
        {"linearity", {BRIEF, .faults = {.cube = -0.01}}, -qp_db(1 - 0.0075 * qp_gain(-10)), .within = 1e-3},
        {"modulation-products", {.faults = {.wobble = 1e-3, .wobble_hz = 200}}, qp_db(1e-3 / M_SQRT2), .within = 0.01, .x = 200},
        {"noise-modulation", {.bits = 16, .faults = {.noise = 3e-4, .noise_growth = 1}}, qp_db(2), .within = 0.8, .x = 3162},
        {"overload", {48000, BRIEF, .faults = {.clip = 1, .spur = 1e-4, .spur_hz = 1500}}, clipped_thdn_db(qp_gain(-3)) + 77, .within = 0.05},
        {"overload", {48000, .bits = 24, .settings = {.headroom_db = 6}, .faults = {.clip = qp_gain(-6), .spur = qp_gain(-86), .spur_hz = 1500}}, clipped_thdn_db(qp_gain(-3)) + 77, .within = 0.05});
}

static void add_noise_and_crosstalk(GArray *cases)
{
    /* J.16's weighting is 0 dB at 1 kHz. Its meter reads a sine's r.m.s., against -18 dBFS. */
    ADD(cases,
        {"idle-noise", {.faults = {.noise = 1e-5}}, weighted_dbfs(1e-5), .within = 0.3},
        {"idle-noise", {.faults = {.spur = 1e-4, .spur_hz = 2000}}, -80, .within = 0.05},
        {"idle-spectrum", {.faults = {.noise = 1e-5}}, white_dbfs(1e-5, 0.2308 * 1995, 8000), .within = 0.5, .x = 1995},
        {"dynamic-range", {.faults = {.noise = 1e-5}}, -weighted_dbfs(1e-5), .within = 0.4},
        {"out-of-band-noise", {16000, .settings = {.band_edge_hz = 3000}, .faults = {.noise = 1e-5}}, white_dbfs(1e-5, 5000, 16000), .within = 0.2},
        {"separation", {STEREO, BRIEF, .faults = {.bleed = 1e-4, .right_db = -2}}, -82, .within = 0.01, .channel = 1},
        {"nonlinear-crosstalk", {48000, STEREO, BRIEF, .faults = {.product = 1e-4}}, qp_db(1e-4 * qp_gain(3) / M_SQRT2), .within = 0.01},
        {"mains", {.faults = {.spur = qp_gain(-90), .spur_hz = 180, .noise = 1e-6}}, -90, .within = 0.05},
        {"aliasing", {32000, BRIEF, .faults = {.gain_db = -6, .new_rate_hz = 16000, .is_crude = TRUE}}, -6, .within = 0.01},
        {"imaging", {BRIEF, .faults = {.new_rate_hz = 32000, .is_crude = TRUE}}, qp_power_db(1 - pow(held(1800), 2)) - qp_db(held(997)), .within = 0.01},
        {"input-word-length", {.bits = 24, .faults = {.truncated_bits = 20}}, 20, .within = 1e-9},
        {"output-word-length", {.bits = 24, .faults = {.gain_db = -1, .dithered_bits = 18}}, 18, .within = 1e-9},
        {"noise-468", {48000, BRIEF, .faults = {.spur = qp_gain(-70), .spur_hz = 1000}}, -52, .within = 0.05},
        {"flutter", {16000, BRIEF, .faults = {.wow = 1e-3, .wow_hz = 4}}, 0.1, .within = 0.002},
        {"transparency", {.bits = 16, .faults = {.delay_frames = 77}}, 0, .within = 1e-9},
        {"transparency", {.bits = 16, .faults = {.truncated_bits = 14}}, 75, .within = 2});
}

static void add_multitone(GArray *cases)
{
    static const double bins[] = {8, 14, 24, 46, 84, 158, 296, 554, 1038, 1944, 3644, 6828};
    double hz[G_N_ELEMENTS(bins)], width_hz = 6828 * 8000.0 / 16384;
    for (size_t i = 0; i < G_N_ELEMENTS(bins); i++)
        hz[i] = bins[i] * 8000 / 16384;
    ADD(cases,
        {"mtg", {.faults = {.gain_db = -2}}, -2, .within = 1e-4},
        {"mtg", {192000, .faults = {.gain_db = -2}}, -2, .within = 1e-4},
        {"mtb", {STEREO, .faults = {.right_db = -0.5}}, 0.5, .within = 1e-4},
        {"mtf", {.faults = {.pole = 0.5}}, low_pass_db(hz[11], hz[9]), .within = 1e-3},
        {"mtp", {.faults = {.pole = 0.2}}, low_pass_degrees(0.2, hz, 12, hz[11], hz[9]), .within = 0.1, .x = hz[11]},
        {"mtd", {.faults = {.spur = 1e-4, .spur_hz = 2000}}, -80, .within = 0.01},
        {"mtn", {.faults = {.noise = 1e-5}}, white_dbfs(1e-5, width_hz, 8000), .within = 0.2},
        {"mtn", {.kind = QP_BENCH_RECORDING, .faults = {.noise = 1e-7, .ppm = 500, .delay_frames = 4321.5}}, white_dbfs(1e-7, width_hz, 8000), .within = 0.3},
        {"mtn", {.faults = {.noise = 1e-7, .ppm = -3}}, white_dbfs(1e-7, width_hz, 8000), .within = 0.3},
        {"mtdn", {.faults = {.noise = 1e-5, .spur = 1e-5, .spur_hz = 2000}}, qp_power_db(1e-10 + qp_gain(2 * white_dbfs(1e-5, width_hz, 8000))), .within = 0.2},
        {"mtx", {STEREO, .faults = {.bleed = qp_gain(-70), .ppm = 73}}, -70, .within = 0.01});
}

static void add_guided(GArray *cases)
{
    /* Jitter that moves a tone's phase by b radians at its peak leaves a residual of b / sqrt 2. */
    ADD(cases,
        {"gain-tracking", {STEREO, LIVE, .script = {{{.right_db = 0.1}, 1}, {{.gain_db = -30, .right_db = -0.8}, 1}, {{.gain_db = -10}, 1}, {.answer = NAN}}, 4}, 0.8, .within = 1e-3, .x = -30},
        {"source-crosstalk", {LIVE, BRIEF, .script = {{{.gain_db = -3, .delay_frames = 900}}, {{.gain_db = -93, .delay_frames = 900}}}, 2}, -90, .within = 0.01},
        {"leakage", {LIVE, BRIEF, .script = {{{.gain_db = -1}}, {{.gain_db = -101, .noise = 1e-8}}}, 2}, -100, .within = 0.02},
        {"cmrr", {LIVE, BRIEF, .script = {{{.gain_db = 6}}, {{.gain_db = -60, .pole = 0.5}}}, 2}, 66 - low_pass_db(200, 0), .within = 0.01},
        {"output-balance", {LIVE, BRIEF, .script = {{{.gain_db = 0}}, {{.gain_db = -46}}}, 2}, 46, .within = 0.01},
        {"jitter", {LIVE, .settings = {.duration_s = 0.3}, .script = {[2] = {{.wow = 1e-5, .wow_hz = 320}}}, 6}, qp_db(1e-5 * 1800 / 320 / M_SQRT2), .within = 0.02, .x = 320},
        {"full-scale-input", {LIVE, BRIEF, .script = {{{.gain_db = -4}}, {.answer = -2}}, 2}, 22, .within = 1e-3},
        {"full-scale-input", {48000, LIVE, .settings = {.duration_s = 0.1, .output = QP_DOMAIN_ANALOGUE}, .faults = {.clip = 0.5, .gain_db = -4}, .script = {{{.gain_db = -4}}, {.answer = -2}}, 2}, 18 + qp_db(0.5) + 0.25 - 0.5, .within = 0.06},
        {"full-scale-output", {48000, LIVE, .settings = {.duration_s = 0.1, .input = QP_DOMAIN_ANALOGUE}, .faults = {.clip = 0.5, .gain_db = -4}, .script = {{{.gain_db = -4}}, {.answer = -2}}, 2}, 18 + qp_db(0.5 * qp_gain(0.25) * clipped_tone(qp_gain(-0.25))) - 0.5, .within = 0.06},
        {"full-scale-output", {LIVE, BRIEF, .script = {{{.gain_db = -4}}, {.answer = -2}}, 2}, 18, .within = 1e-3});
}

static void add_tape(GArray *cases)
{
    QpFaults tape = {.cube = 0.01, .gain_db = -3, .wobble = 0.01, .wobble_hz = 7, .delay_frames = 5000,
                     .ppm = 4000, .wow = 0.003, .wow_hz = 2.3, .noise = 1e-4};
    QpFaults deck = {.wow = 1e-3, .wow_hz = 4, .delay_frames = 999};
    ADD(cases,
        {"gain", {.kind = QP_BENCH_RECORDING, .faults = tape}, -3, .within = 0.05},
        {"frequency-response", {48000, .kind = QP_BENCH_RECORDING, .settings = {.lowest_hz = 500}, .faults = tape}, 0, .within = 0.18},
        {"thd", {.kind = QP_BENCH_RECORDING, .faults = tape}, cubic_db(0.01, top), .within = 0.1},
        {"thdn", {.kind = QP_BENCH_RECORDING, .faults = tape}, cubic_db(0.01, top), .within = 0.2},
        {"thdn-frequency", {48000, .kind = QP_BENCH_RECORDING, .settings = {.lowest_hz = 500, .band_edge_hz = 16000}, .faults = {.wow = 0.004, .wow_hz = 7, .spur = 0.01, .spur_hz = 3000}}, -39, .within = 0.1, .x = 16000},
        {"gain", {LIVE, .faults = tape}, -3, .within = 0.05},
        {"flutter", {16000, LIVE, BRIEF, .faults = deck}, 0.1, .within = 0.002});
}
/* clang-format on */

static GArray *all_cases(void)
{
    GArray *cases = g_array_new(FALSE, FALSE, sizeof(Case));
    add_linear(cases);
    add_distortion(cases);
    add_noise_and_crosstalk(cases);
    add_multitone(cases);
    add_guided(cases);
    add_tape(cases);
    return cases;
}

static GArray *cases;

START_TEST(finds_the_planted_fault)
{
    Case *row = &g_array_index(cases, Case, _i);
    g_autoptr(QpResult) result = qp_bench_run(&row->bench, row->id);
    ck_assert_msg(result->status == QP_MEASURED, "%s: %s", row->id, result->reason);
    const QpFinding *finding = &result->channels[row->channel];
    QpPoint found = row->x != 0 ? qp_point_at(finding, row->x)
                                : (QpPoint){0, finding->value, finding->is_bound};
    ck_assert_msg(fabs(found.y - row->expected) <= row->within && !found.is_bound,
                  "%s: %.5f%s, and not %.5f", row->id, found.y, found.is_bound ? " as a bound" : "",
                  row->expected);
    if (row->bench.faults.ppm != 0 && row->bench.faults.wow == 0)
        qp_assert_near(result->clock_ppm, row->bench.faults.ppm, 0.01);
}
END_TEST

/* The band of 20 kHz reaches 22387 Hz. */
START_TEST(an_idle_spectrum_says_where_half_the_rate_cuts_it)
{
    QpBench bench = {_i ? 48000 : 44100, .faults = {.noise = 1e-5}};
    g_autoptr(QpResult) result = qp_bench_run(&bench, "idle-spectrum");
    double highest_hz = qp_finding_detail(&result->channels[0], "highest_hz");
    ck_assert(_i ? isnan(highest_hz) : highest_hz == 22050);
}
END_TEST

START_TEST(every_method_has_a_planted_fault)
{
    for (const QpMethod *method = qp_methods; method < qp_methods + qp_n_methods; method++) {
        unsigned i = 0;
        while (i < cases->len && strcmp(g_array_index(cases, Case, i).id, method->id) != 0)
            i++;
        ck_assert_msg(i < cases->len, "%s has no test", method->id);
    }
}
END_TEST

START_TEST(the_manual_lists_every_method)
{
    g_autofree char *path =
        g_build_filename(g_getenv("QP_SOURCE_DIR"), "docs/reference/methods.md", NULL);
    g_autofree char *manual = NULL;
    ck_assert(g_file_get_contents(path, &manual, NULL, NULL));
    g_autoptr(GString) table = g_string_new("|---|---|---|---|---|\n");
    for (const QpMethod *method = qp_methods; method < qp_methods + qp_n_methods; method++) {
        g_autofree char *row = g_strdup_printf("| %s | `%s` | %s | %s | %s |\n", method->clause,
                                               method->id, method->name, method->unit, method->how);
        ck_assert_msg(strstr(manual, row), "the manual lacks: %s", row);
        g_string_append(table, row);
    }
    ck_assert_msg(strstr(manual, g_string_append_c(table, '\n')->str), "the manual has other rows");
}
END_TEST

static const double ratios[] = {1,    0.9995, 1.0005, 1.009, 44100.0 / 48000, 48000.0 / 44100,
                                0.25, 4};

START_TEST(the_resampler_errs_by_under_150_db)
{
    enum {
        N_IN = 4096,
        N_OUT = 500
    };
    static double in[N_IN], out[N_OUT];
    double ratio = ratios[_i], first = 1000.37;
    for (int step = 1; step <= 13; step++) {
        double radians = 2 * M_PI * 0.035 * step / fmax(1, ratio), worst = 0;
        for (int i = 0; i < N_IN; i++)
            in[i] = sin(radians * i);
        qp_resample(in, first, ratio, out, N_OUT);
        for (int i = 0; i < N_OUT; i++)
            worst = fmax(worst, fabs(out[i] - sin(radians * (first + i * ratio))));
        ck_assert_msg(qp_db(worst) < -150, "%.1f dB at %.3f of the rate", qp_db(worst),
                      0.035 * step);
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    cases = all_cases();
    tcase_add_loop_test(tests, finds_the_planted_fault, 0, (int)cases->len);
    tcase_add_loop_test(tests, an_idle_spectrum_says_where_half_the_rate_cuts_it, 0, 2);
    tcase_add_test(tests, every_method_has_a_planted_fault);
    tcase_add_test(tests, the_manual_lists_every_method);
    qp_add_table_test(tests, the_resampler_errs_by_under_150_db, ratios);
}

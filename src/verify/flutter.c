/* What a flutter meter must do: IEC 386 with its amendment 1. */
#include "verify/methods.h"

#include "analysis/flutter/measurement.h"
#include "dsp/decibels.h"

static const double carrier_hz = 3150, duration_s = 8, swing_percent = 0.4;

static QpFlutterMeasurement *new_meter(const QpTrial *trial, QpStretchFunc on_stretch, void *data)
{
    return qp_flutter_measurement_new((unsigned)qp_stream_tuned_rate_hz(&trial->stream), on_stretch,
                                      data);
}

/** Of the generator's flutter tone: a peak deviation of `ratio` per cent, at `hz`. */
static QpDeviation wobble(const QpTrial *trial)
{
    const QpParameters *given = &trial->given;
    QpTone tone = {.signal = "flutter",
                   .hz = carrier_hz,
                   .level_dbfs = QP_REFERENCE_DBFS,
                   .deviation_percent = given->ratio,
                   .modulation_hz = given->hz};
    g_autoptr(QpOscillator) oscillator = qp_oscillator_new(&trial->stream, tone);
    g_autoptr(QpFlutterMeasurement) meter = new_meter(trial, NULL, NULL);
    double seconds = fmax(duration_s, QP_FLUTTER_SETTLING_S + 0.3 + 4 / given->hz);
    double samples[QP_BLOCK_FRAMES];
    for (size_t i = 0; i < (size_t)(seconds * trial->stream.rate_hz); i += QP_BLOCK_FRAMES) {
        qp_oscillator_render(oscillator, samples, QP_BLOCK_FRAMES);
        qp_flutter_measurement_feed(meter, samples, QP_BLOCK_FRAMES);
    }
    return qp_flutter_measurement_finish(meter, 0).bands[QP_BAND_WEIGHTED];
}

static double measure_weighting(const QpTrial *trial)
{
    return qp_db(M_SQRT2 * wobble(trial).rms / trial->given.ratio);
}

static double measure_two_sigma(const QpTrial *trial)
{
    return wobble(trial).two_sigma;
}

static double measure_quasi_peak(const QpTrial *trial)
{
    return wobble(trial).quasi_peak;
}

/** In per cent of the reading of 4 Hz with the same swing from peak to peak. */
typedef struct {
    double highest, lowest;
} Needle;

static void find_lowest(void *data, const QpFlutterPoint *points, size_t n_points)
{
    double *lowest = data;
    for (size_t i = 0; i < n_points; i++)
        if (points[i].time_s > duration_s / 2)
            *lowest = fmin(*lowest, points[i].quasi_peak);
}

/* §4.2.1: the speed jumps for `seconds`, once a second. The generator has no such signal. */
static Needle pulse(const QpTrial *trial, double jump_percent)
{
    double lowest = NAN, cycles = 0, rate_hz = trial->stream.rate_hz;
    g_autoptr(QpFlutterMeasurement) meter = new_meter(trial, find_lowest, &lowest);
    g_autofree double *second = g_new(double, (size_t)rate_hz);
    for (int s = 0; s < duration_s; s++) {
        for (size_t i = 0; i < (size_t)rate_hz; i++) {
            gboolean is_on = (double)i < round(trial->given.seconds * rate_hz);
            cycles += carrier_hz / rate_hz * (is_on ? 1 + jump_percent / 100 : 1);
            cycles -= cycles >= 1;
            second[i] = sin(2 * G_PI * cycles) / 4;
        }
        qp_flutter_measurement_feed(meter, second, (size_t)rate_hz);
    }
    QpFlutterFigures got = qp_flutter_measurement_finish(meter, 0);
    double scale = got.n_clicks == 0 ? 100 / fabs(jump_percent / 2) : NAN;
    return (Needle){scale * got.bands[QP_BAND_WEIGHTED].quasi_peak, scale * lowest};
}

/** Of a jump up and a jump down, the reading that is further from `ratio`. */
static double measure_pulses(const QpTrial *trial)
{
    double nominal = trial->given.ratio;
    return nominal + qp_worse(pulse(trial, swing_percent).highest - nominal,
                              pulse(trial, -swing_percent).highest - nominal);
}

static double measure_return(const QpTrial *trial)
{
    return pulse(trial, swing_percent).lowest;
}

static const QpStandard iec_386 = {"IEC 386", {NULL}, 0};

/* clang-format off */
#define TABLE_I(frequency, level, below, above) \
    {&iec_386, N_("Table I"), N_("Weighting at %s"), measure_weighting, \
     {.hz = (frequency), .db = (level), .ratio = 0.5, .label = #frequency " Hz"}, \
     "dB", (level) - (below), (level) + (above), .terms = QP_UNCONFIRMED}

static const QpProcedure weighting[] = {
    TABLE_I(0.1, -48, 4, 10),
    TABLE_I(0.2, -30.6, 4, 10),
    TABLE_I(0.315, -19.7, 4, 4),
    TABLE_I(0.4, -15, 4, 4),
    TABLE_I(0.63, -8.4, 2, 2),
    TABLE_I(0.8, -6, 2, 2),
    TABLE_I(1, -4.2, 2, 2),
    TABLE_I(1.6, -1.8, 2, 2),
    TABLE_I(2, -0.9, 2, 2),
    TABLE_I(4, 0, 2, 2),
    TABLE_I(6.3, -0.9, 2, 2),
    TABLE_I(10, -2.1, 2, 2),
    TABLE_I(20, -5.9, 2, 2),
    TABLE_I(40, -10.4, 2, 2),
    TABLE_I(63, -14.2, 4, 4),
    TABLE_I(100, -17.3, 4, 4),
    TABLE_I(200, -23, 4, 4),
};

#define PULSES(ms, reading, within) \
    {&iec_386, "4.2.1", N_("Pulses of %s ms, up and down"), measure_pulses, \
     {.seconds = (ms) / 1000.0, .ratio = (reading), .label = #ms}, \
     "%", (reading) - (within), (reading) + (within), QP_UNCONFIRMED, \
     {(reading) - 0.6 * (within), (reading) + 0.6 * (within)}}

static const QpProcedure rows[] = {
    /* A sinusoid is beyond sin(0.95 π/2), or 0.9969, of its peak for 5 % of the time. */
    {&iec_386, "4.1", N_("Two-sigma of a deviation of 1 %"), measure_two_sigma,
     {.hz = 4, .ratio = 1}, "%", 0.987, 1.007, .terms = QP_OWN_LIMITS},
    {&iec_386, "4.2.2", N_("Quasi-peak of a deviation of 1 %"), measure_quasi_peak,
     {.hz = 4, .ratio = 1}, "%", 0.99, 1.01, .terms = QP_OWN_LIMITS},
    PULSES(10, 21, 3),
    PULSES(30, 62, 6),
    PULSES(60, 90, 6),
    PULSES(100, 100, 4),
    {&iec_386, "4.2.1", N_("Return between 100 ms pulses"), measure_return, {.seconds = 0.1},
     "%", 36, 44, QP_AS_STATED, {37.6, 42.4}},
};
/* clang-format on */

const QpProcedures qp_flutter_weighting_procedures = {N_("Wow and flutter: weighting"), weighting,
                                                      G_N_ELEMENTS(weighting)};
const QpProcedures qp_flutter_procedures = {N_("Wow and flutter: readings"), rows,
                                            G_N_ELEMENTS(rows)};

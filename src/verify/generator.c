/* What the generator must do: IEC 61606-3 §5.6.2. Its samples are counted and summed, so that
 * no figure here rests on the analyser. */
#include "verify/methods.h"

#include "dsp/decibels.h"

static size_t n_second(const QpTrial *trial)
{
    return (size_t)trial->stream.rate_hz;
}

/** A second of a sine of `hz`, a whole number, at `db` dBFS. */
static double *record_sine(const QpTrial *trial, unsigned bits)
{
    QpTone tone = {.hz = trial->given.hz, .level_dbfs = trial->given.db, .bits = bits};
    return qp_oscillator_record(&trial->stream, tone, n_second(trial));
}

static double mean_product(const double *a, const double *b, size_t n_frames)
{
    double sum = 0;
    for (size_t i = 0; i < n_frames; i++)
        sum += a[i] * b[i];
    return sum / (double)n_frames;
}

/** In per cent, from the first and the last rise through zero. */
static double measure_frequency(const QpTrial *trial)
{
    g_autofree double *samples = record_sine(trial, trial->given.bits);
    double first = NAN, last = NAN, n_cycles = -1;
    for (size_t i = 1; i < n_second(trial); i++) {
        if (samples[i - 1] < 0 && samples[i] >= 0) {
            last = (double)i - samples[i] / (samples[i] - samples[i - 1]);
            first = fmin(first, last);
            n_cycles++;
        }
    }
    double hz = n_cycles * qp_stream_tuned_rate_hz(&trial->stream) / (last - first);
    return 100 * (hz / trial->given.hz - 1);
}

static double measure_amplitude(const QpTrial *trial)
{
    g_autofree double *samples = record_sine(trial, trial->given.bits);
    return qp_mean_square_dbfs(mean_product(samples, samples, n_second(trial))) - trial->given.db;
}

/** What dither and rounding to `bits` add to the sine, in steps of that word. */
static double *record_error(const QpTrial *trial)
{
    g_autofree double *exact = record_sine(trial, 0);
    double *error = record_sine(trial, trial->given.bits);
    for (size_t i = 0; i < n_second(trial); i++)
        error[i] = ldexp(error[i] - exact[i], (int)trial->given.bits - 1);
    return error;
}

/** Triangular dither of two steps leaves a quarter of a step squared, whatever the signal. */
static double measure_dither_power(const QpTrial *trial)
{
    g_autofree double *error = record_error(trial);
    return qp_power_db(4 * mean_product(error, error, n_second(trial)));
}

static double measure_dither_offset(const QpTrial *trial)
{
    g_autofree double *error = record_error(trial);
    double sum = 0;
    for (size_t i = 0; i < n_second(trial); i++)
        sum += error[i];
    return sum / (double)n_second(trial);
}

/** White noise is unlike itself at every delay. This is the worst correlation at the first few. */
static double measure_dither_colour(const QpTrial *trial)
{
    const size_t most_delay = 16, n_frames = n_second(trial) - most_delay;
    g_autofree double *error = record_error(trial);
    double worst = 0;
    for (size_t delay = 1; delay <= most_delay; delay++)
        worst = qp_worse(worst, mean_product(error, error + delay, n_frames));
    return worst / mean_product(error, error, n_frames);
}

static const QpStandard iec_61606 = {"IEC 61606-3", {NULL}, 0};

/* clang-format off */
#define FREQUENCY(frequency) \
    {&iec_61606, "5.6.2.3", N_("Frequency error at %s"), measure_frequency, \
     {.hz = (frequency), .db = -20, .bits = 24, .label = #frequency " Hz"}, \
     "%", -0.05, 0.05, QP_AS_STATED, {-0.002, 0.002}}
/* The clause allows half a step more, which is not claimed. */
#define AMPLITUDE(frequency, level, word) \
    {&iec_61606, "5.6.2.3", N_("Level error, %s bits"), measure_amplitude, \
     {.hz = (frequency), .db = (level), .bits = (word), \
      .label = #frequency " Hz, " #level " dBFS, " #word}, \
     "dB", -0.01, 0.01, .terms = QP_HALF_TOLERANCE}
/* The limits are about four standard deviations of a second at the lowest rate. */
#define DITHER(name, measure, level, word, unit, within) \
    {&iec_61606, "5.6.2.2", name, measure, \
     {.hz = 997, .db = (level), .bits = (word), .label = #word}, \
     unit, -(within), within, .terms = QP_OWN_LIMITS}

static const QpProcedure rows[] = {
    DITHER(N_("Dither's power with a tone, %s bits"), measure_dither_power, -20, 16, "dB", 0.3),
    DITHER(N_("Dither's power with a tone, %s bits"), measure_dither_power, -20, 24, "dB", 0.3),
    DITHER(N_("Dither's power alone, %s bits"), measure_dither_power, -200, 16, "dB", 0.3),
    DITHER(N_("Dither's offset, %s bits"), measure_dither_offset, -20, 16, "LSB", 0.025),
    DITHER(N_("Dither's autocorrelation, %s bits"), measure_dither_colour, -20, 16, "", 0.05),
    FREQUENCY(20),
    FREQUENCY(997),
    FREQUENCY(20000),
    AMPLITUDE(997, 0, 24),
    AMPLITUDE(997, -20, 24),
    AMPLITUDE(997, -60, 24),
    AMPLITUDE(997, -20, 16),
    AMPLITUDE(20, -20, 24),
    AMPLITUDE(20000, -20, 24),
};
/* clang-format on */

const QpProcedures qp_generator_procedures = {N_("Generator"), rows, G_N_ELEMENTS(rows)};

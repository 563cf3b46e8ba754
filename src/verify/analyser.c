/* What the analyser must do: IEC 61606-3 §5.6.3. */
#include "verify/methods.h"

#include "analysis/spectrum/periodogram.h"
#include "analysis/spectrum/third_octave.h"
#include "analysis/tone/reading.h"
#include "dsp/decibels.h"

static const double normal_hz = 997, normal_dbfs = -20, weak_dbfs = -80, capture_s = 2;

static size_t n_capture(const QpTrial *trial)
{
    return (size_t)(capture_s * trial->stream.rate_hz);
}

/* `other` is added to the tone, unless it is NULL. */
static QpToneReading read_sum(const QpTrial *trial, QpTone tone, const QpTone *other,
                              double notch_q)
{
    size_t n_frames = n_capture(trial);
    g_autofree double *samples = qp_oscillator_record(&trial->stream, tone, n_frames);
    g_autofree double *more = other ? qp_oscillator_record(&trial->stream, *other, n_frames) : NULL;
    for (size_t i = 0; more && i < n_frames; i++)
        samples[i] += more[i];
    QpToneSettings settings = QP_DEFAULT_TONE_SETTINGS;
    settings.notch_q = notch_q;
    QpToneReading reading;
    qp_tone_read(&reading, samples, n_frames, qp_stream_tuned_rate_hz(&trial->stream), &settings);
    return reading;
}

static QpTone normal_tone(double hz)
{
    return (QpTone){.hz = hz, .level_dbfs = normal_dbfs, .bits = 24};
}

static QpToneReading read_tone(const QpTrial *trial)
{
    return read_sum(trial, normal_tone(trial->given.hz), NULL, 0);
}

/* Each of these four is a meter's reading of `hz`, relative to the tone's level. */
static double measure_selective(const QpTrial *trial)
{
    return read_tone(trial).level_dbfs - normal_dbfs;
}

static double measure_in_band(const QpTrial *trial)
{
    return read_tone(trial).in_band_dbfs - normal_dbfs;
}

static double measure_out_of_band(const QpTrial *trial)
{
    return read_tone(trial).out_of_band_dbfs - normal_dbfs;
}

static double measure_weighted(const QpTrial *trial)
{
    return read_tone(trial).ccir_rms_dbfs - normal_dbfs;
}

/** The error on bursts of `hz` that sound for 2/25 of the time: a crest factor of 5. */
static double measure_crest_factor(const QpTrial *trial)
{
    QpTone bursts = normal_tone(trial->given.hz);
    bursts.signal = "burst";
    bursts.on_s = 0.002;
    bursts.period_s = 0.025;
    return read_sum(trial, bursts, NULL, 0).in_band_dbfs - normal_dbfs - qp_power_db(2.0 / 25);
}

static double weak_tone_error_db(const QpTrial *trial, double tone_hz, double notch_q)
{
    QpTone weak = {.hz = trial->given.hz, .level_dbfs = weak_dbfs};
    return read_sum(trial, normal_tone(tone_hz), &weak, notch_q).residual_dbfs - weak_dbfs;
}

/** The error on a weak tone of `hz` beside the normal one. */
static double measure_residual(const QpTrial *trial)
{
    return weak_tone_error_db(trial, normal_hz, 0);
}

/** The same, where the weak tone is the second harmonic. */
static double measure_residual_harmonic(const QpTrial *trial)
{
    return weak_tone_error_db(trial, trial->given.hz / 2, 0);
}

/** The error on white noise of a quarter of a step squared, which is what dither leaves. */
static double measure_residual_noise(const QpTrial *trial)
{
    QpTone tone = {.hz = normal_hz, .level_dbfs = normal_dbfs, .bits = trial->given.bits};
    double step = ldexp(1, 1 - (int)tone.bits), half_rate_hz = trial->stream.rate_hz / 2;
    double share = (fmin(QP_DEFAULT_BAND_EDGE_HZ, half_rate_hz) - QP_LOWEST_BAND_HZ) / half_rate_hz;
    return read_sum(trial, tone, NULL, 0).residual_dbfs -
           qp_mean_square_dbfs(share * step * step / 4);
}

/** The Q that the notch set to `ratio` has, by what it takes from a weak tone of `hz`. */
static double measure_notch(const QpTrial *trial)
{
    double kept = qp_gain(weak_tone_error_db(trial, normal_hz, trial->given.ratio));
    double detuning = trial->given.hz / normal_hz - normal_hz / trial->given.hz;
    return kept / sqrt(1 - kept * kept) / fabs(detuning);
}

/** What the third octaves `ratio` times above and below take in of `hz`: the greater. */
static double measure_band_pass(const QpTrial *trial)
{
    double hz = trial->given.hz, ratio = trial->given.ratio;
    g_autofree double *samples =
        qp_oscillator_record(&trial->stream, normal_tone(hz), n_capture(trial));
    g_autoptr(QpPeriodogram) periodogram =
        qp_periodogram_new(n_capture(trial), qp_stream_tuned_rate_hz(&trial->stream));
    g_autofree QpPower *power = qp_periodogram_of(periodogram, samples, NULL);
    return qp_power_db(fmax(qp_third_power(power, qp_third_at(hz * ratio)),
                            qp_third_power(power, qp_third_at(hz / ratio)))) -
           normal_dbfs;
}

static const QpStandard iec_61606 = {"IEC 61606-3", {NULL}, 0};

/* clang-format off */
#define AT(frequency) {.hz = (frequency), .label = #frequency " Hz"}
#define ACCURACY(name, measure, frequency, within) \
    {&iec_61606, "5.6.3.4", name, measure, AT(frequency), \
     "dB", -(within), within, QP_AS_STATED, {-0.02, 0.02}}
#define ACROSS_THE_BAND(name, measure) \
    ACCURACY(name, measure, 20, 0.25), \
    ACCURACY(name, measure, 997, 0.25), \
    ACCURACY(name, measure, 20000, 0.25)
/* CCIR 468's Table I, less its 5.6 dB at 2 kHz. Both figures are rounded to a tenth. */
#define WEIGHTING(frequency, level) \
    {&iec_61606, "5.6.3.2.9", N_("CCIR-RMS weighting at %s"), measure_weighted, AT(frequency), \
     "dB", (level) - 0.1, (level) + 0.1, .terms = QP_OWN_LIMITS}

static const QpProcedure rows[] = {
    /* IEC 61606-1 defines these two filters. The limits are those of AES17. */
    {&iec_61606, "5.6.3.2.1", N_("In-band filter at %s"), measure_in_band, AT(24000),
     "dB", -INFINITY, -60, .terms = QP_UNCONFIRMED},
    {&iec_61606, "5.6.3.2.2", N_("Out-of-band filter at %s"), measure_out_of_band, AT(19000),
     "dB", -INFINITY, -40, .terms = QP_UNCONFIRMED},
    {&iec_61606, "5.6.3.2.3", N_("Band-pass filter, an octave away"), measure_band_pass,
     {.hz = 400, .ratio = 2}, "dB", -INFINITY, -30, .terms = QP_AS_STATED},
    {&iec_61606, "5.6.3.2.3", N_("Band-pass filter, three octaves away"), measure_band_pass,
     {.hz = 400, .ratio = 8}, "dB", -INFINITY, -60, .terms = QP_AS_STATED},
    {&iec_61606, "5.6.3.2.6", N_("Q of the band-reject filter"), measure_notch,
     {.hz = 1100, .ratio = QP_STANDARD_NOTCH_Q}, "", 1, 5, .terms = QP_AS_STATED},
    {&iec_61606, "5.6.3.2.7", N_("Q of the narrow band-reject filter"), measure_notch,
     {.hz = 1100, .ratio = QP_NARROW_NOTCH_Q}, "", 5, 10, .terms = QP_AS_STATED},
    WEIGHTING(100, -25.4),
    WEIGHTING(2000, 0),
    WEIGHTING(6300, 6.6),
    WEIGHTING(12500, -5.6),
    ACROSS_THE_BAND(N_("Selective level at %s"), measure_selective),
    ACROSS_THE_BAND(N_("In-band level at %s"), measure_in_band),
    {&iec_61606, "5.6.3.4", N_("In-band level, crest factor 5"), measure_crest_factor, {.hz = 2000},
     "dB", -0.25, 0.25, .terms = QP_HALF_TOLERANCE},
    ACCURACY(N_("Residual of a stray tone at %s"), measure_residual, 20, 1),
    ACCURACY(N_("Residual of a stray tone at %s"), measure_residual, 20000, 1),
    ACCURACY(N_("Residual of a harmonic at %s"), measure_residual_harmonic, 2000, 1),
    ACCURACY(N_("Residual of a harmonic at %s"), measure_residual_harmonic, 20000, 1),
    {&iec_61606, "5.6.3.4", N_("Residual level of 24-bit dither"), measure_residual_noise,
     {.bits = 24}, "dB", -1, 1, QP_AS_STATED, {-0.2, 0.2}},
};
/* clang-format on */

const QpProcedures qp_analyser_procedures = {N_("Analyser"), rows, G_N_ELEMENTS(rows)};

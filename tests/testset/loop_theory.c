/*
 * What each method should find on an analogue loop, in closed form. Powers are against that of a
 * full-scale sine. IEC 61606-3 §5.6.3.4 allows a residual 1 dB and a level 0.25 dB; gain is held
 * to less here. A reading of noise is also allowed the scatter of its bandwidth and its time.
 */
#include "loop_theory.h"

#include "dsp/decibels.h"
#include "dsp/weighting.h"

static const double level_db = 0.05, response_db = 0.25, residual_db = 1, phase_degrees = 0.5;
static const double delay_cycles = 0.01; /* of a group delay, as the manual promises */
static const double lowest_hz = 20, scatter_deviations = 4.5;

enum {
    N_HUM_LINES = 5
};

typedef struct {
    const Loop *loop;
    const QpTestSettings *settings;
    unsigned channel;
    double x;
} Case;

static double complex response(const Loop *loop, unsigned channel, double hz)
{
    double complex gain = qp_gain(loop->gain_db[channel]);
    for (int p = 0; p < 2; p++)
        gain *= I * hz / (loop->poles_hz[channel][p] + I * hz);
    return gain;
}

static double gain_db(Case at, double hz)
{
    return qp_db(cabs(response(at.loop, at.channel, hz)));
}

static double degrees(Case at, double hz)
{
    return 180 / M_PI * carg(response(at.loop, at.channel, hz));
}

static double delay_ms(Case at, double hz)
{
    return -1000 * (degrees(at, 1.001 * hz) - degrees(at, 0.999 * hz)) / (360 * 0.002 * hz);
}

static double edge_hz(Case at)
{
    return fmin(at.settings->band_edge_hz, 0.4536 * at.loop->rate_hz);
}

static double hiss(const Loop *loop, double low_hz, double high_hz, QpWeighting weighting)
{
    double sum = 0, ratio = pow(high_hz / low_hz, 1.0 / 500), corner_hz = loop->rumble_hz;
    for (int i = 0; i < 500; i++) {
        double hz = low_hz * pow(ratio, i + 0.5);
        double density =
            qp_gain(2 * loop->hiss_dbfs) / (loop->rate_hz / 2) +
            qp_gain(2 * loop->rumble_dbfs) * M_2_PI * corner_hz / (corner_hz * corner_hz + hz * hz);
        sum += density * hz * log(ratio) * pow(qp_weighting_gain(weighting, hz), 2);
    }
    return sum;
}

static double hum(const Loop *loop, double low_hz, double high_hz, QpWeighting weighting)
{
    double sum = 0;
    for (int n = 1; n <= N_HUM_LINES; n++)
        if (n * loop->mains_hz > low_hz && n * loop->mains_hz < high_hz)
            sum += pow(
                qp_gain(loop->hum_dbfs) / n * qp_weighting_gain(weighting, n * loop->mains_hz), 2);
    return sum;
}

static double noise(const Loop *loop, double low_hz, double high_hz, QpWeighting weighting)
{
    return hiss(loop, low_hz, high_hz, weighting) + hum(loop, low_hz, high_hz, weighting);
}

static double scatter_db(double width_hz, double seconds)
{
    return scatter_deviations * qp_power_db(M_E) / sqrt(width_hz * seconds);
}

/* Anything between two powers, or near to them. */
static Truth between(double least, double most, double tolerance_db)
{
    return (Truth){qp_power_db(least * most) / 2, qp_power_db(most / least) / 2 + tolerance_db};
}

/* Against the fundamental. The curve is bent at the loop's own rate, so a harmonic may fold. */
static double harmonic(Case at, double hz, double level_dbfs, double order)
{
    double folded_hz = fabs(remainder(order * hz, at.loop->rate_hz));
    if (order > 3 || folded_hz > edge_hz(at) || folded_hz < lowest_hz)
        return 0;
    return qp_gain(2 * ((order == 2 ? at.loop->second_db : at.loop->third_db) +
                        (order - 1) * level_dbfs + gain_db(at, folded_hz) - gain_db(at, hz)));
}

/*
 * Against the whole signal. The notch takes the noise beside the tone with it, a line of hum adds
 * in phase to a harmonic that it meets, and rumble has only some 30 Hz over which to average.
 */
static Truth thdn_at(Case at, double hz, double level_dbfs)
{
    const Loop *loop = at.loop;
    double tone = qp_gain(2 * (level_dbfs + gain_db(at, hz)));
    double all = noise(loop, lowest_hz, edge_hz(at), QP_WEIGHTING_NONE), slack = 0;
    for (int order = 2; order <= 3; order++) {
        double power = tone * harmonic(at, hz, level_dbfs, order);
        all += power;
        slack += 2 * sqrt(power * hum(loop, order * hz - 4, order * hz + 4, QP_WEIGHTING_NONE));
    }
    double notched = noise(loop, fmax(lowest_hz, hz - 40), hz + 40, QP_WEIGHTING_NONE);
    double least = fmax(all - notched - slack, all / 100), most = all + slack;
    double rumble_share = hiss(loop, lowest_hz, 100, QP_WEIGHTING_NONE) / all;
    return between(least / (tone + least), most / (tone + most),
                   fmax(residual_db, rumble_share * scatter_db(30, 0.7)));
}

static Truth gain(Case at)
{
    return (Truth){gain_db(at, at.settings->frequency_hz), level_db};
}

static Truth balance(Case at)
{
    return (Truth){fabs(at.loop->gain_db[0] - at.loop->gain_db[1]), level_db};
}

static Truth frequency_response(Case at)
{
    return (Truth){gain_db(at, at.x) - gain(at).value, response_db};
}

static Truth max_input(Case at)
{
    return (Truth){0, 0.1};
}

static Truth max_output(Case at)
{
    return (Truth){gain_db(at, at.x), 0.1};
}

static Truth polarity(Case at)
{
    return (Truth){1, 0};
}

static Truth phase(Case at)
{
    return (Truth){degrees(at, at.x) - degrees(at, at.settings->frequency_hz), 2 * phase_degrees};
}

static Truth group_delay(Case at)
{
    double ms = delay_ms(at, at.x) - delay_ms(at, at.settings->frequency_hz);
    return (Truth){ms, 0.002 + 1000 * delay_cycles / at.x};
}

static Truth channel_phase(Case at)
{
    return (Truth){degrees(at, at.x) - degrees((Case){at.loop, .channel = 0}, at.x), phase_degrees};
}

static Truth delay(Case at)
{
    return (Truth){1000 * at.loop->latency_frames / at.loop->rate_hz, 0.002};
}

static Truth thdn(Case at)
{
    return thdn_at(at, at.settings->frequency_hz, at.settings->maximal_dbfs);
}

static Truth thdn_by_frequency(Case at)
{
    return thdn_at(at, at.x, at.settings->maximal_dbfs);
}

static Truth thdn_by_level(Case at)
{
    return thdn_at(at, at.settings->frequency_hz, at.x);
}

static double normal_harmonic(Case at, double order)
{
    return harmonic(at, at.settings->frequency_hz, at.settings->maximal_dbfs, order);
}

static Truth harmonics(Case at)
{
    return (Truth){qp_power_db(normal_harmonic(at, at.x)), residual_db};
}

static Truth thd(Case at)
{
    return (Truth){qp_power_db(normal_harmonic(at, 2) + normal_harmonic(at, 3)), residual_db};
}

static Truth spurious(Case at)
{
    return (Truth){at.loop->hum_dbfs - at.settings->maximal_dbfs - gain(at).value, residual_db};
}

/* Of x + a x² + b x³, tones u and v give a u v at f1 ± f2, and 3 b u² v / 4 at 2 f1 ± f2. */
static double intermodulation_db(Case at, double share)
{
    double u = share * qp_gain(at.settings->maximal_dbfs);
    return qp_db(
        hypot(2 * qp_gain(at.loop->second_db) * u, 3 * qp_gain(at.loop->third_db) * u * u));
}

static Truth imd_close(Case at)
{
    return (Truth){intermodulation_db(at, 0.5), residual_db};
}

static Truth imd_spread(Case at)
{
    return (Truth){intermodulation_db(at, 0.8) + qp_power_db(2), residual_db};
}

/* Half a second's reading of a tone has about 4 Hz of noise, and half of that is in phase. */
static Truth linearity(Case at)
{
    double hz = at.settings->frequency_hz;
    double share =
        sqrt(hiss(at.loop, hz - 1, hz + 1, QP_WEIGHTING_NONE)) / qp_gain(at.x + gain(at).value);
    return (Truth){gain(at).value, level_db + scatter_deviations * qp_db(M_E) * share};
}

static Truth unchanged(Case at)
{
    return (Truth){0, residual_db};
}

static Truth sidebands(Case at)
{
    double hz = 0.4999 * at.settings->band_edge_hz, width_hz = 2 * 0.2308 * at.x;
    double power = hiss(at.loop, hz, hz + width_hz, QP_WEIGHTING_NONE);
    return (Truth){qp_power_db(power) + 5 - gain_db(at, hz), residual_db + scatter_db(width_hz, 1)};
}

static Truth idle_noise(Case at)
{
    return (Truth){qp_power_db(noise(at.loop, lowest_hz, edge_hz(at), QP_WEIGHTING_CCIR_RMS)),
                   0.25};
}

static Truth dynamic_range(Case at)
{
    return (Truth){-idle_noise(at).value, 0.25};
}

/* A line of hum within 5 Hz of a band's edge is shared with the next band. */
static Truth idle_spectrum(Case at)
{
    const Loop *loop = at.loop;
    double low_hz = at.x / pow(10, 0.05), high_hz = fmin(at.x * pow(10, 0.05), loop->rate_hz / 2);
    double smooth = hiss(loop, low_hz, high_hz, QP_WEIGHTING_NONE);
    return between(smooth + hum(loop, low_hz + 1, high_hz - 1, QP_WEIGHTING_NONE) / 2,
                   smooth + hum(loop, low_hz - 5, high_hz + 5, QP_WEIGHTING_NONE),
                   0.25 + scatter_db(high_hz - low_hz, 2));
}

static Truth out_of_band(Case at)
{
    double top_hz = at.loop->rate_hz / 2;
    return (Truth){qp_power_db(hiss(at.loop, edge_hz(at), top_hz, QP_WEIGHTING_NONE)), 0.25};
}

static Truth crosstalk(Case at)
{
    double rise = sin(M_PI * at.x / at.loop->rate_hz) / sin(M_PI * 1000 / at.loop->rate_hz);
    Case other = {at.loop, .channel = !at.channel};
    return (Truth){at.loop->crosstalk_db + qp_db(rise) + gain_db(at, at.x) - gain_db(other, at.x),
                   residual_db};
}

static Truth mains_line(Case at)
{
    return (Truth){qp_power_db(hum(at.loop, at.x - 2, at.x + 2, QP_WEIGHTING_NONE)), residual_db};
}

static Truth mains(Case at)
{
    return (Truth){qp_power_db(hum(at.loop, 0, INFINITY, QP_WEIGHTING_NONE)), residual_db};
}

static Truth word_length(Case at)
{
    return (Truth){24, 0};
}

/* A.2.3.7 doubles the odd bins, so a line of hum counts twice or not at all, as it falls. */
static Truth multitone_noise(Case at)
{
    double most = hiss(at.loop, 1.5, 20000, QP_WEIGHTING_NONE) +
                  2 * hum(at.loop, 0, INFINITY, QP_WEIGHTING_NONE);
    return between(hiss(at.loop, lowest_hz, 20000, QP_WEIGHTING_NONE), most, residual_db);
}

/* The meter reads Gaussian noise about 4.5 dB above its r.m.s., and its highest is higher yet. */
static Truth quasi_peak_noise(Case at)
{
    double power = noise(at.loop, lowest_hz, at.loop->rate_hz / 2, QP_WEIGHTING_468);
    return (Truth){qp_power_db(power) + 5 - at.settings->alignment_dbfs, residual_db};
}

static Truth flutter(Case at)
{
    return (Truth){0, 0.001};
}

/* A curve's value is one of its points, unless it has a theory of its own here. */
static const struct {
    const char *id;
    Truth (*value)(Case at), (*point)(Case at);
} theories[] = {
    {"gain", gain, NULL},
    {"gain-balance", balance, NULL},
    {"frequency-response", NULL, frequency_response},
    {"max-input", NULL, max_input},
    {"max-output", NULL, max_output},
    {"polarity", polarity, NULL},
    {"phase-response", NULL, phase},
    {"group-delay", NULL, group_delay},
    {"channel-phase", NULL, channel_phase},
    {"delay", delay, NULL},
    {"thdn", thdn, NULL},
    {"thdn-frequency", NULL, thdn_by_frequency},
    {"thdn-level", NULL, thdn_by_level},
    {"harmonics", NULL, harmonics},
    {"thd", thd, NULL},
    {"spurious", spurious, NULL},
    {"imd-close", imd_close, NULL},
    {"imd-spread", imd_spread, NULL},
    {"linearity", unchanged, linearity},
    {"modulation-products", NULL, sidebands},
    {"noise-modulation", NULL, unchanged},
    {"idle-noise", idle_noise, NULL},
    {"idle-spectrum", NULL, idle_spectrum},
    {"dynamic-range", dynamic_range, NULL},
    {"out-of-band-noise", out_of_band, NULL},
    {"separation", NULL, crosstalk},
    {"mains", mains, mains_line},
    {"output-word-length", word_length, NULL},
    {"mtg", gain, NULL},
    {"mtb", balance, NULL},
    {"mtf", NULL, frequency_response},
    {"mtp", NULL, phase},
    {"mtn", multitone_noise, NULL},
    {"mtx", NULL, crosstalk},
    {"noise-468", quasi_peak_noise, NULL},
    {"flutter", flutter, NULL},
};

Truth loop_truth(const Loop *loop, const QpResult *result, unsigned channel, double x)
{
    for (size_t i = 0; i < G_N_ELEMENTS(theories); i++) {
        Truth (*theory)(Case) = isnan(x) ? theories[i].value : theories[i].point;
        if (theory && g_str_equal(theories[i].id, result->method->id))
            return theory((Case){loop, &result->settings, channel, x});
    }
    return (Truth){NAN, NAN};
}

/* Selective levels, and what their bands hold without the drive. */
#include "testset/selective.h"

#include "dsp/decibels.h"
#include "dsp/fft.h"
#include "dsp/sine_fit.h"
#include "dsp/statistics.h"

/* With fewer cycles in a record, a lobe would reach towards the octave below. The filter is then a
 * single sine's, which is narrower, and which wow cannot leave in so few cycles. */
static const double least_lobe_cycles = 30, wanted_cycles = 33;
/* That filter shuts out whatever is this many bins away. */
static const double clear_bins = 5;
/* A lobe passes this many times as much noise. */
static const double sines_in_a_lobe = 8;
/* A reading is a bound within 10 dB of its lobes' noise, or if what adds to it in phase may move
 * its power by a fifth. A steady tone does that from 20 dB below, and noise from 17 dB. */
static const double noise_ratio = 10, most_slack_share = 0.2;
/* Noise alone seldom reads this many times its median: in a lobe, and in a single sine's filter. */
static const double lobe_scatter = 2, sine_scatter = 12;
/* Another step will do if it has this much of a record. No mains is below this frequency. */
static const double least_record_share = 0.6, lowest_mains_hz = 48;
static const double cut_off_db = -20, most_wow = 0.03, most_idle_share = 0.25;

/* Powers in one filter. */
typedef struct {
    double power;
    double noise;  /* that a lobe would hold */
    double steady; /* hum, or any other tone that is there without the drive */
    double slack;  /* how much these two may have cancelled */
} Band;

static double lobe_bins(const QpPower *power)
{
    return (double)(2 * power->n_lobe + 1);
}

static gboolean is_narrow(const QpPower *power, double hz)
{
    return hz < least_lobe_cycles * power->bin_hz;
}

static double reach_bins(const QpPower *power, double hz)
{
    return clear_bins +
           (is_narrow(power, hz) ? 0 : (double)power->n_lobe + most_wow * hz / power->bin_hz);
}

/* Near DC, the bins around a lobe lie mostly far above it, where pink noise is weaker. There the
 * bins just beside it count too, on the quieter side, since the other may hold hum. */
static double noise_at(const QpPower *power, double hz)
{
    const size_t first = 2, n_own = 5;
    double noise = qp_power_lobe_noise(power, hz);
    size_t k = (size_t)round(hz / power->bin_hz);
    if (k < first + n_own || k >= 10 * power->n_lobe || 2 * k >= power->n_bins)
        return noise;
    size_t n = k - n_own - first + 1;
    return fmax(noise, lobe_bins(power) * fmin(qp_median(power->bins + first, n),
                                               qp_median(power->bins + k + n_own, n)));
}

static Band band_of(double power, double noise, double steady)
{
    const double n_deviations = 3;
    double scatter = n_deviations * sqrt(2 * fmax(power - noise, 0) * noise / sines_in_a_lobe);
    return (Band){power, noise, steady, 2 * sqrt(power * steady) + steady + scatter};
}

static Band add_bands(Band a, Band b)
{
    return (Band){a.power + b.power, a.noise + b.noise, a.steady + b.steady, a.slack + b.slack};
}

static QpComponent component_of(Band band)
{
    gboolean is_bound =
        band.power < noise_ratio * band.noise || band.slack > most_slack_share * band.power;
    double db = qp_power_db(band.power + (is_bound ? band.slack : 0));
    return (QpComponent){db, is_bound || (isfinite(db) && db < QP_FAINTEST_DBFS)};
}

/* One sine's filter holds too little noise to make up for any that cancels a faint tone. */
QpComponent qp_sine_component(double power, double noise, double steady)
{
    double lobe_noise = sines_in_a_lobe * noise;
    return component_of(
        band_of(power, lobe_noise, steady + (power < noise_ratio * lobe_noise ? 4 * noise : 0)));
}

static double sine_power(const QpSession *session, const double *samples, size_t n, double hz)
{
    return qp_gain(2 * session->settings.headroom_db) *
           qp_bin_power(qp_tone_phasor(samples, n, hz, qp_response_rate_hz(session)));
}

/* The silence before the first mark, through the widest of filters. */
static double lead_in_power(QpSession *session, unsigned channel, double hz, double *width_hz)
{
    size_t n = 0;
    g_autofree double *samples = qp_response_lead_in(session, channel, &n);
    double dc = qp_dc_of(samples, n);
    for (size_t i = 0; i < n; i++)
        samples[i] -= dc;
    *width_hz = QP_PHASOR_NOISE_BINS * qp_response_rate_hz(session) / (double)n;
    return sine_power(session, samples, n, hz);
}

/* A harmonic of the mains has others like it, two harmonics away on both sides. */
static double mains_neighbours_power(const QpPower *power, double hz)
{
    static const double apart_hz[] = {100, 120};
    double found = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(apart_hz); i++)
        found = fmax(found, fmin(qp_power_lobe(power, fabs(hz - apart_hz[i])).power,
                                 qp_power_lobe(power, hz + apart_hz[i]).power));
    return found;
}

/* The lead-in is short, so it shows only what is well above the noise. Neighbours show the rest. */
static double steady_beside(QpSession *session, unsigned channel, const QpPower *power, double hz,
                            double noise)
{
    if (!session->reply.capture || hz + reach_bins(power, hz) * power->bin_hz < lowest_mains_hz)
        return 0;
    double width_hz = 0, lead_in = lead_in_power(session, channel, hz, &width_hz);
    double lead_in_noise = noise * width_hz / (lobe_bins(power) * power->bin_hz);
    if (lead_in > sine_scatter * lead_in_noise)
        return lead_in;
    return CLAMP(mains_neighbours_power(power, hz) - lobe_scatter * noise, 0,
                 lead_in + lead_in_noise);
}

/* Whether the same filter fits into this step, and would pass none of its drive. */
static gboolean is_clear_of(const QpSession *session, const QpStep *step, const QpPower *like,
                            double hz)
{
    double reach_hz = reach_bins(like, hz) * fmax(like->bin_hz, 1 / step->seconds);
    for (const QpDrive *drive = step->drives; drive < step->drives + session->n_channels; drive++)
        if (drive->table || fabs(drive->hz[0] - hz) < reach_hz ||
            fabs(drive->hz[1] - hz) < reach_hz)
            return FALSE;
    return step->seconds * like->bin_hz > least_record_share;
}

/* What the filter that goes with a spectrum passes in any step, or as much of it as is as long. */
static double filtered_power(QpSession *session, size_t step, unsigned channel, const QpPower *like,
                             double hz)
{
    double rate_hz = qp_response_rate_hz(session);
    if (!is_narrow(like, hz)) {
        g_autofree QpPower *power = qp_response_power(session, step, channel, 1 / like->bin_hz);
        return qp_power_lobe(power, hz).power;
    }
    size_t n_step = 0;
    g_autofree double *samples = qp_response_samples(session, step, channel, &n_step);
    size_t n = MIN(n_step, (size_t)round(rate_hz / like->bin_hz));
    return sine_power(session, samples + (n_step - n) / 2, n, hz);
}

/* The lesser of the same reading in the two nearest steps that lack the tone; NAN without any.
 * Earlier ones go first, since in a sweep they are no shorter. */
static double power_in_other_steps(QpSession *session, size_t step, unsigned channel,
                                   const QpPower *like, double hz)
{
    double least = NAN;
    for (size_t i = 1, n_found = 0; i < session->take->n_steps && n_found < 2; i++) {
        size_t other = i <= step ? step - i : i;
        if (!is_clear_of(session, &session->take->steps[other], like, hz))
            continue;
        least = fmin(least, filtered_power(session, other, channel, like, hz));
        n_found++;
    }
    return least;
}

/* A leak wavers as its source does, but may be too faint to show it. */
static QpPower *follow_source(QpSession *session, size_t step, unsigned channel, double hz)
{
    const QpDrive *drives = session->take->steps[step].drives;
    unsigned source = channel;
    for (unsigned c = 0; c < session->n_channels && drives[source].gain[0] == 0; c++)
        source = c;
    QpPower *power = qp_response_follow(session, step, source, hz, 1, wanted_cycles);
    if (source == channel)
        return power;
    double record_s = 1 / power->bin_hz;
    g_free(power);
    return qp_response_power(session, step, channel, record_s);
}

QpComponent qp_response_level(QpSession *session, size_t step, unsigned channel, double hz,
                              double *doubt_db)
{
    *doubt_db = 0;
    if (!session->reply.capture)
        return (QpComponent){-INFINITY, FALSE};
    g_autofree QpPower *power = follow_source(session, step, channel, hz);
    double noise = noise_at(power, hz),
           others = power_in_other_steps(session, step, channel, power, hz);
    double steady = isnan(others)
                        ? steady_beside(session, channel, power, hz, noise)
                        : fmax(0, others - (is_narrow(power, hz) ? 0.5 : lobe_scatter) * noise);
    double found = is_narrow(power, hz) ? filtered_power(session, step, channel, power, hz)
                                        : qp_power_lobe(power, hz).power;
    *doubt_db = qp_db(1 + (sqrt(noise) + sqrt(steady)) / sqrt(found));
    return is_narrow(power, hz) ? qp_sine_component(found, noise / sines_in_a_lobe, steady)
                                : component_of(band_of(found, noise, steady));
}

QpComponent qp_response_selective(QpSession *session, size_t step, unsigned channel, double hz)
{
    double doubt_db = 0;
    return qp_response_level(session, step, channel, hz, &doubt_db);
}

QpComponent qp_response_products(QpSession *session, unsigned channel, const QpPower *power,
                                 const double *hz, size_t n)
{
    Band sum = {0};
    for (size_t i = 0; i < n; i++) {
        if (hz[i] < QP_LOWEST_BAND_HZ || hz[i] > qp_response_band_edge_hz(session))
            continue;
        double noise = noise_at(power, hz[i]);
        sum = add_bands(sum, band_of(qp_power_lobe(power, hz[i]).power, noise,
                                     steady_beside(session, channel, power, hz[i], noise)));
    }
    return component_of(sum);
}

QpComponent qp_selective_sum(const QpPower *power, const double *hz, size_t n)
{
    Band sum = {0};
    for (size_t i = 0; i < n; i++)
        sum = add_bands(sum, band_of(qp_power_lobe(power, hz[i]).power, noise_at(power, hz[i]), 0));
    return component_of(sum);
}

QpComponent qp_selective(const QpPower *power, double hz)
{
    return qp_selective_sum(power, &hz, 1);
}

gboolean qp_response_band_is_idle(QpSession *session, size_t step, unsigned channel, double low_hz,
                                  double high_hz)
{
    size_t last = session->take->n_steps - 1, other = 2 * step > last ? 0 : last;
    if (!session->reply.capture || other == step)
        return FALSE;
    double record_s =
        0.99 * fmin(session->take->steps[step].seconds, session->take->steps[other].seconds);
    g_autofree QpPower *own = qp_response_power(session, step, channel, fmin(record_s, 1));
    g_autofree QpPower *common = qp_response_power(session, other, channel, fmin(record_s, 1));
    for (size_t k = 0; k < own->n_bins; k++)
        common->bins[k] = fmin(common->bins[k], own->bins[k]);
    return qp_power_band(common, low_hz, high_hz, QP_WEIGHTING_NONE) >
           most_idle_share * qp_power_band(own, low_hz, high_hz, QP_WEIGHTING_NONE);
}

gboolean qp_response_tone_passes(QpSession *session, size_t step, unsigned channel, int tone)
{
    if (!session->reply.capture)
        return TRUE;
    const QpDrive *drive = &session->take->steps[step].drives[channel];
    if (!qp_response_carries(session, drive->hz[tone]))
        return FALSE;
    QpComponent level = qp_response_selective(session, step, channel, drive->hz[tone]);
    return !level.is_noise && level.db - qp_db(drive->gain[tone]) >
                                  qp_response_loop_gain_db(session, channel) + cut_off_db;
}

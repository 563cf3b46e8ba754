/* What came back in one step. */
#include "testset/response.h"

#include "analysis/spectrum/periodogram.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"

/* What a procedure gets while its stimulus is only being written. */
enum {
    N_SILENT_FRAMES = 64
};

enum {
    FOLLOWED_ORDER = 5
};

static const double default_record_s = 1;
static const double loop_gain_hz = 997;
/* A fade that costs 1 dB there costs more early in the mark than a first-order filter can, and the
 * gain goes on rising after it. */
static const double early_hz = 600, early_fade_db = 5, late_hz = 2000, late_fade_db = 0.5;
static const double most_wow = 0.02, strong_ratio = 1000;
/* The standard deviation of a steady tone's lobe: sqrt(2 beta) / (2 pi) for a Kaiser window. */
static const double window_bins = 1.15;

double qp_response_rate_hz(const QpSession *session)
{
    return session->rate_hz * (session->reply.capture ? session->sync.ratio : 1);
}

gboolean qp_response_carries(const QpSession *session, double hz)
{
    return hz < 0.495 * qp_response_rate_hz(session);
}

double qp_response_band_edge_hz(const QpSession *session)
{
    return fmin(session->settings.band_edge_hz, qp_response_rate_hz(session) / 2);
}

double *qp_response_samples(QpSession *session, size_t step, unsigned channel, size_t *n_frames)
{
    QpStepPlace place = session->take->places[step];
    QpCaptureBuffer *capture = session->reply.capture;
    *n_frames = capture ? (size_t)round(session->sync.ratio *
                                        (double)(place.measured_end - place.measured_first))
                        : N_SILENT_FRAMES;
    double *samples = g_new0(double, *n_frames);
    if (capture)
        qp_capture_read(
            capture, channel,
            llround(session->sync.offset + session->sync.ratio * (double)place.measured_first),
            *n_frames, samples);
    return samples;
}

double *qp_response_lead_in(QpSession *session, unsigned channel, size_t *n_frames)
{
    *n_frames = (size_t)(0.95 * session->sync.ratio * (double)session->take->mark_frames[0]);
    double *samples = g_new(double, *n_frames);
    qp_capture_read(session->reply.capture, channel, llround(session->sync.offset), *n_frames,
                    samples);
    return samples;
}

QpPower *qp_response_power(QpSession *session, size_t step, unsigned channel, double record_s)
{
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, step, channel, &n);
    double rate_hz = qp_response_rate_hz(session);
    qp_periodogram_renew(&session->periodogram, MIN(n, (size_t)round(record_s * rate_hz)), rate_hz);
    QpPower *power = qp_periodogram_average(session->periodogram, samples, n);
    double scale = qp_gain(2 * session->settings.headroom_db);
    for (size_t k = 0; k < power->n_bins; k++)
        power->bins[k] *= scale;
    return power;
}

/* The r.m.s. distance from `hz` of a strong tone, less the window's own width. */
static double smear_hz(const QpPower *power, double hz)
{
    QpLobe tone = qp_power_strongest(power, (1 - most_wow) * hz, (1 + most_wow) * hz);
    /* A high tone that wavers fills the bins around it, so the noise is sought further off too. */
    double noise =
        fmin(qp_power_lobe_noise(power, hz), qp_power_lobe_noise(power, (1 - 5 * most_wow) * hz));
    if (!(tone.power > strong_ratio * noise))
        return 0;
    double reach = most_wow * hz / power->bin_hz + (double)power->n_lobe, own = hz / power->bin_hz;
    double sum = 0, moment = 0;
    for (size_t k = (size_t)fmax(0, own - reach); (double)k < own + reach && k < power->n_bins; k++)
        if (strong_ratio * power->bins[k] > tone.power) {
            sum += power->bins[k];
            moment += power->bins[k] * ((double)k - own) * ((double)k - own);
        }
    return power->bin_hz * sqrt(fmax(0, moment / sum - window_bins * window_bins));
}

QpPower *qp_response_follow(QpSession *session, size_t step, unsigned channel, double hz,
                            unsigned order, double n_cycles)
{
    QpPower *power =
        qp_response_power(session, step, channel, fmax(default_record_s, n_cycles / hz));
    double bin_hz = fmin(0.7 * order * smear_hz(power, hz), hz / n_cycles);
    if (bin_hz <= power->bin_hz)
        return power;
    g_free(power);
    return qp_response_power(session, step, channel, 1 / bin_hz);
}

QpPower *qp_response_tone_power(QpSession *session, size_t step, unsigned channel, double hz)
{
    return qp_response_follow(session, step, channel, hz, FOLLOWED_ORDER, QP_CYCLES_FOR_HARMONICS);
}

void qp_response_read_power(const QpSession *session, const QpPower *power, double hz,
                            QpWeighting weighting, QpToneReading *reading)
{
    QpToneSettings settings = {.band_edge_hz = session->settings.band_edge_hz,
                               .notch_q = session->settings.notch_q,
                               .weighting = weighting};
    qp_tone_read_power(reading, power, hz, &settings);
}

void qp_response_reading(QpSession *session, size_t step, unsigned channel, double hz,
                         QpWeighting weighting, QpToneReading *reading)
{
    g_autofree QpPower *power = qp_response_tone_power(session, step, channel, hz);
    qp_response_read_power(session, power, hz, weighting, reading);
}

typedef struct {
    double weakest_db, strongest_db;
} MarkGains;

/* Of the four marks, as they pass `hz`. */
static MarkGains mark_gains(QpSession *session, unsigned channel, double hz)
{
    MarkGains gains = {NAN, NAN};
    if (!session->reply.capture)
        return gains;
    const QpTake *take = session->take;
    double rate_hz = qp_response_rate_hz(session), at_s = qp_mark_time_s(hz);
    double reach_s = fmin(at_s, QP_MARK_S - at_s), from_s = at_s - reach_s;
    size_t n = (size_t)(2 * reach_s * rate_hz);
    g_autofree double *samples = g_new(double, n);
    for (size_t i = 0; i < n; i++)
        samples[i] = take->format.gain * take->format.mark_gain *
                     cimag(qp_mark_at(from_s + (double)i / rate_hz));
    double sent = cabs(qp_tone_phasor(samples, n, hz, rate_hz));
    for (size_t i = 0; i < G_N_ELEMENTS(take->mark_frames); i++) {
        double first = session->sync.offset + session->sync.ratio * (double)take->mark_frames[i];
        qp_capture_read(session->reply.capture, channel, llround(first + from_s * rate_hz), n,
                        samples);
        double db = qp_db(cabs(qp_tone_phasor(samples, n, hz, rate_hz)) / sent);
        gains = (MarkGains){fmin(gains.weakest_db, db), fmax(gains.strongest_db, db)};
    }
    return gains;
}

/* The strongest mark counts, since a mute may still be opening during one. */
double qp_response_loop_gain_db(QpSession *session, unsigned channel)
{
    return mark_gains(session, channel, loop_gain_hz).strongest_db;
}

gboolean qp_response_marks_fade_in(QpSession *session, unsigned channel, double gain_db)
{
    return mark_gains(session, channel, early_hz).weakest_db < gain_db - early_fade_db &&
           mark_gains(session, channel, late_hz).strongest_db > gain_db + late_fade_db;
}

double complex qp_response_phasor(QpSession *session, size_t step, unsigned channel, double hz)
{
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, step, channel, &n);
    return qp_gain(session->settings.headroom_db) *
           qp_tone_phasor(samples, n, hz, qp_response_rate_hz(session));
}

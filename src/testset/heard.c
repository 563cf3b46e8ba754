/* What came back in one step. */
#include "testset/heard.h"

#include "analysis/tone/periodogram.h"
#include "dsp/decibels.h"

/* What a procedure hears while its stimulus is only being written. */
enum {
    N_UNHEARD = 64
};

static const double usual_record_s = 1;

double qp_heard_rate_hz(const QpSession *session)
{
    return session->rate_hz * (session->reply.tape ? session->sync.ratio : 1);
}

double qp_heard_band_edge_hz(const QpSession *session)
{
    return fmin(session->settings.band_edge_hz, qp_heard_rate_hz(session) / 2);
}

double *qp_heard_samples(QpSession *session, size_t step, unsigned channel, size_t *n_frames)
{
    QpStepPlace place = session->take->places[step];
    QpTape *tape = session->reply.tape;
    *n_frames = tape ? (size_t)round(session->sync.ratio *
                                     (double)(place.measured_end - place.measured_first))
                     : N_UNHEARD;
    double *samples = g_new0(double, *n_frames);
    if (tape)
        qp_tape_read(
            tape, channel,
            llround(session->sync.offset + session->sync.ratio * (double)place.measured_first),
            *n_frames, samples);
    return samples;
}

QpPower *qp_heard_power(QpSession *session, size_t step, unsigned channel, double record_s)
{
    size_t n = 0;
    g_autofree double *samples = qp_heard_samples(session, step, channel, &n);
    double rate_hz = qp_heard_rate_hz(session);
    qp_periodogram_renew(&session->periodogram, MIN(n, (size_t)round(record_s * rate_hz)), rate_hz);
    QpPower *power = qp_periodogram_average(session->periodogram, samples, n);
    double scale = qp_gain(2 * session->settings.headroom_db);
    for (size_t k = 0; k < power->n_bins; k++)
        power->bins[k] *= scale;
    return power;
}

/* Long enough for a low tone's harmonics to stand apart. */
static double record_for(double hz)
{
    return fmax(usual_record_s, QP_CYCLES_FOR_HARMONICS / hz);
}

void qp_heard_reading(QpSession *session, size_t step, unsigned channel, double hz,
                      QpWeighting weighting, QpToneReading *reading)
{
    g_autofree QpPower *power = qp_heard_power(session, step, channel, record_for(hz));
    QpToneSettings settings = {session->settings.band_edge_hz, session->settings.notch_q,
                               weighting};
    qp_tone_read_power(reading, power, hz, &settings);
}

QpComponent qp_selective(const QpPower *power, double hz)
{
    return qp_component_of(qp_power_lobe(power, hz).power, qp_power_lobe_noise(power, hz));
}

QpComponent qp_heard_selective(QpSession *session, size_t step, unsigned channel, double hz)
{
    g_autofree QpPower *power = qp_heard_power(session, step, channel, record_for(hz));
    return qp_selective(power, hz);
}

double complex qp_heard_phasor(QpSession *session, size_t step, unsigned channel, double hz)
{
    size_t n = 0;
    g_autofree double *samples = qp_heard_samples(session, step, channel, &n);
    return qp_gain(session->settings.headroom_db) *
           qp_tone_phasor(samples, n, hz, qp_heard_rate_hz(session));
}
